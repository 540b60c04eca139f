"""Constraints, by Deb's rules: the feasible beat the infeasible, and of two infeasible the one that violates less wins.

Strategies compare individuals by `standing`, which puts an infeasible one far below any real objective.
"""

import math
from typing import Any

from ..errors import OperatorError
from .genome import Individual

INFEASIBLE = -1e60  # No feasible standing is as low.
_STEP = 1e80  # For each unit of violation, so that a small one still shows.


def violation_of(individual: Individual) -> float:
    return float(getattr(individual.fitness, "violation", 0.0))


def standing(individual: Individual) -> tuple[float, ...]:
    """The weighted objectives of a feasible individual."""
    fitness = individual.fitness
    if violation := getattr(fitness, "violation", 0.0):
        return (INFEASIBLE - _STEP * min(violation, 1e50),) * len(fitness.wvalues)
    return fitness.wvalues


def total_violation(name: str, returned: Any) -> float:
    """Of a number, a flag, or one for each constraint. What is below 0 is met."""
    try:
        parts = [float(each) for each in (returned if hasattr(returned, "__iter__") else (returned,))]
    except (TypeError, ValueError):
        parts = [math.nan]
    if any(map(math.isnan, parts)):
        raise OperatorError(f"'{name}' gave {returned!r}, where a violation is a number, and 0 if there is none.")
    return sum(max(each, 0.0) for each in parts)
