"""Modularity, CPM and related objectives, compared with naive formulas on every kind of network."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import divided, matrix_of, modularity_matrix, naive, networks, potts_matrix

from evocom.problems import CPM, CommunityScore, IntraInter, Modularity, as_bipartite, load_network, score
from evocom.problems.local_search.moves import Mover
from evocom.problems.transforms.derived import reduced

objectives = st.tuples(
    st.sampled_from([(Modularity, modularity_matrix), (CPM, potts_matrix)]),
    st.sampled_from([0.0, 0.3, 1.0, 2.5]),
)


def problem_and_matrix(objective, network):
    (problem, formula), resolution = objective
    return problem(network, resolution=resolution), formula(network, resolution)


@given(divided(), objectives)
def test_the_score_is_the_naive_formula(case, objective):
    network, labels = case
    problem, matrix = problem_and_matrix(objective, network)
    assert problem.evaluate(labels)[0] == pytest.approx(naive(matrix, labels), abs=1e-12)


@given(divided(signed=False, bipartite=False), st.sampled_from([0.5, 1.0, 2.0]))
def test_the_score_is_that_of_networkx(case, resolution):
    network, labels = case
    graph = nx.empty_graph(len(network), nx.DiGraph if network.directed else nx.Graph)
    graph.add_weighted_edges_from(zip(network.sources.tolist(), network.targets.tolist(), network.weights))
    communities = [set(np.flatnonzero(labels == label).tolist()) for label in set(labels)]
    expected = nx.community.modularity(graph, communities, resolution=resolution)
    assert score(graph, communities, resolution=resolution).objectives["modularity"] == pytest.approx(
        expected, abs=1e-12
    )


@given(divided(), objectives)
def test_no_gain_of_moves_to_a_positive_neighbour_is_left_after_local_moving(case, objective):
    network, labels = case
    problem, matrix = problem_and_matrix(objective, network)
    mover = Mover(problem.quality(), labels)
    all_nodes = np.arange(len(labels), dtype=np.uint32)
    mover.sweep(all_nodes)
    while mover.move(all_nodes):
        pass
    reached = naive(matrix, labels)
    indptr, indices, _ = network.positive_adjacency
    for node in all_nodes:
        for neighbour in indices[indptr[node] : indptr[node + 1]]:
            if abs(weight_between(network, node, labels == labels[neighbour])) > 1e-9:
                assert naive(matrix, np.where(all_nodes == node, labels[neighbour], labels)) <= reached + 1e-10


def weight_between(network, node, members):
    graph = network.adjacency
    return graph.weights[(graph.rows() == node) & members[graph.indices]].sum()


@given(divided())
def test_intra_and_inter_are_the_two_terms_of_modularity(case):
    network, labels = case
    intra, inter = IntraInter(network).evaluate(labels)
    assert intra == pytest.approx(naive(modularity_matrix(network, 0), labels), abs=1e-12)
    assert intra + inter == pytest.approx(naive(modularity_matrix(network), labels), abs=1e-12)


@given(networks(), st.data())
def test_overlapping_modularity_is_q_os(network, data):
    n = len(network)
    memberships = data.draw(st.lists(st.sets(st.integers(0, 3), min_size=1), min_size=n, max_size=n))
    together = np.array([[len(a & b) / (len(a) * len(b)) for b in memberships] for a in memberships])
    expected = (modularity_matrix(network) * together).sum()
    assert score(network, dict(enumerate(memberships))).modularity == pytest.approx(expected, abs=1e-12)


@given(divided(signed=False, bipartite=False))
def test_the_bipartite_double_has_the_same_modularity(case):
    """Equations 3 and 4 of Zhan et al."""
    network, labels = case
    double = as_bipartite(network)
    assert double.bipartite
    assert score(double, np.tile(labels, 2)).modularity == pytest.approx(
        naive(modularity_matrix(network), labels), abs=1e-12
    )


@given(st.integers(0, 99))
def test_the_community_score_is_pizzutis(seed):
    graph = nx.gnm_random_graph(9, 16, seed)
    labels = np.random.default_rng(seed).integers(3, size=9).astype(np.int32)
    parts = [graph.subgraph(np.flatnonzero(labels == label)) for label in set(labels)]
    expected = sum(np.mean([(k / len(part)) ** 1.5 for _, k in part.degree]) * 2 * part.size() for part in parts)
    assert CommunityScore(graph).evaluate(labels)[0] == pytest.approx(expected)


def test_the_reduced_approach_keeps_the_pairs_above_the_mean():
    weights = np.random.default_rng(1).random((10, 10)) * (1 - np.eye(10))
    mean = (weights + weights.T) / 2
    sparse = reduced(load_network(weights), np.random.default_rng(1))
    assert (matrix_of(sparse) == (mean > mean.sum() / 90)).all()
