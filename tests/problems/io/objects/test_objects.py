"""Networks from Python objects."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from support import TRIANGLES, as_sets

from evocom.algorithms import detect
from evocom.framework import InputError
from evocom.problems import load_network, score

GRAPH = nx.Graph((u, v, {"weight": w}) for u, v, w in TRIANGLES)
NUMBERED = [(ord(u) - 97, ord(v) - 97, w) for u, v, w in TRIANGLES]


@pytest.mark.parametrize(
    "source",
    [
        GRAPH,
        TRIANGLES,
        GRAPH.edges(data=True),
        np.array(NUMBERED),
        np.array(NUMBERED, float),
        nx.to_numpy_array(GRAPH),
        nx.to_scipy_sparse_array(GRAPH),
        scipy.sparse.lil_matrix(nx.to_numpy_array(GRAPH)),
        nx.to_pandas_edgelist(GRAPH)[["weight", "target", "source"]],
        nx.to_pandas_adjacency(GRAPH),
        igraph.Graph.TupleList(TRIANGLES, weights=True),
    ],
    ids=lambda source: type(source).__name__,
)
def test_every_form_gives_the_same_network(source):
    result = detect(source, "leiden", seed=1)
    assert result.network.summary() == {
        "nodes": 6,
        "edges": 7,
        "total_weight": 13,
        "directed": False,
        "bipartite": False,
        "signed": False,
    }
    assert result.best.modularity == pytest.approx(nx.community.modularity(GRAPH, [set("abc"), set("def")]))


def test_the_result_holds_the_callers_node_objects_and_the_graph_is_unchanged():
    names = dict(zip("abcdef", [(1, 2), object(), 7, "7", frozenset({3}), -2.5]))
    graph = nx.relabel_nodes(GRAPH, names)
    before = nx.to_dict_of_dicts(graph.copy())
    result = detect(graph, seed=1)
    assert as_sets(result.best.communities) == as_sets([names[node] for node in part] for part in ("abc", "def"))
    assert nx.to_dict_of_dicts(graph) == before
    assert len({name for members in result.to_dict()["best"]["communities"] for name in members}) == 6


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_loops_and_parallel_edges_count_as_in_networkx(kind):
    graph = kind([(0, 1), (1, 0), (0, 1), (1, 2), (2, 2), (2, 2), (3, 4), (4, 3), (2, 3)])
    communities = [{0, 1}, {2}, {3, 4}]
    assert score(graph, communities).modularity == pytest.approx(nx.community.modularity(graph, communities))


def test_the_shape_and_symmetry_of_a_matrix_decide_the_kind_of_network():
    assert load_network(np.triu(np.ones((5, 5)))).directed
    assert load_network(np.ones((4, 6))).bipartite
    assert load_network(np.ones((4, 4)), bipartite=True).summary()["nodes"] == 8
    correlations = load_network(np.corrcoef(np.random.default_rng(1).normal(size=(30, 50))))
    assert (correlations.directed, correlations.signed, len(correlations.weights)) == (
        False,
        True,
        30 * 31 // 2,
    )


def test_the_bipartite_attribute_of_networkx_gives_the_node_sets():
    assert load_network(nx.complete_bipartite_graph(2, 3)).side.tolist() == [False, False, True, True, True]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (nx.Graph([("a", "b", {"weight": float("nan")})]), "'a' to 'b'.*nan"),
        ([("a", "b", "heavy")], "'heavy'"),
        (np.full((4, 4), np.inf), "0 to 0.*inf"),
        (pd.DataFrame({"source": ["a", None], "target": ["b", "c"]}), "Row 1"),
        (np.array([[0, 1, 2], [2, 0, 1], [1, 2, 0]]), "format="),
        (nx.Graph(), "no nodes"),
        (42, "not a network"),
    ],
)
def test_an_invalid_network_is_refused_with_the_cause(source, words):
    with pytest.raises(InputError, match=words):
        load_network(source)


def test_a_network_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        load_network(TRIANGLES).weights[0] = 5


@pytest.mark.parametrize(
    ("other", "directed", "expected"),
    [
        (np.array([[0, 5], [5, 0.0]]), None, [2, 5]),
        (nx.Graph([(0, 1, {"weight": 5})]), None, [2, 5]),
        (np.array([[0, 5], [5, 0.0]]), True, [2, 2, 5, 5]),
        (nx.DiGraph([(0, 1, {"weight": 5})]), None, [2, 2, 5]),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_symmetric_matrix_has_the_same_weights_as_a_layer_as_alone(other, directed, expected):
    symmetric = scipy.sparse.csr_array([[0, 2], [2, 0]])
    other = scipy.sparse.csr_array(other) if isinstance(other, np.ndarray) else other
    assert load_network([symmetric, other], directed=directed).strata.expanded.weights.tolist() == expected


def test_repeated_entries_of_small_integers_do_not_overflow():
    matrix = scipy.sparse.coo_array((np.array([128, 128], np.uint8), ([0, 0], [1, 1])), shape=(2, 2))
    assert load_network(matrix).weights.tolist() == [256]
