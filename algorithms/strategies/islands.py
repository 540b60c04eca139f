"""The island model: several populations of another strategy, which exchange migrants."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...framework.individuals.genome import Individual
from ...framework.parameters.builtin import mark_builtin
from ...framework.parameters.declaration import parameter
from ...framework.strategy import State, Strategy, fitness_matrix
from ...framework.work import Work
from .caea_migration import TargetedMigration
from .migration import Emigrants, Migration, RingMigration


class _IslandInput(NamedTuple):
    """What an island receives at the start of a generation."""

    island: int
    generation: int
    immigrants: Sequence[Individual]


class _IslandReport(NamedTuple):
    """What an island sends back after a generation. Its state can stay on the worker."""

    emigrants: Emigrants
    fitness_matrix: np.ndarray
    finished: bool
    history_columns: dict[str, Any]


@dataclass(frozen=True)
class Islands(Strategy):
    """Evolve several complete populations of another strategy, and exchange individuals between them.

    The number of islands is part of the algorithm. It is independent of the number of workers.

    Args:
        strategy: The strategy that each island runs.
        islands: The number of islands.
        migration: With "ring", each island sends its best individuals to the next island. "targeted" is the policy
            of PCACD, and needs `CAEA`. Each island then breeds for its own group of cones, and sends each new holder
            of another cone to the island that is responsible for it.
        interval: The number of generations between migrations in a ring.
        migrants: The number of individuals that each island sends in a ring.

    >>> toolbox = Locus(Modularity("karate")).toolbox()
    >>> len(evolve(Islands(Genetic(population=10), islands=3), toolbox, generations=2).population)
    30
    """

    # The state has these keys:
    # - "islands": the state of each island.
    # - "post": the migrants that arrive in the next generation, each as [destination island, individual].
    # - "generation": the number of the last generation.
    # - "census", "finished", "columns": the combined reports of the islands, so that their states need not be fetched.

    strategy: Strategy
    islands: int = parameter(4, "Number of islands. Each island evolves a complete population.", minimum=1)
    migration: str = parameter(
        "ring",
        "Where migrants go: to the next island (ring), or to the island that is responsible for their cone (targeted).",
        choices=("ring", "targeted"),
    )
    interval: int = parameter(5, "Number of generations between migrations, with migration=ring.", minimum=1)
    migrants: int = parameter(1, "Number of individuals that each island sends, with migration=ring.", minimum=0)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._policy()  # This raises an error if the policy does not support the strategy.

    @property
    def converges(self) -> bool:  # type: ignore[override]
        return self.strategy.converges

    @property
    def objectives(self) -> tuple[int, int | None]:  # type: ignore[override]
        return self.strategy.objectives

    def innermost(self) -> Strategy:
        return self.strategy.innermost()

    def parameters(self) -> dict[str, Any]:
        return self.strategy.parameters() | super().parameters()

    def start(self, work: Work) -> State:
        return self.step({"islands": [None] * self.islands, "post": [], "generation": -1}, work)

    @mark_builtin
    def step(self, state: State, work: Work) -> State:
        generation = state["generation"] + 1
        inputs = [_IslandInput(island, generation, _immigrants(state, island)) for island in range(self.islands)]
        island_states, reports = work.map_stateful(self._step_island, state["islands"], inputs)
        return {
            "islands": island_states,
            "post": [list(emigrant) for report in reports for emigrant in report.emigrants],
            "generation": generation,
            "census": np.concatenate([report.fitness_matrix for report in reports]),
            "finished": all(report.finished for report in reports),
            "columns": reports[0].history_columns,
        }

    def members(self, state: State) -> list[Individual]:
        """Return the members of all islands, and the migrants that have not arrived yet."""
        policy = self._policy()
        members = []
        for island, island_state in enumerate(state["islands"]):
            members += policy.members(island, island_state)
        return members + [migrant for _, migrant in state["post"]]

    def fitness_matrix(self, state: State, work: Work) -> np.ndarray:
        return np.asarray(state["census"])

    def finished(self, state: State) -> bool:
        return bool(state["finished"])

    def describe(self, state: State) -> dict[str, Any]:
        return dict(state["columns"])

    def _policy(self) -> Migration:
        if self.migration == "targeted":
            return TargetedMigration(self.strategy, self.islands)
        return RingMigration(self.strategy, self.islands, self.interval, self.migrants)

    def _step_island(self, work: Work, item: tuple[State | None, _IslandInput]) -> tuple[State, _IslandReport]:
        """Run one generation of one island. An island that has no state yet creates its initial population."""
        state, (island, generation, immigrants) = item
        policy = self._policy()
        emigrants: Emigrants = []
        if state is None:
            state = self.strategy.start(work)
        else:
            if immigrants:
                state = self.strategy.welcome(state, immigrants, work)
            state, emigrants = policy.step(island, generation, state, work)

        members = [*policy.members(island, state), *(migrant for _, migrant in emigrants)]
        fitnesses = fitness_matrix(members, work)
        finished = self.strategy.finished(state)
        return state, _IslandReport(emigrants, fitnesses, finished, self.strategy.describe(state))


def _immigrants(state: State, island: int) -> list[Individual]:
    return [migrant for destination, migrant in state["post"] if destination == island]
