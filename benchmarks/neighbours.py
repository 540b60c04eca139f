"""The time and the recall of the search for neighbours, beside scikit-learn's exact search.

    python benchmarks/neighbours.py exact 25000
    python benchmarks/neighbours.py large 200000

The recall is measured against scikit-learn, on other samples than those by which the search tunes itself.
"""

import argparse
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from sklearn.neighbors import NearestNeighbors, kneighbors_graph
from sklearn.preprocessing import normalize

from evocom.problems import load_network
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


def measure_large(n_samples: int) -> None:
    for make in (clustered, noise):
        points = make(n_samples, 50)
        (found, estimate), duration = timed(partial(approximate_neighbours, points, N_NEIGHBOURS))
        checked = np.random.default_rng(2).choice(n_samples, N_CHECKED_SAMPLES, replace=False)
        search = NearestNeighbors(n_neighbors=N_NEIGHBOURS + 1).fit(points)
        (_, true), exact = timed(partial(search.kneighbors, points[checked]))
        recall = (found[checked, :, None] == true[:, None, 1:]).any(axis=2).mean()
        print(f"{make.__name__}: {duration}; recall {recall:.3f}, by its own estimate {estimate:.3f}")
        print(f"  scikit-learn, for {N_CHECKED_SAMPLES:,} of the samples: {exact}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("search", choices=["exact", "large"])
    parser.add_argument("samples", type=int)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    load_network(noise(100, 30), knn=N_NEIGHBOURS)  # The imports are not part of the measurement.
    {"exact": compare_exact, "large": measure_large}[arguments.search](arguments.samples)
