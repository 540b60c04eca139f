"""The time and the recall of the search for neighbours, beside scikit-learn's exact search.

    python benchmarks/neighbours.py exact 25000
    python benchmarks/neighbours.py large 1000000

`large` goes from 50 features to labels with `leiden`, and needs the extra `neighbours` and over 50,000 samples.
Its recall is measured against scikit-learn, on other samples than those by which the search tunes itself.
"""

import argparse
import resource
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy.sparse import csr_array
from sklearn.neighbors import NearestNeighbors, kneighbors_graph
from sklearn.preprocessing import normalize

from evocom import detect
from evocom.problems import load_network
from evocom.problems.transforms import approximate_nearest
from evocom.problems.transforms.approximate_nearest import approximate_neighbours

N_NEIGHBOURS = 15
N_CHECKED_SAMPLES = 2000


def clustered(n_samples: int, n_features: int) -> np.ndarray:
    """Return 30 Gaussian clusters of unequal sizes."""
    rng = np.random.default_rng(1)
    clusters = rng.choice(30, n_samples, p=rng.dirichlet(np.full(30, 2)))
    return np.asarray(2 * rng.normal(size=(30, n_features))[clusters] + rng.normal(size=(n_samples, n_features)))


def noise(n_samples: int, n_features: int) -> np.ndarray:
    """Return one Gaussian. Its intrinsic dimension is the number of features, which is the hardest case."""
    return np.random.default_rng(1).normal(size=(n_samples, n_features))


def touching(n_samples: int, n_features: int) -> np.ndarray:
    """Return 10 Gaussian clusters. With 50 features, their centres are about six standard deviations apart."""
    rng = np.random.default_rng(1)
    centres = 0.6 * rng.normal(size=(10, n_features))
    return np.asarray(centres[rng.integers(10, size=n_samples)] + rng.normal(size=(n_samples, n_features)))


def decaying(n_samples: int, n_features: int) -> np.ndarray:
    """Return clusters in which the variance of feature i falls as 1 / i, much as among principal components."""
    return np.asarray(clustered(n_samples, n_features) / np.sqrt(np.arange(1, n_features + 1)))


LARGE_DATA = {make.__name__: make for make in (touching, clustered, decaying, noise)}


def texts(n_samples: int, n_features: int) -> Any:
    """Return sparse rows of length 1, with 40 words each. Rare words are more numerous than common ones."""
    rng = np.random.default_rng(1)
    rows = np.repeat(np.arange(n_samples), 40)
    words = (n_features * rng.random(len(rows)) ** 3).astype(int)
    return normalize(csr_array((rng.random(len(rows)), (rows, words)), shape=(n_samples, n_features)))


def timed(function: Callable[[], Any]) -> tuple[Any, str]:
    cpu, wall = time.process_time(), time.perf_counter()
    result = function()
    return result, f"{time.process_time() - cpu:.1f} s of CPU, {time.perf_counter() - wall:.1f} s"


def compare_exact(n_samples: int) -> None:
    for make, n_features in ((clustered, 5), (clustered, 30), (noise, 30), (clustered, 300), (texts, 20_000)):
        points = make(n_samples, n_features)
        _, ours = timed(partial(load_network, points, knn=N_NEIGHBOURS))
        _, theirs = timed(partial(kneighbors_graph, points, N_NEIGHBOURS))
        print(f"{make.__name__}, {n_features} features: evocom {ours}; scikit-learn {theirs}", flush=True)


def measure_large(n_samples: int, kinds: list[str]) -> None:
    """Each kind of data gets a new process, so that it has a peak memory of its own."""
    for kind in kinds:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            print(pool.submit(samples_to_labels, kind, n_samples).result(), flush=True)


def samples_to_labels(kind: str, n_samples: int) -> str:
    warnings.simplefilter("ignore")
    detect(noise(30_000, 2), "leiden", knn=N_NEIGHBOURS)  # Compiling is not part of the measurement.
    points = LARGE_DATA[kind](n_samples, 50).astype(np.float32)
    checked = np.random.default_rng(2).choice(n_samples, N_CHECKED_SAMPLES, replace=False)
    searches = []

    def search_and_record(points: np.ndarray, n_neighbours: int) -> Any:
        """The graph does not show which of two samples found the other, so the recall is taken from the search."""
        (found, estimate), duration = timed(partial(approximate_neighbours, points, n_neighbours))
        searches.append((found[checked], estimate, duration))
        return found, estimate

    with patch.object(approximate_nearest, "approximate_neighbours", search_and_record):
        labels, total = timed(lambda: detect(points, "leiden", knn=N_NEIGHBOURS, seed=0).best.labels)
    peak_gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)

    [(found, estimate, duration)] = searches
    true = NearestNeighbors(n_neighbors=N_NEIGHBOURS + 1).fit(points).kneighbors(points[checked])[1]
    recall = (found[:, :, None] == true[:, None, 1:]).any(axis=2).mean()
    return (
        f"{kind}: to {labels.max() + 1} clusters in {total}; peak {peak_gigabytes:.2f} GB with the input\n"
        f"  neighbours in {duration}; recall {recall:.3f}, by its own estimate {estimate:.3f}"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("search", choices=["exact", "large"])
    parser.add_argument("samples", type=int)
    parser.add_argument("--data", nargs="+", choices=LARGE_DATA, default=["touching", "clustered", "decaying"])
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    if arguments.search == "large":
        measure_large(arguments.samples, arguments.data)
    else:
        load_network(noise(100, 30), knn=N_NEIGHBOURS)  # The imports are not part of the measurement.
        compare_exact(arguments.samples)
