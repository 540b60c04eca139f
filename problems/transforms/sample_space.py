"""Preparing samples so that the Euclidean distance between them is the distance that the user asked for."""

import numpy as np

from .nearest import Points, is_dense, squared_norms

# Larger values are scaled down, because their squares could overflow a float.
_MAX_MAGNITUDE = 1e150
# Sparse samples with at most this many features, or this share of stored entries, take little more memory as a dense
# array, and are searched much faster.
_MAX_FEATURES_MADE_DENSE = 16
_MIN_DENSITY_MADE_DENSE = 1 / 3


def as_sparse_points(matrix: Points) -> Points:
    """Return a copy of a sparse matrix as floats in CSR form, with no repeated entries and no stored zeros."""
    from scipy.sparse import csr_array

    points = csr_array(matrix).astype(float)
    points.sum_duplicates()
    points.eliminate_zeros()
    return points


def dense_if_cheap(points: Points) -> Points:
    n_samples, n_features = points.shape
    if is_dense(points):
        return points
    is_cheap = n_features <= _MAX_FEATURES_MADE_DENSE or points.nnz >= _MIN_DENSITY_MADE_DENSE * n_samples * n_features
    return points.toarray() if is_cheap else points


def overflow_divisor(points: Points) -> float:
    """Return what the values must be divided by, so that their squares are finite. Normally that is 1."""
    magnitude = float(max(points.max(), -points.min()))
    return magnitude if magnitude > _MAX_MAGNITUDE else 1.0


def standard_deviations(points: Points) -> np.ndarray:
    if is_dense(points):
        return np.asarray(points.std(axis=0, dtype=float))
    n_samples, n_features = points.shape
    means = np.bincount(points.indices, points.data, n_features) / n_samples
    n_zeros = n_samples - np.bincount(points.indices, minlength=n_features)
    squares = np.bincount(points.indices, (points.data - means[points.indices]) ** 2, n_features) + n_zeros * means**2
    return np.asarray(np.sqrt(squares / n_samples))


def standardised(points: Points) -> Points:
    """Scale each feature that varies to a standard deviation of 1. No mean is subtracted, so zeros stay zeros."""
    deviations = standard_deviations(points)
    if is_dense(points):
        deviations = deviations.astype(points.dtype)
        return points / np.where(deviations > 0, deviations, 1)
    # Rounding can give a constant feature a tiny deviation, and uncentred values must not be divided by that.
    varies = (points.max(axis=0) - points.min(axis=0)).toarray().ravel() > 0
    return _with_values(points, points.data / np.where(varies & (deviations > 0), deviations, 1)[points.indices])


def unit_rows(points: Points) -> Points:
    """Scale each row to a length of 1, so that distances are in the order of the angles. A row of zeros stays."""
    largest = abs(points).max(axis=1)
    # Dividing by the largest value first keeps the squares from overflowing or vanishing.
    points = _divide_rows(points, largest if is_dense(points) else largest.toarray().ravel())
    return _divide_rows(points, np.sqrt(squared_norms(points)), may_overwrite=True)


def _divide_rows(points: Points, divisors: np.ndarray, may_overwrite: bool = False) -> Points:
    divisors = np.where(divisors > 0, divisors, 1)
    if is_dense(points):
        return np.divide(points, divisors[:, None], out=points if may_overwrite else None)
    return _with_values(points, points.data / np.repeat(divisors, np.diff(points.indptr)))


def _with_values(points: Points, values: np.ndarray) -> Points:
    return type(points)((values, points.indices, points.indptr), shape=points.shape)


def are_unrelated(queries: Points, points: Points, neighbours: np.ndarray) -> np.ndarray:
    """Return whether each query and each of its neighbours have no feature in which both differ from zero.

    No point may consist of zeros. So only the queries that contain a zero need to be checked.
    """
    rows = np.flatnonzero(~queries.all(axis=1)) if is_dense(queries) else slice(None)
    is_used = queries[rows] != 0
    unrelated = np.zeros(neighbours.shape, bool)
    for index, column in enumerate(neighbours[rows].T):
        unrelated[rows, index] = (is_used * (points[column] != 0)).sum(axis=1) == 0
    return unrelated
