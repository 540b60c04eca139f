"""CAEA's population, in which each individual stands for one cone of the objective plane.

Both objectives are minimised in this module. The ideal point has the lowest value seen of each objective, and the
worst point has the highest. A `Point` is measured from the ideal point, so its coordinates are not negative.

Equation and line numbers refer to the CAEAh-SN paper (Ying, Chao, Xie, Wang and Wu) and its Algorithm 4.
"""

import numpy as np

from ...framework.individuals.feasibility import INFEASIBLE, constrained_fitness, violation_of
from ...framework.individuals.genome import Individual
from ...framework.individuals.pareto import weighted_objectives
from ...framework.strategy import State

Point = tuple[float, float]

# The paper asks for an "approximately infinite" reference point. Ours lies beyond the worst point, by this multiple
# of the distance between the ideal point and the worst point.
_REFERENCE_DISTANCE = 1000


def direction_of(point: Point) -> float:
    """Return the direction of a point: 0 on the second axis, and 1 on the first.

    The ideal point itself has no direction, so it is given the middle one.
    """
    total = point[0] + point[1]
    return point[0] / total if total > 0 else 0.5


def cone_of(point: Point, n_cones: int) -> int:
    """Return the index of the cone that contains a point (equation 19)."""
    return int((n_cones - 1) * direction_of(point) + 0.5)


def conical_area(point: Point, cone: int, n_cones: int, reference: Point) -> float:
    """Return the area of the part of a cone that the point does not dominate (equation 4). Smaller is better.

    The first and the last cone border on an axis. There, the area is bounded by the reference point.
    """
    x, y = point
    left = 0.5 * x * x * (n_cones - cone - 0.5) / (cone - 0.5) if cone > 0 else reference[1] * x
    below = 0.5 * y * y * (cone + 0.5) / (n_cones - cone - 1.5) if cone < n_cones - 1 else reference[0] * y
    return left + below - x * y


class Cones:
    """A working copy of CAEA's state, which children and migrants update in place.

    Attributes:
        holders: The individual that is assigned to each cone. Its point can lie in another cone.
        ideal, worst: The ideal point and the worst point.
        updated: The cones whose holder has been replaced since this copy was made.
    """

    def __init__(self, state: State) -> None:
        self.holders: list[Individual] = list(state["population"])
        self.ideal: list[float] = list(state["ideal"])
        self.worst: list[float] = list(state["worst"])
        self.updated: set[int] = set()
        self._holder_areas: dict[int, float] = {}  # A cache, which is valid until the ideal or the worst point moves.

    def to_state(self) -> State:
        return {"population": self.holders, "ideal": self.ideal, "worst": self.worst}

    def point(self, individual: Individual) -> Point:
        """Return the objectives of an individual, measured from the ideal point."""
        first, second = constrained_fitness(individual)
        return -first - self.ideal[0], -second - self.ideal[1]

    def cone(self, individual: Individual) -> int:
        """Return the cone in which an individual lies."""
        return cone_of(self.point(individual), len(self.holders))

    def area(self, individual: Individual, cone: int) -> float:
        """Return the conical area of an individual in the given cone."""
        reference = (
            (_REFERENCE_DISTANCE + 1) * (self.worst[0] - self.ideal[0]),
            (_REFERENCE_DISTANCE + 1) * (self.worst[1] - self.ideal[1]),
        )
        return conical_area(self.point(individual), cone, len(self.holders), reference)

    def advantage(self, cone: int) -> float:
        """Return how much smaller the area of a cone's holder is than the mean area of the adjacent holders."""
        adjacent = [self._holder_area(other) for other in (cone - 1, cone + 1) if 0 <= other < len(self.holders)]
        return sum(adjacent) / len(adjacent) - self._holder_area(cone)

    def update(self, child: Individual) -> None:
        """Let a child or a migrant compete with the holder of the cone in which it lies (lines 21 to 33)."""
        if violation_of(child):
            self._replace_most_infeasible(child)
            return
        self._update_ideal_and_worst(child)
        cone = self.cone(child)
        if self._beats_holder(child, cone):
            self._set_holder(cone, child)

    def _update_ideal_and_worst(self, child: Individual) -> None:
        """Move the ideal point and the worst point so that they enclose a feasible child (lines 21 to 29)."""
        if self.worst[0] >= -INFEASIBLE:
            # This is the first feasible individual. Both points came from infeasible ones, and mean nothing.
            self.ideal = [-value for value in child.fitness.wvalues]
            self.worst = list(self.ideal)
            self._holder_areas.clear()
        for axis, value in enumerate(child.fitness.wvalues):
            cost = -value
            if not self.ideal[axis] <= cost <= self.worst[axis]:
                self.ideal[axis] = min(self.ideal[axis], cost)
                self.worst[axis] = max(self.worst[axis], cost)
                self._holder_areas.clear()

    def _beats_holder(self, child: Individual, cone: int) -> bool:
        """Return whether the holder is infeasible, lies in another cone, or has a larger area (line 31)."""
        holder = self.holders[cone]
        if violation_of(holder) or self.cone(holder) != cone:
            return True
        # If the areas are equal, the first objective decides, and then the second.
        return (self.area(child, cone), self.point(child)) < (self._holder_area(cone), self.point(holder))

    def _replace_most_infeasible(self, child: Individual) -> None:
        """Let an infeasible child replace the holder with the largest violation, if its own violation is smaller."""
        cone = max(range(len(self.holders)), key=lambda index: violation_of(self.holders[index]))
        if violation_of(child) < violation_of(self.holders[cone]):
            self._set_holder(cone, child)

    def _set_holder(self, cone: int, individual: Individual) -> None:
        self.holders[cone] = individual
        self.updated.add(cone)
        self._holder_areas.pop(cone, None)

    def _holder_area(self, cone: int) -> float:
        if cone not in self._holder_areas:
            self._holder_areas[cone] = self.area(self.holders[cone], cone)
        return self._holder_areas[cone]


