"""The built-in representations and their toolboxes."""

import random

import networkx as nx
import numpy as np
import pytest
from deap import algorithms, tools
from hypothesis import given
from support import as_sets, divided, matrix_of

from evocom.framework import InputError
from evocom.problems import IntraInter, Labels, Locus, Modularity, Permutation, Representation
from evocom.problems.constraints import Constraints

every_representation = pytest.mark.parametrize("representation", [Labels, Locus, Permutation])


@given(divided())
def test_locus_genes_decode_to_their_connected_components(case):
    network, genes = case
    expected = nx.connected_components(nx.Graph(list(enumerate(genes.tolist()))))
    assert as_sets(Locus(Modularity(network)).communities(genes)) == as_sets(expected)


@given(divided(signed=False))
def test_locus_encodes_the_connected_components_of_each_community(case):
    network, labels = case
    internal_edges = nx.from_numpy_array(matrix_of(network) * np.equal.outer(labels, labels))
    locus = Locus(Modularity(network))
    assert as_sets(locus.communities(locus.individual(labels))) == as_sets(nx.connected_components(internal_edges))


def test_locus_links_an_isolated_node_to_itself():
    graph = nx.path_graph(3)
    graph.add_node(3)
    assert Locus(Modularity(graph)).toolbox().individual()[3] == 3


@every_representation
def test_deaps_own_algorithms_and_archives_work_with_the_toolbox(representation):
    def run():
        random.seed(1)
        toolbox = representation(IntraInter("karate")).toolbox()
        toolbox.register("select", tools.selNSGA2)
        statistics = tools.Statistics(lambda individual: sum(individual.fitness.values))
        statistics.register("max", max)
        front = tools.ParetoFront()
        population = toolbox.population(n=12)
        _, log = algorithms.eaMuPlusLambda(population, toolbox, 12, 12, 0.5, 0.4, 5, statistics, front, False)
        assert all(individual.fitness.values == toolbox.evaluate(individual) for individual in front)
        return log.select("max")

    assert run() == run()


@every_representation
def test_a_subclass_of_a_builtin_representation_is_not_builtin(representation):
    class Subclass(representation):
        pass

    assert representation.is_builtin
    assert not Subclass.is_builtin
    assert not Representation.is_builtin


def test_a_decoder_that_overrides_a_builtin_one_is_validated():
    class Truncating(Labels):
        def decode(self, genes):
            return genes[:-1]

    with pytest.raises(InputError, match="a label for each of the 34 nodes"):
        Truncating(Modularity("karate")).evaluate([0] * 34)


def test_an_inherited_builtin_decoder_may_still_return_overlapping_communities():
    class Subclass(Permutation):
        pass

    cover = Subclass(IntraInter("karate"), overlapping=True).cover(np.arange(34))
    assert cover.overlapping


@every_representation
def test_a_representation_has_no_constraints_by_default(representation):
    assert representation(Modularity("karate")).constraints is None


def test_under_gives_a_constrained_copy_of_the_same_class():
    class Subclass(Labels):
        pass

    original = Subclass(Modularity("karate"), initialise="alone")
    constraints = Constraints(34, communities=3)
    constrained = original.under(constraints)
    assert type(constrained) is Subclass
    assert constrained.constraints is constraints
    assert len(constrained.communities(constrained.toolbox().individual())) == 3
    assert len(original.communities(original.toolbox().individual())) == 34
