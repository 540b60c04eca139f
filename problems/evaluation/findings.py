"""What sets a community apart: the values and ranges of attributes that are commoner there than chance allows."""

from collections.abc import Mapping
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from ..columns import Coded
from ..cover import Cover
from ..io.tables import headings
from ..network import NAME_ATTRIBUTES, Network

FALSE_FINDINGS = 0.05  # The chance of any at all, where the attributes have nothing to do with the communities.
_NO_TRAITS = {*NAME_ATTRIBUTES, "id", "bipartite", "x", "y", "z", "r", "g", "b", "graphics", "color"}
_CLASSES = 8  # Numbers with no more values are classes. Others are cut at their quantiles.
_QUANTILES, _SMALLEST, _MOST = 6, 3, 6


class Trait(NamedTuple):
    """An attribute as a class for each node, or -1. Numbers have ranges for classes."""

    name: str
    codes: np.ndarray
    classes: list[Any]
    ranged: bool


def traits_of(network: Network) -> list[Trait]:
    """Without names, places in a drawing, and all else that nearly each node has for itself."""
    traits = (
        _trait(str(name), values, len(network)) for name, values in network.node_data.items() if name not in _NO_TRAITS
    )
    return [each for each in traits if 1 < len(each.classes) <= max((each.codes >= 0).sum() // 2, 2)]


def _trait(name: str, values: Mapping[int, Any], n: int) -> Trait:
    coded = Coded.of(
        {at: value for at, value in values.items() if value == value} if _are_scalars(values) else values, n
    )
    listed = [each.item() if isinstance(each, np.generic) else each for each in coded.listed]
    numeric = all(type(each) in (int, float) and abs(each) < 1e300 for each in listed)
    if not numeric or len(listed) <= _CLASSES or (_is_label(name) and all(each % 1 == 0 for each in listed)):
        return Trait(
            name, coded.codes, [each if numeric or isinstance(each, bool) else str(each) for each in listed], False
        )
    known = coded.codes >= 0
    numbers = np.array(listed, float)[coded.codes[known]]
    cuts = np.unique(np.quantile(numbers, np.arange(1, _QUANTILES) / _QUANTILES, method="lower"))
    codes = coded.codes.copy()
    codes[known] = bins = np.unique(np.searchsorted(cuts, numbers), return_inverse=True)[1]
    bounds = [(numbers[bins == at].min(), numbers[bins == at].max()) for at in range(bins.max() + 1)]
    return Trait(name, codes, [[int(x) if x % 1 == 0 else float(x) for x in pair] for pair in bounds], True)


def _are_scalars(values: Mapping[int, Any]) -> bool:
    return not any(isinstance(each, np.ndarray) for each in values.values())


def _is_label(name: str) -> bool:
    return headings.names_community(name) is not None or headings.names_no_weight(name)


def findings(network: Network, cover: Cover) -> list[list[dict[str, Any]]]:
    """For each community, the surest first. Each `p` is Fisher's, one-sided, times the number of all tests."""
    found: list[list[dict[str, Any]]] = [[] for _ in range(cover.count)]
    counted = [(trait, *_counts(trait, cover)) for trait in traits_of(network)]
    if not (tests := sum(each[-1] for each in counted)):
        return found
    from scipy.stats import hypergeom

    for trait, rows, _ in counted:
        known = int((trait.codes >= 0).sum())
        rows = rows[(rows[:, 3] > 1) & (rows[:, 3] * known > rows[:, 4] * rows[:, 5])]
        shapes, alike = np.unique(rows[:, 3:], axis=0, return_inverse=True)
        chances = (hypergeom.sf(shapes[:, 0] - 1, known, shapes[:, 2], shapes[:, 1]) * tests)[alike.ravel()]
        order, ranges = np.lexsort((-rows[:, 3], chances)), set()
        for at in order[chances[order] <= FALSE_FINDINGS].tolist():
            group, first, last, count, members, total = rows[at].tolist()
            if not (trait.ranged and group in ranges):  # Ranges overlap, so only the surest is told.
                ranges.add(group)
                what = (
                    {"from": trait.classes[first][0], "to": trait.classes[last][1]}
                    if trait.ranged
                    else {"value": trait.classes[first]}
                )
                shares = {"share": count / members, "elsewhere": (total - count) / (known - members)}
                found[group].append(
                    {"attribute": trait.name, **what, "count": count, **shares, "p": float(chances[at])}
                )
    return [sorted(each, key=lambda finding: (finding["p"], -finding["count"]))[:_MOST] for each in found]


def _counts(trait: Trait, cover: Cover) -> tuple[np.ndarray, int]:
    """Rows of a community, a first and last class, the nodes in both, in the one and in the other; and the tests."""
    codes, width = trait.codes[cover.nodes], len(trait.classes)
    groups, codes = cover.groups[codes >= 0].astype(np.int64), codes[codes >= 0]
    members, totals = (
        np.bincount(groups, minlength=cover.count),
        np.bincount(trait.codes[trait.codes >= 0], minlength=width),
    )
    tested = np.flatnonzero(members >= _SMALLEST)
    if not trait.ranged:
        keys, counts = np.unique(groups * width + codes, return_counts=True)
        group, code = np.divmod(keys, width)
        rows = np.column_stack([group, code, code, counts, members[group], totals[code]])
        return rows[members[group] >= _SMALLEST], len(tested) * int((totals > 1).sum())
    table = np.bincount(groups * width + codes, minlength=cover.count * width).reshape(-1, width)[tested]
    spans = [(first, end) for first, end in combinations(range(width + 1), 2) if end - first < width]
    blocks = [
        np.broadcast_arrays(
            tested, first, end - 1, table[:, first:end].sum(axis=1), members[tested], totals[first:end].sum()
        )
        for first, end in spans
    ]
    return np.concatenate([np.column_stack(each) for each in blocks]), len(tested) * len(spans)
