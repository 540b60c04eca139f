"""A memetic algorithm that works in rounds. In each round, a new population shrinks to a single individual."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ...framework.individuals.genome import Individual
from ...framework.parameters.builtin import mark_builtin
from ...framework.parameters.declaration import parameter, probability
from ...framework.strategy import State
from ...framework.work import Work
from .breeding import CROSSOVER_HELP, MUTATION_HELP, Breeding, Mating, evaluated_initial, padded
from .selection import ranked, same_score, score_of

# The best so far joins a round when the population has shrunk by this factor. Any earlier, its descendants would take
# over the population.
_SHRINKAGE_BEFORE_JOINING = 3
_MAX_GROWTH_STEPS = 100  # This limits the exponent of `growth`, so that the power does not overflow in a long run.


@dataclass(frozen=True)
class Memetic(Breeding):
    """A memetic algorithm with restarts, for a single objective.

    Every individual is a local optimum, no two individuals have the same score, and a child competes only with its
    own parents. The population shrinks in each generation. When one individual is left, a new round starts with a
    new and larger population. The best individual of the earlier rounds joins it late, so that it cannot take over.

    The search does not need to know its budget. A longer run passes through every state of a shorter one.

    Args:
        population: The number of initial individuals in the first round.
        crossover, mutation, local_search: The probability that each operator is applied to a child.
        survival: The fraction of the population that survives a generation.
        growth: The factor by which the initial population grows from one round to the next.
        largest: The size at which the initial population stops growing.

    >>> toolbox = Locus(Modularity("karate")).toolbox()
    >>> best = evolve(Memetic(population=12), toolbox, generations=30, seed=1).best
    >>> len(toolbox.communities(best)) > 1
    True
    """

    # The state has these keys:
    # - "round": the number of the round, from 0.
    # - "population": the individuals of this round, best first.
    # - "founders": the number of initial individuals in this round.
    # - "size": the planned size of the population. It can have fewer individuals, because duplicates are removed.
    # - "champions": a list that holds the best individual so far. It can be empty in the first round.

    population: int = parameter(8, "Number of initial individuals in the first round.", minimum=2)
    crossover: float = probability(1.0, CROSSOVER_HELP)
    mutation: float = probability(0.15, MUTATION_HELP)
    survival: float = probability(0.8, "Fraction of the population that survives a generation.")
    growth: float = parameter(1.5, "Factor by which the initial population grows from round to round.", minimum=1)
    largest: int = parameter(64, "Size at which the initial population of a round stops growing.", minimum=2)

    chunk_size = 1

    def start(self, work: Work) -> State:
        best_given = distinct(evaluated_initial(work))[:1]
        return self._start_round({"round": 0, "champions": best_given}, work)

    @mark_builtin
    def step(self, state: State, work: Work) -> State:
        if state["size"] >= 2:
            return self._breed_and_shrink(state, work)
        best_so_far = self.members(state)[:1]
        return self._start_round(state | {"round": state["round"] + 1, "champions": best_so_far}, work)

    def make_initial(
        self, state: State, work: Work, starts: Sequence[Individual | None]
    ) -> tuple[State, list[Individual]]:
        """Return the state and the initial individuals of a round: one for each start, where None means a new one.

        A subclass can return fewer individuals, and can record what it did in the state.
        """
        return state, self.initial_population(work, [{}] * len(starts), improve=True, given=starts)

    def make_children(self, state: State, work: Work, matings: Sequence[Mating]) -> tuple[State, list[Individual]]:
        """Return the state and one child for each mating. A subclass can record what it did in the state."""
        return state, self.breed_all(work, matings)

    def includes_best_so_far(self, state: State) -> bool:
        """Return whether the population has shrunk enough for the best so far to be one of the parents."""
        return bool(state["size"] <= max(state["founders"] // _SHRINKAGE_BEFORE_JOINING, 2))

    def members(self, state: State) -> list[Individual]:
        return distinct(state["population"] + state["champions"])

    def welcome(self, state: State, migrants: Sequence[Individual], work: Work) -> State:
        return state | {"population": distinct([*state["population"], *migrants])}

    def describe(self, state: State) -> dict[str, Any]:
        return {"population": len(state["population"])}

    def _initial_size(self, round_number: int) -> int:
        """Return the number of initial individuals that the parameters give to a round."""
        grown = round(self.population * self.growth ** min(round_number, _MAX_GROWTH_STEPS))
        return int(min(grown, max(self.largest, self.population)))

    def _start_round(self, state: State, work: Work) -> State:
        """Create the initial population of a round. The user's individuals take part in the first round only."""
        given = work.initial if state["round"] == 0 else ()
        state, individuals = self.make_initial(state, work, padded(given, self._initial_size(state["round"])))
        return state | {"population": distinct(individuals), "size": len(individuals), "founders": len(individuals)}

    def _breed_and_shrink(self, state: State, work: Work) -> State:
        """Run one generation of a round."""
        population = state["population"]
        if self.includes_best_so_far(state):
            population = distinct(population + state["champions"])

        n_children = state["size"] + state["size"] % 2  # This is rounded up to an even number.
        pairs = _pair_parents(len(population), n_children, work.rng)
        matings: list[Mating] = [(population[better], population[worse], {}) for better, worse in pairs]
        state, children = self.make_children(state, work, matings)
        population = _replace_parents(population, pairs, children)

        next_size = min(int(state["size"] * self.survival), state["size"] - 1)
        return state | {"population": population[: max(next_size, 1)], "size": next_size}


def distinct(individuals: Sequence[Individual]) -> list[Individual]:
    """Sort individuals from best to worst, and remove the duplicates."""
    best_first = ranked(individuals)
    others = [current for previous, current in pairwise(best_first) if not _are_duplicates(current, previous)]
    return best_first[:1] + others


def _are_duplicates(first: Individual, second: Individual) -> bool:
    """Compare two individuals by score.

    Comparing genomes would not work, because different genomes can encode the same solution. Different local optima
    almost never have the same score.
    """
    return same_score(score_of(first), score_of(second))


def _pair_parents(population_size: int, n_pairs: int, rng: np.random.Generator) -> list[tuple[int, int]]:
    """Pair each individual in turn with a random other one. A pair holds two indices, the lower one first.

    If there is only one individual, it is paired with itself.
    """
    pairs = []
    for turn in range(n_pairs):
        first = turn % population_size
        offset = 1 + int(rng.random() * (population_size - 1))
        second = (first + offset) % population_size
        pairs.append((min(first, second), max(first, second)))
    return pairs


def _replace_parents(
    population: list[Individual], pairs: Sequence[tuple[int, int]], children: list[Individual]
) -> list[Individual]:
    """Add the children to the population, and return it sorted from best to worst.

    A child that duplicates a member is dropped. Any other child replaces the first of its parents that it beats. If it
    beats neither, or if the population is below its planned size, it is added without replacing anyone.
    """
    population = list(population)
    planned_size = len(pairs) - 1  # The number of pairs may have been rounded up by one.
    for parents, child in zip(pairs, children):
        if any(_are_duplicates(child, member) for member in population):
            continue
        beaten = [index for index in parents if score_of(child) > score_of(population[index])]
        if beaten and len(population) >= planned_size:
            population[beaten[0]] = child
        else:
            population.append(child)
    return ranked(population)
