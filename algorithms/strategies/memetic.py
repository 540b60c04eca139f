"""A memetic algorithm in rounds, each a population that shrinks to one."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isclose
from typing import Any

from ...framework.individuals.genome import Individual
from ...framework.parameters.declaration import parameter, probability
from ...framework.strategy import State
from ...framework.work import Work
from .breeding import Breeding, Mating, ranked, score_of


@dataclass(frozen=True)
class Memetic(Breeding):
    """Every individual is a local optimum, no two are alike, and a child competes with its own parents only.

    The population shrinks each generation. When it is down to one, a new round begins with fresh and more
    founders, and the best so far joins them late, when it can no longer take them over. So the search never
    needs to know its budget, and a longer run passes through every state of a shorter one.

    Args:
        population: The founders of the first round.
        crossover, mutation, local_search: The chance that a child goes through each.
        survival: The share of the population that a generation leaves.
        growth, largest: The factor by which the founders grow from round to round, and their limit.

    >>> toolbox = Locus(Modularity("karate")).toolbox()
    >>> best = evolve(Memetic(population=12), toolbox, generations=30, seed=1).best
    >>> len(toolbox.communities(best)) > 1
    True
    """

    population: int = parameter(8, "The founders of the first round.", minimum=2)
    crossover: float = probability(1.0, "The chance that two parents are crossed.")
    mutation: float = probability(0.15, "The chance that a child goes through the mutation.")
    survival: float = probability(0.8, "The share of the population that a generation leaves.")
    growth: float = parameter(1.5, "How many times as many founders each round has as the one before.", minimum=1)
    largest: int = parameter(64, "The most founders that growth leads to.", minimum=2)

    chunk = 1
    stored_name = "Memetic"

    def start(self, work: Work) -> State:
        given = [work.evaluate(work.clone(each)) for each in work.initial]
        return self._founded({"round": 0, "champions": distinct(given)[:1]}, work)

    def step(self, state: State, work: Work) -> State:
        if state["size"] < 2:
            return self._founded(state | {"round": state["round"] + 1, "champions": self.members(state)[:1]}, work)
        population = state["population"]
        size = min(int(state["size"] * self.survival), state["size"] - 1)
        if self.has_champions(state):
            population = distinct(population + state["champions"])
        pairs = [
            sorted((at % len(population), _other(at % len(population), len(population), work)))
            for at in range(state["size"] + state["size"] % 2)
        ]
        state, children = self.breed(state, work, [(population[a], population[b], {}) for a, b in pairs])
        return state | {"population": _replace_parents(population, pairs, children)[: max(size, 1)], "size": size}

    def found(self, state: State, work: Work, given: Sequence[Individual | None]) -> tuple[State, list[Individual]]:
        """A founder for each that is given, or None."""
        return state, self.founders(work, [{}] * len(given), improved=True, given=given)

    def breed(self, state: State, work: Work, matings: Sequence[Mating]) -> tuple[State, list[Individual]]:
        return state, self.offspring(work, matings)

    def has_champions(self, state: State) -> bool:
        """Whether the round has come so far that the best of the earlier ones joins it."""
        return bool(state["size"] <= max(state.get("founders", self._founders_in(state)) // 3, 2))

    def members(self, state: State) -> list[Individual]:
        return distinct(state["population"] + state["champions"])

    def welcome(self, state: State, migrants: Sequence[Individual], work: Work) -> State:
        return state | {"population": distinct([*state["population"], *migrants])}

    def describe(self, state: State) -> dict[str, Any]:
        return {"population": len(state["population"])}

    def _founders_in(self, state: State) -> int:
        grown = round(self.population * self.growth ** min(state["round"], 100))
        return int(min(grown, max(self.largest, self.population)))

    def _founded(self, state: State, work: Work) -> State:
        size, given = self._founders_in(state), () if state["round"] else work.initial
        state, founders = self.found(state, work, [*given, *[None] * size][:size])
        return state | {"population": distinct(founders), "size": len(founders), "founders": len(founders)}


def _other(at: int, count: int, work: Work) -> int:
    return (at + 1 + int(work.rng.random() * (count - 1))) % count


def alike(first: Individual, second: Individual) -> bool:
    """Different local optima all but never score the same, and genomes may differ for one solution."""
    return isclose(score_of(first), score_of(second), rel_tol=1e-12)


def distinct(individuals: Sequence[Individual]) -> list[Individual]:
    order = ranked(individuals)
    return [each for at, each in enumerate(order) if at == 0 or not alike(each, order[at - 1])]


def _replace_parents(
    population: list[Individual], pairs: Sequence[Sequence[int]], children: list[Individual]
) -> list[Individual]:
    """A new child takes the place of the first parent that it beats. Too few individuals take in any child."""
    population = list(population)
    for parents, child in zip(pairs, children):
        if not any(alike(child, each) for each in population):
            beaten = [at for at in parents if score_of(child) > score_of(population[at])]
            if beaten and len(population) >= len(pairs) - 1:
                population[beaten[0]] = child
            else:
                population.append(child)
    return ranked(population)
