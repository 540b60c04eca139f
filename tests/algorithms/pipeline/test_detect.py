import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import (
    DATA,
    INPUTS,
    TRIANGLES,
    as_sets,
    modularity_matrix,
    needs_data,
    networks,
    partitions,
    potts_matrix,
    public,
    rows_of,
    small_run,
    timeless,
)

from evocom.algorithms import detect
from evocom.algorithms.recipes import RECIPES
from evocom.framework import InputError
from evocom.problems import generate, load_network, score
from evocom.problems.objectives import PROBLEMS
from evocom.problems.scores.quadratic import Quadratic

ALGORITHMS, BUILT_IN_PROBLEMS = list(RECIPES), [name for name in PROBLEMS if not PROBLEMS[name].partitions_each_slice]


@settings(max_examples=80)
@given(
    networks(),
    st.sampled_from(
        [
            ("modularity", modularity_matrix, 1.0),
            ("modularity", modularity_matrix, 2.0),
            ("cpm", potts_matrix, 0.4),
        ]
    ),
)
def test_memetic_finds_the_brute_force_optimum(network, objective):
    problem, formula, resolution = objective
    every = partitions(len(network))
    optimum = ((every[:, :, None] == every[:, None]) * formula(network, resolution)).sum(axis=(1, 2)).max()
    assert detect(network, problem=problem, resolution=resolution, seed=1).best.objectives[problem] == pytest.approx(
        optimum, abs=1e-10
    )


@needs_data
@pytest.mark.parametrize(
    "name", ["dolphins", "adjnoun", "jazz", "scotland_gcc", "sampson", "cow_1996-99", "celegansneural"]
)
def test_memetic_reaches_the_best_known(name):
    known = next(float(row["best_seen"]) for row in rows_of(DATA / "networks/targets.tsv") if row["name"] == name)
    assert detect(public(name), seed=1).best.modularity >= known - 5e-7


@pytest.mark.parametrize("algorithm", ["memetic", "multiscale", "leiden"])
def test_communities_are_connected_even_from_a_start_that_is_not(algorithm):
    graph = nx.disjoint_union(nx.gnm_random_graph(150, 200, 1), nx.random_labeled_tree(60, seed=1))
    for initial in (None, {node: node % 3 for node in graph}):
        result = detect(graph, algorithm, seed=1, initial=initial, generations=1)
        assert all(nx.is_connected(graph.subgraph(members)) for each in result.front for members in each.communities)


def test_communities_are_connected_even_where_leiden_is_cut_short():
    graph = nx.gnm_random_graph(300, 900, 1)
    best = detect(graph, "leiden", seed=1, initial={node: node % 3 for node in graph}, time_limit=0).best
    assert all(nx.is_connected(graph.subgraph(members)) for members in best.communities)


@pytest.mark.parametrize("algorithm", [name for name in ALGORITHMS if name not in ("multiscale", "ga-net", "brim")])
def test_the_result_is_never_worse_than_the_initial_division(algorithm):
    best = detect("karate", seed=1).best
    assert (
        detect("karate", algorithm, seed=1, initial=best, **small_run(algorithm, 1)[1]).best.modularity
        >= best.modularity - 1e-12
    )


@pytest.mark.parametrize("algorithm", [name for name in ALGORITHMS if name not in ("ga-net", "brim", "multiscale")])
def test_the_search_itself_starts_from_the_initial_division(algorithm):
    """The choice would add it at the end, so look at the history. No first generation comes near it by itself."""
    graph, few = nx.gnm_random_graph(150, 400, 1), small_run(algorithm, 0)[1]
    best = detect(graph, seed=1, generations=60).best
    assert detect(graph, algorithm, seed=2, **few).history[0]["best"] < best.modularity - 1e-4
    assert detect(graph, algorithm, seed=2, initial=best, **few).history[0]["best"] >= best.modularity - 1e-12


@pytest.mark.parametrize("scale", [1e-300, 1e-9, 1e9, 8e307])
@pytest.mark.parametrize("algorithm", ["memetic", "multiscale", "cacd", "meas-sn", "ga-net"])
def test_the_scale_of_the_weights_changes_nothing(algorithm, scale):
    plain, scaled = (
        detect([(u, v, w * each) for u, v, w in TRIANGLES], algorithm, seed=1, population=10, generations=3)
        for each in (1, scale)
    )
    assert scaled.best.modularity == pytest.approx(plain.best.modularity)


ODD_NETWORKS = {
    "one node": nx.empty_graph(1),
    "no edges": nx.empty_graph(4),
    "a loop alone": nx.Graph([(0, 0)]),
    "a star": nx.complete_bipartite_graph(1, 5),
    "isolated nodes": nx.union(nx.barbell_graph(3, 0), nx.empty_graph([7, 8])),
    "equal fitness": nx.path_graph(2),
    "negative fitness": nx.Graph((u, v, {"weight": -1}) for u, v in nx.complete_graph(5).edges),
    "tied gains": nx.read_edgelist(INPUTS / "tied-gains.txt"),
}


