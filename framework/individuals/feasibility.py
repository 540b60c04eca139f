"""Constraint handling by Deb's rules.

A feasible individual beats an infeasible one. Of two infeasible individuals, the one with less violation wins.
Strategies get both rules by comparing the values of `constrained_fitness`.
"""

import math
from typing import Any

from ..errors import OperatorError
from .genome import Individual

INFEASIBLE = -1e60  # Every infeasible individual scores at most this, and every feasible one scores more.
_PENALTY_PER_VIOLATION = 1e80  # Large enough that a tiny violation is not rounded away next to `INFEASIBLE`.
_MAX_VIOLATION = 1e50  # Keeps the penalty finite, even when it is squared.


def violation_of(individual: Individual) -> float:
    """Return the total constraint violation of an evaluated individual. It is 0 for a feasible one."""
    return float(getattr(individual.fitness, "violation", 0.0))


def constrained_fitness(individual: Individual) -> tuple[float, ...]:
    """Return the weighted objectives of a feasible individual, and far lower values for an infeasible one."""
    fitness = individual.fitness
    if violation := getattr(fitness, "violation", 0.0):
        return (INFEASIBLE - _PENALTY_PER_VIOLATION * min(violation, _MAX_VIOLATION),) * len(fitness.wvalues)
    return fitness.wvalues


def total_violation(function_name: str, returned: Any) -> float:
    """Add up what a constraint function returned: a number or a flag, or one for each constraint.

    A value of 0 or less means that the constraint is met.
    """
    try:
        violations = [float(value) for value in (returned if hasattr(returned, "__iter__") else (returned,))]
    except (TypeError, ValueError):
        violations = [math.nan]
    if any(map(math.isnan, violations)):
        raise OperatorError(
            f"'{function_name}' gave {returned!r}. A violation must be a number, and 0 for a feasible individual."
        )
    return sum(max(violation, 0.0) for violation in violations)
