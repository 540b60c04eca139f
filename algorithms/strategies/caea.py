"""The conical area evolutionary algorithm (Ying, Xu, Feng and Wu, 2012)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...framework.individuals.feasibility import INFEASIBLE, standing, violation_of
from ...framework.individuals.genome import Individual
from ...framework.individuals.pareto import weighted
from ...framework.parameters.declaration import parameter
from ...framework.strategy import State
from ...framework.work import Work
from .breeding import SteadyState

Point = tuple[float, float]
_FAR = 1000  # The reference point lies this many spans beyond the worst values.


def cone_of(point: Point, cones: int) -> int:
    """The cone that holds a point, seen from the ideal point. The ideal point itself goes to the middle one."""
    total = point[0] + point[1]
    return int((cones - 1) * (point[0] / total if total > 0 else 0.5) + 0.5)


def conical_area(point: Point, cone: int, cones: int, reference: Point) -> float:
    """The area of the cone, up to the reference point, that the point does not dominate."""
    x, y = point
    below = 0.5 * x * x * (cones - cone - 0.5) / (cone - 0.5) if cone else reference[1] * x
    beside = 0.5 * y * y * (cone + 0.5) / (cones - cone - 1.5) if cone < cones - 1 else reference[0] * y
    return below + beside - x * y


class Cones:
    """A population with one slot for each cone. Objectives are minimised here."""

    def __init__(self, state: State) -> None:
        self.slots: list[Individual] = list(state["population"])
        self.ideal, self.worst = list(state["ideal"]), list(state["worst"])
        self.updated: set[int] = set()
        self._areas: dict[int, float] = {}  # Of the holders, while the ideal and the worst point stand.

    def state(self) -> State:
        return {"population": self.slots, "ideal": self.ideal, "worst": self.worst}

    def point(self, individual: Individual) -> Point:
        first, second = standing(individual)
        return -first - self.ideal[0], -second - self.ideal[1]

    def cone(self, individual: Individual) -> int:
        return cone_of(self.point(individual), len(self.slots))

    def area(self, individual: Individual, cone: int) -> float:
        reference = (
            (_FAR + 1) * (self.worst[0] - self.ideal[0]),
            (_FAR + 1) * (self.worst[1] - self.ideal[1]),
        )
        return conical_area(self.point(individual), cone, len(self.slots), reference)

    def offer(self, child: Individual) -> None:
        """The child takes the slot of its cone if the holder lies elsewhere, or has a larger area."""
        if violation_of(child):
            self._offer_infeasible(child)
            return
        if self.worst[0] >= -INFEASIBLE:  # The first that is feasible.
            self.ideal, self.worst = ([-value for value in child.fitness.wvalues] for _ in range(2))
            self._areas.clear()
        for axis, value in enumerate(child.fitness.wvalues):
            if not self.ideal[axis] <= -value <= self.worst[axis]:
                self.ideal[axis], self.worst[axis] = (
                    min(self.ideal[axis], -value),
                    max(self.worst[axis], -value),
                )
                self._areas.clear()
        cone = self.cone(child)
        holder = self.slots[cone]
        if (
            violation_of(holder)
            or self.cone(holder) != cone
            or (self.area(child, cone), self.point(child))
            < (
                self._held_area(cone),
                self.point(holder),
            )
        ):
            self._seat(child, cone)

    def _offer_infeasible(self, child: Individual) -> None:
        slot = max(range(len(self.slots)), key=lambda at: violation_of(self.slots[at]))
        if violation_of(child) < violation_of(self.slots[slot]):
            self._seat(child, slot)

    def _seat(self, child: Individual, slot: int) -> None:
        self.slots[slot] = child
        self.updated.add(slot)
        self._areas.pop(slot, None)

    def lead(self, slot: int) -> float:
        """How far a slot's area lies below the mean area of its neighbours."""
        beside = [self._held_area(at) for at in (slot - 1, slot + 1) if 0 <= at < len(self.slots)]
        return sum(beside) / len(beside) - self._held_area(slot)

    def _held_area(self, slot: int) -> float:
        if slot not in self._areas:
            self._areas[slot] = self.area(self.slots[slot], slot)
        return self._areas[slot]


def associate(founders: list[Individual]) -> State:
    """Give each cone its founder of least area, and each empty cone the nearest of those left over."""
    points = -weighted([each for each in founders if not violation_of(each)] or founders)
    cones = Cones({"population": founders, "ideal": points.min(axis=0).tolist(), "worst": points.max(axis=0).tolist()})
    holders: dict[int, Individual] = {}
    left = []
    for founder in sorted(founders, key=lambda each: (cones.area(each, cones.cone(each)), cones.point(each))):
        if cones.cone(founder) in holders:
            left.append(founder)
        else:
            holders[cones.cone(founder)] = founder
    bearings = [x / (x + y) if x + y > 0 else 0.5 for x, y in map(cones.point, left)]
    for cone in sorted(set(range(len(founders))) - holders.keys()):
        nearest = int(np.abs(np.array(bearings) - cone / (len(founders) - 1)).argmin())
        holders[cone] = left.pop(nearest)
        del bearings[nearest]
    return cones.state() | {"population": [holders[cone] for cone in range(len(founders))]}


@dataclass(frozen=True)
class CAEA(SteadyState):
    """Two objectives, one subproblem for each cone around the ideal point, and one slot updated by each child.

    Args:
        population: The individuals, and so the cones.
        crossover, mutation, local_search: The chance that a child goes through each.
        batch: Children that are bred at once, which workers can share.
        parents: The first parent wins a tournament on "area" or "qmodul", or comes in "turn".

    >>> toolbox = Locus(IntraInter("karate")).toolbox()
    >>> len(evolve(CAEA(population=20), toolbox, generations=10, seed=1).front) > 1
    True
    """

    parents: str = parameter(
        "area",
        "How the first parent is picked: a tournament on conical area or on merit (QmodulTour), or in turn.",
        choices=("area", "qmodul", "turn"),
    )

    objectives = (2, 2)
    stored_name = "CAEA"

    def start(self, work: Work) -> State:
        return associate(self.founders(work, [{}] * self.population))

    def step(self, state: State, work: Work) -> State:
        return self.advance(state, work, range(self.population)).state()

    def advance(self, state: State, work: Work, group: range) -> Cones:
        """One child for each slot of the group, from which its first parent comes. The second is any."""
        cones = Cones(state)
        for turns in self.batches(group):
            firsts = [self._first_parent(cones, group, turn, work) for turn in turns]
            matings = [(cones.slots[at], cones.slots[_pick(range(self.population), work)], {}) for at in firsts]  # type: ignore[var-annotated]
            for child in self.offspring(work, matings):
                cones.offer(child)
        return cones

    def welcome(self, state: State, migrants: Sequence[Individual], work: Work) -> State:
        cones = Cones(state)
        for migrant in migrants:
            cones.offer(migrant)
        return cones.state()

    def _first_parent(self, cones: Cones, group: range, turn: int, work: Work) -> int:
        if self.parents == "turn":
            return turn
        rivals = _pick(group, work), _pick(group, work)
        if self.parents == "qmodul":
            return max(rivals, key=lambda slot: work.merit(cones.slots[slot]))
        ends = [slot for slot in (0, self.population - 1) if slot in group]
        if ends and work.rng.random() < min(10 / self.population, 0.5):
            return _pick(ends, work)
        return max(rivals, key=cones.lead)


def _pick(slots: Sequence[int], work: Work) -> int:
    return slots[int(work.rng.random() * len(slots))]
