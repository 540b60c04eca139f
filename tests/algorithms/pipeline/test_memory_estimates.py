"""A setting that cannot fit in memory is refused, and one that fits is not."""

import sys
import tracemalloc

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from evocom import detect, load_network, score
from evocom.algorithms.pipeline.request import Request
from evocom.algorithms.pipeline.search import Search
from evocom.algorithms.strategies.moead import GuidedMOEAD
from evocom.framework import InputError
from evocom.framework.control import memory

pytestmark = pytest.mark.filterwarnings("ignore::evocom.framework.Notice")


@pytest.fixture
def limit_memory(monkeypatch):
    def limit(n_bytes):
        monkeypatch.setattr(memory, "_ALWAYS_AVAILABLE_BYTES", 0)
        monkeypatch.setattr(memory, "memory_limit", lambda: n_bytes)

    return limit


def prepare(graph, **keywords):
    return Search.prepare(Request.parse(graph, keywords))


def peak_memory(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def one_edge_per_layer(n_layers, n_nodes):
    layers = np.arange(n_layers)
    table = pd.DataFrame({"source": layers % n_nodes, "target": (layers + 1) % n_nodes, "kind": layers})
    return load_network(table, layer="kind", directed=True)


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"population": 10**9, "time_limit": 1}, "population=1000000000"),
        ({"islands": 10**7, "time_limit": 1}, "islands=10000000"),
        ({"algorithm": "leiden", "islands": 10**7}, "with islands=10000000"),
        ({"algorithm": "nicheshift", "niches": 10**5}, "niches=100000"),
        ({"algorithm": "maga", "population": 10**4, "islands": 10**4}, "population=10000 and islands=10000"),
        ({"algorithm": "mocd", "population": 10**5}, "population=100000"),
    ],
)
def test_a_huge_search_is_refused_with_an_estimate(limit_memory, settings, named):
    limit_memory(4 * 10**9)
    with pytest.raises(InputError, match=rf"{named} would need at least [\d.]+ GB"):
        prepare("karate", **settings)


def test_the_genes_count_unless_a_time_limit_may_end_the_first_generation(limit_memory):
    limit_memory(10**6)
    prepare(nx.path_graph(1000), population=1000, time_limit=1)
    with pytest.raises(InputError, match=r"at least 4\.4 MB"):
        prepare(nx.path_graph(1000), population=1000)


@pytest.mark.parametrize(
    "settings", [{"algorithm": "maga", "population": 400}, {"algorithm": "leiden", "islands": 60}], ids=str
)
def test_a_search_is_not_refused_with_as_much_memory_as_it_used(limit_memory, settings):
    detect("karate", settings["algorithm"], generations=0, workers=1)  # Loads the kernels, which must not count.
    search = prepare("karate", generations=0, workers=1, **settings)
    limit_memory(peak_memory(search.start().finish))
    prepare("karate", **settings)


@pytest.mark.parametrize("n_features", [2, 20])
def test_neighbours_are_refused_only_if_they_cannot_fit(limit_memory, n_features):
    samples = np.random.default_rng(0).random((300, n_features))
    load_network(samples, knn=2)
    used = peak_memory(lambda: load_network(samples, knn=299))
    limit_memory(used)
    load_network(samples, knn=299)
    limit_memory(used // 2)
    with pytest.raises(InputError, match="300 samples to 299 neighbours would need"):
        load_network(samples, knn=299)


def test_memory_is_not_quadratic_in_the_layers():
    network = one_edge_per_layer(2000, n_nodes=4)
    halves = [{0, 1}, {2, 3}]
    # Within its own layer, a single directed edge is exactly what the null model expects.
    assert score(network, halves).modularity == pytest.approx(0, abs=1e-12)
    assert peak_memory(lambda: score(network, halves).modularity) < 2000**2


def test_too_many_layers_for_the_nodes_are_refused(limit_memory):
    network = one_edge_per_layer(300, n_nodes=300)
    limit_memory(10**6)
    with pytest.raises(InputError, match=r"300 layers of 300 nodes would need at least 1\.4 MB"):
        detect(network, "leiden")


@pytest.mark.parametrize("neighbours", [1, 4, 5, 30])
def test_guided_neighbourhoods_need_no_table_of_all_pairs(neighbours):
    strategy = GuidedMOEAD(neighbours=neighbours)
    expected = [sorted(range(9), key=lambda other: abs(other - index))[:neighbours] for index in range(9)]
    assert strategy.neighbourhoods(np.zeros((9, 2))).tolist() == expected
    assert peak_memory(lambda: strategy.neighbourhoods(np.zeros((1000, 2)))) < 8 * 1000**2


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces ulimit -v.")
def test_ulimit_counts(monkeypatch):
    monkeypatch.setattr("resource.getrlimit", lambda kind: (10**8, -1))
    with pytest.raises(InputError, match=r"at most 100\.0 MB"):
        prepare("karate", population=10**6)
