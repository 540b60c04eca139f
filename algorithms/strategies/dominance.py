"""NSGA-II and SPEA2, on DEAP's selections."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from types import SimpleNamespace

import moocore
import numpy as np
from deap import tools

from ...framework.genome import Individual
from ...framework.pareto import weighted
from ...framework.strategy import State
from ...framework.work import Work
from .breeding import Breeding


@dataclass(frozen=True)
class _Dominance(Breeding):
    """Parents by binary tournament on `standing`, where lower is better; survivors from parents and children."""

    objectives = (2, None)
    litter = 2

    @abstractmethod
    def survive(self, pool: list[Individual], work: Work) -> State: ...

    def start(self, work: Work) -> State:
        return self.survive(super().start(work)["population"], work)

    def step(self, state: State, work: Work) -> State:
        population, standing = state["population"], state["standing"]
        one, other = work.rng.integers(len(population), size=(2, (len(population) + 1) // 2, 2))
        winners = np.where(standing[one] <= standing[other], one, other).tolist()
        children = self.brood(work, [(population[a], population[b], {}) for a, b in winners])
        return self.survive(population + children, work)

    def welcome(self, state: State, migrants: Sequence[Individual], work: Work) -> State:
        return self.survive([*state["population"], *migrants], work)


class _Crowded:
    """Stands in for an individual, with a fitness of its own."""

    def __init__(self, individual: Individual) -> None:
        self.individual, self.fitness = individual, SimpleNamespace(values=individual.fitness.wvalues)


@dataclass(frozen=True)
class NSGA2(_Dominance):
    """Survival by non-dominated rank, then by crowding distance (Deb, Pratap, Agarwal and Meyarivan, 2002)."""

    def survive(self, pool: list[Individual], work: Work) -> State:
        # `selNSGA2` with its quadratic sort done in C. A test holds the two to the same survivors.
        ranks = moocore.pareto_rank(-weighted(pool))
        order: list[Individual] = []
        for rank in range(ranks.min(), ranks.max() + 1):
            # DEAP writes the distance on the fitness, and a migrant's may be in two places at once.
            front = [_Crowded(pool[at]) for at in np.flatnonzero(ranks == rank).tolist()]
            tools.emo.assignCrowdingDist(front)
            order += [each.individual for each in sorted(front, key=lambda each: -each.fitness.crowding_dist)]
            if len(order) >= self.population:
                break
        return {"population": order[: self.population], "standing": np.arange(self.population)}


@dataclass(frozen=True)
class SPEA2(_Dominance):
    """Survival by strength and density (Zitzler, Laumanns and Thiele, 2001)."""

    def survive(self, pool: list[Individual], work: Work) -> State:
        archive = self._spare_copies_dropped(pool)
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
