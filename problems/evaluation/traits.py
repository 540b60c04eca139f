"""Sort the values of node attributes into a few classes, so that communities can be described and coloured by them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..columns import CategoricalColumn, NumberColumn
from ..io.tables import headings
from ..network import NAME_ATTRIBUTES, Network

# These attributes identify a node or say how to draw it, and so say nothing about a community.
_IGNORED_ATTRIBUTES = {*NAME_ATTRIBUTES, "id", "bipartite", "x", "y", "z", "r", "g", "b", "graphics", "color"}

# A numeric attribute with more distinct values than this is cut into ranges that have about equally many nodes.
_MAX_NUMERIC_CLASSES = 8
_RANGE_COUNT = 6

# Larger numbers, and infinity, are treated as text, because arithmetic on them could overflow.
_LARGEST_NUMBER = 1e300


class Trait(NamedTuple):
    """A node attribute whose values are sorted into classes. The field names are keys in a result's JSON.

    Attributes:
        name: The attribute's name.
        codes: For each node the index of its class, or -1 if it has no value.
        classes: The value of each class or, if `ranged`, its lowest and highest number.
        ranged: Whether the classes are ranges of numbers, in rising order.
    """

    name: str
    codes: np.ndarray
    classes: list[Any]
    ranged: bool


def traits_of(network: Network) -> list[Trait]:
    """Make a trait of each node attribute that can tell groups of nodes apart."""
    traits = [
        _trait(str(name), values, len(network))
        for name, values in network.node_data.items()
        if name not in _IGNORED_ATTRIBUTES
    ]
    return [trait for trait in traits if _forms_groups(trait)]


def _forms_groups(trait: Trait) -> bool:
    """False if all nodes have the same value, or if nearly every node has a value of its own."""
    nodes_with_value = int((trait.codes >= 0).sum())
    return 1 < len(trait.classes) <= max(nodes_with_value // 2, 2)


def _trait(name: str, values: Mapping[int, Any], node_count: int) -> Trait:
    """Make a class of each distinct value or, for a quantity with many values, of each range."""
    if isinstance(values, NumberColumn) and len(values) == node_count:
        numbers, codes = np.unique(values.numbers, return_inverse=True)
        is_ordinary = max(-float(numbers[0]), float(numbers[-1])) < _LARGEST_NUMBER
        if is_ordinary and len(numbers) > _MAX_NUMERIC_CLASSES and not _are_category_numbers(name, numbers):
            return _ranged_trait(name, codes.astype(np.int32), numbers)
    coded = CategoricalColumn.of(_without_nan(values), node_count)
    distinct = [value.item() if isinstance(value, np.generic) else value for value in coded.categories]
    if not all(map(_is_number, distinct)):
        classes = [value if isinstance(value, bool) else str(value) for value in distinct]
        return Trait(name, coded.codes, classes, ranged=False)
    if len(distinct) <= _MAX_NUMERIC_CLASSES or _are_category_numbers(name, distinct):
        return Trait(name, coded.codes, distinct, ranged=False)
    return _ranged_trait(name, coded.codes, distinct)


def _without_nan(values: Mapping[int, Any]) -> Mapping[int, Any]:
    """Drop NaN, the only value that differs from itself. Arrays cannot be compared in that way."""
    if any(isinstance(value, np.ndarray) for value in values.values()):
        return values
    return {node: value for node, value in values.items() if value == value}


def _is_number(value: Any) -> bool:
    """Whether this is an integer or a float of ordinary size. A boolean is not a number here."""
    return type(value) in (int, float) and abs(value) < _LARGEST_NUMBER


def _are_category_numbers(name: str, numbers: list[float] | np.ndarray) -> bool:
    """Whether these are whole numbers whose heading says that they are labels and not amounts."""
    is_label_heading = headings.community_rank(name) is not None or headings.names_no_weight(name)
    return is_label_heading and all(number % 1 == 0 for number in numbers)


def _ranged_trait(name: str, value_codes: np.ndarray, distinct: list[float] | np.ndarray) -> Trait:
    """Cut numbers into ranges at their quantiles. `value_codes` has each node's index into `distinct`, or -1."""
    has_value = value_codes >= 0
    numbers = np.array(distinct, float)[value_codes[has_value]]
    cuts = np.unique(np.quantile(numbers, np.arange(1, _RANGE_COUNT) / _RANGE_COUNT, method="lower"))
    _, range_of_number = np.unique(np.searchsorted(cuts, numbers), return_inverse=True)
    codes = value_codes.copy()
    codes[has_value] = range_of_number
    ranges = []
    for code in range(range_of_number.max() + 1):
        in_range = numbers[range_of_number == code]
        ranges.append([_as_python_number(in_range.min()), _as_python_number(in_range.max())])
    return Trait(name, codes, ranges, ranged=True)


def _as_python_number(number: float) -> int | float:
    return int(number) if number % 1 == 0 else float(number)
