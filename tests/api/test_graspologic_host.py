"""`hierarchical_leiden`, beside graspologic's compiled core."""

from collections import Counter, defaultdict

import graspologic_native
import networkx as nx
import numpy as np
import pytest
from support import as_sets

from evocom import hierarchical_leiden
from evocom.framework import InputError, Notice

PATH = [("a", "b", 3.0), ("c", "d", 3.0), ("b", "c", 1.0)]


def shape_of(records):
    """Describe each cluster by its members and those of its parent, since the numbers are arbitrary."""
    members = defaultdict(frozenset)
    for record in records:
        members[record.cluster] |= {record.node}
    return {(members[r.cluster], members[r.parent_cluster], r.level, r.is_final_cluster) for r in records}


def top_of(*arguments, **keywords):
    clusters = defaultdict(set)
    for record in hierarchical_leiden(*arguments, random_seed=1, **keywords):
        if record.level == 0:
            clusters[record.cluster].add(record.node)
    return as_sets(clusters.values())


@pytest.mark.parametrize("cap", [5, 8, 9])
def test_the_records_are_those_of_graspologic_where_the_tree_is_clear(cap):
    """Each pair of cliques is one cluster of 8 nodes. It is split at a cap of 8 too."""
    graph = nx.disjoint_union_all([nx.barbell_graph(4, 0)] * 20)
    edges = [(str(source), str(target), 1.0) for source, target in graph.edges]
    ours = hierarchical_leiden(edges, cap, random_seed=1)
    theirs = graspologic_native.hierarchical_leiden(edges, max_cluster_size=cap, seed=1)
    assert (len(ours), shape_of(ours)) == (len(theirs), shape_of(theirs))
    assert ours[0]._fields == ("node", "cluster", "parent_cluster", "level", "is_final_cluster")
    assert set(Counter(ours.first_level_hierarchical_clustering().values()).values()) == {8}
    assert set(Counter(ours.final_level_hierarchical_clustering().values()).values()) == {8 if cap == 9 else 4}


@pytest.mark.parametrize(("cap", "sizes"), [(12, [12]), (11, [6, 6])])
def test_a_clique_is_only_cut_if_it_is_over_the_cap(cap, sizes):
    leaves = hierarchical_leiden(nx.complete_graph(12), cap).final_level_hierarchical_clustering()
    assert list(Counter(leaves.values()).values()) == sizes


@pytest.mark.parametrize("convert", [nx.Graph, nx.to_numpy_array, nx.to_scipy_sparse_array])
def test_each_kind_of_graph_is_weighted_and_loses_its_isolated_nodes(convert):
    graph = nx.empty_graph(5)
    graph.add_weighted_edges_from([(1, 2, 1), (2, 3, 9), (3, 4, 1), (4, 1, 9)])
    with pytest.warns(Notice, match="1 node.* no edge"):
        assert top_of(convert(graph)) == as_sets([{2, 3}, {1, 4}])


def test_the_keywords_about_weights():
    graph = nx.cycle_graph(4)
    graph.add_edges_from([(0, 1), (2, 3)], strength=5)
    assert top_of(graph, weight_attribute="strength") == as_sets([{0, 1}, {2, 3}])
    assert top_of(graph, weight_attribute="strength", weight_default=25) == as_sets([{1, 2}, {0, 3}])
    matrix = nx.to_numpy_array(graph, weight="strength")
    assert top_of(matrix, weight_default=25, is_weighted=False) == as_sets([{1, 2}, {0, 3}])
    assert top_of(np.tril(matrix), check_directed=False) == as_sets([{0, 1}, {2, 3}])
    with pytest.raises(InputError, match="from 0 to 3 has None as its weight"):
        hierarchical_leiden(graph, weight_attribute="strength", is_weighted=True)


@pytest.mark.parametrize("keywords", [{"resolution": 0.1}, {"use_modularity": False, "resolution": 4}])
def test_the_objective_is_that_of_graspologic(keywords):
    theirs = graspologic_native.hierarchical_leiden(PATH, seed=1, **keywords)
    assert shape_of(hierarchical_leiden(PATH, **keywords)) == shape_of(theirs) != shape_of(hierarchical_leiden(PATH))


def test_only_the_first_row_of_a_pair_counts_as_in_graspologic():
    edges = [*PATH, ("c", "b", 50.0)]
    with pytest.warns(Notice, match="1 edge.* repeat"):
        assert shape_of(hierarchical_leiden(edges)) == shape_of(graspologic_native.hierarchical_leiden(edges, seed=1))


def test_starting_communities_decide_a_tie_and_keep_their_numbers():
    for start in ({0: 7, 1: 7, 2: 3, 3: 3}, {0: 7, 1: 3, 2: 3, 3: 7}):
        by_text = {str(node): cluster for node, cluster in start.items()}
        assert hierarchical_leiden(nx.cycle_graph(4), 9, by_text).first_level_hierarchical_clustering() == start


@pytest.mark.parametrize(
    ("graph", "keywords", "message"),
    [
        (nx.DiGraph([(0, 1)]), {}, "only undirected"),
        (np.array([[0, 1], [0, 0]]), {}, "not symmetric"),
        (np.ones((2, 3)), {}, "square"),
        ([(0, 1)], {}, "list of"),
        ([], {}, "no edges"),
        (PATH, {"max_cluster_size": 0}, "max_cluster_size"),
        (PATH, {"starting_communities": {"a": "x"}}, "starting_communities"),
    ],
)
def test_bad_input_is_refused(graph, keywords, message):
    with pytest.raises(InputError, match=message):
        hierarchical_leiden(graph, **keywords)


def test_randomness_gets_a_notice():
    with pytest.warns(Notice, match="randomness=0.5 is not used"):
        hierarchical_leiden(PATH, randomness=0.5)
