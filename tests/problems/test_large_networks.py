"""A large network is stored and searched in other ways than a small one. These tests lower the thresholds."""

import warnings

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import evocom
from evocom.framework import InputError
from evocom.problems import compressed_edges, load_network
from evocom.problems.edge_list import EdgeList
from evocom.problems.io.objects.sparse import Borrowed


@pytest.fixture
def make_large(monkeypatch):
    def lower_thresholds():
        monkeypatch.setattr(compressed_edges, "MIN_LARGE_EDGES", 10)
        monkeypatch.setattr(compressed_edges, "BLOCK_SIZE", 64)

    return lower_thresholds


def describe(network):
    edges = list(zip(network.sources.tolist(), network.targets.tolist(), network.weights.tolist()))
    notices = [str(notice) for notice in network.notices]
    return edges, network.kind, notices, network.reading, network.first_edges, network.fingerprint()


def random_rows(seed, mirrored=False, n_rows=600):
    rng = np.random.default_rng(seed)
    sources, targets = rng.integers(40, size=(2, n_rows))
    weights = rng.choice([-1, 0, 0.5, 1, 1, 3], n_rows)
    if mirrored:
        return np.append(sources, targets), np.append(targets, sources), np.tile(weights, 2)
    return sources, targets, weights


@pytest.mark.parametrize("directed", [False, True])
def test_blocks_of_rows_add_up_as_a_dictionary_does(make_large, directed):
    make_large()
    sources, targets, weights = random_rows(1)
    weights[-1] = 0.1  # The only weight that needs 64 bits comes late.
    totals = {}
    for source, target, weight in zip(sources.tolist(), targets.tolist(), weights.tolist()):
        pair = (source, target) if directed else (min(source, target), max(source, target))
        totals[pair] = totals.get(pair, 0) + weight
    network = EdgeList(range(40), sources, targets, weights, directed).build("add")
    assert describe(network)[0] == [(*pair, weight) for pair, weight in sorted(totals.items()) if weight]


@pytest.mark.parametrize("last_weight", [1, 255, 256, -1, 2**24 + 1])
def test_a_late_weight_that_needs_a_larger_type_keeps_its_value(make_large, last_weight):
    make_large()
    weights = [1] * 100 + [200] * 100 + [last_weight]
    path = [(node, node + 1, weight) for node, weight in enumerate(weights)]
    assert load_network(path).weights.tolist() == weights


@pytest.mark.parametrize("repeats", [None, "add", "once"])
@pytest.mark.parametrize("mirrored", [False, True, "all but the last pair"])
@pytest.mark.parametrize("weighted", [False, True])
def test_one_rule_for_repeats_holds_over_all_blocks(make_large, repeats, mirrored, weighted):
    sources, targets, weights = random_rows(2, bool(mirrored))
    if mirrored == "all but the last pair":
        sources, targets, weights = np.append(sources, 38), np.append(targets, 39), np.append(weights, 1)

    def build():
        return describe(EdgeList(range(40), sources, targets, weights if weighted else None).build(repeats))

    expected = build()
    make_large()
    assert build() == expected


def unsorted(matrix):
    """The same matrix with each row reversed, each entry in two halves, and a stored zero."""
    matrix = sparse.csr_array(matrix)
    rows = [slice(start, end) for start, end in zip(matrix.indptr, matrix.indptr[1:])]
    indices = np.concatenate([[*matrix.indices[row][::-1], *matrix.indices[row], 0] for row in rows])
    data = np.concatenate([[*matrix.data[row][::-1] / 2, *matrix.data[row] / 2, 0] for row in rows])
    return sparse.csr_array((data, indices, 2 * matrix.indptr + np.arange(len(matrix.indptr))), matrix.shape)


def random_matrix(symmetric=True, diagonal=False):
    rng = np.random.default_rng(3)
    dense = rng.random((30, 30)) * (rng.random((30, 30)) < 0.2)
    np.fill_diagonal(dense, diagonal)
    return dense + dense.T if symmetric else dense


MATRICES = {
    "float64": lambda: sparse.csr_array(random_matrix()),
    "float32": lambda: sparse.csr_matrix(random_matrix(), dtype=np.float32),
    "boolean": lambda: sparse.csr_array(random_matrix() > 0),
    "integers": lambda: sparse.csr_array((random_matrix() * 2**40).astype(np.int64)),
    "directed": lambda: sparse.csr_array(random_matrix(symmetric=False)),
    "directed columns": lambda: sparse.csc_array(random_matrix(symmetric=False, diagonal=True)),
    "one weight differs": lambda: sparse.csr_array(random_matrix() * (1 + (np.arange(30) == 29))),
    "nearly symmetric": lambda: sparse.csr_array(random_matrix() * (1 + 1e-14 * np.tri(30))),
    "diagonal": lambda: sparse.coo_array(random_matrix(diagonal=True)),
    "only a diagonal": lambda: sparse.eye_array(30, format="csr"),
    "unsorted": lambda: unsorted(random_matrix()),
    "signed": lambda: sparse.csr_array(random_matrix() * np.outer(*[np.arange(30) % 3 - 1] * 2)),
    "layers": lambda: [sparse.csr_array(random_matrix()), sparse.csr_array(random_matrix(diagonal=True))],
}
OPTIONS = [{}, {"directed": True}, {"directed": False}, {"loops": False}, {"unweighted": True}, {"repeats": "once"}]


