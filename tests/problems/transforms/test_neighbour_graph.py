"""The search for neighbours: exact and approximate, dense and sparse, by both metrics."""

import tracemalloc
import warnings

import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist
from sklearn.feature_extraction.text import TfidfTransformer
from sklearn.neighbors import kneighbors_graph
from sklearn.preprocessing import normalize
from support import matrix_of
from threadpoolctl import threadpool_limits

from evocom.algorithms import detect, resume
from evocom.framework import InputError, Notice
from evocom.framework.control.progress import listening
from evocom.problems import load_network
from evocom.problems.transforms import approximate_nearest, nearest, neighbour_graph, shortlist

pytestmark = pytest.mark.filterwarnings("ignore::evocom.framework.Notice")


def normal(*shape):
    return np.random.default_rng(1).normal(size=shape)


def word_counts(lengths):
    rng = np.random.default_rng(1)
    frequencies = 1 / np.arange(1, 3001)
    return sparse.csr_array(rng.multinomial(lengths, frequencies / frequencies.sum()))


def expected_matrix(points, count, metric="euclidean"):
    directed = kneighbors_graph(points, count, metric=metric).toarray()
    return np.maximum(directed, directed.T)


def notices_of(source, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        load_network(source, **options)
    return {warning.message.code: str(warning.message) for warning in caught}


def share_of_true_neighbours(points, neighbours):
    distances = cdist(points, points)
    np.fill_diagonal(distances, np.inf)
    radii = np.sort(distances, axis=1)[:, neighbours.shape[1] - 1, None]
    assert (np.diff(np.sort(neighbours, axis=1)) > 0).all()
    return (np.take_along_axis(distances, neighbours, axis=1) <= radii * (1 + 1e-9)).mean()


AWKWARD_POINTS = {
    "noise": lambda: normal(3200, 20),
    "ties": lambda: (normal(1500, 20) > 0).astype(float),
    "duplicates": lambda: np.repeat(normal(3, 20), 500, axis=0),
    "one far cluster": lambda: normal(1500, 20) + 1e4 * (np.arange(1500) % 5 == 1)[:, None],
    "tiny": lambda: normal(1500, 20) * 1e-25,
    "huge": lambda: normal(1500, 20) * 1e25,
    "outlier": lambda: np.vstack([normal(1500, 20), np.full(20, 1e6)]),
}


@pytest.mark.parametrize("kind", AWKWARD_POINTS)
def test_the_exact_search_finds_every_neighbour(kind):
    points = AWKWARD_POINTS[kind]()
    assert share_of_true_neighbours(points, nearest.exact_neighbours(points, 7)) == 1


def test_many_copies_of_a_near_point_do_not_fill_the_memory():
    found = shortlist.Shortlist(256, 3, np.float32)
    queries = np.arange(256)
    found.offer(queries, 0, np.ones((256, 1024), np.float32))
    tracemalloc.start()
    for tile in range(1, 60):
        found.offer(queries, 1024 * tile, np.zeros((256, 1024), np.float32))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 59 * 256 * 1024 * 8
    found.merge()
    assert (found.neighbours() == [1024, 1025, 1026]).all()


def test_there_may_be_more_neighbours_than_a_tile_has_points():
    points = normal(1200, 20)
    assert share_of_true_neighbours(points, nearest.exact_neighbours(points, 1100)) == 1


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
@pytest.mark.parametrize("standardise", [False, True])
@pytest.mark.parametrize("form", [sparse.csr_array.toarray, sparse.csc_matrix, sparse.coo_array])
def test_dense_and_sparse_samples_give_the_graph_of_scikit_learn(metric, standardise, form):
    points = normal(150, 60)
    points[np.abs(points) < 1.1] = 0
    network = load_network(form(sparse.csr_array(points)), knn=5, metric=metric, standardise=standardise)
    scaled = points / points.std(axis=0) if standardise else points
    assert (matrix_of(network) == expected_matrix(scaled, 5, metric)).all()


def test_sparse_samples_are_not_made_dense_or_changed():
    points = sparse.random(400, 50_000, density=0.001, format="csr", rng=np.random.default_rng(1))
    before = points.copy()
    tracemalloc.start()
    load_network(points, knn=5, metric="cosine", standardise=True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 400 * 50_000 * 8 / 4
    assert (points != before).nnz == 0


def test_a_missing_value_in_sparse_samples_is_refused_with_its_row():
    with pytest.raises(InputError, match="Row 2 "):
        load_network(sparse.csr_array([[1, 2], [0, 0], [np.nan, 1]]), knn=1)


def test_by_cosine_samples_without_a_common_feature_are_not_joined():
    points = [[0, 0, 0], [1, 1, 0], [2e-200, 1e-200, 0], [0, 0, 4]]
    assert np.argwhere(matrix_of(load_network(points, knn=3, metric="cosine"))).tolist() == [[1, 2], [2, 1]]
    assert notices_of(points, knn=3, metric="cosine")["no-neighbours"].startswith("2 sample(s)")
    assert len(load_network(np.zeros((3, 2)), knn=1, metric="cosine").weights) == 0


def test_texts_are_not_told_to_standardise_and_raw_counts_are_told_to_use_cosine():
    counts = word_counts(np.geomspace(10, 1000, 200).astype(int))
    assert notices_of(TfidfTransformer().fit_transform(counts), knn=5) == {}
    assert 'use metric="cosine"' in notices_of(counts, knn=5)["unequal-rows"]
    assert notices_of(counts, knn=5, metric="cosine") == {}


def test_the_command_takes_a_metric_and_a_checkpoint_keeps_it(cli):
    np.savetxt("samples.txt", normal(60, 4))
    options = ["samples.txt", "--knn", 4, "--metric", "cosine"]
    assert not cli("run", *options, "--generations", 1, "--checkpoint", "c").status
    assert (matrix_of(resume("c", generations=2).network) == expected_matrix(normal(60, 4), 4, "cosine")).all()
    assert "cosine" in cli("info", *options).out
    assert "--metric is not used" in cli("info", "karate", "--metric", "cosine").err


@pytest.mark.parametrize("kind", ["noise", "ties", "duplicates", "tiny", "huge", "outlier"])
def test_the_approximate_search_reaches_its_recall(kind):
    points = AWKWARD_POINTS[kind]()
    neighbours, estimate = approximate_nearest.approximate_neighbours(points, 7)
    recall = share_of_true_neighbours(points, neighbours)
    assert recall >= 0.95
    assert estimate == pytest.approx(recall, abs=0.01)


@pytest.fixture
def large(monkeypatch, tmp_path):
    """A file of samples that counts as large."""
    monkeypatch.setattr(neighbour_graph, "_MAX_EXACT_SAMPLES", 1000)
    monkeypatch.setattr(approximate_nearest, "_QUERIES_PER_BLOCK", 400)
    np.save(tmp_path / "samples.npy", normal(1500, 12))
    return tmp_path / "samples.npy"


def test_the_approximate_graph_is_announced_and_the_same_on_any_number_of_threads(large, monkeypatch):
    assert list(notices_of(large, knn=5)) == ["approximate-neighbours"]
    fingerprints = set()
    for n_threads in (1, 3):
        monkeypatch.setattr(nearest, "usable_cores", lambda count=n_threads: count)
        with threadpool_limits(n_threads):
            fingerprints.add(load_network(large, knn=5).fingerprint())
    assert len(fingerprints) == 1


@pytest.mark.parametrize("n_features", [3, 20])
def test_the_search_reports_its_progress(large, n_features):
    shares = []
    with listening(lambda stage, share: shares.append(share) if stage == "finding neighbours" and share else None):
        load_network(normal(1500, n_features), knn=5)
    assert len(shares) > 2 and shares == sorted(shares) and shares[-1] == 1


@pytest.mark.parametrize("options", [{}, {"standardise": True}, {"metric": "cosine"}])
def test_many_samples_of_32_bits_are_neither_converted_nor_changed(large, monkeypatch, options):
    searched = []
    monkeypatch.setattr(approximate_nearest, "approximate_neighbours", lambda points, _: searched.append(points))
    points = normal(1500, 20).astype(np.float32)
    network = load_network(points, knn=5, **options)
    assert searched[0].dtype == np.float32
    assert (points == normal(1500, 20).astype(np.float32)).all()
    scaled = points / points.std(axis=0, dtype=float) if "standardise" in options else points.astype(float)
    assert (matrix_of(network) == expected_matrix(scaled, 5, options.get("metric", "euclidean"))).all()


def test_few_samples_of_32_bits_are_scaled_in_64_bits():
    """In 32 bits, the rows of length 1 would be too coarse to tell these directions apart."""
    points = (1e7 + 10 * normal(100, 5)).astype(np.float32)
    directions = normalize(points.astype(float))
    assert (matrix_of(load_network(points, knn=3, metric="cosine")) == expected_matrix(directions, 3)).all()


def test_without_faiss_the_search_is_exact_and_resumes_after_it_is_installed(large, monkeypatch, tmp_path):
    with monkeypatch.context() as patch:
        patch.setattr(approximate_nearest, "is_available", lambda: False)
        with pytest.warns(Notice, match=r"about \d+ seconds.*\[neighbours\]"):
            exact = detect(large, "leiden", knn=5, checkpoint=tmp_path / "exact").network
    assert (matrix_of(exact) == expected_matrix(np.load(large), 5)).all()
    approximate = detect(large, "leiden", knn=5, checkpoint=tmp_path / "approximate").network
    assert approximate.fingerprint() != exact.fingerprint()
    assert resume(tmp_path / "exact").network.fingerprint() == exact.fingerprint()
    assert resume(tmp_path / "approximate").network.fingerprint() == approximate.fingerprint()


def test_data_that_32_bits_cannot_resolve_is_searched_exactly(large):
    points = normal(1500, 12) + 1e5 * (np.arange(1500) % 2)[:, None]
    assert "would miss too many" in notices_of(points, knn=5)["slow-neighbours"]
    assert (matrix_of(load_network(points, knn=5)) == expected_matrix(points, 5)).all()
