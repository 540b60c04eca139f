"""Rugged landscapes, and the budget that follows the search."""

import gzip
import tracemalloc
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from support import DATA, needs_data, networks, partitions, rows_of, timeless

from evocom.algorithms import detect, resume
from evocom.problems import load_network, score

CLIQUES = "correlation-clustering"


def random_signs(n):
    upper = np.triu(np.random.default_rng(n).integers(-100, 101, (n, n)), 1)
    return load_network(upper + upper.T)


@given(networks(most=7))
def test_correlation_clustering_finds_and_reports_the_brute_force_optimum_in_the_files_units(network):
    every, weights = partitions(len(network)), network.weights
    inside = every[:, network.sources] == every[:, network.targets]
    disagreements = (inside * -weights.clip(max=0) + ~inside * weights.clip(min=0)).sum(axis=1)
    expected = {"weight_inside": (inside @ weights).max(), "disagreements": disagreements.min()}
    assert detect(network, problem=CLIQUES, seed=1).best.objectives == pytest.approx(expected)


def test_a_given_division_is_scored_by_its_disagreements():
    edges = [("a", "b", 3), ("b", "c", 2), ("a", "c", -7), ("c", "d", 5)]
    assert score(edges, [set("abc"), set("d")], CLIQUES).objectives == {"weight_inside": -2, "disagreements": 12}


def test_nodes_that_are_each_held_by_a_strong_tie_and_worth_more_together_are_freed():
    """Each of 30 friends has a partner, whom the others dislike. Pairs are worth 30 × 9, and the friends 435."""
    matrix = np.full((60, 60), -20)
    for u, v in combinations(range(30), 2):
        matrix[u, v] = 1
    matrix[np.arange(30), np.arange(30, 60)] = 9
    network = load_network(np.triu(matrix, 1) + np.triu(matrix, 1).T)
    assert detect(network, "leiden", CLIQUES, seed=1).best.objectives["weight_inside"] == 270
    assert detect(network, problem=CLIQUES, seed=1).best.objectives["weight_inside"] == 435


@needs_data
@pytest.mark.parametrize("name", ["am-100-10", "rand100-100", "rand300-100", "zahn300", "neg-tt-80", "lecturers"])
def test_memetic_reaches_the_record_of_a_hard_instance(name):
    known = next(float(row["best_known"]) for row in rows_of(DATA / "hard/cliques.tsv") if row["name"] == name)
    n, *weights = map(int, gzip.decompress((DATA / f"hard/{name}.txt.gz").read_bytes()).split())
    upper = np.zeros((n, n))
    upper[np.triu_indices(n, 1)] = weights
    assert detect(upper + upper.T, problem=CLIQUES, seed=1, target=known).best.objectives["weight_inside"] >= known


def test_annealing_gets_the_work_on_a_random_graph_and_gains_there():
    graph = nx.gnm_random_graph(600, 3000, 1)
    adaptive, plain = (detect(graph, seed=1, generations=12, adaptive=each) for each in (True, False))
    assert adaptive.history[-1]["annealing"]
    assert adaptive.best.modularity > 1.01 * plain.best.modularity


def test_annealing_gets_no_round_on_a_mesh():
    history = detect(nx.grid_2d_graph(40, 40), seed=1, generations=8).history
    assert not any(row["annealing"] for row in history)


def test_founders_that_agree_end_the_run_at_once():
    result = detect(nx.planted_partition_graph(4, 15, 0.7, 0.03, seed=1), seed=1)
    assert (result.stopped_by, result.generations, len(result.best.communities)) == ("converged", 0, 4)


def test_a_rugged_landscape_is_not_left_early():
    network = random_signs(120)
    ended = [detect(network, problem=CLIQUES, seed=seed).best.objectives["weight_inside"] for seed in (1, 2)]
    founders = detect(network, problem=CLIQUES, seed=1, generations=0).best.objectives["weight_inside"]
    assert ended[0] == ended[1] > founders


def test_a_run_that_ends_by_itself_does_so_alike_on_threads_and_across_a_checkpoint(tmp_path):
    network = random_signs(50)
    whole = detect(network, problem=CLIQUES, seed=2, backend="serial")
    detect(network, problem=CLIQUES, seed=2, generations=whole.generations // 2, checkpoint=tmp_path / "run")
    assert whole.generations > 3
    assert timeless(resume(tmp_path / "run", network, converged=True, workers=3).to_dict()) == timeless(whole.to_dict())


@pytest.mark.parametrize("algorithm", ["tasgin", "leiden", "multiscale"])
def test_annealing_is_an_operator_for_any_strategy(algorithm):
    graph, few = nx.gnm_random_graph(300, 1500, 1), {} if algorithm == "leiden" else {"population": 4}
    annealed, climbed = (
        detect(graph, algorithm, seed=1, generations=1, improve=each, **few).history[-1]["best"]
        for each in ("anneal", "louvain")
    )
    assert annealed > climbed


def test_annealing_a_sparse_network_takes_linear_memory():
    network = load_network(nx.random_regular_graph(3, 8000, 1))
    detect("karate", "leiden", improve="anneal")
    tracemalloc.start()
    detect(network, "leiden", improve="anneal", generations=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8000**2 / 4
