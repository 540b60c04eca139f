"""Constraints."""

import random

import numpy as np
import pytest
from deap import base, creator, tools
from support import onemax_toolbox, zdt_toolbox

from evocom.algorithms import CAEA, MAGA, MOEAD, NSGA2, SPEA2, Genetic, Islands, Memetic
from evocom.framework import Notice, evolve

creator.create("Guarded", base.ConstrainedFitness, weights=(1.0,))
creator.create("GuardedBits", list, fitness=creator.Guarded)


@pytest.mark.parametrize(
    "strategy", [Genetic(population=40), MAGA(population=40), Memetic(), Islands(Genetic(population=20))]
)
def test_the_best_feasible_individual_is_found_from_an_infeasible_initial_population(strategy):
    toolbox = onemax_toolbox()
    toolbox.register("violation", lambda bits: max(sum(bits) - 6, 0))
    outcome = evolve(strategy, toolbox, generations=120, seed=1)
    assert (sum(outcome.best), outcome.best.fitness.values, outcome.logbook[-1]["best"]) == (6, (6,), 6)
    assert np.isnan(outcome.logbook[0]["best"])


@pytest.mark.parametrize("gives_values", [True, False])
def test_deaps_constrained_fitness_is_honoured(gives_values):
    def evaluate(bits):
        bits.fitness.constraint_violation = (sum(bits) > 14, bool(bits[0]))
        return (sum(bits),) if gives_values or not any(bits.fitness.constraint_violation) else ()

    toolbox = onemax_toolbox(evaluate)
    toolbox.register("individual", tools.initRepeat, creator.GuardedBits, lambda: random.randint(0, 1), 30)
    best = evolve(Genetic(population=40), toolbox, generations=30, seed=1).best
    assert (sum(best), best[0]) == (14, 0)


@pytest.mark.parametrize("strategy", [NSGA2, SPEA2, MOEAD, CAEA])
def test_the_front_is_feasible_and_covers_the_feasible_region(strategy):
    toolbox = zdt_toolbox(variables=3)
    toolbox.register("violation", lambda point: [0.6 - point[0], point[0] - 0.9])
    front = np.array(
        [member.fitness.values for member in evolve(strategy(population=30), toolbox, generations=60, seed=1).front]
    )
    assert 0.6 <= front[:, 0].min() < 0.65
    assert 0.85 < front[:, 0].max() <= 0.9
    assert np.median(front[:, 1] - (1 - np.sqrt(front[:, 0]))) < 0.02


def test_a_notice_says_when_no_individual_is_feasible():
    toolbox = onemax_toolbox()
    toolbox.register("violation", lambda bits: 1 + sum(bits))
    with pytest.warns(Notice, match="No individual is feasible"):
        assert sum(evolve(Genetic(population=30), toolbox, generations=40, seed=1).best) < 5
