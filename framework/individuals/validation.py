"""What users' operators and objectives return, put in order."""

import math
from collections.abc import Sequence
from typing import Any

from ..errors import OperatorError
from .genome import Individual


def children_of(parents: Sequence[Individual], returned: Any) -> Sequence[Any]:
    """DEAP wants a tuple. A bare individual, or nothing after a change in place, is as clear."""
    if returned is None:
        return parents
    if type(returned) in (tuple, list) and 0 < len(returned) <= len(parents) and hasattr(returned[0], "__len__"):
        return (*returned, *parents[len(returned) :])
    return (returned, *parents[1:])


def scores(objective: str, returned: Any, count: int) -> tuple[float, ...]:
    """What a user's objective returned, checked."""
    try:
        values = tuple(map(float, returned if hasattr(returned, "__iter__") else (returned,)))
    except (TypeError, ValueError):
        values = ()
    if len(values) != count or not all(map(math.isfinite, values)):
        raise OperatorError(
            f"The objective '{objective}' returned {returned!r}, where {count} finite number(s) were expected."
        )
    return values
