"""The base class of all search strategies."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from .individuals.genome import Individual
from .individuals.pareto import weighted_objectives
from .parameters.declaration import Parameters
from .work import Work

State = dict[str, Any]


@dataclass(frozen=True)
class Strategy(Parameters, ABC):
    """An evolutionary algorithm: it creates a state, and advances that state by one generation at a time.

    The strategy itself holds only parameters. A state is plain data: dictionaries, lists, numbers, strings, arrays
    and individuals. `step` must return a new state and leave the old one unchanged, because the run falls back on
    the old one if a generation is cut short. All randomness must come from `work`. The run takes care of stopping,
    the history and checkpoints.

    Attributes:
        objectives: The smallest and the largest number of objectives that it supports. None means no upper limit.
        needs: The toolbox functions that it needs in addition to the usual ones.
        ignores: The usual toolbox functions that it never calls.
        converges: Whether it has a stopping rule of its own, so that `finished` can return True.

    >>> class RandomSearch(Strategy):
    ...     def start(self, work):
    ...         return {"population": [work.evaluate(work.create())]}
    ...
    ...     def step(self, state, work):
    ...         return {"population": [max(*state["population"], work.evaluate(work.create()), key=work.merit)]}
    >>> evolve(RandomSearch(), Locus(Modularity("karate")).toolbox(), generations=9).evaluations
    10
    """

    objectives: ClassVar[tuple[int, int | None]] = (1, 1)
    needs: ClassVar[tuple[str, ...]] = ()
    ignores: ClassVar[tuple[str, ...]] = ()
    converges: ClassVar[bool] = False

    @abstractmethod
    def start(self, work: Work) -> State:
        """Return the state of generation 0."""

    @abstractmethod
    def step(self, state: State, work: Work) -> State:
        """Return the state one generation later."""

    def members(self, state: State) -> list[Individual]:
        """Return the evaluated individuals from which the result is chosen."""
        return list(state["population"])

    def fitness_matrix(self, state: State, work: Work) -> np.ndarray:
        """Return the fitness matrix of the members: one row for each, with its weighted objectives and its merit."""
        return fitness_matrix(self.members(state), work)

    def finished(self, state: State) -> bool:
        """Whether the strategy's own stopping rule is met."""
        return False

    def describe(self, state: State) -> dict[str, Any]:
        """Return further columns for this generation's row of the history."""
        return {}

    def welcome(self, state: State, migrants: Sequence[Individual], work: Work) -> State:
        """Return the state after receiving migrants from another island. By default they replace worse members."""
        population = sorted([*state["population"], *migrants], key=work.merit, reverse=True)
        return state | {"population": population[: len(state["population"])]}

    def innermost(self) -> "Strategy":
        """Return the strategy that this one wraps, or this one if it wraps none."""
        return self

    def why_not_parallel(self) -> str | None:
        """Return the reason why this strategy cannot use several workers, or None if it can."""
        return None


def fitness_matrix(individuals: Sequence[Individual], work: Work) -> np.ndarray:
    """Return a fitness matrix: one row for each individual, with its weighted objectives and then its merit."""
    points = weighted_objectives(individuals)
    merits = [work.merit(individual) for individual in individuals] if work.has("merit") else points.sum(axis=1)
    return np.column_stack([points, merits])
