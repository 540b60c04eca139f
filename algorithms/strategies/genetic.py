"""One elitist genetic algorithm. SGA, GA-Net and Tasgin's are this with different toolboxes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...framework.individuals.genome import Individual
from ...framework.parameters.declaration import parameter, probability
from ...framework.strategy import State
from ...framework.work import Work
from .breeding import Breeding, Hints, Mating, fitness_shares, ranked, roulette, score_of


@dataclass(frozen=True)
class Genetic(Breeding):
    """The elite stays, and children take the other places.

    Args:
        population: The number of individuals.
        crossover, mutation, local_search: The chance that a child goes through each.
        elite_share: The share of the fittest that stays.
        selection: Parents by "roulette", by "rank", or each with the "next" best.

    >>> toolbox = Locus(Modularity("karate")).toolbox()
    >>> best = evolve(Genetic(population=30), toolbox, generations=30, seed=1).best
    >>> len(toolbox.communities(best)) > 1
    True
    """

    elite_share: float = probability(0.1, "The share of the fittest that stays as it is.")
    selection: str = parameter(
        "roulette",
        "How parents are picked: in proportion to fitness or to rank, or each with the next best.",
        choices=("roulette", "rank", "next"),
    )

    children_kept = 2
    stored_name = "Genetic"

    def step(self, state: State, work: Work) -> State:
        return {"population": self.renew(work, [state["population"]], [{}])[0]}

    def elite(self, population: Sequence[Individual]) -> list[Individual]:
        return ranked(population)[: min(max(round(self.elite_share * len(population)), 1), len(population) - 1)]

    def renew(
        self, work: Work, populations: Sequence[list[Individual]], hints: Sequence[Hints]
    ) -> list[list[Individual]]:
        """The next generation of several populations of one size, bred side by side."""
        elites = [self.elite(population) for population in populations]
        places = len(populations[0]) - len(elites[0])
        pairs = (places + 1) // 2
        matings = [
            each for population, own in zip(populations, hints) for each in self._matings(population, pairs, own, work)
        ]
        children = self.offspring(work, matings)
        return [elite + children[2 * pairs * at :][:places] for at, elite in enumerate(elites)]

    def _matings(self, population: list[Individual], pairs: int, hints: Hints, work: Work) -> list[Mating]:
        order = ranked(population)
        if self.selection == "next":
            return [(order[at], order[at + 1], hints) for at in range(pairs)]
        scores = (
            np.arange(len(order), 0.0, -1) if self.selection == "rank" else np.array([score_of(each) for each in order])
        )
        picks = roulette(work.rng, fitness_shares(scores), 2 * pairs)
        return [(order[a], order[b], hints) for a, b in zip(picks[::2], picks[1::2])]
