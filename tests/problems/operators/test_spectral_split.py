"""MAGA's spectral split of a community.

Some tests add isolated nodes to the graph, because the number of Lanczos steps grows with the number of nodes.
"""

import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from support import as_sets, labels_of

from evocom.problems import Locus, Modularity


def communities_without_singletons(locus, individual):
    return as_sets(members for members in locus.communities(individual) if len(members) > 1)


def test_it_separates_two_cliques():
    graph = nx.barbell_graph(5, 0)
    graph.add_nodes_from(range(10, 200))
    locus = Locus(Modularity(graph))
    toolbox = locus.toolbox()
    outcomes = set()
    for seed in range(1500):
        parent = locus.accept(locus.encode(labels_of([0] * 200)))
        (child,) = toolbox.split(parent, rng=np.random.default_rng(seed))
        outcomes.add(frozenset(communities_without_singletons(locus, child)))
    unchanged = frozenset({frozenset(range(10))})
    separated = frozenset({frozenset(range(5)), frozenset(range(5, 10))})
    assert outcomes == {unchanged, separated}


@given(st.integers(0, 1000))
def test_it_leaves_every_node_linked_to_a_neighbour(seed):
    tree = nx.barabasi_albert_graph(30, 1, seed)
    rng = np.random.default_rng(seed)
    toolbox = Locus(Modularity(tree)).toolbox()
    (child,) = toolbox.split(toolbox.individual(rng=rng), rng=rng)
    assert all(tree.has_edge(node, allele) for node, allele in enumerate(child.tolist()))


def test_it_follows_the_leading_eigenvector_of_the_dense_modularity_matrix():
    graph = nx.Graph(nx.karate_club_graph().edges)
    leading = np.linalg.eigh(nx.modularity_matrix(graph, range(34)))[1][:, -1]
    expected = as_sets(np.flatnonzero(half).tolist() for half in (leading < 0, leading > 0))
    graph.add_nodes_from(range(34, 200))
    locus = Locus(Modularity(graph))
    split = locus.toolbox().split
    parent = locus.individual([set(range(34))])
    splits = 0
    for seed in range(1500):
        (child,) = split(parent.copy(), rng=np.random.default_rng(seed))
        if not np.array_equal(child, parent):
            assert communities_without_singletons(locus, child) == expected
            splits += 1
    assert splits >= 3
