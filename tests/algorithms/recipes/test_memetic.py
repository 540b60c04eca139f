"""The default algorithm on rugged landscapes, and its adaptive budget."""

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
    all_labels = partitions(len(network))
    weights = network.weights
    inside = all_labels[:, network.sources] == all_labels[:, network.targets]
    disagreements = (inside * -weights.clip(max=0) + ~inside * weights.clip(min=0)).sum(axis=1)
    expected = {"weight_inside": (inside @ weights).max(), "disagreements": disagreements.min()}
    assert detect(network, problem=CLIQUES, seed=1).best.objectives == pytest.approx(expected)


def test_a_given_partition_is_scored_by_its_disagreements():
    edges = [("a", "b", 3), ("b", "c", 2), ("a", "c", -7), ("c", "d", 5)]
    assert score(edges, [set("abc"), set("d")], CLIQUES).objectives == {"weight_inside": -2, "disagreements": 12}


def test_a_community_is_found_that_gains_only_after_many_nodes_have_joined_it():
    """30 nodes form a clique with weights of 1. Each has an edge of weight 9 to a partner outside the clique.

    All other pairs have the weight -20. So the 30 pairs score 30 × 9 = 270, and the clique scores 435.
    """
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


def test_a_random_graph_gets_annealed_rounds_which_raise_its_modularity():
    graph = nx.gnm_random_graph(600, 3000, 1)
    adaptive, plain = (detect(graph, seed=1, generations=12, adaptive=flag) for flag in (True, False))
    assert adaptive.history[-1]["annealing"]
    assert adaptive.best.modularity > 1.01 * plain.best.modularity


def test_a_mesh_gets_no_annealed_round():
    history = detect(nx.grid_2d_graph(40, 40), seed=1, generations=8).history
    assert not any(row["annealing"] for row in history)


def test_initial_individuals_that_agree_end_the_run_at_once():
    result = detect(nx.planted_partition_graph(4, 15, 0.7, 0.03, seed=1), seed=1)
    assert (result.stopped_by, result.generations, len(result.best.communities)) == ("converged", 0, 4)


def test_a_run_on_a_rugged_landscape_does_not_stop_early():
    network = random_signs(120)
    ended = [detect(network, problem=CLIQUES, seed=seed).best.objectives["weight_inside"] for seed in (1, 2)]
    initial_best = detect(network, problem=CLIQUES, seed=1, generations=0).best.objectives["weight_inside"]
    assert ended[0] == ended[1] > initial_best


def test_a_run_stops_at_the_same_point_on_threads_and_after_a_checkpoint(tmp_path):
    network = random_signs(50)
    whole = detect(network, problem=CLIQUES, seed=2, backend="serial")
    detect(network, problem=CLIQUES, seed=2, generations=whole.generations // 2, checkpoint=tmp_path / "run")
    assert whole.generations > 3
    assert timeless(resume(tmp_path / "run", network, converged=True, workers=3).to_dict()) == timeless(whole.to_dict())


@pytest.mark.parametrize("algorithm", ["tasgin", "leiden", "multiscale"])
def test_annealing_is_an_operator_for_any_strategy(algorithm):
    graph = nx.gnm_random_graph(300, 1500, 1)
    settings = {} if algorithm == "leiden" else {"population": 4}
    annealed, climbed = (
        detect(graph, algorithm, seed=1, generations=1, improve=operator, **settings).history[-1]["best"]
        for operator in ("anneal", "louvain")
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
