"""`multiscale` searches a large network as a network of blocks. These tests lower the size from which it does."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from sklearn.metrics import adjusted_mutual_info_score
from sklearn.neighbors import kneighbors_graph

import evocom
from evocom.algorithms import resume
from evocom.algorithms.pipeline import plan
from evocom.problems.local_search.blocks import contract_network

GROUPS = np.repeat(np.arange(16), 250)
QUICK = {"population": 16, "generations": 1, "seed": 1}


@pytest.fixture(autouse=True)
def contract_small_networks(monkeypatch):
    monkeypatch.setattr(plan, "_MAX_EDGES_UNCONTRACTED", 1000)


@pytest.fixture(scope="module")
def nearest():
    """The directed neighbour graph of four clumps, each of which has four touching groups."""
    square = np.array([[0, 0], [0, 1], [1, 0], [1, 1]])
    centres = (14 * square[:, None] + 5.5 * square).reshape(-1, 2)
    return kneighbors_graph(centres[GROUPS] + np.random.default_rng(1).normal(size=(len(GROUPS), 2)), 8)


KINDS = {
    "undirected": lambda matrix: evocom.load_network(matrix + matrix.T),
    "directed": evocom.load_network,
    "self-loops": lambda matrix: evocom.load_network(matrix @ matrix.T, loops=True),
    "bipartite": lambda matrix: evocom.load_network(matrix[:, :-1]),
    "layers": lambda matrix: evocom.load_network([matrix + matrix.T, 3 * matrix.minimum(matrix.T)]),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_partition_of_the_blocks_has_the_modularity_of_their_nodes(nearest, kind):
    network = KINDS[kind](nearest)
    contracted, blocks = contract_network(network, np.random.default_rng(1))
    labels = np.arange(len(contracted)) * 5 // len(contracted)
    assert len(contracted) < len(network) / 4
    expected = evocom.score(network, labels[blocks]).modularity
    assert evocom.score(contracted, labels).modularity == pytest.approx(expected)


def test_a_network_without_local_structure_is_not_contracted():
    assert contract_network(evocom.load_network(nx.gnm_random_graph(500, 20_000, 1)), np.random.default_rng(1)) is None


def test_the_result_is_about_the_nodes_and_its_levels_nest(nearest):
    matrix = nearest + nearest.T
    genome_lengths = set()
    result = evocom.detect(
        matrix, "multiscale", callbacks=[lambda run: genome_lengths.add(len(run.state["population"][0]))], **QUICK
    )
    assert max(genome_lengths) < len(GROUPS) / 4
    assert max(adjusted_mutual_info_score(GROUPS, level.labels) for level in result.levels) > 0.95
    assert result.best in result.levels
    for coarse, fine in pairwise(result.levels):
        assert len(set(zip(coarse.labels, fine.labels))) == len(fine.communities)
    graph = nx.from_scipy_sparse_array(matrix)
    for solution in (result.best, result.front[0]):
        assert solution.modularity == pytest.approx(nx.community.modularity(graph, solution.communities))
    assert len(result.confidence) == len(GROUPS)


def test_a_contracted_search_resumes_on_another_back_end(nearest, tmp_path):
    whole = evocom.detect(nearest, "multiscale", backend="threads", workers=2, **QUICK)
    evocom.detect(nearest, "multiscale", checkpoint=tmp_path / "run.ckpt", **QUICK | {"generations": 0})
    resumed = resume(tmp_path / "run.ckpt", nearest, generations=1, backend="serial")
    assert [level.labels.tolist() for level in resumed.levels] == [level.labels.tolist() for level in whole.levels]


@pytest.mark.parametrize("settings", [{"contract": False}, {"max_size": 2000}, {"initial": GROUPS}])
def test_what_needs_single_nodes_is_searched_whole(nearest, settings):
    lengths = set()
    callbacks = [lambda run: lengths.add(len(run.state["population"][0]))]
    evocom.detect(nearest, "multiscale", population=3, generations=0, seed=1, callbacks=callbacks, **settings)
    assert lengths == {len(GROUPS)}


def test_a_single_block_can_be_a_whole_community():
    result = evocom.detect(nx.planted_partition_graph(150, 12, 0.9, 0.001, seed=1), "multiscale", **QUICK)
    assert result.best.cover.count == 150
