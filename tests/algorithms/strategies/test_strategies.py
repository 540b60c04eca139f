"""The papers' formulas and worked examples."""

import random
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from deap import base, benchmarks, creator, tools
from hypothesis import given
from hypothesis import strategies as st
from support import labels_of, onemax_toolbox, zdt_toolbox

from evocom.algorithms import CAEA, MAGA, MOEAD, NSGA2, SPEA2, Genetic, Islands, NicheShift
from evocom.algorithms.strategies.breeding import fitness_shares
from evocom.algorithms.strategies.caea import Cones, associate, cone_of, conical_area
from evocom.algorithms.strategies.islands import group_of
from evocom.algorithms.strategies.maga import allele_bias, allele_deviation, cumulative_fitness
from evocom.algorithms.strategies.moead import even_weights
from evocom.algorithms.strategies.niches import shift_and_merge
from evocom.framework import Run, evolve
from evocom.framework.individuals.genome import Genome
from evocom.problems import IntraInter, Labels, Locus, Modularity

pytestmark = pytest.mark.filterwarnings("ignore:The operator")


def point(x, y):
    genome = Genome([0], (-1.0, -1.0))
    genome.fitness.values = (x, y)
    return genome


@pytest.mark.parametrize("spot", [(0.02, 0.9), (0.3, 0.8), (0.5, 0.5), (0.7, 0.3), (0.9, 0.05)])
def test_cones_and_their_areas_agree_with_numeric_integration(spot):
    x, y = np.meshgrid(*[(np.arange(1500) + 0.5) / 500] * 2)
    centres = np.linspace(0, 1, 5)
    cone = np.abs(centres - spot[0] / sum(spot)).argmin()
    within = np.abs((x / (x + y))[..., None] - centres).argmin(axis=2) == cone
    assert cone_of(spot, 5) == cone
    assert conical_area(spot, cone, 5, (3, 3)) == pytest.approx(
        (within & ~((x >= spot[0]) & (y >= spot[1]))).sum() / 500**2, rel=0.02
    )


def test_association_and_the_one_slot_update():
    left, middle, worse = point(0, 1), point(0.5, 0.5), point(1, 0)
    spare = point(0.1, 2)
    cones = Cones(associate([spare, worse, point(0.6, 0.6), middle, left]))
    assert [each.fitness.values for each in cones.slots] == [(0, 1), (0.1, 2), (0.5, 0.5), (0.6, 0.6), (1, 0)]
    cones.offer(point(0.55, 0.55))
    assert not cones.updated
    cones.offer(point(3, 9))  # Poor, but the holder of its cone lies elsewhere.
    cones.offer(point(0.4, 0.4))
    assert cones.updated == {1, 2}


def test_the_ideal_point_itself_takes_the_middle_cone():
    cones = Cones(associate([point(0, 1), point(0.5, 0.5), point(1, 0)]))
    cones.offer(ideal := point(0, 0))
    assert cones.slots[1] is ideal
    assert len(associate([point(1, 1) for _ in range(4)])["population"]) == 4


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
    assert np.median([abs(1 - np.sqrt(x) + y) for x, y in (each.fitness.values for each in front)]) < 0.03
    assert len({tuple(each) for each in front}) == len(front) > 8


@pytest.mark.parametrize("decomposition", ["tchebycheff", "weighted-sum"])
def test_moead_takes_three_objectives(decomposition):
    if not hasattr(creator, "Triple"):
        creator.create("ThreeCosts", base.Fitness, weights=(-1.0,) * 3)
        creator.create("Triple", list, fitness=creator.ThreeCosts)
    toolbox = zdt_toolbox(creator.Triple, lambda x: benchmarks.dtlz2(x, 3), variables=5)
    front = evolve(
        MOEAD(population=30, neighbours=6, decomposition=decomposition), toolbox, generations=60, seed=1
    ).front
    assert np.median([np.linalg.norm(each.fitness.values) for each in front]) == pytest.approx(1, abs=0.02)


@given(st.integers(4, 40), st.integers(2, 4))
def test_weight_vectors_are_distinct_and_on_the_simplex(size, objectives):
    weights = even_weights(size, objectives)
    assert len(np.unique(weights, axis=0)) == size
    assert weights.sum(axis=1) == pytest.approx(1)


