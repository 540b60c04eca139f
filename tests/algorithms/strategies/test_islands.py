"""Islands that exchange migrants in a ring."""

import pytest
from support import onemax_toolbox

from evocom.algorithms import MAGA, Genetic, Islands
from evocom.framework import Run, evolve

pytestmark = pytest.mark.filterwarnings("ignore:The operator")


def test_the_ring_carries_each_islands_best_to_the_next():
    run = Run(Islands(MAGA(population=6), islands=3, interval=1), onemax_toolbox(), seed=1)
    run.step()
    run.step()
    bests = [max(map(sum, island["population"])) for island in run.state["islands"]]
    assert [(destination, sum(migrant)) for destination, migrant in run.state["post"]] == list(zip([1, 2, 0], bests))


def test_migrants_enter_the_island_that_they_reach():
    """There is no crossover and no mutation, so only a migrant can improve an island."""
    no_variation = Genetic(population=4, crossover=0, mutation=0)
    outcome = evolve(Islands(no_variation, islands=5, interval=1), onemax_toolbox(), generations=6, seed=1)
    assert {max(map(sum, outcome.population[start : start + 4])) for start in range(0, 20, 4)} == {sum(outcome.best)}
