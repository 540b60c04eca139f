"""The built-in operators."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import divided, labels_of, modularity_matrix, naive, networks

from evocom.framework import InputError
from evocom.problems import Labels, Locus, Modularity
from evocom.problems.kernels.moves import greedy_moves
from evocom.problems.kernels.tightness import partially_matched_crossover
from evocom.problems.operators.binding import OPERATORS, ROLES
from evocom.problems.representations import REPRESENTATIONS

BUILTIN_OPERATORS = [
    (representation, role, name) for (representation, role), names in OPERATORS.items() for name in names
]
BIPARTITE_ONLY = ("brim", "side_together", "side_at_random")


@pytest.mark.parametrize(("representation", "role", "name"), BUILTIN_OPERATORS)
@settings(max_examples=12)
@given(data=st.data())
def test_every_operator_gives_valid_genomes_on_every_kind_of_network(representation, role, name, data):
    network = data.draw(networks(bipartite=True if name in BIPARTITE_ONLY else None))
    toolbox = REPRESENTATIONS[representation](Modularity(network), **{role: name}).toolbox()
    rng = np.random.default_rng(1)
    individuals = [toolbox.individual(rng=rng) for _ in range(2)]
    if role != "initialise":
        individuals = getattr(toolbox, role)(*individuals[: ROLES[role]], rng=rng)
    for individual in individuals:
        nodes = [node for members in toolbox.communities(individual) for node in members]
        assert sorted(nodes) == list(range(len(network)))
        if representation == "locus":
            assert all(gene == node or gene in network.neighbours(node) for node, gene in enumerate(individual))


def test_brim_rejects_a_network_that_is_not_bipartite():
    toolbox = Labels(Modularity("karate"), initialise="side_together").toolbox()
    with pytest.raises(InputError, match="need a bipartite network"):
        toolbox.individual()


@given(divided(signed=False), st.integers(0, 7))
def test_the_greedy_move_is_the_best_by_full_evaluation(case, node):
    network, labels = case
    node %= len(labels)
    matrix = modularity_matrix(network)
    score = Modularity(network).quality()
    is_moved = np.arange(len(labels)) == node
    candidates = [np.where(is_moved, labels[other], labels) for other in [node, *network.neighbours(node)]]
    greedy_moves(*score.graph, score.sums(labels), labels, np.array([node]), np.zeros(len(labels), bool))
    assert naive(matrix, labels) == pytest.approx(max(naive(matrix, candidate) for candidate in candidates), abs=1e-11)


def test_the_greedy_search_never_lowers_the_modularity_of_the_encoded_individual():
    toolbox = Locus(Modularity("lesmis"), improve="greedy").toolbox()
    rng = np.random.default_rng(1)
    for _ in range(50):
        individual = toolbox.individual(rng=rng)
        before = toolbox.evaluate(individual)
        (improved,) = toolbox.improve(individual, rng=rng)
        assert toolbox.evaluate(improved) >= before


def test_one_way_crossover_copies_a_community_under_its_own_label():
    representation = Labels(Modularity(nx.path_graph(4)))
    children = set()
    for seed in range(20):
        parents = representation.accept([0, 0, 1, 1]), representation.accept([1, 2, 2, 2])
        child, _ = representation.toolbox().mate(*parents, rng=np.random.default_rng(seed))
        children.add(tuple(child))
    assert children == {(1, 0, 1, 1), (0, 2, 2, 2)}


def test_pmx_reproduces_the_example_of_goldberg_and_lingle():
    order = labels_of([9, 8, 4, 5, 6, 7, 1, 3, 2, 10]) - 1
    partially_matched_crossover(order, labels_of([2, 3, 10]) - 1, 3)
    assert list(order + 1) == [9, 8, 4, 2, 3, 10, 1, 6, 5, 7]
