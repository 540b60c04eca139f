"""MOEA/D, the multi-objective evolutionary algorithm based on decomposition (Zhang and Li, 2007).

In this module, higher is better in every objective. A `gap` is the ideal point minus the objectives of an individual.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb

import numpy as np
from deap import tools

from ...framework.individuals.feasibility import constrained_fitness
from ...framework.individuals.genome import Individual
from ...framework.individuals.pareto import weighted_objectives
from ...framework.parameters.builtin import mark_builtin
from ...framework.parameters.declaration import parameter, probability
from ...framework.strategy import State
from ...framework.work import Work
from .breeding import Mating, SteadyState, chunks
from .selection import random_choice

# A weight of zero is raised to this value. If two individuals tie in one objective, the other objectives then decide.
_MIN_WEIGHT = 1e-6


def even_weights(n_vectors: int, n_objectives: int) -> np.ndarray:
    """Return evenly spread weight vectors, taken from the coarsest simplex lattice that has enough points."""
    divisions = 1
    while comb(divisions + n_objectives - 1, divisions) < n_vectors:
        divisions += 1
    lattice = tools.uniform_reference_points(n_objectives, divisions)
    if len(lattice) == n_vectors:
        return lattice
    return _farthest_points(lattice, n_vectors)


def _farthest_points(points: np.ndarray, count: int) -> np.ndarray:
    """Select points one by one, each as far as possible from those before it. This takes the corners first."""
    selected = []
    distance_to_selected = np.full(len(points), np.inf)
    for _ in range(count):
        farthest = int(distance_to_selected.argmax())
        selected.append(farthest)
        distance_to_selected = np.minimum(distance_to_selected, np.linalg.norm(points - points[farthest], axis=1))
    return points[sorted(selected)]


def tchebycheff(gaps: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Return the largest weighted gap, for each weight vector. Lower is better."""
    return np.maximum.reduce(gaps * np.maximum(weights, _MIN_WEIGHT), axis=-1)


