"""NicheShift and its predecessor, the monolithic algorithm (Grappiolo, Togelius and Yannakakis).

Both work on genomes whose genes are symbols from an alphabet: the integers from 0 up to the size of the alphabet.
The toolbox must have `alphabet()`, which returns the largest useful size. The operators receive the current size as
the hint `alphabet`. Line numbers refer to the paper's Algorithm 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256
from typing import Any, TypeVar

import numpy as np

from ...framework.individuals.genome import Individual, set_genes
from ...framework.parameters.builtin import mark_builtin
from ...framework.parameters.declaration import parameter, probability
from ...framework.strategy import State
from ...framework.work import Work
from .breeding import CROSSOVER_HELP, ELITE_SHARE_HELP, MUTATION_HELP, evaluated_initial
from .genetic import SELECTION_HELP, SELECTIONS, Genetic
from .selection import SCORE_TOLERANCE, ranked, score_of, scores_of

T = TypeVar("T")

_MIN_ALPHABET = 2  # With a single symbol, all genomes would be equal.
_NEW_SYMBOL_PROBABILITY = 0.5  # The fraction of the genes that get the new symbol when an alphabet is extended.


@dataclass(frozen=True)
class _AlphabetStrategy(Genetic):
    """A genetic algorithm over an alphabet, with the paper's defaults."""

    population: int = parameter(200, "Number of individuals. With niches, this is the number in each.", minimum=2)
    crossover: float = probability(1.0, CROSSOVER_HELP)
    mutation: float = probability(0.8, MUTATION_HELP)
    elite_share: float = probability(0.5, ELITE_SHARE_HELP)
    selection: str = parameter("rank", SELECTION_HELP, choices=SELECTIONS)

    needs = ("alphabet",)
    ignores = ("initialise",)
    converges = True

    def random_individuals(self, work: Work, alphabet: int, count: int) -> list[Individual]:
        """Return evaluated individuals whose genes are drawn uniformly from an alphabet of the given size."""
        return self.map_in_chunks(work, _random_individual, [_usable_size(alphabet, work)] * count)


def _usable_size(alphabet: int, work: Work) -> int:
    """Limit the size of an alphabet to the largest that the toolbox allows."""
    return min(alphabet, int(work.call("alphabet")))


def _random_individual(work: Work, alphabet: int) -> list[Individual]:
    individual = work.create(alphabet=alphabet)
    genes = work.rng.integers(alphabet, size=len(individual))
    return [work.evaluate(set_genes(individual, genes))]


def _with_new_symbol(work: Work, item: tuple[Individual, int]) -> list[Individual]:
    """Return a list of one evaluated copy of an individual, in which random genes are set to the new symbol."""
    original, symbol = item
    individual = work.clone(original)
    del individual.fitness.values
    changes = work.rng.random(len(individual)) < _NEW_SYMBOL_PROBABILITY
    return [work.evaluate(set_genes(individual, np.where(changes, symbol, individual)))]


@dataclass(frozen=True)
class Monolithic(_AlphabetStrategy):
    """A single population, whose alphabet grows by one symbol whenever the elite stops improving.

    The state has these keys besides "population":

    - "symbols": the size of the alphabet.
    - "level": the mean score of the elite.
    - "stalled": the number of generations since that mean last rose.
    """

    patience: int = parameter(
        20, "Number of generations without a rise in the elite's mean fitness before a symbol is added.", minimum=1
    )
    give_up: int = parameter(100, "Number of generations without such a rise before the run ends.", minimum=1)

    def start(self, work: Work) -> State:
        candidates = evaluated_initial(work) + self.random_individuals(work, _MIN_ALPHABET, self.population)
        population = candidates[: self.population]
        return {"population": population, "symbols": _MIN_ALPHABET, "level": self._elite_mean(population), "stalled": 0}

    @mark_builtin
    def step(self, state: State, work: Work) -> State:
        population = state["population"]
        alphabet = state["symbols"]
        if state["stalled"] > 0 and state["stalled"] % self.patience == 0:
            alphabet += 1
            population = self._restart_around_elite(population, alphabet, work)
        (population,) = self.next_generations(work, [population], [{"alphabet": _usable_size(alphabet, work)}])

        elite_mean = self._elite_mean(population)
        has_improved = elite_mean > state["level"] + SCORE_TOLERANCE * abs(elite_mean)
        stalled = 0 if has_improved else state["stalled"] + 1
        return {"population": population, "symbols": alphabet, "level": elite_mean, "stalled": stalled}

    def finished(self, state: State) -> bool:
        return bool(state["stalled"] >= self.give_up)

    def describe(self, state: State) -> dict[str, Any]:
        return {"alphabets": [state["symbols"]]}

    def _restart_around_elite(self, population: list[Individual], alphabet: int, work: Work) -> list[Individual]:
        """Keep the elite, and replace all other individuals by random ones."""
        elite = self.elite(population)
        return elite + self.random_individuals(work, alphabet, self.population - len(elite))

    def _elite_mean(self, population: list[Individual]) -> float:
        return float(np.mean(scores_of(self.elite(population))))


