import random

import networkx as nx
import numpy as np
import pytest
from deap import algorithms, tools
from hypothesis import given, settings
from hypothesis import strategies as st
from support import as_sets, divided, labels_of, matrix_of, modularity_matrix, naive, networks

from evocom.algorithms import Genetic, detect
from evocom.framework import InputError, evolve
from evocom.problems import IntraInter, Labels, Locus, Modularity, Permutation, operator
from evocom.problems.kernels.moves import greedy_moves
from evocom.problems.operators.binding import OPERATORS
from evocom.problems.representations import REPRESENTATIONS

OURS = [(genome, role, name) for (genome, role), known in OPERATORS.items() for name in known]


@pytest.mark.parametrize(("genome", "role", "name"), OURS)
@settings(max_examples=12)
@given(data=st.data())
def test_every_operator_gives_valid_genomes_on_every_kind_of_network(genome, role, name, data):
    network = data.draw(networks(bipartite=True if name.startswith(("brim", "side_")) else None))
    representation = REPRESENTATIONS[genome](Modularity(network), **{role: name})
    toolbox, rng = representation.toolbox(), np.random.default_rng(1)
    made = [toolbox.individual(rng=rng) for _ in range(2)]
    if role != "initialise":
        made = getattr(toolbox, role)(*made[: 1 + (role == "mate")], rng=rng)
    for individual in made:
        assert sorted(node for members in toolbox.communities(individual) for node in members) == list(
            range(len(network))
        )
        if genome == "locus":
            assert all(gene == node or gene in network.neighbours(node) for node, gene in enumerate(individual))


@given(divided())
def test_locus_genes_decode_to_their_components(case):
    network, genes = case
    expected = nx.connected_components(nx.Graph(list(enumerate(genes.tolist()))))
    assert as_sets(Locus(Modularity(network)).communities(genes)) == as_sets(expected)


@given(divided(signed=False))
def test_encoding_a_partition_keeps_its_connected_pieces(case):
    network, labels = case
    inside = nx.from_numpy_array(matrix_of(network) * np.equal.outer(labels, labels))
    locus = Locus(Modularity(network))
    assert as_sets(locus.communities(locus.individual(labels))) == as_sets(nx.connected_components(inside))


def test_a_locus_without_neighbours_points_at_itself():
    graph = nx.path_graph(3)
    graph.add_node(3)
    assert Locus(Modularity(graph)).toolbox().individual()[3] == 3


@given(divided(signed=False), st.integers(0, 7))
def test_the_greedy_move_is_the_best_by_full_evaluation(case, node):
    network, labels = case
    node, matrix, quality = node % len(labels), modularity_matrix(network), Modularity(network).quality()
    options = [
        np.where(np.arange(len(labels)) == node, labels[other], labels) for other in [node, *network.neighbours(node)]
    ]
    greedy_moves(*quality.graph, quality.sums(labels), labels, np.array([node]), np.zeros(len(labels), bool))
    assert naive(matrix, labels) == pytest.approx(max(naive(matrix, each) for each in options), abs=1e-11)


def test_the_greedy_search_never_lowers_modularity_once_it_is_encoded():
    toolbox, rng = Locus(Modularity("lesmis"), improve="greedy").toolbox(), np.random.default_rng(1)
    for _ in range(50):
        before = toolbox.evaluate(individual := toolbox.individual(rng=rng))
        assert toolbox.evaluate(toolbox.improve(individual, rng=rng)[0]) >= before


def test_one_way_crossover_copies_a_community_under_its_own_label():
    labels, children = Labels(Modularity(nx.path_graph(4))), set()
    for seed in range(20):
        parents = labels.accept([0, 0, 1, 1]), labels.accept([1, 2, 2, 2])
        children.add(tuple(labels.toolbox().mate(*parents, rng=np.random.default_rng(seed))[0]))
    assert children == {(1, 0, 1, 1), (0, 2, 2, 2)}


def test_pmx_is_goldberg_and_lingles_example():
    from evocom.problems.kernels.tightness import match_partially

    order = labels_of([9, 8, 4, 5, 6, 7, 1, 3, 2, 10]) - 1
    match_partially(order, labels_of([2, 3, 10]) - 1, 3)
    assert list(order + 1) == [9, 8, 4, 2, 3, 10, 1, 6, 5, 7]


