"""NicheShift and its monolithic forerunner (Grappiolo, Togelius and Yannakakis), for genomes over an alphabet.

The toolbox's `alphabet()` gives the most symbols there can be, and `mutate` gets the current size as `alphabet`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

import numpy as np

from ...framework.individuals.genome import Individual, assign
from ...framework.parameters.declaration import parameter, probability
from ...framework.strategy import State
from ...framework.work import Work
from .breeding import ranked, score_of
from .genetic import Genetic

_FEWEST_SYMBOLS = 2


@dataclass(frozen=True)
class _OverAlphabet(Genetic):
    population: int = parameter(200, "The number of individuals; with niches, in each.", minimum=2)
    crossover: float = probability(1.0, "The chance that two parents are crossed.")
    mutation: float = probability(0.8, "The chance that a child goes through the mutation.")
    elite_share: float = probability(0.5, "The share of the fittest that stays as it is.")
    selection: str = parameter("rank", "How parents are picked.", choices=("roulette", "rank", "next"))

    needs = ("alphabet",)
    ignores = ("initialise",)
    converges = True

    def drawn(self, work: Work, symbols: int, count: int) -> list[Individual]:
        """Individuals whose genes are drawn evenly from an alphabet."""
        return self.spread(work, _draw, [_usable(symbols, work)] * count)


def _usable(symbols: int, work: Work) -> int:
    return min(symbols, int(work.call("alphabet")))


def _draw(work: Work, symbols: int) -> list[Individual]:
    individual = work.create(alphabet=symbols)
    return [work.evaluate(assign(individual, work.rng.integers(symbols, size=len(individual))))]


def _extend(work: Work, item: tuple[Individual, int]) -> list[Individual]:
    """A copy in which each gene has become the new symbol with probability one half."""
    individual, symbol = work.clone(item[0]), item[1]
    del individual.fitness.values
    return [work.evaluate(assign(individual, np.where(work.rng.random(len(individual)) < 0.5, symbol, individual)))]


@dataclass(frozen=True)
class Monolithic(_OverAlphabet):
    """One population, whose alphabet grows by a symbol whenever the elite stalls."""

    patience: int = parameter(20, "Generations of no gain in the elite's mean before a symbol is added.", minimum=1)
    give_up: int = parameter(100, "Generations of no gain before the run ends.", minimum=1)

    stored_name = "Monolithic"

    def start(self, work: Work) -> State:
        given = [work.evaluate(work.clone(each)) for each in work.initial]
        population = [*given, *self.drawn(work, _FEWEST_SYMBOLS, self.population)][: self.population]
        return {
            "population": population,
            "symbols": _FEWEST_SYMBOLS,
            "level": self._level(population),
            "stalled": 0,
        }

    def step(self, state: State, work: Work) -> State:
        population, symbols = state["population"], state["symbols"]
        if state["stalled"] and state["stalled"] % self.patience == 0:
            elite, symbols = self.elite(population), symbols + 1
            population = elite + self.drawn(work, symbols, self.population - len(elite))
        (population,) = self.renew(work, [population], [{"alphabet": _usable(symbols, work)}])
        level = self._level(population)
        stalled = 0 if level > state["level"] + 1e-12 * abs(level) else state["stalled"] + 1
        return {"population": population, "symbols": symbols, "level": level, "stalled": stalled}

    def finished(self, state: State) -> bool:
        return bool(state["stalled"] >= self.give_up)

    def describe(self, state: State) -> dict[str, Any]:
        return {"alphabets": [state["symbols"]]}

    def _level(self, population: list[Individual]) -> float:
        return float(np.mean([score_of(each) for each in self.elite(population)]))


def shift_and_merge(niches: Sequence[list[Any]], smallest: int, wanted: int) -> tuple[list[list[Any]], int]:
    """Move the niches so that the alphabet of `wanted` symbols is the middle one, as far as two symbols allow.

    Those that would fall off an end merge into the last there. New places are empty. Returns the niches, and
    the size of the first one's alphabet.
    """
    first = max(wanted - len(niches) // 2, _FEWEST_SYMBOLS)
    shifted: list[list[Any]] = [[] for _ in niches]
    for at, niche in enumerate(niches):
        shifted[min(max(at + smallest - first, 0), len(niches) - 1)] += niche
    return shifted, first


@dataclass(frozen=True)
class NicheShift(_OverAlphabet):
    """Niches with alphabets of rising size, which shift so that the fittest stays in the middle.

    Args:
        niches, population: The number of niches, and of individuals in each.
        crossover, mutation, local_search: The chance that a child goes through each.
        elite_share, selection: As in `Genetic`.
        migrate_every, migrant_share: The generations between migrations, and the share of a niche that goes.
        shift_every: The generations between looks at which niches are fittest.
        status_quo: Looks in a row with no change, after which the run ends.

    >>> toolbox = Labels(Modularity("karate")).toolbox()
    >>> best = evolve(NicheShift(population=20), toolbox, generations=30, seed=1).best
    >>> len(toolbox.communities(best)) > 1
    True
    """

    niches: int = parameter(5, "The number of niches.", minimum=1)
    migrate_every: int = parameter(30, "Generations between migrations to the next niche.", minimum=1)
    migrant_share: float = probability(0.01, "The share of a niche's fittest that may migrate.")
    shift_every: int = parameter(30, "Generations between looks at which niches are fittest.", minimum=1)
    status_quo: int = parameter(4, "Looks in a row with no change before the run ends.", minimum=1)

    stored_name = "NicheShift"

    def start(self, work: Work) -> State:
        niches = [self.drawn(work, _FEWEST_SYMBOLS + at, self.population) for at in range(self.niches)]
        state = {"niches": niches, "smallest": _FEWEST_SYMBOLS, "migrated": [], "generation": 0, "calm": 0}
        state = self.welcome(state, [work.evaluate(work.clone(each)) for each in work.initial], work)
        return state | {"fittest": _fittest(state)}

    def step(self, state: State, work: Work) -> State:
        state = state | {"generation": state["generation"] + 1}
        if state["generation"] % self.migrate_every == 0:
            state = self._migrate(state)
        hints = [{"alphabet": _usable(symbols, work)} for symbols in _alphabets(state)]
        state["niches"] = self.renew(work, state["niches"], hints)
        if state["generation"] % self.shift_every:
            return state
        fittest = _fittest(state)
        if fittest == state["fittest"]:
            return state | {"calm": state["calm"] + 1}
        return self._shift(state, fittest[(len(fittest) - 1) // 2], work) | {"fittest": fittest, "calm": 0}

    def members(self, state: State) -> list[Individual]:
        return [individual for niche in state["niches"] for individual in niche]

    def finished(self, state: State) -> bool:
        return bool(state["calm"] >= self.status_quo)

    def describe(self, state: State) -> dict[str, Any]:
        return {"alphabets": _alphabets(state)}

    def welcome(self, state: State, migrants: Sequence[Individual], work: Work) -> State:
        """Each joins the first niche whose alphabet it fits, or the last."""
        niches = list(state["niches"])
        for migrant in migrants:
            at = min(max(int(np.max(migrant)) + 1 - state["smallest"], 0), len(niches) - 1)
            niches[at] = ranked([migrant, *niches[at]])[: self.population]
        return state | {"niches": niches}

    def _migrate(self, state: State) -> State:
        """Copies of each niche's fittest go to the right, unless they have gone before."""
        niches, migrated = list(state["niches"]), list(state["migrated"])
        for at, niche in enumerate(state["niches"][:-1]):
            for migrant in ranked(niche)[: max(round(self.migrant_share * len(niche)), 1)]:
                digest = f"{state['smallest'] + at}:{sha256(np.asarray(migrant, np.int64).data).hexdigest()[:16]}"
                if digest not in migrated:
                    migrated.append(digest)
                    niches[at + 1] = [migrant, *ranked(niches[at + 1])[:-1]]
        return state | {"niches": niches, "migrated": migrated}

    def _shift(self, state: State, wanted: int, work: Work) -> State:
        niches, smallest = shift_and_merge(state["niches"], state["smallest"], wanted)
        for at, niche in enumerate(niches):
            if niche:
                niches[at] = ranked(niche)[: self.population]
            elif smallest < state["smallest"]:
                niches[at] = self.drawn(work, smallest + at, self.population)
            else:
                symbol = _usable(smallest + at, work) - 1
                niches[at] = self.spread(work, _extend, [(each, symbol) for each in niches[at - 1]])
        return state | {"niches": niches, "smallest": smallest}


def _alphabets(state: State) -> list[int]:
    return list(range(state["smallest"], state["smallest"] + len(state["niches"])))


def _fittest(state: State) -> list[int]:
    """The alphabet sizes of the niches that hold the highest fitness."""
    bests = np.array([max(map(score_of, niche)) for niche in state["niches"]])
    return [symbols for symbols, best in zip(_alphabets(state), bests) if best >= bests.max() - 1e-12 * abs(best)]