def weighted_sum(gaps: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Return the sum of the weighted gaps, for each weight vector. Lower is better."""
    return np.add.reduce(gaps * weights, axis=-1)


DECOMPOSITIONS = {"tchebycheff": tchebycheff, "weighted-sum": weighted_sum}


class _Subproblems:
    """A working copy of MOEA/D's state, which children and migrants update in place.

    Each subproblem has a current solution, a weight vector, and a neighbourhood. A neighbourhood lists the indices
    of the subproblems with the most similar weight vectors, nearest first.
    """

    def __init__(self, state: State, decomposition: str, max_replacements: int | None) -> None:
        self.solutions: list[Individual] = list(state["population"])
        self.weights: np.ndarray = state["weights"]
        self.neighbourhoods: np.ndarray = state["near"]
        self._ideal: np.ndarray = state["ideal"]
        self._points = weighted_objectives(self.solutions)
        self._cost = DECOMPOSITIONS[decomposition]
        self._max_replacements = max_replacements

    def to_state(self) -> State:
        return {
            "population": self.solutions,
            "weights": self.weights,
            "near": self.neighbourhoods,
            "ideal": self._ideal,
        }

    def update(self, child: Individual, subproblems: np.ndarray) -> None:
        """Update the ideal point, and let the child replace each solution of `subproblems` that is not better."""
        point = np.array(constrained_fitness(child))
        self._ideal = np.maximum(self._ideal, point)

        weights = self.weights[subproblems]
        child_costs = self._cost(self._ideal - point, weights)
        current_costs = self._cost(self._ideal - self._points[subproblems], weights)
        replaced = subproblems[child_costs <= current_costs][: self._max_replacements]
        self._points[replaced] = point
        for subproblem in replaced.tolist():
            self.solutions[subproblem] = child


@dataclass(frozen=True)
class MOEAD(SteadyState):
    """MOEA/D (Zhang and Li, 2007), for two or more objectives.

    Each weight vector defines a subproblem with a single objective, and each subproblem holds one solution. A child
    is bred for one subproblem, and can replace the solutions of the neighbouring ones. An operator that has an
    argument called `weights` receives the weight vector of the subproblem for which it is called.

    Args:
        population: The number of individuals, which is also the number of subproblems.
        crossover, mutation, local_search: The probability that each operator is applied to a child.
        batch: The number of children that are bred together. Workers can share a batch.
        neighbours: The number of subproblems in a neighbourhood, including the subproblem itself.
        decomposition: How the objectives are combined into one: "tchebycheff" or "weighted-sum".
        near_mating: The probability that the second parent comes from the neighbourhood.
        replacements: The maximum number of solutions that one child replaces. By default there is no limit.

    >>> toolbox = Locus(IntraInter("karate")).toolbox()
    >>> len(evolve(MOEAD(population=20), toolbox, generations=10, seed=1).front) > 1
    True
    """

    neighbours: int = parameter(20, "Number of subproblems in a subproblem's neighbourhood, with itself.", minimum=1)
    decomposition: str = parameter(
        "tchebycheff", "How a subproblem combines the objectives into one.", choices=tuple(DECOMPOSITIONS)
    )
    near_mating: float = probability(
        0.9, "Probability that the second parent comes from the neighbourhood, and not from the whole population."
    )
    replacements: int | None = parameter(None, "Maximum number of solutions that one child can replace.", minimum=1)

    objectives = (2, None)

    def start(self, work: Work) -> State:
        weights = self.weight_vectors(work)
        population = self.initial_population(work, [{"weights": vector} for vector in weights], improve=True)
        return {
            "population": population,
            "weights": weights,
            "near": self.neighbourhoods(weights),
            "ideal": weighted_objectives(population).max(axis=0),
        }

    @mark_builtin
    def step(self, state: State, work: Work) -> State:
        subproblems = _Subproblems(state, self.decomposition, self.replacements)
        for batch in chunks(range(self.population), self.batch):
            matings = [self._select_parents(subproblems, index, work) for index in batch]
            for index, child in zip(batch, self.breed_all(work, matings)):
                subproblems.update(child, subproblems.neighbourhoods[index])
        return state | subproblems.to_state()

    def welcome(self, state: State, migrants: Sequence[Individual], work: Work) -> State:
        """Let each migrant compete for all subproblems."""
        subproblems = _Subproblems(state, self.decomposition, self.replacements)
        for migrant in migrants:
            subproblems.update(migrant, np.arange(self.population))
        return state | subproblems.to_state()

    def weight_vectors(self, work: Work) -> np.ndarray:
        """Return one row of weights for each subproblem."""
        n_objectives = len(work.create().fitness.weights)
        return even_weights(self.population, n_objectives)

    def neighbourhoods(self, weights: np.ndarray) -> np.ndarray:
        """Return, for each subproblem, the indices of those with the nearest weight vectors, nearest first."""
        rows = []
        for vector in weights:
            distances = np.linalg.norm(weights - vector, axis=1)
            rows.append(np.argsort(distances, kind="stable")[: self.neighbours])
        return np.array(rows)

    def _select_parents(self, subproblems: _Subproblems, index: int, work: Work) -> Mating:
        """Pair the solution of a subproblem with a random one, from its neighbourhood or from the whole population."""
        from_neighbourhood = work.rng.random() < self.near_mating
        candidates = subproblems.neighbourhoods[index] if from_neighbourhood else range(self.population)
        if candidates[0] == index and len(candidates) > 1:  # A neighbourhood starts with the subproblem itself.
            candidates = candidates[1:]
        mate = random_choice(work.rng, candidates)
        return subproblems.solutions[index], subproblems.solutions[mate], {"weights": subproblems.weights[index]}


@dataclass(frozen=True)
class GuidedMOEAD(MOEAD):
    """MOEA/D with weight vectors that the problem supplies, through the toolbox's `directions(count)`.

    The vectors come in a meaningful order, so the neighbours of a subproblem are those with the nearest indices.
    """

    needs = ("directions",)

    def weight_vectors(self, work: Work) -> np.ndarray:
        return np.asarray(work.call("directions", self.population))

    def neighbourhoods(self, weights: np.ndarray) -> np.ndarray:
        indices = np.arange(len(weights))
        rows = []
        for index in range(len(weights)):
            nearby = indices[max(index - self.neighbours, 0) : index + self.neighbours]
            rows.append(nearby[np.argsort(np.abs(nearby - index), kind="stable")[: self.neighbours]])
        return np.array(rows)
