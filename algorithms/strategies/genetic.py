"""A generational genetic algorithm with elitism. SGA, GA-Net and Tasgin's algorithm use it with different toolboxes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...framework.individuals.genome import Individual
from ...framework.parameters.builtin import mark_builtin
from ...framework.parameters.declaration import parameter, probability
from ...framework.strategy import State
from ...framework.work import Work
from .breeding import ELITE_SHARE_HELP, Breeding, Hints, Mating
from .selection import elite_size, fitness_shares, ranked, roulette, scores_of

SELECTIONS = ("roulette", "rank", "next")
SELECTION_HELP = (
    "How parents are selected: in proportion to fitness (roulette) or to rank (rank), or by pairing each with the "
    "next best (next)."
)


@dataclass(frozen=True)
class Genetic(Breeding):
    """A genetic algorithm in which the best individuals survive, and children replace all the others.

    Args:
        population: The number of individuals.
        crossover, mutation, local_search: The probability that each operator is applied to a child.
        elite_share: The fraction of the population, best first, that survives a generation unchanged.
        selection: How parents are selected. "roulette" draws them in proportion to their fitness, and "rank" in
            proportion to their rank. "next" pairs each of the best individuals with the next best.

    >>> toolbox = Locus(Modularity("karate")).toolbox()
    >>> best = evolve(Genetic(population=30), toolbox, generations=30, seed=1).best
    >>> len(toolbox.communities(best)) > 1
    True
    """

    elite_share: float = probability(0.1, ELITE_SHARE_HELP)
    selection: str = parameter("roulette", SELECTION_HELP, choices=SELECTIONS)

    children_per_mating = 2

    @mark_builtin
    def step(self, state: State, work: Work) -> State:
        (population,) = self.next_generations(work, [state["population"]], [{}])
        return {"population": population}

    def elite(self, population: Sequence[Individual]) -> list[Individual]:
        """Return the individuals that survive unchanged, best first."""
        return ranked(population)[: elite_size(self.elite_share, len(population))]

    def next_generations(
        self, work: Work, populations: Sequence[list[Individual]], hints: Sequence[Hints]
    ) -> list[list[Individual]]:
        """Return the next generation of each population.

        The populations must have the same size, and each has its own hints. All their children are bred in one call,
        so that workers can share them.
        """
        elites = [self.elite(population) for population in populations]
        n_children = len(populations[0]) - len(elites[0])
        n_matings = (n_children + 1) // 2

        matings = []
        for population, population_hints in zip(populations, hints):
            matings += self._select_parents(population, n_matings, population_hints, work)
        children = self.breed_all(work, matings)

        generations = []
        for index, elite in enumerate(elites):
            start = 2 * n_matings * index
            generations.append(elite + children[start : start + n_children])
        return generations

    def _select_parents(self, population: list[Individual], n_matings: int, hints: Hints, work: Work) -> list[Mating]:
        best_first = ranked(population)
        if self.selection == "next":
            return [(best_first[rank], best_first[rank + 1], hints) for rank in range(n_matings)]
        weights = np.arange(len(best_first), 0.0, -1) if self.selection == "rank" else scores_of(best_first)
        parents = roulette(work.rng, fitness_shares(weights), 2 * n_matings)
        return [(best_first[first], best_first[second], hints) for first, second in zip(parents[::2], parents[1::2])]
