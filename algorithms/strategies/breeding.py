"""Base classes for strategies with a population: how to create initial individuals, and how to breed children."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar, TypeVar

from ...framework.individuals.genome import Individual
from ...framework.parameters.declaration import parameter, probability
from ...framework.strategy import State, Strategy
from ...framework.work import Task, Work

T = TypeVar("T")

# Keyword arguments for the operators. Each operator receives only the ones that its signature names.
Hints = dict[str, Any]
# Two parents, and the hints for the operators that breed their children.
Mating = tuple[Individual, Individual, Hints]

# The help lines of the parameters that several strategies declare with defaults of their own.
CROSSOVER_HELP = "Probability that crossover is applied to two parents."
MUTATION_HELP = "Probability that the mutation operator is applied to a child."
ELITE_SHARE_HELP = "Fraction of the population, best first, that survives a generation unchanged."


@dataclass(frozen=True)
class PopulationStrategy(Strategy):
    """A strategy that starts from a population of evaluated individuals."""

    population: int = parameter(100, "Number of individuals.", minimum=2)

    # The number of items in one unit of work. Each unit has its own random stream, so this number must not depend
    # on the number of workers.
    chunk_size: ClassVar[int] = 10

    def start(self, work: Work) -> State:
        return {"population": self.initial_population(work, [{}] * self.population)}

    def initial_population(
        self,
        work: Work,
        hints: Sequence[Hints],
        improve: bool = False,
        given: Sequence[Individual | None] | None = None,
    ) -> list[Individual]:
        """Return one evaluated individual for each item of `hints`.

        The first individuals are copies of `given`, which defaults to the user's initial individuals. The others are
        newly created. With `improve`, each one also goes through the local search.
        """
        if given is None:
            given = work.initial
        starts = padded(given, len(hints))
        return self.map_in_chunks(work, partial(initial_individual, improve=improve), list(zip(starts, hints)))

    def map_in_chunks(self, work: Work, task: Task[list[Individual]], items: Sequence[Any]) -> list[Individual]:
        """Run `task` on each item, with `chunk_size` items in a unit of work, and return all the individuals."""
        results = work.map(partial(_run_on_chunk, task), chunks(items, self.chunk_size))
        return [individual for individuals in results for individual in individuals]


@dataclass(frozen=True)
class Breeding(PopulationStrategy):
    """A strategy that makes children by crossover, mutation and local search."""

    crossover: float = probability(0.8, CROSSOVER_HELP)
    mutation: float = probability(1.0, MUTATION_HELP)
    local_search: float = probability(1.0, "Probability that the local search, if there is one, is applied to a child.")

    children_per_mating: ClassVar[int] = 1  # A crossover makes two children. This many of them are kept.

    def breed(self, work: Work, mating: Mating) -> list[Individual]:
        """Return the evaluated children of one pair of parents."""
        first, second, hints = mating
        draw = work.rng.random
        if draw() < self.crossover:
            pair = work.vary("mate", work.clone(first), work.clone(second), **hints)
        else:
            pair = [work.clone(parent) for parent in (first, second)[: self.children_per_mating]]

        children = []
        for child in pair[: self.children_per_mating]:
            if draw() < self.mutation:
                (child,) = work.vary("mutate", child, **hints)
            if draw() < self.local_search and work.has("improve"):
                (child,) = work.vary("improve", child, **hints)
            # An unchanged child is evaluated too. Otherwise a limit on evaluations might never be reached.
            child.fitness.wvalues = ()
            children.append(work.evaluate(child))
        return children

    def breed_all(self, work: Work, matings: Sequence[Mating]) -> list[Individual]:
        """Return the children of all matings, in order. Workers can share the matings."""
        if len(matings) == 1:  # A single mating is not worth the overhead of a unit of work.
            return self.breed(work, matings[0])
        return self.map_in_chunks(work, self.breed, matings)


@dataclass(frozen=True)
class SteadyState(Breeding):
    """A strategy in which each child enters the population before the next child, or the next batch, is bred."""

    batch: int = parameter(1, "Number of children that are bred together before any joins the population.", minimum=1)

    chunk_size = 1

    def why_not_parallel(self) -> str | None:
        if self.batch > 1:
            return None
        return f"{type(self).__name__} breeds one child at a time. Use --set islands=N or --set batch=N."


def initial_individual(work: Work, start: tuple[Individual | None, Hints], improve: bool) -> list[Individual]:
    """Return a list of one evaluated individual: a copy of the given one, or a new one if None is given."""
    given, hints = start
    individual = work.create(**hints) if given is None else work.clone(given)
    if improve and work.has("improve"):
        (individual,) = work.vary("improve", individual, **hints)
    return [work.evaluate(individual)]


def evaluated_initial(work: Work) -> list[Individual]:
    """Return evaluated copies of the individuals that the user gave as starting points."""
    return [work.evaluate(work.clone(individual)) for individual in work.initial]


def padded(items: Sequence[T], length: int) -> list[T | None]:
    """Return the first `length` items. Missing items are filled in with None."""
    return [*items[:length], *[None] * (length - len(items))]


def chunks(items: Sequence[T], size: int) -> list[Sequence[T]]:
    """Split a sequence into consecutive parts of the given size. The last part can be shorter."""
    return [items[start : start + size] for start in range(0, len(items), size)]


def _run_on_chunk(task: Task[list[Individual]], work: Work, items: Sequence[Any]) -> list[Individual]:
    return [individual for item in items for individual in task(work, item)]
