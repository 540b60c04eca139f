"""Parsing the option `layer_weights`."""

import math
import re
from collections.abc import Iterable, Set
from typing import Any

from ...framework.errors import InputError

# A name may contain commas and equals signs, but a number contains neither.
_PAIR = re.compile(r"(.+?)=([^,=]*)(?:,|$)")


def parse_layer_weights(given: Any) -> list[float] | dict[str, float]:
    """Convert NAME=X,..., a mapping or a sequence to plain data, which a checkpoint can store."""
    if isinstance(given, str):
        return _by_name(_split_pairs(given))
    if hasattr(given, "items"):
        return _by_name(given.items())
    if isinstance(given, Iterable) and not isinstance(given, Set | bytes) and getattr(given, "ndim", 1) == 1:
        return [_as_weight(weight) for weight in given]
    raise InputError(f"layer_weights takes a list of numbers, or a mapping from layers to numbers, not {given!r}.")


def _split_pairs(text: str) -> list[tuple[str, str]]:
    if not text or _PAIR.sub("", text):
        raise InputError(f"--layer-weights takes NAME=X,NAME=X, such as work=2,lunch=0.5, not '{text}'.")
    return [(name.strip(), weight) for name, weight in _PAIR.findall(text)]


def _by_name(pairs: Iterable[tuple[Any, Any]]) -> dict[str, float]:
    weights = {}
    for name, weight in pairs:
        if str(name) in weights:
            raise InputError(f"The layer '{name}' is given two weights. Give only one.")
        weights[str(name)] = _as_weight(weight)
    return weights


def _as_weight(value: Any) -> float:
    try:
        weight = float(value)
    except (TypeError, ValueError, OverflowError):
        weight = math.nan
    if not 0 <= weight < math.inf:
        raise InputError(f"The weight of a layer must be a finite number of 0 or more, not {value!r}.")
    return weight
