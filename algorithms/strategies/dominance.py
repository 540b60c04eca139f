"""NSGA-II and SPEA2."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import moocore
import numpy as np
from deap import tools

from ...framework.individuals.feasibility import violation_of
from ...framework.individuals.genome import Individual
from ...framework.individuals.pareto import weighted
from ...framework.strategy import State
from ...framework.work import Work
from .breeding import Breeding


@dataclass(frozen=True)
class _Dominance(Breeding):
    """Parents by binary tournament on `standing`, where lower is better; survivors from parents and children."""

    objectives = (2, None)
    children_kept = 2

    @abstractmethod
    def survive(self, pool: list[Individual], work: Work) -> State: ...

    def start(self, work: Work) -> State:
        return self.survive(super().start(work)["population"], work)

    def step(self, state: State, work: Work) -> State:
        population, standing = state["population"], state["standing"]
        one, other = work.rng.integers(len(population), size=(2, (len(population) + 1) // 2, 2))
        winners = np.where(standing[one] <= standing[other], one, other).tolist()
        children = self.offspring(work, [(population[a], population[b], {}) for a, b in winners])
        return self.survive(population + children, work)

    def welcome(self, state: State, migrants: Sequence[Individual], work: Work) -> State:
        return self.survive([*state["population"], *migrants], work)


def crowding_distances(points: np.ndarray) -> np.ndarray:
    """For each point of a front, the sides of the box between its neighbours, in spans. The ends are infinite."""
    distances = np.zeros(len(points))
    for column in points.T:
        order = column.argsort(kind="stable")
        values = column[order]
        distances[order[1:-1]] += (values[2:] - values[:-2]) / (values[-1] - values[0] or 1)
        distances[order[0]] = distances[order[-1]] = np.inf
    return distances


@dataclass(frozen=True)
class NSGA2(_Dominance):
    """Survival by non-dominated rank, then by crowding distance (Deb, Pratap, Agarwal and Meyarivan, 2002).

    Args:
        population: The individuals that survive a generation.
        crossover, mutation, local_search: The chance that a child goes through each.

    >>> toolbox = Locus(IntraInter("karate")).toolbox()
    >>> len(evolve(NSGA2(population=20), toolbox, generations=10, seed=1).front) > 1
    True
    """

    stored_name = "NSGA2"

    def survive(self, pool: list[Individual], work: Work) -> State:
        # `selNSGA2` on arrays, for speed. A test holds the two to the same survivors.
        points, order = weighted(pool), []
        ranks = moocore.pareto_rank(-points)
        for rank in range(ranks.min(), ranks.max() + 1):
            front = np.flatnonzero(ranks == rank)
            order += front[np.argsort(-crowding_distances(points[front]), kind="stable")].tolist()
            if len(order) >= self.population:
                break
        return {"population": [pool[at] for at in order[: self.population]], "standing": np.arange(self.population)}


@dataclass(frozen=True)
class SPEA2(_Dominance):
    """Survival by strength and density (Zitzler, Laumanns and Thiele, 2001).

    Args:
        population: The individuals that survive a generation.
        crossover, mutation, local_search: The chance that a child goes through each.

    >>> toolbox = Locus(IntraInter("karate")).toolbox()
    >>> len(evolve(SPEA2(population=20), toolbox, generations=10, seed=1).front) > 1
    True
    """

    stored_name = "SPEA2"

    def survive(self, pool: list[Individual], work: Work) -> State:
        feasible = [each for each in pool if not violation_of(each)]
        short = len(feasible) <= self.population < len(pool)
        archive = sorted(pool, key=violation_of)[: self.population] if short else pool
        archive = self._spare_copies_dropped(feasible) if len(feasible) >= self.population and not short else archive
        if len(archive) > self.population:
            archive = work.seeded(tools.selSPEA2, archive, self.population)
        points = weighted(archive)
        gaps = points[:, None] - points
        dominates = (gaps >= 0).all(axis=2) & (gaps > 0).any(axis=2)
        kth_nearest = np.sort(np.linalg.norm(gaps, axis=2))[:, int(len(points) ** 0.5)]
        return {"population": archive, "standing": dominates.sum(axis=1) @ dominates + 1 / (kth_nearest + 2)}

    def _spare_copies_dropped(self, pool: list[Individual]) -> list[Individual]:
        """An overfull front loses its copies first anyway, which takes DEAP's truncation cubic time."""
        points = weighted(pool)
        front = np.flatnonzero(moocore.is_nondominated(points, maximise=True, keep_weakly=True))
        if len(front) < self.population:
            return pool
        distinct = front[np.unique(points[front], axis=0, return_index=True)[1]]
        order = np.append(distinct, np.setdiff1d(front, distinct))
        return [pool[at] for at in order[: max(len(distinct), self.population)]]