def test_the_spectral_split_parts_two_cliques():
    graph = nx.barbell_graph(5, 0)
    graph.add_nodes_from(range(10, 200))  # The bound on the multiplications grows with the network.
    locus = Locus(Modularity(graph))
    toolbox, outcomes = locus.toolbox(), set()
    for seed in range(1500):
        (child,) = toolbox.split(locus.accept(locus.encode(labels_of([0] * 200))), rng=np.random.default_rng(seed))
        outcomes.add(frozenset(as_sets(each for each in locus.communities(child) if len(each) > 1)))
    assert outcomes == {
        frozenset({frozenset(range(10))}),
        frozenset({frozenset(range(5)), frozenset(range(5, 10))}),
    }


@given(st.integers(0, 1000))
def test_the_spectral_split_leaves_every_node_pointing_at_a_neighbour(seed):
    tree, rng = nx.barabasi_albert_graph(30, 1, seed), np.random.default_rng(seed)
    toolbox = Locus(Modularity(tree)).toolbox()
    (child,) = toolbox.split(toolbox.individual(rng=rng), rng=rng)
    assert all(tree.has_edge(node, allele) for node, allele in enumerate(child.tolist()))


def test_the_spectral_split_follows_the_leading_eigenvector_of_the_dense_matrix():
    graph = nx.Graph(nx.karate_club_graph().edges)
    leading = np.linalg.eigh(nx.modularity_matrix(graph, range(34)))[1][:, -1]
    expected = as_sets(np.flatnonzero(side).tolist() for side in (leading < 0, leading > 0))
    graph.add_nodes_from(range(34, 200))
    locus, splits = Locus(Modularity(graph)), 0
    split, whole = locus.toolbox().split, locus.individual([set(range(34))])
    for seed in range(1500):
        (child,) = split(whole.copy(), rng=np.random.default_rng(seed))
        if not np.array_equal(child, whole):
            assert as_sets(each for each in locus.communities(child) if len(each) > 1) == expected
            splits += 1
    assert splits >= 3


@pytest.mark.parametrize("representation", [Labels, Locus, Permutation])
def test_deaps_own_loop_and_archives_run_unchanged(representation):
    def run():
        random.seed(1)
        toolbox, front = representation(IntraInter("karate")).toolbox(), tools.ParetoFront()
        toolbox.register("select", tools.selNSGA2)
        statistics = tools.Statistics(lambda each: sum(each.fitness.values))
        statistics.register("max", max)
        log = algorithms.eaMuPlusLambda(
            toolbox.population(n=12), toolbox, 12, 12, 0.5, 0.4, 5, statistics, front, False
        )[1]
        assert all(each.fitness.values == toolbox.evaluate(each) for each in front)
        return log.select("max")

    assert run() == run()


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda genes: genes + 34, "genes lie from 0 to 33"),
        (lambda genes: genes * 0 - 1, "gene 0 is -1"),
        (lambda genes: genes[:-1], "shape"),
        (lambda genes: genes + 0.5, "no 32-bit integers"),
        (lambda genes: genes.astype(np.int64) + 2**32, "no 32-bit integers"),
        (lambda genes: "nonsense", "shape"),
        (lambda genes: [[1], [2, 3], 4], "no array"),
    ],
)
def test_an_invalid_genome_is_blamed_on_its_operator(spoil, words):
    def culprit(individual):
        return spoil(individual)

    with pytest.raises(InputError, match=f"'culprit' returned an invalid genome.*{words}"):
        detect("karate", mutate=culprit, mutation=1)
    toolbox = Locus(Modularity("karate")).toolbox()
    toolbox.register("mutate", culprit)
    with pytest.raises(InputError, match=f"'culprit'.*{words}"):
        evolve(Genetic(), toolbox)


def test_a_users_operator_cannot_take_one_of_our_names_or_ask_for_the_unknown():
    with pytest.raises(InputError, match="exists already"):
        operator("mutate", name="swap")(lambda individual: None)
    with pytest.raises(InputError, match="asks for 'graph'"):
        detect("karate", mutate=lambda individual, graph: None)
