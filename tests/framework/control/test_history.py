"""The scores in the history."""

import random

from deap import base, creator, tools
from support import onemax_toolbox

from evocom.algorithms import Genetic, Islands
from evocom.framework import evolve

GA = Genetic(population=10)
creator.create("LowestSum", base.Fitness, weights=(-1.0,))
creator.create("FewBits", list, fitness=creator.LowestSum)


def minimising():
    toolbox = onemax_toolbox()
    toolbox.register("individual", tools.initRepeat, creator.FewBits, lambda: random.randint(0, 1), 30)
    return toolbox


def test_islands_keep_the_sign_of_a_minimised_objective():
    outcome = evolve(Islands(GA, islands=2), minimising(), target=4, generations=200, seed=1)
    assert outcome.stopped_by == "target"
    assert outcome.logbook[-1]["best"] == sum(outcome.best) <= 4 < outcome.logbook[0]["best"]
