"""What follows a search gives the same answers when it has to go through the edges in blocks."""

import networkx as nx
import numpy as np
import pytest

from evocom import detect, score
from evocom.problems import compressed_edges, load_network
from evocom.problems.scores.description import Description
from evocom.problems.scores.description.weights import _values_at_ranks

LABELS = np.arange(64, dtype=np.int32) // 16


@pytest.fixture
def in_blocks(monkeypatch):
    monkeypatch.setattr(compressed_edges, "MIN_LARGE_EDGES", 10)
    monkeypatch.setattr(compressed_edges, "BLOCK_SIZE", 100)


def planted(directed, signed):
    """Four groups, with self-loops and isolated nodes. With signs, some opposite edges cancel out."""
    graph = nx.empty_graph(64, nx.DiGraph if directed else nx.Graph)
    rng = np.random.default_rng(0)
    for source, target in np.ndindex(62, 62):
        inside = source // 16 == target // 16
        if rng.random() < (0.5 if inside else 0.03):
            sign = -1 if signed and rng.random() < 0.2 else 1
            graph.add_edge(source, target, weight=sign * (1.1 + inside + source * target % 7))
    return graph


# The bits were computed by an earlier implementation, which sorted whole lists of edges.
@pytest.mark.parametrize(
    ("directed", "signed", "bits"),
    [(False, False, 465.09755), (False, True, 491.942263), (True, False, 370.078553), (True, True, 358.840507)],
)
@pytest.mark.parametrize("is_large", [False, True])
def test_the_evidence_is_that_of_the_whole_edge_list(directed, signed, bits, is_large, request):
    if is_large:
        request.getfixturevalue("in_blocks")
    description = Description(load_network(planted(directed, signed)))
    assert description.bits_saved(LABELS) == pytest.approx(bits)
    assert 0 < description.least_bits_saved(LABELS) <= bits


def test_the_bound_on_the_evidence_holds_where_the_weights_only_cost_bits():
    graph = nx.planted_partition_graph(4, 16, 0.6, 0.2, seed=0)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, np.random.default_rng(0).random(1000))), "weight")
    description = Description(load_network(graph))
    assert description.least_bits_saved(LABELS) <= description.bits_saved(LABELS)


def test_radix_selection_finds_what_sorting_finds():
    rng = np.random.default_rng(0)
    values = np.concatenate([rng.lognormal(0, 9, 300), 1 + rng.random(300) / 1000, np.zeros(50), np.ones(50)])
    values = rng.permutation(values).astype(np.float32)
    ranks = np.linspace(0, len(values) - 1, 31).astype(int)
    assert (_values_at_ranks(lambda: iter(np.split(values, 7)), ranks) == np.sort(values)[ranks]).all()


def test_profiles_that_are_added_up_in_blocks_are_those_of_networkx(in_blocks):
    graph = planted(directed=False, signed=False)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    solution = score(graph, LABELS)
    profiles = solution.profiler.to_list(range(64), most=2)
    for members, profile in zip(solution.communities[:2], profiles, strict=True):
        assert profile["weight_outside"] == pytest.approx(nx.cut_size(graph, members, weight="weight"))
        assert profile["conductance"] == pytest.approx(nx.conductance(graph, members, weight="weight"))
        strengths = dict(graph.subgraph(members).degree(weight="weight"))
        assert [strengths[hub] for hub in profile["hubs"]] == pytest.approx(sorted(strengths.values())[::-1][:5])


def test_a_large_run_measures_nothing_unasked_and_derives_no_edge_arrays(in_blocks, tmp_path):
    result = detect(planted(directed=False, signed=False), "leiden", seed=1)
    assert not {"bits_saved", "modularity", "objectives"} & set(vars(result.best))
    result.save(tmp_path / "out.csv")
    assert result.best.bits_saved > 0
    assert result.profiles
    assert not {"_all_edges", "adjacency"} & set(vars(result.network))
