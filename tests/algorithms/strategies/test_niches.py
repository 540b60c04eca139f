"""NicheShift's shifts and migrations."""

from itertools import pairwise

import networkx as nx
import pytest

from evocom.algorithms import NicheShift
from evocom.algorithms.strategies.niches import shift_and_merge
from evocom.framework import Run
from evocom.problems import Labels, Modularity

pytestmark = pytest.mark.filterwarnings("ignore:The operator")


def test_both_shifts_of_nicheshifts_figure_4():
    niches = [[f"H{number}"] for number in range(1, 6)]
    assert shift_and_merge(niches, 5, middle=6) == ([[], ["H1"], ["H2"], ["H3"], ["H4", "H5"]], 4)
    assert shift_and_merge(niches, 5, middle=8) == ([["H1", "H2"], ["H3"], ["H4"], ["H5"], []], 6)
    assert shift_and_merge(niches, 2, middle=2) == (niches, 2)


def test_niches_keep_their_size_and_the_history_shows_their_alphabets():
    toolbox = Labels(
        Modularity(nx.ring_of_cliques(7, 4)),
        initialise="random_symbols",
        mate="uniform",
        mutate="random_symbol",
    ).toolbox()
    run = Run(NicheShift(population=60), toolbox, seed=1)
    while run.step():
        assert [len(niche) for niche in run.state["niches"]] == [60] * 5
    assert run.stopped_by == "converged"
    assert run.logbook[0]["alphabets"] == [2, 3, 4, 5, 6] != run.logbook[-1]["alphabets"]


def test_the_fittest_of_a_niche_goes_to_the_next():
    toolbox = Labels(Modularity("karate"), mate="uniform", mutate="random_symbol").toolbox()
    run = Run(NicheShift(population=10, crossover=0, mutation=0, migrate_every=1), toolbox, seed=1)
    run.step()
    before = [max(individual.fitness.values for individual in niche) for niche in run.state["niches"]]
    run.step()
    after = [max(individual.fitness.values for individual in niche) for niche in run.state["niches"]]
    assert before != after == [before[0], *map(max, pairwise(before))]
