"""NSGA-II and SPEA2, two multi-objective strategies that select by Pareto dominance.

In this module, `points` is a matrix with one row of objectives for each individual. Higher is better in every column.
"""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import moocore
import numpy as np
from deap import tools

from ...framework.individuals.feasibility import violation_of
from ...framework.individuals.genome import Individual
from ...framework.individuals.pareto import weighted_objectives
from ...framework.parameters.builtin import mark_builtin
from ...framework.strategy import State
from ...framework.work import Work
from .breeding import Breeding, Mating


@dataclass(frozen=True)
class _DominanceStrategy(Breeding):
    """Select parents by binary tournament, and select survivors from the parents and the children together.

    The state has the keys "population" and "standing". The latter is an array with one value for each individual,
    and the lower value wins a tournament.
    """

    objectives = (2, None)
    children_per_mating = 2

    @abstractmethod
    def select_survivors(self, candidates: list[Individual], work: Work) -> State:
        """Return the state that holds the best `population` candidates."""

    def start(self, work: Work) -> State:
        return self.select_survivors(super().start(work)["population"], work)

    @mark_builtin
    def step(self, state: State, work: Work) -> State:
        matings = _binary_tournaments(state["population"], state["standing"], work.rng)
        children = self.breed_all(work, matings)
        return self.select_survivors(state["population"] + children, work)

    def welcome(self, state: State, migrants: Sequence[Individual], work: Work) -> State:
        return self.select_survivors([*state["population"], *migrants], work)


def _binary_tournaments(population: list[Individual], costs: np.ndarray, rng: np.random.Generator) -> list[Mating]:
    """Select one pair of parents for every two individuals. A parent is the one of two with the lower cost."""
    n_matings = (len(population) + 1) // 2
    contestants, opponents = rng.integers(len(population), size=(2, n_matings, 2))
    winners = np.where(costs[contestants] <= costs[opponents], contestants, opponents)
    return [(population[first], population[second], {}) for first, second in winners.tolist()]


def crowding_distances(points: np.ndarray) -> np.ndarray:
    """Return NSGA-II's crowding distance for each point of one front.

    For each objective, take the distance between the point's two neighbours, divided by the range of that objective.
    The crowding distance is the sum of these. It is infinite for a point at either end of an objective's range.
    """
    distances = np.zeros(len(points))
    for objective in points.T:
        order = objective.argsort(kind="stable")
        values = objective[order]
        value_range = (values[-1] - values[0]) or 1
        distances[order[1:-1]] += (values[2:] - values[:-2]) / value_range
        distances[order[0]] = distances[order[-1]] = np.inf
    return distances


@dataclass(frozen=True)
class NSGA2(_DominanceStrategy):
    """NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002), for two or more objectives.

    Individuals survive by their non-dominated rank. Within one rank, those in less crowded regions are preferred.

    Args:
        population: The number of individuals that survive a generation.
        crossover, mutation, local_search: The probability that each operator is applied to a child.

    >>> toolbox = Locus(IntraInter("karate")).toolbox()
    >>> len(evolve(NSGA2(population=20), toolbox, generations=10, seed=1).front) > 1
    True
    """

    def select_survivors(self, candidates: list[Individual], work: Work) -> State:
        # This is DEAP's `selNSGA2`, written with arrays for speed. A test checks that both select the same survivors.
        points = weighted_objectives(candidates)
        ranks = moocore.pareto_rank(-points)
        best_first: list[int] = []
        for rank in range(ranks.min(), ranks.max() + 1):
            front = np.flatnonzero(ranks == rank)
            least_crowded_first = np.argsort(-crowding_distances(points[front]), kind="stable")
            best_first += front[least_crowded_first].tolist()
            if len(best_first) >= self.population:
                break
        survivors = [candidates[index] for index in best_first[: self.population]]
        return {"population": survivors, "standing": np.arange(self.population)}


def strength_fitness(points: np.ndarray) -> np.ndarray:
    """Return SPEA2's fitness of each point, which is its raw fitness plus its density. Lower is better.

    The strength of a point is the number of points that it dominates. The raw fitness of a point is the total
    strength of the points that dominate it. The density is 1 / (d + 2), where d is the distance to the k-th nearest
    neighbour, and k is the square root of the number of points.
    """
    differences = points[:, None] - points
    dominates = (differences >= 0).all(axis=2) & (differences > 0).any(axis=2)
    strength = dominates.sum(axis=1)
    raw_fitness = strength @ dominates
    k = int(len(points) ** 0.5)
    distance_to_kth = np.sort(np.linalg.norm(differences, axis=2))[:, k]
    return raw_fitness + 1 / (distance_to_kth + 2)


@dataclass(frozen=True)
class SPEA2(_DominanceStrategy):
    """SPEA2 (Zitzler, Laumanns and Thiele, 2001), for two or more objectives.

    Individuals survive by the strength of those that dominate them, and then by the density of their region.

    Args:
        population: The number of individuals that survive a generation.
        crossover, mutation, local_search: The probability that each operator is applied to a child.

    >>> toolbox = Locus(IntraInter("karate")).toolbox()
    >>> len(evolve(SPEA2(population=20), toolbox, generations=10, seed=1).front) > 1
    True
    """

    def select_survivors(self, candidates: list[Individual], work: Work) -> State:
        archive = self._shortlist(candidates)
        if len(archive) > self.population:
            archive = work.seeded(tools.selSPEA2, archive, self.population)
        return {"population": archive, "standing": strength_fitness(weighted_objectives(archive))}

    def _shortlist(self, candidates: list[Individual]) -> list[Individual]:
        """Remove the candidates that need not go through DEAP's selection: infeasible ones, and surplus duplicates."""
        feasible = [individual for individual in candidates if not violation_of(individual)]
        if len(feasible) <= self.population < len(candidates):
            return sorted(candidates, key=violation_of)[: self.population]
        if len(feasible) >= self.population:
            return self._without_surplus_duplicates(feasible)
        return candidates

    def _without_surplus_duplicates(self, candidates: list[Individual]) -> list[Individual]:
        """If the non-dominated front fills the archive, return that front with as few duplicate points as possible.

        DEAP's truncation would also remove the duplicates first, but it takes cubic time to do so.
        """
        points = weighted_objectives(candidates)
        front = np.flatnonzero(moocore.is_nondominated(points, maximise=True, keep_weakly=True))
        if len(front) < self.population:
            return candidates
        _, first_occurrences = np.unique(points[front], axis=0, return_index=True)
        distinct = front[first_occurrences]
        distinct_first = np.append(distinct, np.setdiff1d(front, distinct))
        return [candidates[index] for index in distinct_first[: max(len(distinct), self.population)]]
