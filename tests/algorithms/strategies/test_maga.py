"""MAGA, against the worked examples of its paper."""

import random

import numpy as np
import pytest
from deap import creator
from support import labels_of, onemax_toolbox

from evocom.algorithms import MAGA
from evocom.algorithms.strategies.loci import allele_bias, allele_deviation, cumulative_fitness
from evocom.framework import evolve
from evocom.problems import Locus, Modularity

pytestmark = pytest.mark.filterwarnings("ignore:The operator")


TABLE_1 = np.array([[100, 20, 4, 8], [100, 50, 5, 12], [10, 50, 6, 7]])


def test_magas_table_1():
    fitness = np.array([0.5, 0.3, 0.2])
    assert allele_deviation(TABLE_1, cumulative_fitness(fitness)) == pytest.approx(
        [36.7423, 15.8114, 0.8165, 2.0412], abs=1e-4
    )  # The paper swaps two digits of the first.
    assert allele_bias(TABLE_1, fitness, np.full(4, 3)) == pytest.approx([0.863, 0.585, 0.0995, 0.0995], abs=5e-4)
    assert allele_bias(TABLE_1, fitness, np.full(4, 4))[2] == pytest.approx(0.5145, abs=5e-5)


def test_magas_table_2():
    """Nodes count from 0 here. Node 0 is joined to all others; the chromosomes have the table's components."""
    locus = Locus(Modularity(np.ones((5, 5)) - np.eye(5)))
    chromosomes = labels_of([[1, 2, 1, 4, 3], [2, 4, 3, 2, 1], [3, 3, 2, 4, 3], [4, 3, 4, 1, 2]])
    fitness, four = np.array([0.28, 0.25, 0.25, 0.22]), np.full(5, 4)
    reassigned = np.array([locus.reassign(individual) for individual in chromosomes])
    assert reassigned[:, 0].tolist() == [1, 2, 1, 2]
    assert allele_bias(reassigned, fitness, four)[0] == pytest.approx(1.0026, abs=5e-5)
    assert allele_bias(chromosomes, fitness, four)[0] < 0.01
    assert not hasattr(Locus(locus.problem, reassignment=False).toolbox(), "reassign")


def test_cumulative_fitness_counts_ties():
    assert cumulative_fitness(np.array([3, 1, 3, 2])).tolist() == [1, 0.25, 1, 0.5]


def test_maga_solves_onemax_through_a_plain_toolbox():
    assert sum(evolve(MAGA(population=30), onemax_toolbox(), generations=300, target=30, seed=1).best) == 30


def test_maga_mutates_the_loci_that_the_population_is_undecided_on():
    """All individuals have a 1 at half of the loci, so these loci are mutated last.

    The expected loss there is the integral of α(2α − 1)/2 from ½ to 1, which leaves a fraction 0.90 of the ones.
    Mutating random loci would leave 0.83.
    """
    toolbox = onemax_toolbox(lambda bits: (1 + sum(bits[15:]),))
    toolbox.register("individual", lambda: creator.Bits([1] * 15 + [random.randint(0, 1) for _ in range(15)]))
    children = evolve(MAGA(population=200), toolbox, generations=1, seed=1).population
    assert np.mean([individual[:15] for individual in children]) > 0.87
