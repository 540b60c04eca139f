"""What the strategies with a population share: founders, children and the ways to pick parents."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

import numpy as np

from ...framework.individuals.feasibility import INFEASIBLE, standing
from ...framework.individuals.genome import Individual
from ...framework.parameters.declaration import parameter, probability
from ...framework.strategy import State, Strategy
from ...framework.work import Task, Work

Hints = dict[str, Any]
Mating = tuple[Individual, Individual, Hints]


@dataclass(frozen=True)
class PopulationStrategy(Strategy):
    population: int = parameter(100, "The number of individuals.", minimum=2)

    chunk: ClassVar[int] = 10  # Individuals to a unit of work. It is fixed, as the random streams follow it.

    def start(self, work: Work) -> State:
        return {"population": self.founders(work, [{}] * self.population)}

    def founders(
        self,
        work: Work,
        hints: Sequence[Hints],
        improved: bool = False,
        given: Sequence[Individual] | None = None,
    ) -> list[Individual]:
        """One evaluated founder for each set of hints. The `given`, by default the user's, come first."""
        given = [*(work.initial if given is None else given), *[None] * len(hints)]
        return self.spread(work, partial(founder, improved), list(zip(given, hints)))

    def spread(self, work: Work, task: Task[list[Individual]], items: Sequence[Any]) -> list[Individual]:
        """The individuals that the task makes of the items, a chunk to a unit of work."""
        chunks = [items[at : at + self.chunk] for at in range(0, len(items), self.chunk)]
        return [individual for made in work.map(partial(_each, task), chunks) for individual in made]


@dataclass(frozen=True)
class Breeding(PopulationStrategy):
    crossover: float = probability(0.8, "The chance that two parents are crossed.")
    mutation: float = probability(1.0, "The chance that a child goes through the mutation.")
    local_search: float = probability(1.0, "The chance that a child is improved, if there is a local search.")

    children_kept: ClassVar[int] = 1  # How many of a crossover's two children are kept.

    def children(self, work: Work, mating: Mating) -> list[Individual]:
        """Cross, mutate, improve and evaluate."""
        first, second, hints = mating
        draw = work.rng.random
        if draw() < self.crossover:
            pair = work.vary("mate", work.clone(first), work.clone(second), **hints)
        else:
            pair = list(map(work.clone, (first, second)[: self.children_kept]))
        young = []
        for child in pair[: self.children_kept]:
            if draw() < self.mutation:
                (child,) = work.vary("mutate", child, **hints)
            if draw() < self.local_search and work.has("improve"):
                (child,) = work.vary("improve", child, **hints)
            child.fitness.wvalues = ()  # Every child counts as an evaluation, so that such a budget always runs out.
            young.append(work.evaluate(child))
        return young

    def offspring(self, work: Work, matings: Sequence[Mating]) -> list[Individual]:
        """The children of many matings. One alone is not worth a unit of work."""
        return self.children(work, matings[0]) if len(matings) == 1 else self.spread(work, self.children, matings)


@dataclass(frozen=True)
class SteadyState(Breeding):
    batch: int = parameter(1, "Children that are bred at once, before any enters the population.", minimum=1)

    chunk = 1

    def batches(self, turns: Sequence[int]) -> list[Sequence[int]]:
        return [turns[at : at + self.batch] for at in range(0, len(turns), self.batch)]

    def idle_workers(self) -> str | None:
        if self.batch > 1:
            return None
        return f"{type(self).__name__} breeds one child at a time. Use --set islands=N or --set batch=N."


def _each(task: Task[list[Individual]], work: Work, items: Sequence[Any]) -> list[Individual]:
    return [individual for item in items for individual in task(work, item)]


def founder(improved: bool, work: Work, item: tuple[Individual | None, Hints]) -> list[Individual]:
    given, hints = item
    founder = work.create(**hints) if given is None else work.clone(given)
    if improved and work.has("improve"):
        (founder,) = work.vary("improve", founder, **hints)
    return [work.evaluate(founder)]


def score_of(individual: Individual) -> float:
    """A single objective, so that higher is better."""
    return float(standing(individual)[0])


def ranked(individuals: Sequence[Individual]) -> list[Individual]:
    """Best first. Equals keep their order."""
    return sorted(individuals, key=score_of, reverse=True)


def fitness_shares(scores: np.ndarray) -> np.ndarray:
    """Shares in proportion to fitness. Where some is negative, the worst counts as zero; where all is, all alike."""
    counted = (scores > INFEASIBLE) | (scores.max() <= INFEASIBLE)  # The infeasible get none, unless all are.
    lifted = counted * (scores - min(scores[counted].min(), 0))
    return lifted / lifted.sum() if lifted.any() else counted / counted.sum()


def roulette(rng: np.random.Generator, shares: np.ndarray, count: int) -> list[int]:
    """Roulette: positions drawn in proportion to their shares."""
    wheel = np.cumsum(shares)
    return list(np.searchsorted(wheel, rng.random(count) * wheel[-1], side="right").clip(max=len(wheel) - 1).tolist())
