"""Assigning new samples to the clusters of fitted ones."""

import numpy as np
from scipy.sparse import csr_array

from .problems.transforms.nearest import Points, exact_search, is_dense, squared_norms
from .problems.transforms.sample_space import (
    are_unrelated,
    as_sparse_points,
    dense_if_cheap,
    overflow_divisor,
    unit_rows,
)

# The label of a sample that belongs to no cluster, as in scikit-learn's DBSCAN.
_NO_CLUSTER = -1
_MAX_SQUARED_ROUNDING = 1e-24


def labels_by_affinity(affinities: Points, labels: np.ndarray) -> np.ndarray:
    """Return for each row the label whose columns have the highest positive sum. Of equal ones, the lowest wins."""
    membership = csr_array((np.ones(len(labels)), (np.arange(len(labels)), labels)))
    totals = csr_array(affinities) @ membership
    totals.sort_indices()
    return np.where(totals.max(axis=1).toarray().ravel() > 0, totals.argmax(axis=1).ravel(), _NO_CLUSTER)


def labels_by_neighbours(
    queries: Points, samples: Points, labels: np.ndarray, n_neighbours: int, metric: str
) -> np.ndarray:
    """Return for each query the most common label of its nearest samples. In a tie, the nearest of them decides."""
    queries, samples = _in_one_space(queries, samples, metric)
    if metric == "cosine":
        has_direction = np.flatnonzero(squared_norms(samples))
        if len(has_direction) < len(labels):
            samples = samples[has_direction]
            labels = labels[has_direction]
    if not len(labels):
        return np.full(queries.shape[0], _NO_CLUSTER)

    neighbours = exact_search(samples).nearest(queries, min(n_neighbours, len(labels)))
    candidates = labels[neighbours]
    if metric == "cosine":
        candidates[are_unrelated(queries, samples, neighbours)] = _NO_CLUSTER
    votes = np.column_stack([(candidates == column[:, None]).sum(axis=1) for column in candidates.T])
    votes[candidates == _NO_CLUSTER] = 0
    # Scaling a row to a length of 1 rounds differently for dense and sparse rows.
    tolerance = _MAX_SQUARED_ROUNDING if metric == "cosine" else 0
    is_fitted = squared_norms(queries - samples[neighbours[:, 0]]) <= tolerance
    return np.asarray(candidates[np.arange(len(votes)), np.where(is_fitted, 0, votes.argmax(axis=1))])


def _in_one_space(queries: Points, samples: Points, metric: str) -> tuple[Points, Points]:
    """Prepare both as the samples were for the neighbour graph, and make them both dense or both sparse."""
    if not is_dense(samples):
        samples = dense_if_cheap(as_sparse_points(samples))
    if not is_dense(samples):
        queries = as_sparse_points(queries)
    elif not is_dense(queries):
        queries = queries.toarray()
    queries = queries.astype(float, copy=False)
    if metric == "cosine":
        return unit_rows(queries), unit_rows(samples.astype(float, copy=False))
    divisor = max(overflow_divisor(queries), overflow_divisor(samples))
    return (queries, samples) if divisor == 1 else (queries / divisor, samples / np.float64(divisor))
