"""A clusterer for scikit-learn."""

from numbers import Integral
from typing import Any, Self

import numpy as np

try:
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.utils.validation import validate_data
except ImportError as error:
    raise ImportError("CommunityClustering needs scikit-learn 1.6 or later: pip install scikit-learn") from error

from .framework import InputError
from .hosting import detect_for_host, seed_of
from .problems import Network, load_network

_AFFINITIES = ("nearest_neighbors", "precomputed")


class CommunityClustering(ClusterMixin, BaseEstimator):
    """Cluster samples by the communities of their neighbour graph, or of a graph that is given.

    Args:
        n_neighbors: The number of nearest neighbours of each sample, by Euclidean distance. Scale the features first.
        affinity: "nearest_neighbors", or "precomputed" for a square matrix, dense or sparse, in which larger is closer.
        resolution: None lets the data choose the scale, as `multiscale` does. A number asks for the highest modularity
            at that resolution: above 1 gives smaller clusters.
        n_clusters: The exact number of clusters; by default the data decides.
        random_state: A seed, or a generator to draw one from. None draws it from NumPy's global generator.

    Attributes:
        labels_: Each sample's cluster, from 0 for the largest.
        levels_: A row of such labels for each level of the hierarchy, coarsest first.
        n_clusters_, modularity_: The number of clusters in `labels_`, and their modularity.

    >>> from sklearn.datasets import make_blobs
    >>> CommunityClustering(random_state=0).fit(make_blobs(300, random_state=8)[0]).n_clusters_
    3
    """

    def __init__(
        self,
        n_neighbors: int = 15,
        *,
        affinity: str = "nearest_neighbors",
        resolution: float | None = None,
        n_clusters: int | None = None,
        random_state: Any = None,
    ) -> None:
        self.n_neighbors = n_neighbors
        self.affinity = affinity
        self.resolution = resolution
        self.n_clusters = n_clusters
        self.random_state = random_state

    def fit(self, X: Any, y: Any = None) -> Self:
        """Cluster the rows of `X`. `y` is ignored, as in every scikit-learn clusterer."""
        samples = validate_data(self, X, accept_sparse="csr", dtype=np.float64, ensure_min_samples=2)
        constraints = {} if self.n_clusters is None else {"communities": self.n_clusters}
        result = detect_for_host(self._graph(samples), self.resolution, seed_of(self.random_state), **constraints)
        self.labels_ = result.best.labels
        self.levels_ = np.array([level.labels for level in result.levels or [result.best]])
        self.n_clusters_ = result.best.cover.count
        self.modularity_ = result.best.modularity
        return self

    def _graph(self, samples: Any) -> Network:
        if self.affinity not in _AFFINITIES:
            raise InputError(f"affinity must be one of {', '.join(_AFFINITIES)}, not {self.affinity!r}.")
        if self.affinity == "nearest_neighbors":
            if not isinstance(self.n_neighbors, Integral) or self.n_neighbors < 1:
                raise InputError(f"n_neighbors must be a whole number of 1 or more, not {self.n_neighbors!r}.")
            return load_network(samples, knn=min(int(self.n_neighbors), samples.shape[0] - 1))
        if samples.shape[0] != samples.shape[1]:
            raise InputError(f"A precomputed graph is a square matrix, but this one has the shape {samples.shape}.")
        return load_network((samples + samples.T) / 2, format="adjacency", directed=False, loops=False)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = self.affinity == "precomputed"
        return tags