@dataclass(frozen=True)
class NicheShift(_AlphabetStrategy):
    """NicheShift (Grappiolo, Togelius and Yannakakis): one population for each of several alphabet sizes.

    These populations are the niches. Each niche has one more symbol than the one before it. From time to time, the
    range of sizes shifts so that the fittest niche is in the middle.

    Args:
        niches: The number of niches.
        population: The number of individuals in each niche.
        crossover, mutation, local_search: The probability that each operator is applied to a child.
        elite_share, selection: As in `Genetic`.
        migrate_every: The number of generations between migrations to the next niche.
        migrant_share: The fraction of a niche, best first, that migrates.
        shift_every: The number of generations between checks of which niches are fittest.
        status_quo: The run ends after this many consecutive checks in which the fittest niches stay the same.

    >>> toolbox = Labels(Modularity("karate")).toolbox()
    >>> best = evolve(NicheShift(population=20), toolbox, generations=30, seed=1).best
    >>> len(toolbox.communities(best)) > 1
    True
    """

    # The state has these keys:
    # - "niches": the individuals of each niche.
    # - "smallest": the alphabet size of the first niche.
    # - "migrated": an identifier for each individual that has migrated.
    # - "generation": the number of the last generation.
    # - "fittest": the alphabet sizes of the fittest niches at the last check.
    # - "calm": the number of consecutive checks in which they stayed the same.

    niches: int = parameter(5, "Number of niches, each with its own number of symbols.", minimum=1)
    migrate_every: int = parameter(30, "Number of generations between migrations to the next niche.", minimum=1)
    migrant_share: float = probability(0.01, "Fraction of a niche, best first, that can migrate.")
    shift_every: int = parameter(30, "Number of generations between checks of which niches are fittest.", minimum=1)
    status_quo: int = parameter(4, "Number of consecutive checks without a change before the run ends.", minimum=1)

    def start(self, work: Work) -> State:
        alphabets = range(_MIN_ALPHABET, _MIN_ALPHABET + self.niches)
        niches = [self.random_individuals(work, alphabet, self.population) for alphabet in alphabets]
        state = {"niches": niches, "smallest": _MIN_ALPHABET, "migrated": [], "generation": 0, "calm": 0}
        state = self.welcome(state, evaluated_initial(work), work)
        return state | {"fittest": _fittest_alphabets(state)}

    @mark_builtin
    def step(self, state: State, work: Work) -> State:
        generation = state["generation"] + 1
        if generation % self.migrate_every == 0:
            state = self._migrate(state)
        state = self._evolve_niches(state, work)
        if generation % self.shift_every == 0:
            state = self._follow_fittest(state, work)
        return state | {"generation": generation}

    def members(self, state: State) -> list[Individual]:
        return [individual for niche in state["niches"] for individual in niche]

    def finished(self, state: State) -> bool:
        return bool(state["calm"] >= self.status_quo)

    def describe(self, state: State) -> dict[str, Any]:
        return {"alphabets": _alphabets(state)}

    def welcome(self, state: State, migrants: Sequence[Individual], work: Work) -> State:
        """Add each migrant to the first niche whose alphabet has all its symbols, or else to the last niche."""
        niches = list(state["niches"])
        for migrant in migrants:
            alphabet = int(np.max(migrant)) + 1
            index = _nearest_niche(alphabet, state["smallest"], len(niches))
            niches[index] = ranked([migrant, *niches[index]])[: self.population]
        return state | {"niches": niches}

    def _migrate(self, state: State) -> State:
        """Line 8: the best of each niche replace the worst of the next niche, unless they have migrated before."""
        niches = list(state["niches"])
        migrated = list(state["migrated"])
        for index, niche in enumerate(state["niches"][:-1]):
            n_migrants = max(round(self.migrant_share * len(niche)), 1)
            for migrant in ranked(niche)[:n_migrants]:
                identifier = _migrant_identifier(migrant, state["smallest"] + index)
                if identifier not in migrated:
                    migrated.append(identifier)
                    niches[index + 1] = [migrant, *ranked(niches[index + 1])[:-1]]
        return state | {"niches": niches, "migrated": migrated}

    def _evolve_niches(self, state: State, work: Work) -> State:
        """Lines 10 to 12: run one generation of the genetic algorithm in each niche."""
        hints = [{"alphabet": _usable_size(alphabet, work)} for alphabet in _alphabets(state)]
        return state | {"niches": self.next_generations(work, state["niches"], hints)}

    def _follow_fittest(self, state: State, work: Work) -> State:
        """Lines 14 to 24: if other niches have become the fittest, shift so that their median is in the middle."""
        fittest = _fittest_alphabets(state)
        if fittest == state["fittest"]:
            return state | {"calm": state["calm"] + 1}
        lower_median = fittest[(len(fittest) - 1) // 2]
        return self._shift(state, lower_median, work) | {"fittest": fittest, "calm": 0}

    def _shift(self, state: State, middle: int, work: Work) -> State:
        """Algorithm 2: shift and merge the niches, cut the merged niche back to its size, and fill the new ones."""
        niches, smallest = shift_and_merge(state["niches"], state["smallest"], middle)
        for index, niche in enumerate(niches):
            alphabet = smallest + index
            if niche:
                niches[index] = ranked(niche)[: self.population]
            elif smallest < state["smallest"]:  # A new niche with a smaller alphabet starts at random.
                niches[index] = self.random_individuals(work, alphabet, self.population)
            else:  # A new niche with a larger alphabet starts from the niche before it.
                symbol = _usable_size(alphabet, work) - 1
                items = [(individual, symbol) for individual in niches[index - 1]]
                niches[index] = self.map_in_chunks(work, _with_new_symbol, items)
        return state | {"niches": niches, "smallest": smallest}


def shift_and_merge(niches: Sequence[list[T]], smallest: int, middle: int) -> tuple[list[list[T]], int]:
    """Shift the range of alphabet sizes so that the size `middle` is in the middle (the paper's Figure 4).

    `smallest` is the alphabet size of the first niche, which never falls below two. Niches that leave the range
    merge into the niche at that end, and new niches are empty. Return the niches and the new value of `smallest`.
    """
    new_smallest = max(middle - len(niches) // 2, _MIN_ALPHABET)
    shifted: list[list[T]] = [[] for _ in niches]
    for alphabet, niche in enumerate(niches, start=smallest):
        shifted[_nearest_niche(alphabet, new_smallest, len(niches))] += niche
    return shifted, new_smallest


def _nearest_niche(alphabet: int, smallest: int, n_niches: int) -> int:
    """Return the index of the niche whose alphabet size is nearest to the given one."""
    return min(max(alphabet - smallest, 0), n_niches - 1)


def _migrant_identifier(migrant: Individual, alphabet: int) -> str:
    """Return a short text that identifies a genome together with the niche that it leaves."""
    digest = sha256(np.asarray(migrant, np.int64).data).hexdigest()
    return f"{alphabet}:{digest[:16]}"


def _alphabets(state: State) -> list[int]:
    """Return the alphabet size of each niche."""
    return list(range(state["smallest"], state["smallest"] + len(state["niches"])))


def _fittest_alphabets(state: State) -> list[int]:
    """Return the alphabet sizes of the niches that contain an individual with the highest fitness."""
    niche_bests = [max(map(score_of, niche)) for niche in state["niches"]]
    highest = max(niche_bests)
    alphabets_and_bests = zip(_alphabets(state), niche_bests)
    return [alphabet for alphabet, best in alphabets_and_bests if best >= highest - SCORE_TOLERANCE * abs(best)]
