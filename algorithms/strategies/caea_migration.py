"""Targeted elitist migration, which turns CAEA on islands into PCACD (Ying et al., 2019)."""

from ...framework.errors import InputError
from ...framework.individuals.genome import Individual
from ...framework.strategy import State, Strategy
from ...framework.work import Work
from .caea import CAEA
from .cones import Cones
from .migration import Emigrants, Migration


def group_of(island: int, n_islands: int, n_cones: int) -> range:
    """Return the cones for which an island is responsible.

    Each island gets the same number of consecutive cones. If some are left over, the first islands get one more.
    """
    size, n_larger = divmod(n_cones, n_islands)
    first = island * size + min(island, n_larger)
    if island < n_larger:
        size += 1
    return range(first, first + size)


class TargetedMigration(Migration):
    """Each island holds all cones, but breeds only for its own group of them.

    When a child becomes the holder of a cone outside that group, it is sent to the island that is responsible for
    the cone. `CAEA.welcome` receives it there.
    """

    def __init__(self, strategy: Strategy, n_islands: int) -> None:
        if not isinstance(strategy, CAEA):
            raise InputError(
                f"migration=targeted works only with the CAEA strategy, not with {type(strategy).__name__}. "
                "Use migration=ring."
            )
        if n_islands > strategy.population:
            raise InputError(
                f"With migration=targeted, {n_islands} islands need a population of {n_islands} or more, but it is "
                f"{strategy.population}. Raise population, or lower islands."
            )
        self._strategy = strategy
        self._groups = [group_of(island, n_islands, strategy.population) for island in range(n_islands)]

    def step(self, island: int, generation: int, state: State, work: Work) -> tuple[State, Emigrants]:
        cones = self._strategy.evolve_group(state, work, self._groups[island])
        return cones.to_state(), self._emigrants(island, cones)

    def members(self, island: int, state: State) -> list[Individual]:
        holders = self._strategy.members(state)
        return [holders[cone] for cone in self._groups[island]]

    def _emigrants(self, island: int, cones: Cones) -> Emigrants:
        """Address each new holder of another island's cone to that island (the paper's Algorithm 1, lines 1 to 10)."""
        emigrants = []
        for destination, group in enumerate(self._groups):
            if destination != island:
                emigrants += [(destination, cones.holders[cone]) for cone in group if cone in cones.updated]
        return emigrants