def associate(population: list[Individual]) -> State:
    """Assign each individual of the initial population to one cone, and return CAEA's first state (lines 2 to 18)."""
    feasible = [individual for individual in population if not violation_of(individual)]
    costs = -weighted_objectives(feasible or population)
    cones = Cones({"population": population, "ideal": costs.min(axis=0).tolist(), "worst": costs.max(axis=0).tolist()})
    holders, unassigned = _best_in_each_cone(cones, population)
    holders |= _nearest_to_empty_cones(cones, holders, unassigned)
    return cones.to_state() | {"population": [holders[cone] for cone in range(len(population))]}


def _best_in_each_cone(cones: Cones, population: list[Individual]) -> tuple[dict[int, Individual], list[Individual]]:
    """Return the individual with the smallest area in each occupied cone, and all the others (lines 7 to 12)."""

    def area_then_point(individual: Individual) -> tuple[float, Point]:
        return cones.area(individual, cones.cone(individual)), cones.point(individual)

    holders: dict[int, Individual] = {}
    unassigned = []
    for individual in sorted(population, key=area_then_point):
        cone = cones.cone(individual)
        if cone in holders:
            unassigned.append(individual)
        else:
            holders[cone] = individual
    return holders, unassigned


def _nearest_to_empty_cones(
    cones: Cones, holders: dict[int, Individual], unassigned: list[Individual]
) -> dict[int, Individual]:
    """Return, for each empty cone, the unassigned individual whose direction is nearest to it (lines 13 to 18)."""
    n_cones = len(cones.holders)
    remaining = list(unassigned)
    directions = [direction_of(cones.point(individual)) for individual in remaining]
    new_holders = {}
    for cone in range(n_cones):
        if cone not in holders:
            nearest = int(np.abs(np.array(directions) - cone / (n_cones - 1)).argmin())
            new_holders[cone] = remaining.pop(nearest)
            del directions[nearest]
    return new_holders
