"""The interface of a migration policy for `Islands`, and the default policy, a ring."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from ...framework.individuals.genome import Individual
from ...framework.strategy import State, Strategy
from ...framework.work import Work

# The individuals that leave an island, each as a pair: (index of the destination island, individual).
Emigrants = list[tuple[int, Individual]]


class Migration(ABC):
    """A policy that decides which individuals leave an island, and where they go."""

    @abstractmethod
    def step(self, island: int, generation: int, state: State, work: Work) -> tuple[State, Emigrants]:
        """Run one generation of an island, and return its new state and its emigrants."""

    @abstractmethod
    def members(self, island: int, state: State) -> list[Individual]:
        """Return the individuals that an island contributes to the result."""


@dataclass(frozen=True)
class RingMigration(Migration):
    """Every `interval` generations, each island sends copies of its best `n_migrants` individuals to the next one."""

    strategy: Strategy
    n_islands: int
    interval: int
    n_migrants: int

    def step(self, island: int, generation: int, state: State, work: Work) -> tuple[State, Emigrants]:
        state = self.strategy.step(state, work)
        if self.n_islands == 1 or generation % self.interval != 0:
            return state, []
        best_first = sorted(self.members(island, state), key=work.merit, reverse=True)
        destination = (island + 1) % self.n_islands
        return state, [(destination, individual) for individual in best_first[: self.n_migrants]]

    def members(self, island: int, state: State) -> list[Individual]:
        return self.strategy.members(state)