@given(st.integers(0, 1000))
def test_nsga2_keeps_the_survivors_of_deaps_selection(seed):
    pool = [point(*pair) for pair in np.random.default_rng(seed).random((40, 2))]
    ours = {id(each) for each in NSGA2(population=20).survive(pool, None)["population"]}
    theirs = tools.selNSGA2(pool, 20)
    assert all(id(each) in ours or each.fitness.crowding_dist == np.inf for each in theirs)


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
    reassigned = np.array([locus.reassign(each) for each in chromosomes])
    assert reassigned[:, 0].tolist() == [1, 2, 1, 2]
    assert allele_bias(reassigned, fitness, four)[0] == pytest.approx(1.0026, abs=5e-5)
    assert allele_bias(chromosomes, fitness, four)[0] < 0.01
    assert not hasattr(Locus(locus.problem, reassignment=False).toolbox(), "reassign")


def test_cumulative_fitness_counts_ties_and_shares_survive_bad_fitness():
    assert cumulative_fitness(np.array([3, 1, 3, 2])).tolist() == [1, 0.25, 1, 0.5]
    assert fitness_shares(np.array([1.0, 3.0])).tolist() == [0.25, 0.75]
    assert fitness_shares(np.array([-1.0, 0.0, 2.0])).tolist() == [0, 0.25, 0.75]
    assert fitness_shares(np.array([-2.0, -2.0])).tolist() == fitness_shares(np.zeros(2)).tolist() == [0.5, 0.5]


def test_maga_solves_onemax_through_a_plain_toolbox():
    assert sum(evolve(MAGA(population=30), onemax_toolbox(), generations=300, target=30, seed=1).best) == 30


def test_both_shifts_of_nicheshifts_figure_4():
    niches = [[f"H{number}"] for number in range(1, 6)]
    assert shift_and_merge(niches, 5, wanted=6) == ([[], ["H1"], ["H2"], ["H3"], ["H4", "H5"]], 4)
    assert shift_and_merge(niches, 5, wanted=8) == ([["H1", "H2"], ["H3"], ["H4"], ["H5"], []], 6)
    assert shift_and_merge(niches, 2, wanted=2) == (niches, 2)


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


@given(st.integers(8, 200), st.integers(1, 8))
def test_groups_of_subproblems_follow_pcacds_algorithm_1(size, islands):
    larger = size % islands * (size // islands + 1)
    for k in range(size):
        island = k // (size // islands + 1) if k < larger else size % islands + (k - larger) // (size // islands)
        assert k in group_of(island, islands, size)


def test_targeted_migrants_go_to_the_island_of_their_cone_and_a_generation_breeds_one_population():
    run = Run(
        Islands(CAEA(population=21), islands=4, migration="targeted"),
        Locus(IntraInter("karate")).toolbox(),
        generations=3,
        seed=1,
    )
    while run.step():
        for to, migrant in run.state["post"]:
            assert any(
                island["population"][at] is migrant for island in run.state["islands"] for at in group_of(to, 4, 21)
            )
    assert run.state["post"]
    assert run.logbook.select("evaluations") == [84, 105, 126, 147]


def test_the_ring_carries_each_islands_best_to_the_next():
    run = Run(Islands(MAGA(population=6), islands=3, interval=1), onemax_toolbox(), seed=1)
    run.step()
    run.step()
    bests = [max(map(sum, island["population"])) for island in run.state["islands"]]
    assert [(to, sum(migrant)) for to, migrant in run.state["post"]] == list(zip([1, 2, 0], bests))


def test_migrants_enter_the_island_that_they_reach():
    """Nothing varies here, so only a migrant can better an island."""
    still = Genetic(population=4, crossover=0, mutation=0)
    outcome = evolve(Islands(still, islands=5, interval=1), onemax_toolbox(), generations=6, seed=1)
    assert {max(map(sum, outcome.population[at : at + 4])) for at in range(0, 20, 4)} == {sum(outcome.best)}


def test_maga_mutates_the_loci_that_the_population_is_undecided_on():
    """Half the loci are 1 in all. ∫ α(2α − 1)/2 from ½ leaves 0.90 of those; random loci would leave 0.83."""
    toolbox = onemax_toolbox(lambda bits: (1 + sum(bits[15:]),))
    toolbox.register("individual", lambda: creator.Bits([1] * 15 + [random.randint(0, 1) for _ in range(15)]))
    children = evolve(MAGA(population=200), toolbox, generations=1, seed=1).population
    assert np.mean([each[:15] for each in children]) > 0.87


def test_the_fittest_of_a_niche_goes_to_the_next():
    toolbox = Labels(Modularity("karate"), mate="uniform", mutate="random_symbol").toolbox()
    run = Run(NicheShift(population=10, crossover=0, mutation=0, migrate_every=1), toolbox, seed=1)
    run.step()
    before = [max(each.fitness.values for each in niche) for niche in run.state["niches"]]
    run.step()
    after = [max(each.fitness.values for each in niche) for niche in run.state["niches"]]
    assert before != after == [before[0], *map(max, pairwise(before))]
