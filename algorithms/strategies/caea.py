"""The conical area evolutionary algorithm, CAEA (Ying, Xu, Feng and Wu, 2012).

This module selects parents and runs a generation. The module `cones` decides which individuals survive.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from ...framework.individuals.genome import Individual
from ...framework.parameters.builtin import mark_builtin
from ...framework.parameters.declaration import parameter
from ...framework.strategy import State
from ...framework.work import Work
from .breeding import Mating, SteadyState, chunks
from .cones import Cones, associate
from .selection import random_choice

# The area tournament selects one of the two end cones about this many times in a generation. In the CAEAh-SN paper,
# that is once in iL = N / 10 selections.
_END_CONE_SELECTIONS = 10
# In a small population, the end cones would otherwise be the only parents.
_MAX_END_CONE_PROBABILITY = 0.5


@dataclass(frozen=True)
class CAEA(SteadyState):
    """The conical area evolutionary algorithm (Ying, Xu, Feng and Wu, 2012), for two objectives.

    The objective plane is divided into cones that meet at the ideal point. Each cone is a subproblem, and holds one
    individual. A child competes only with the holder of the cone in which it lies.

    Args:
        population: The number of individuals, which is also the number of cones.
        crossover, mutation, local_search: The probability that each operator is applied to a child.
        batch: The number of children that are bred together. Workers can share a batch.
        parents: How the first parent is selected. "area" is a tournament on conical area, "qmodul" is a tournament
            on the toolbox's merit, and "turn" takes each individual in turn. The second parent is drawn uniformly.

    >>> toolbox = Locus(IntraInter("karate")).toolbox()
    >>> len(evolve(CAEA(population=20), toolbox, generations=10, seed=1).front) > 1
    True
    """

    parents: str = parameter(
        "area",
        "How the first parent is selected: by a tournament on conical area (area) or on modularity (qmodul), or each "
        "individual in turn (turn).",
        choices=("area", "qmodul", "turn"),
    )

    objectives = (2, 2)

    def start(self, work: Work) -> State:
        return associate(self.initial_population(work, [{}] * self.population))

    @mark_builtin
    def step(self, state: State, work: Work) -> State:
        return self.evolve_group(state, work, range(self.population)).to_state()

    def evolve_group(self, state: State, work: Work, group: range) -> Cones:
        """Breed one child for each cone in `group`, and return the updated cones.

        The first parents come from the group. The second parents come from all cones, and a child can enter any cone.
        """
        cones = Cones(state)
        for turns in chunks(group, self.batch):
            for child in self.breed_all(work, self._select_parents(cones, group, turns, work)):
                cones.update(child)
        return cones

    def welcome(self, state: State, migrants: Sequence[Individual], work: Work) -> State:
        """Treat each migrant like a child."""
        cones = Cones(state)
        for migrant in migrants:
            cones.update(migrant)
        return cones.to_state()

    def _select_parents(self, cones: Cones, group: range, turns: Sequence[int], work: Work) -> list[Mating]:
        """Return one mating for each cone in `turns`."""
        first_parents = [self._first_parent(cones, group, turn, work) for turn in turns]
        matings: list[Mating] = []
        for first in first_parents:
            second = random_choice(work.rng, range(self.population))
            matings.append((cones.holders[first], cones.holders[second], {}))
        return matings

    def _first_parent(self, cones: Cones, group: range, turn: int, work: Work) -> int:
        """Return the cone whose holder is the first parent."""
        if self.parents == "turn":
            return turn
        if self.parents == "qmodul":
            return merit_tournament(cones, group, work)
        return area_tournament(cones, group, work)


def merit_tournament(cones: Cones, group: range, work: Work) -> int:
    """Draw two cones, and return the one whose holder has the higher merit. The CAEAh-SN paper calls it QmodulTour."""
    contestants = random_choice(work.rng, group), random_choice(work.rng, group)
    return max(contestants, key=lambda cone: work.merit(cones.holders[cone]))


def area_tournament(cones: Cones, group: range, work: Work) -> int:
    """Draw two cones, and return the one whose area is further below that of its neighbours.

    Sometimes one of the two end cones is returned instead, since their holders extend the front.
    """
    n_cones = len(cones.holders)
    contestants = random_choice(work.rng, group), random_choice(work.rng, group)
    end_cones = [cone for cone in (0, n_cones - 1) if cone in group]
    if end_cones and work.rng.random() < min(_END_CONE_SELECTIONS / n_cones, _MAX_END_CONE_PROBABILITY):
        return random_choice(work.rng, end_cones)
    return max(contestants, key=cones.advantage)
