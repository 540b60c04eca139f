"""MOEA/D, NSGA-II and SPEA2, and what all strategies for several objectives share."""

import numpy as np
import pytest
from deap import base, benchmarks, creator, tools
from hypothesis import given
from hypothesis import strategies as st
from support import zdt_toolbox

from evocom.algorithms import CAEA, MOEAD, NSGA2, SPEA2
from evocom.algorithms.strategies.dominance import strength_fitness
from evocom.algorithms.strategies.moead import even_weights
from evocom.framework import evolve
from evocom.framework.individuals.genome import Genome

pytestmark = pytest.mark.filterwarnings("ignore:The operator")


def point(x, y):
    genome = Genome([0], (-1.0, -1.0))
    genome.fitness.values = (x, y)
    return genome


@pytest.mark.parametrize(
    "strategy",
    [
        CAEA(population=30),
        CAEA(population=30, parents="turn", batch=5),
        MOEAD(population=30),
        NSGA2(population=30),
        SPEA2(population=16),
    ],
)
def test_strategies_honour_the_signs_of_the_weights(strategy):
    if not hasattr(creator, "Mixed"):
        creator.create("MixedFitness", base.Fitness, weights=(-1.0, 1.0))
        creator.create("Mixed", list, fitness=creator.MixedFitness)
    toolbox = zdt_toolbox(creator.Mixed, lambda x: np.multiply(benchmarks.zdt1(x), (1, -1)), variables=4)
    front = evolve(strategy, toolbox, generations=80, seed=1).front
    assert np.median([abs(1 - np.sqrt(x) + y) for x, y in (individual.fitness.values for individual in front)]) < 0.03
    assert len({tuple(individual) for individual in front}) == len(front) > 8


@pytest.mark.parametrize("decomposition", ["tchebycheff", "weighted-sum"])
def test_moead_takes_three_objectives(decomposition):
    if not hasattr(creator, "Triple"):
        creator.create("ThreeCosts", base.Fitness, weights=(-1.0,) * 3)
        creator.create("Triple", list, fitness=creator.ThreeCosts)
    toolbox = zdt_toolbox(creator.Triple, lambda x: benchmarks.dtlz2(x, 3), variables=5)
    front = evolve(
        MOEAD(population=30, neighbours=6, decomposition=decomposition), toolbox, generations=60, seed=1
    ).front
    assert np.median([np.linalg.norm(individual.fitness.values) for individual in front]) == pytest.approx(1, abs=0.02)


@given(st.integers(4, 40), st.integers(2, 4))
def test_weight_vectors_are_distinct_and_on_the_simplex(size, objectives):
    weights = even_weights(size, objectives)
    assert len(np.unique(weights, axis=0)) == size
    assert weights.sum(axis=1) == pytest.approx(1)


@given(st.integers(0, 1000))
def test_nsga2_keeps_the_survivors_of_deaps_selection(seed):
    pool = [point(*pair) for pair in np.random.default_rng(seed).random((40, 2))]
    ours = {id(individual) for individual in NSGA2(population=20).select_survivors(pool, None)["population"]}
    theirs = tools.selNSGA2(pool, 20)
    assert all(id(individual) in ours or individual.fitness.crowding_dist == np.inf for individual in theirs)


def test_spea2s_fitness_is_the_strength_of_the_dominating_points_plus_the_density():
    """The points form a chain, so their strengths are 2, 1 and 0. Each is at distance 5 from its nearest neighbour."""
    points = np.array([[6.0, 8.0], [3.0, 4.0], [0.0, 0.0]])
    assert strength_fitness(points) == pytest.approx([0 + 1 / 7, 2 + 1 / 7, 3 + 1 / 7])
