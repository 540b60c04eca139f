from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from support import as_sets, labels_of

from evocom.algorithms import detect
from evocom.problems import generate, load_network
from evocom.problems.evaluation.confidence import confidence
from evocom.problems.evaluation.levels import levels
from evocom.problems.scores.description import Description


def multiscale(network, **settings):
    return detect(network, "multiscale", seed=1, generations=4, **settings)


@pytest.mark.parametrize(("count", "size"), [(30, 5), (200, 4)])
def test_a_ring_of_cliques_gives_the_cliques_where_modularity_merges_them(count, size):
    graph = nx.ring_of_cliques(count, size)
    assert as_sets(multiscale(graph).best.communities) == as_sets(np.arange(count * size).reshape(count, size).tolist())
    assert len(detect(graph, "leiden", seed=1).best.communities) < count


def noisy(graph, draw):
    rng = np.random.default_rng(1)
    nx.set_edge_attributes(graph, {edge: draw(rng) for edge in graph.edges}, "weight")
    return graph


@pytest.mark.parametrize(
    "graph",
    [
        nx.gnm_random_graph(300, 1500, 1),
        nx.barabasi_albert_graph(300, 3, 1),
        nx.gnm_random_graph(300, 2500, 1, directed=True),
        nx.gnm_random_graph(300, 1500, 1).to_directed(),
        nx.bipartite.gnmk_random_graph(100, 150, 1500, 1),
        noisy(nx.gnm_random_graph(300, 1500, 1), lambda rng: rng.choice([-1, 1])),
        noisy(nx.gnm_random_graph(300, 1500, 1), lambda rng: rng.lognormal(0, 2)),
        noisy(nx.complete_graph(60), lambda rng: rng.random()),
    ],
    ids=["plain", "power law", "directed", "mutual", "bipartite", "signed", "weighted", "dense"],
)
def test_a_random_network_of_any_kind_has_no_communities(graph):
    best = multiscale(graph).best
    assert (len(best.communities), best.bits_saved) == (1, 0)


@pytest.mark.parametrize(
    ("model", "parameters"),
    [
        ("srn", {"n": 400, "mu": 0.3, "p_minus": 0.8, "p_plus": 0.8}),
        ("complete-weighted", {"communities": 16, "z_out": 1}),
        ("bipartite", {"p_out": 0.18}),
    ],
)
def test_planted_communities_are_found_on_every_kind(model, parameters):
    planted = generate(model, seed=2, **parameters)
    result = multiscale(planted.network)
    assert as_sets(result.best.communities) == as_sets(planted.communities)
    assert result.best.bits_saved > 0
    assert result.best in result.front


@pytest.mark.parametrize("signed", [False, True])
def test_both_levels_of_a_hierarchy_are_marked(signed):
    marked = [
        as_sets(each.communities)
        for each in multiscale(generate("h13-4", seed=1, signed=signed).network).front
        if each.level
    ]
    assert all(as_sets(np.arange(256).reshape(count, -1).tolist()) in marked for count in (4, 16))


def test_a_level_spans_the_resolutions_at_which_it_is_best():
    terms = np.array([(1, -1), (0.9, -0.5), (0.8, -0.45), (0.5, -0.1), (0.45, -0.06), (0, -0.01)])
    assert levels(terms, [1, 2, 3, 10, 16, 100].__getitem__) == {
        1: pytest.approx((0.2, 1.0)),
        4: pytest.approx((1.25, 9.0)),
    }


@pytest.mark.parametrize(("algorithm", "settings"), [("multiscale", {}), ("leiden", {"resolution": 4})])
def test_overlap_is_offered_after_any_algorithm(algorithm, settings):
    planted = generate("srn", seed=1, on=100, mu=0.2)
    best = detect(
        planted.network, algorithm, overlap=True, seed=1, generations=1, truth=planted.communities, **settings
    ).best
    assert best.truth["gnmi"] >= 0.95
    assert 80 <= (best.cover.memberships > 1).sum() <= 120


def test_description_length_chooses_on_any_front():
    result = detect(nx.ring_of_cliques(12, 4), "cacd", choose="description-length", seed=1, generations=30)
    assert result.best.bits_saved == max(each.bits_saved for each in result.front)
    assert len(result.best.communities) == 12


def test_the_code_does_not_cheat():
    """Kraft's inequality: over all graphs with given degrees, no partition saves bits on average."""
    pairs, ratios = list(combinations(range(6), 2)), []
    for edges in combinations(pairs, 6):
        if set(np.bincount(np.ravel(edges), minlength=6)) == {2}:
            ratios.append(2 ** Description(load_network(np.array(edges))).bits_saved(labels_of([0, 0, 0, 1, 1, 1])))
    assert len(ratios) == 70
    assert np.mean(ratios) <= 1


def test_confidence_is_low_only_for_nodes_that_change_sides():
    best = labels_of([0, 0, 0, 0, 1, 1, 1])
    others = [best, labels_of([0, 0, 0, 1, 1, 1, 1]), labels_of([0] * 7), labels_of([0, 0, 2, 2, 1, 1, 1])]
    assert confidence(best, others).tolist() == [1, 1, 1, 0.75, 1, 1, 1]
    result = multiscale("karate")
    assert set(result.to_dict()["confidence"]) == set(result.network.nodes)