@pytest.mark.filterwarnings("error", "ignore::evocom.framework.Notice")
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_algorithm_ends_on_odd_networks(algorithm):
    for name, graph in ODD_NETWORKS.items():
        try:
            best = detect(graph, algorithm, seed=1, **small_run(algorithm)[1]).best
        except InputError as error:
            assert "These algorithms do: memetic" in str(error), name
            continue
        assert sorted(node for members in best.communities for node in members) == sorted(graph), name
        assert all({node} in best.communities for node in nx.isolates(graph)), name
        assert graph.size() or best.modularity == 0


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_combination_works_or_is_refused_with_those_that_do(algorithm):
    network, few = small_run(algorithm, 1)
    network, worked = load_network(network), set()
    for problem in BUILT_IN_PROBLEMS:
        for representation in ("labels", "locus", "permutation"):
            try:
                result = detect(network, algorithm, problem, representation=representation, seed=1, **few)
            except InputError as error:
                assert any(words in str(error) for words in ("works on:", "works with:", "algorithms do:"))
                continue
            worked.add((problem, representation))
            assert result.best.objectives == pytest.approx(
                score(network, result.best, problem, **_own(result, problem)).objectives
            )
            assert len({frozenset(as_sets(each.communities)) for each in result.front}) == len(result.front)
    assert len(worked) >= (9 if algorithm in ("caea", "moead", "nsga2") else 1)


def _own(result, problem):
    return {"self_weight": result.parameters["self_weight"]} if "similarity" in problem else {}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_one_seed_gives_one_result_on_any_number_of_threads(algorithm):
    """On a network where no two seeds agree."""
    network, few = nx.bipartite.gnmk_random_graph(60, 60, 300, 1), small_run(algorithm, 2)[1]
    network = load_network(network, bipartite=algorithm == "brim")
    for islands in ({}, {"islands": 3, "interval": 1}):
        one, three = (
            timeless(detect(network, algorithm, seed=4, workers=workers, **few, **islands).to_dict())
            for workers in (1, 3)
        )
        assert one == three


@pytest.mark.parametrize("signs", [{}, {"p_plus": 0.5, "p_minus": 0.05}], ids=["unsigned", "signed"])
def test_threads_that_share_one_leiden_change_nothing(signs):
    planted = generate("srn", seed=1, n=22_000, mu=0.4, minc=200, maxc=400, **signs)
    results = [
        detect(planted.network, "leiden", seed=1, workers=workers, truth=planted.communities) for workers in (1, 2, 3)
    ]
    assert len({result.best.cover.identity() for result in results}) == 1
    assert results[0].best.truth["nmi"] > 0.99


def test_one_seed_gives_one_result_in_any_process():
    code = "from evocom.algorithms import *; print(detect('lesmis', 'cacd', seed=2, generations=2).to_dict()['front'])"
    outputs = {
        subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": salt})
        for salt in "12"
    }
    assert len(outputs) == 1


def test_the_truth_never_steers_the_search():
    """The truth is the finest solution of the front, so that a choice which saw it would take that."""
    blind = detect("karate", "multiscale", seed=1, generations=2)
    told = detect("karate", "multiscale", seed=1, generations=2, truth=blind.front[-1])
    assert [each.communities for each in (blind.best, *blind.front)] == [
        each.communities for each in (told.best, *told.front)
    ]
    assert (blind.best.truth, set(told.best.truth)) == (None, {"nmi", "ari", "nme", "gnmi"})


def test_a_longer_run_passes_through_a_shorter_one():
    short, long = (timeless(detect("lesmis", seed=1, generations=count).to_dict())["history"] for count in (9, 20))
    assert long[:10] == short


def test_a_time_limit_alone_replaces_the_default_rules():
    result = detect("karate", "leiden", time_limit=0.05)
    assert (result.stopped_by, result.parameters["generations"]) == ("time_limit", None)


def test_the_reported_modularity_is_at_resolution_one_whatever_was_optimised():
    graph = nx.les_miserables_graph()
    best = detect(graph, resolution=3, seed=1).best
    assert best.modularity == pytest.approx(nx.community.modularity(graph, best.communities))
    assert best.objectives["modularity"] == pytest.approx(
        nx.community.modularity(graph, best.communities, resolution=3)
    )


def test_a_users_mutation_drops_into_memetic():
    calls = []
    assert detect("karate", mutate=lambda individual: calls.append(len(individual)), seed=1).best.modularity > 0.4197
    assert set(calls) == {34}


def test_negative_weights_are_refused_by_an_algorithm_that_cannot_take_them():
    with pytest.raises(InputError, match=r"ga-net does not support a signed network.*memetic.*caeah-sn"):
        detect([(0, 1, 1), (1, 2, -1)], "ga-net")


def test_the_reduced_approach_reports_on_the_whole_network():
    planted = generate("complete-weighted", seed=1)
    best = detect(planted.network, "leiden", reduced=True, seed=1).best
    assert as_sets(best.communities) == as_sets(planted.communities)
    labels = best.cover.labels
    assert best.modularity == pytest.approx((modularity_matrix(planted.network) * np.equal.outer(labels, labels)).sum())


def test_two_genomes_for_one_partition_are_one_entry_of_the_front():
    front = detect(TRIANGLES, "nsga2", seed=1, population=40, generations=5).front
    assert 1 < len(front) == len({frozenset(as_sets(each.communities)) for each in front})


def test_a_large_population_is_not_scored_again_to_choose_the_best(monkeypatch):
    passes, terms = [], Quadratic.terms
    monkeypatch.setattr(Quadratic, "terms", lambda *arguments: passes.append(1) or terms(*arguments))
    graph = nx.les_miserables_graph()
    result = detect(graph, "cacd", seed=1, generations=0, backend="serial")
    assert len(passes) < result.evaluations + 10
    assert result.history[-1]["best"] == pytest.approx(nx.community.modularity(graph, result.best.communities))
