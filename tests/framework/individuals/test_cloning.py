import array
import copy

import pytest
from deap import base, creator

from evocom.framework.individuals.cloning import deep_copy

creator.create("CloneFitness", base.Fitness, weights=(1.0,))
creator.create("CloneConstrained", base.ConstrainedFitness, weights=(1.0,))
creator.create("CloneList", list, fitness=creator.CloneFitness)
creator.create("CloneArray", array.array, typecode="d", fitness=creator.CloneFitness)
creator.create("CloneParticle", list, fitness=creator.CloneFitness, speed=list)
creator.create("CloneBounded", list, fitness=creator.CloneConstrained)


def annotated():
    individual = creator.CloneList([1, 2])
    individual.notes = [3]
    return individual


@pytest.mark.parametrize(
    "make",
    [
        lambda: creator.CloneList([1, 2.5, "a"]),
        lambda: creator.CloneList([[1], [2]]),
        lambda: creator.CloneArray([1.0, 2.0]),
        lambda: creator.CloneParticle([1, 2]),
        lambda: creator.CloneBounded([1, 2]),
        annotated,
    ],
)
def test_a_quick_copy_is_what_deepcopy_gives_and_shares_nothing(make):
    individual = make()
    individual.fitness.values = (3,)
    ours, theirs = deep_copy(individual), copy.deepcopy(individual)
    assert (type(ours), list(ours), vars(ours)) == (type(theirs), list(theirs), vars(theirs))
    assert (type(ours.fitness), vars(ours.fitness)) == (type(theirs.fitness), vars(theirs.fitness))
    parts = zip([ours, *ours, *vars(ours).values()], [individual, *individual, *vars(individual).values()])
    assert not any(mine is original for mine, original in parts if not isinstance(mine, int | float | str))
