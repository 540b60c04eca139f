"""Validating and normalising what the user's operators and objectives return."""

import math
from collections.abc import Sequence
from typing import Any

from ..errors import OperatorError
from .genome import Individual


def normalise_children(parents: Sequence[Individual], returned: Any) -> Sequence[Any]:
    """Return one child for each parent, given what an operator returned.

    DEAP expects a tuple of individuals. A single individual is accepted too, and so is None after a change in place.
    A parent for which no child was returned stands for its own child.
    """
    if returned is None:
        return parents
    holds_individuals = (
        type(returned) in (tuple, list) and 0 < len(returned) <= len(parents) and hasattr(returned[0], "__len__")
    )
    if holds_individuals:
        return (*returned, *parents[len(returned) :])
    return (returned, *parents[1:])


def validate_objectives(objective: str, returned: Any, count: int) -> tuple[float, ...]:
    """Return an objective's result as a tuple of `count` finite numbers, or raise `OperatorError`."""
    try:
        values = tuple(map(float, returned if hasattr(returned, "__iter__") else (returned,)))
    except (TypeError, ValueError):
        values = ()
    if len(values) != count or not all(map(math.isfinite, values)):
        raise OperatorError(
            f"The objective '{objective}' returned {returned!r}, where {count} finite number(s) were expected."
        )
    return values
