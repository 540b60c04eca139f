"""A clusterer for scikit-learn."""

from numbers import Integral
from typing import Any, Self

import numpy as np

try:
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.utils.validation import check_is_fitted, validate_data
except ImportError as error:
    raise ImportError("CommunityClustering needs scikit-learn 1.6 or later: pip install scikit-learn") from error

from .framework.errors import InputError, issue_notices, warn
from .hosting import detect_for_host, seed_of
from .problems import Network, load_network
from .problems.io.options import ReadOptions
from .problems.io.tables.samples import graph_of_samples
from .problems.transforms.neighbour_graph import Wording
from .sklearn_votes import labels_by_affinity, labels_by_neighbours

_AFFINITIES = ("nearest_neighbors", "precomputed")
_WORDING = Wording("n_neighbors", "a StandardScaler before the clusterer", 'metric="cosine"')
_FLOAT_TYPES = (np.float64, np.float32)  # Any other type is converted to the first.
_DEFAULT_NEIGHBOURS = 15
# A cluster with fewer members than neighbours is forced to have edges to others. So with few samples, the default is
# one neighbour for this many samples, but no fewer than it takes to hold a cluster together.
_SAMPLES_PER_NEIGHBOUR = 5
_MIN_DEFAULT_NEIGHBOURS = 3


class CommunityClustering(ClusterMixin, BaseEstimator):
    """Cluster samples by the communities of their neighbour graph, or of a graph that is given.

    Args:
        n_neighbors: The number of nearest neighbours of each sample. By default 15, or a fifth of the samples if that
            is fewer, but at least 3.
        metric: "euclidean", for which the features should be scaled first, or "cosine" for texts and embeddings.
        affinity: "nearest_neighbors", or "precomputed" for a square matrix, dense or sparse, in which larger is closer.
        resolution: None lets the data choose the scale, as `multiscale` does. A number asks for the highest modularity
            at that resolution: above 1 gives smaller clusters.
        n_clusters: The exact number of clusters; by default the data decides.
        stability: Whether to measure how much of each cluster is found again when a fifth of the edges is left out.
        random_state: A seed, or a generator to draw one from. None draws it from NumPy's global generator.

    Attributes:
        labels_: Each sample's cluster, from 0 for the largest.
        levels_: A row of such labels for each level of the hierarchy, coarsest first.
        n_clusters_, modularity_: The number of clusters in `labels_`, and their modularity.
        stability_: With `stability`, each cluster's, from 0 to 1; at 0.5 or less a cluster is fragile. Otherwise None.
        n_neighbors_: The number of neighbours that was used, or None for a precomputed graph.

    >>> from sklearn.datasets import make_blobs
    >>> CommunityClustering(random_state=0).fit(make_blobs(300, random_state=8)[0]).n_clusters_
    3
    """

    def __init__(
        self,
        n_neighbors: int | None = None,
        *,
        metric: str = "euclidean",
        affinity: str = "nearest_neighbors",
        resolution: float | None = None,
        n_clusters: int | None = None,
        stability: bool = False,
        random_state: Any = None,
    ) -> None:
        self.n_neighbors = n_neighbors
        self.metric = metric
        self.affinity = affinity
        self.resolution = resolution
        self.n_clusters = n_clusters
        self.stability = stability
        self.random_state = random_state

    def fit(self, X: Any, y: Any = None) -> Self:
        """Cluster the rows of `X`. `y` is ignored, as in every scikit-learn clusterer."""
        samples = validate_data(self, X, accept_sparse="csr", dtype=_FLOAT_TYPES, ensure_min_samples=2)
        constraints = {} if self.n_clusters is None else {"communities": self.n_clusters}
        if self.affinity not in _AFFINITIES:
            raise InputError(f"affinity must be one of {', '.join(_AFFINITIES)}, not {self.affinity!r}.")
        n_neighbours = None if self.affinity == "precomputed" else self._count_neighbours(samples.shape[0])
        network = self._given_graph(samples) if n_neighbours is None else self._neighbour_graph(samples, n_neighbours)
        seed = seed_of(self.random_state)
        result = detect_for_host(network, self.resolution, seed, stability=self.stability, **constraints)
        self.n_neighbors_ = n_neighbours
        self._samples = None if n_neighbours is None else samples.copy()  # The caller may change X before `predict`.
        self._metric = self.metric
        self.labels_ = result.best.labels
        self.levels_ = np.array([level.labels for level in result.levels or [result.best]])
        self.n_clusters_ = result.best.cover.count
        self.modularity_ = result.best.modularity
        self.stability_ = result.stability
        return self

    def predict(self, X: Any) -> np.ndarray:
        """Give each row of `X` the most common cluster among its nearest fitted samples.

        A row that equals a fitted sample gets that sample's cluster. With a precomputed graph, `X` has a column for
        each fitted sample, and a row gets the cluster to which its values add up the most. A row that is related to no
        fitted sample, such as an empty text with the cosine metric, gets -1.
        """
        check_is_fitted(self, "labels_")
        queries = validate_data(self, X, accept_sparse="csr", dtype=_FLOAT_TYPES, reset=False)
        if self.n_neighbors_ is None:
            return labels_by_affinity(queries, self.labels_)
        return labels_by_neighbours(queries, self._samples, self.labels_, self.n_neighbors_, self._metric)

    def _count_neighbours(self, n_samples: int) -> int:
        count = self.n_neighbors
        if count is None:
            count = min(max(n_samples // _SAMPLES_PER_NEIGHBOUR, _MIN_DEFAULT_NEIGHBOURS), _DEFAULT_NEIGHBOURS)
        if not isinstance(count, Integral) or count < 1:
            raise InputError(f"n_neighbors must be a whole number of 1 or more, not {count!r}.")
        return min(int(count), n_samples - 1)

    def _neighbour_graph(self, samples: Any, n_neighbours: int) -> Network:
        network = graph_of_samples(samples, ReadOptions(knn=n_neighbours, metric=self.metric), _WORDING).build()
        issue_notices(network.notices)
        return network

    def _given_graph(self, matrix: Any) -> Network:
        if matrix.shape[0] != matrix.shape[1]:
            raise InputError(f"A precomputed graph is a square matrix, but this one has the shape {matrix.shape}.")
        if self.metric != "euclidean":
            warn("metric is not used: the graph is precomputed.", "unused-option")
        matrix = matrix.astype(float, copy=False)
        return load_network((matrix + matrix.T) / 2, format="adjacency", directed=False, loops=False)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = self.affinity == "precomputed"
        return tags
