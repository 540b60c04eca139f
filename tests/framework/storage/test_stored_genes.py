"""Checkpoints of individuals that are not plain arrays."""

import operator
import random
from functools import partial

import pytest
from deap import base, creator, gp, tools
from support import onemax_toolbox

from evocom.algorithms import Genetic
from evocom.framework import InputError, evolve

GA = Genetic(population=10)
creator.create("Cost", base.Fitness, weights=(-1.0,))
creator.create("Costly", list, fitness=creator.Cost)
creator.create("Bag", set, fitness=creator.Cost)
creator.create("Tree", gp.PrimitiveTree, fitness=creator.Cost)


def test_a_genome_that_cannot_be_saved_is_refused_before_any_evaluation(tmp_path):
    toolbox = onemax_toolbox(lambda bag: pytest.fail("the search began"))
    toolbox.register("individual", creator.Bag, [1, 2])
    with pytest.raises(InputError, match="not Bag"):
        evolve(GA, toolbox, checkpoint=tmp_path / "run")


def mixed_toolbox():
    def create():
        individual = creator.Costly([random.randint(1, 9), random.random(), "ab"[random.randint(0, 1)], (1, 2)])
        individual.step = [random.random()]
        return individual

    def mutate(individual):
        individual.step[0] *= random.lognormvariate(0, 0.5)
        individual[1] += random.gauss(0, individual.step[0])

    toolbox = onemax_toolbox(lambda genes: (abs(genes[1]) + len(genes[2] * genes[0]),))
    toolbox.register("individual", create)
    toolbox.register("mutate", mutate)
    return toolbox


def tree_toolbox():
    primitives = gp.PrimitiveSet("main", 1)
    primitives.renameArguments(ARG0="x")
    for function in (operator.add, operator.mul):
        primitives.addPrimitive(function, 2)
    primitives.addTerminal(1)
    primitives.addEphemeralConstant("noise", partial(random.uniform, -1, 1))
    toolbox = onemax_toolbox(lambda tree: (sum(abs(gp.compile(tree, primitives)(x) - x * x - x) for x in range(4)),))
    toolbox.register("expr", gp.genHalfAndHalf, pset=primitives, min_=1, max_=2)
    toolbox.register("individual", tools.initIterate, creator.Tree, toolbox.expr)
    toolbox.register("mate", gp.cxOnePoint)
    toolbox.register("mutate", gp.mutUniform, expr=toolbox.expr, pset=primitives)
    return toolbox


@pytest.mark.parametrize("toolbox", [mixed_toolbox, tree_toolbox])
def test_mixed_genes_attributes_and_trees_resume_exactly(toolbox, tmp_path):
    evolve(GA, toolbox(), generations=3, seed=5, checkpoint=tmp_path / "run")
    resumed = evolve(GA, toolbox(), generations=7, resume=tmp_path / "run")
    assert list(map(str, resumed.population)) == list(map(str, evolve(GA, toolbox(), generations=7, seed=5).population))