@pytest.mark.parametrize("name", MATRICES)
@pytest.mark.filterwarnings("ignore")
def test_a_large_matrix_is_read_as_a_small_one(make_large, name):
    expected = [describe(load_network(MATRICES[name](), **options)) for options in OPTIONS]
    make_large()
    assert [describe(load_network(MATRICES[name](), **options)) for options in OPTIONS] == expected


def test_a_matrix_is_not_changed_and_may_change_later(make_large):
    make_large()
    for matrix in (MATRICES["float64"](), MATRICES["unsorted"]()):
        before = matrix.indices.copy()
        network = load_network(matrix)
        assert (matrix.indices == before).all()
        matrix.data[:] = 7
        matrix.indices[:] = 0
        upper = np.triu(random_matrix())
        assert network.weights.tolist() == pytest.approx(upper[upper != 0].tolist())


def test_a_borrowed_matrix_is_not_copied(make_large):
    make_large()
    matrix = MATRICES["float32"]()
    edges = load_network(Borrowed(matrix)).edges
    assert np.shares_memory(edges.weights, matrix.data)
    assert np.shares_memory(edges.indices, matrix.indices)


def test_bad_values_and_indices_in_a_large_matrix_are_refused(make_large):
    make_large()
    matrix = MATRICES["float64"]()
    matrix.data[5] = np.nan
    with pytest.raises(InputError, match="has the weight nan"):
        load_network(matrix)
    matrix.indices[5] = 30
    with pytest.raises(InputError, match="damaged"):
        load_network(matrix)


@pytest.mark.parametrize("name", ["float64", "float32", "boolean", "directed columns", "diagonal"])
@pytest.mark.parametrize("scale", [1, 1e-30])
def test_the_modularity_of_stored_weights_is_that_of_networkx(make_large, name, scale):
    make_large()
    matrix = MATRICES[name]() if scale == 1 else MATRICES[name]() * scale
    kind = nx.DiGraph if "directed" in name else nx.Graph
    graph = nx.from_scipy_sparse_array(matrix.astype(float), create_using=kind)
    communities = [set(range(start, 30, 3)) for start in range(3)]
    with warnings.catch_warnings(action="ignore"):
        assert evocom.score(matrix, communities).modularity == pytest.approx(
            nx.community.modularity(graph, communities)
        )


@pytest.mark.parametrize("settings", [{}, {"max_size": 6}, {"problem": "cpm", "resolution": 300}])
def test_a_search_on_stored_weights_finds_the_same_optimum(make_large, settings):
    matrix = 1000 * sparse.csr_array(nx.to_numpy_array(nx.ring_of_cliques(4, 6)) * (1 + random_matrix()[:24, :24]))
    expected = evocom.detect(matrix, seed=1, **settings).best
    make_large()
    found = evocom.detect(matrix, seed=1, **settings).best
    assert sorted(map(sorted, found.communities)) == [list(range(start, start + 6)) for start in range(0, 24, 6)]
    assert found.objectives == pytest.approx(expected.objectives)


def test_weights_of_one_byte_are_measured_as_floats_are(make_large):
    edges = [(u, v, 250 - (u * v) % 200) for u, v in nx.ring_of_cliques(4, 6).edges]

    def measures():
        result = evocom.detect(edges, "leiden", seed=1, improve="anneal")
        shares = [profile["conductance"] for profile in result.profiles]
        return [result.best.modularity, result.best.bits_saved, *shares]

    expected = measures()
    make_large()
    assert load_network(edges).edges.weights.dtype == np.uint8
    assert measures() == pytest.approx(expected)


def test_the_first_communities_alone_have_the_conductance_that_networkx_gives(make_large):
    make_large()
    graph = nx.from_numpy_array(random_matrix(diagonal=True))
    solution = evocom.score(graph, [set(range(start, 30, 6)) for start in range(6)])
    first, second = solution.profiler.to_list(range(30), most=2)
    assert first["conductance"] == pytest.approx(nx.conductance(graph, solution.communities[0], weight="weight"))
    assert second["weight_inside"] == pytest.approx(graph.subgraph(solution.communities[1]).size("weight"))
