"""MOEA/D (Zhang and Li, 2007)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from math import comb

import numpy as np
from deap import tools

from ...framework.individuals.feasibility import standing
from ...framework.individuals.genome import Individual
from ...framework.individuals.pareto import weighted
from ...framework.parameters.declaration import parameter, probability
from ...framework.strategy import State
from ...framework.work import Work
from .breeding import Mating, SteadyState

_LEAST_WEIGHT = 1e-6  # So that a tie in one objective goes to the better in the others.


def even_weights(size: int, objectives: int) -> np.ndarray:
    """Weight vectors from the coarsest simplex lattice that has enough, the corners and far-flung ones first."""
    steps = next(steps for steps in count(1) if comb(steps + objectives - 1, steps) >= size)
    lattice = tools.uniform_reference_points(objectives, steps)
    if len(lattice) == size:
        return lattice
    chosen, distance = [], np.full(len(lattice), np.inf)
    for _ in range(size):
        chosen.append(int(distance.argmax()))
        distance = np.minimum(distance, np.linalg.norm(lattice - lattice[chosen[-1]], axis=1))
    return lattice[sorted(chosen)]


def tchebycheff(gaps: np.ndarray, weights: np.ndarray) -> np.ndarray:
    return np.maximum.reduce(gaps * np.maximum(weights, _LEAST_WEIGHT), axis=-1)


def weighted_sum(gaps: np.ndarray, weights: np.ndarray) -> np.ndarray:
    return np.add.reduce(gaps * weights, axis=-1)


DECOMPOSITIONS = {"tchebycheff": tchebycheff, "weighted-sum": weighted_sum}


@dataclass(frozen=True)
class MOEAD(SteadyState):
    """One scalar subproblem for each weight vector. A child may replace the solutions of its neighbours.

    An operator that names `weights` gets the weight vector of the subproblem that it works for.

    Args:
        population: The individuals, and so the subproblems.
        crossover, mutation, local_search: The chance that a child goes through each.
        batch: Children that are bred at once, which workers can share.
        neighbours, near_mating: The size of a neighbourhood, and the chance that the mate comes from it.
        decomposition: "tchebycheff" or "weighted-sum".
        replacements: The most solutions that one child replaces; by default any number.

    >>> toolbox = Locus(IntraInter("karate")).toolbox()
    >>> len(evolve(MOEAD(population=20), toolbox, generations=10, seed=1).front) > 1
    True
    """

    neighbours: int = parameter(20, "The size of a subproblem's neighbourhood, itself included.", minimum=1)
    decomposition: str = parameter("tchebycheff", "The scalar objective.", choices=tuple(DECOMPOSITIONS))
    near_mating: float = probability(0.9, "The chance that the mate is a neighbour, and not just anyone.")
    replacements: int | None = parameter(None, "The most solutions that one child may replace.", minimum=1)

    objectives = (2, None)
    stored_name = "MOEAD"

    def start(self, work: Work) -> State:
        weights = self.weight_vectors(work)
        population = self.founders(work, [{"weights": row} for row in weights], improved=True)
        return {
            "population": population,
            "weights": weights,
            "near": self.neighbourhoods(weights),
            "ideal": weighted(population).max(axis=0),
        }

    def weight_vectors(self, work: Work) -> np.ndarray:
        return even_weights(self.population, len(work.create().fitness.weights))

    def neighbourhoods(self, weights: np.ndarray) -> np.ndarray:
        distances = (np.linalg.norm(weights - row, axis=1) for row in weights)
        return np.array([np.argsort(each, kind="stable")[: self.neighbours] for each in distances])

    def step(self, state: State, work: Work) -> State:
        state, points = state | {"population": list(state["population"])}, weighted(state["population"])
        for turns in self.batches(range(self.population)):
            for slot, child in zip(turns, self.offspring(work, [self._mating(state, slot, work) for slot in turns])):
                self._offer(state, points, child, state["near"][slot])
        return state

    def welcome(self, state: State, migrants: Sequence[Individual], work: Work) -> State:
        state, points = state | {"population": list(state["population"])}, weighted(state["population"])
        for migrant in migrants:
            self._offer(state, points, migrant, np.arange(self.population))
        return state

    def _mating(self, state: State, slot: int, work: Work) -> Mating:
        pool = state["near"][slot] if work.rng.random() < self.near_mating else range(self.population)
        others = pool[1:] if pool[0] == slot and len(pool) > 1 else pool
        mate = state["population"][others[int(work.rng.random() * len(others))]]
        return state["population"][slot], mate, {"weights": state["weights"][slot]}

    def _offer(self, state: State, points: np.ndarray, child: Individual, slots: np.ndarray) -> None:
        """Update the ideal point, and give the child the slots whose subproblems it solves no worse."""
        point, cost = np.array(standing(child)), DECOMPOSITIONS[self.decomposition]
        ideal, weights = np.maximum(state["ideal"], point), state["weights"][slots]
        won = slots[cost(ideal - point, weights) <= cost(ideal - points[slots], weights)][: self.replacements]
        state["ideal"], points[won] = ideal, point
        for slot in won.tolist():
            state["population"][slot] = child


@dataclass(frozen=True)
class GuidedMOEAD(MOEAD):
    """MOEA/D on weight vectors that the problem chooses, in an order in which neighbours stand side by side."""

    needs = ("directions",)
    stored_name = "Ladder"

    def weight_vectors(self, work: Work) -> np.ndarray:
        return np.asarray(work.call("directions", self.population))

    def neighbourhoods(self, weights: np.ndarray) -> np.ndarray:
        slots = np.arange(len(weights))
        return np.argsort(np.abs(slots[:, None] - slots), kind="stable")[:, : self.neighbours]
