"""The strategy protocol."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from .individuals.genome import Individual
from .individuals.pareto import weighted
from .parameters.declaration import Parameters
from .work import Work

State = dict[str, Any]


@dataclass(frozen=True)
class Strategy(Parameters, ABC):
    """A small object of parameters that starts a state, and advances it by one generation.

    A state is plain data: dictionaries, lists, numbers, strings, arrays and individuals. `step`
    returns a new state and leaves the old one as it was, so that the run can always fall back on it.
    All randomness comes from `work`. Stopping, history and checkpoints belong to the run.

    >>> class RandomSearch(Strategy):
    ...     def start(self, work):
    ...         return {"population": [work.evaluate(work.create())]}
    ...
    ...     def step(self, state, work):
    ...         return {"population": [max(*state["population"], work.evaluate(work.create()), key=work.merit)]}
    >>> evolve(RandomSearch(), Locus(Modularity("karate")).toolbox(), generations=9).evaluations
    10
    """

    objectives: ClassVar[tuple[int, int | None]] = (1, 1)  # The fewest and the most that it can take.
    needs: ClassVar[tuple[str, ...]] = ()  # Toolbox entries beyond the usual.
    ignores: ClassVar[tuple[str, ...]] = ()  # Usual ones that have no effect.
    earlier: ClassVar[dict[str, Any]] = {}  # For each parameter that is newer than format 1, how it ran before.
    stored_name: ClassVar[str]  # What checkpoints call it, if not its class's name. It is not inherited.
    converges: ClassVar[bool] = False  # Whether `finished` ever says so.

    @abstractmethod
    def start(self, work: Work) -> State:
        """The state of generation 0."""

    @abstractmethod
    def step(self, state: State, work: Work) -> State:
        """The state one generation later."""

    def members(self, state: State) -> list[Individual]:
        """The evaluated individuals from which the result is taken."""
        return list(state["population"])

    def census(self, state: State, work: Work) -> np.ndarray:
        """One row for each member: its weighted objectives, then its merit."""
        return census(self.members(state), work)

    def finished(self, state: State) -> bool:
        """Whether the strategy's own stopping rule is met."""
        return False

    def describe(self, state: State) -> dict[str, Any]:
        """Further columns for the history."""
        return {}

    def welcome(self, state: State, migrants: Sequence[Individual], work: Work) -> State:
        """Take in migrants from another island. By default they replace worse members."""
        population = sorted([*state["population"], *migrants], key=work.merit, reverse=True)
        return state | {"population": population[: len(state["population"])]}

    def innermost(self) -> "Strategy":
        """The strategy that this one wraps, or itself."""
        return self

    def idle_workers(self) -> str | None:
        """Why more workers cannot help, if they cannot."""
        return None


def census(individuals: Sequence[Individual], work: Work) -> np.ndarray:
    points = weighted(individuals)
    merits = [work.merit(each) for each in individuals] if work.has("merit") else points.sum(axis=1)
    return np.column_stack([points, merits])
