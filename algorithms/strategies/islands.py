"""Islands: several populations of another strategy, which exchange migrants."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...framework.errors import InputError
from ...framework.individuals.genome import Individual
from ...framework.parameters.declaration import parameter
from ...framework.strategy import State, Strategy, census
from ...framework.work import Work
from .caea import CAEA

Post = list[tuple[int, Individual]]  # Migrants, each with the island that it goes to.


def group_of(island: int, islands: int, size: int) -> range:
    """An island's subproblems: equal runs, with one more for the first islands where they do not divide."""
    share, extra = divmod(size, islands)
    first = island * share + min(island, extra)
    return range(first, first + share + (island < extra))


@dataclass(frozen=True)
class Islands(Strategy):
    """Each island evolves a whole population of `strategy`. Their number is no number of processes.

    With `ring` migration, an island's best go to the next one. With `targeted` migration, which is PCACD's and
    needs CAEA, an island breeds for its own group of cones, and sends each new holder of another cone to the
    island in charge of that.

    Args:
        strategy: What each island runs.
        islands: Their number.
        migration: "ring" or "targeted".
        interval, migrants: Round the ring, the generations between migrations, and how many go from each island.

    >>> toolbox = Locus(Modularity("karate")).toolbox()
    >>> len(evolve(Islands(Genetic(population=10), islands=3), toolbox, generations=2).population)
    30
    """

    strategy: Strategy
    islands: int = parameter(4, "The number of islands.", minimum=1)
    migration: str = parameter("ring", "Who migrates, and where to.", choices=("ring", "targeted"))
    interval: int = parameter(5, "Generations between migrations round the ring.", minimum=1)
    migrants: int = parameter(1, "Individuals that an island sends round the ring.", minimum=0)

    stored_name = "Islands"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.migration == "targeted":
            if not isinstance(self.strategy, CAEA):
                raise InputError("Targeted migration needs CAEA's cones. Use migration=ring.")
            if self.islands > self.strategy.population:
                raise InputError(f"{self.islands} islands need a population of {self.islands} or more.")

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

    def step(self, state: State, work: Work) -> State:
        generation = state["generation"] + 1
        inputs = [
            (island, generation, [migrant for to, migrant in state["post"] if to == island])
            for island in range(self.islands)
        ]
        islands, replies = work.visit(self._generation, state["islands"], inputs)
        post, rows, finished, columns = zip(*replies)
        return {
            "islands": islands,
            "post": [list(message) for messages in post for message in messages],
            "generation": generation,
            "census": np.concatenate(rows),
            "finished": all(finished),
            "columns": columns[0],
        }

    def members(self, state: State) -> list[Individual]:
        at_home = [each for island, own in enumerate(state["islands"]) for each in self._members(island, own)]
        return at_home + [migrant for _, migrant in state["post"]]

    def census(self, state: State, work: Work) -> np.ndarray:
        return np.asarray(state["census"])

    def finished(self, state: State) -> bool:
        return bool(state["finished"])

    def describe(self, state: State) -> dict[str, Any]:
        return dict(state["columns"])

    def _members(self, island: int, state: State) -> list[Individual]:
        members = self.strategy.members(state)
        return (
            [members[at] for at in group_of(island, self.islands, len(members))]
            if self.migration == "targeted"
            else members
        )

    def _generation(self, work: Work, visit: tuple[State | None, tuple[int, int, Sequence[Individual]]]) -> Any:
        """One island's generation. The reply is all that leaves the island."""
        (state, (island, generation, arrivals)), strategy = visit, self.strategy
        post: Post = []
        if state is None:
            state = strategy.start(work)
        else:
            state = strategy.welcome(state, arrivals, work) if arrivals else state
            if self.migration == "targeted":
                state, post = self._targeted(island, state, work)
            else:
                state = strategy.step(state, work)
        members = self._members(island, state)
        if self.migration == "ring" and generation and generation % self.interval == 0 and self.islands > 1:
            leaving = sorted(members, key=work.merit, reverse=True)[: self.migrants]
            post = [((island + 1) % self.islands, each) for each in leaving]
        rows = census([*members, *(migrant for _, migrant in post)], work)
        return state, (post, rows, strategy.finished(state), strategy.describe(state))

    def _targeted(self, island: int, state: State, work: Work) -> tuple[State, Post]:
        assert isinstance(self.strategy, CAEA)
        groups = [group_of(each, self.islands, self.strategy.population) for each in range(self.islands)]
        cones = self.strategy.advance(state, work, groups[island])
        post = [
            (to, cones.slots[at])
            for to, group in enumerate(groups)
            for at in group
            if at in cones.updated and to != island
        ]
        return cones.state(), post
