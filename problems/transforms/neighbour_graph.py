"""The k-nearest-neighbour graph of a set of samples."""

from collections.abc import Hashable, Sequence

import numpy as np

from ...framework.control.memory import require_memory
from ...framework.errors import InputError, Notice
from ..edge_list import EdgeList
from ..network import pair_keys
from ..reading import ColumnName, Reading

# With more features than this, a k-d tree visits most samples anyway, so all distances are computed directly.
_MAX_TREE_DIMENSIONS = 16
# The number of distances that the direct search holds in memory at once. They take 64 MB.
_DISTANCES_PER_BLOCK = 1 << 23
# A feature dominates the distances if its standard deviation is more than this many times that of the median feature.
_DOMINANT_FEATURE_RATIO = 10
# Larger values are scaled down, because their squares could overflow a float.
_MAX_MAGNITUDE = 1e150
# For each neighbour of each sample, at least four 64-bit numbers are held at once: both ends, their key, and its copy.
_BYTES_PER_NEIGHBOUR = 32


def neighbour_graph(
    points: np.ndarray, nodes: Sequence[Hashable], features: list[ColumnName], n_neighbours: int, standardise: bool
) -> EdgeList:
    """Join each sample to its nearest neighbours by undirected, unweighted edges.

    Two samples share one edge if either is among the nearest neighbours of the other.

    Args:
        points: Finite numbers, with one row per sample and one column per feature.
        nodes: The name of each sample.
        features: The name of each feature.
        n_neighbours: The number of neighbours to find for each sample.
        standardise: Whether to scale each feature to a standard deviation of 1 first.
    """
    n_samples = len(points)
    if n_neighbours >= n_samples:
        raise InputError(
            f"There are only {n_samples:,} samples, so they cannot have {n_neighbours:,} neighbours each. "
            "Give a smaller number to --neighbours."
        )
    require_memory(
        n_samples * n_neighbours * _BYTES_PER_NEIGHBOUR,
        f"Joining each of {n_samples:,} samples to {n_neighbours:,} neighbours",
        "Give a smaller number to --neighbours. Between 10 and 30 is usual.",
    )
    magnitude = np.abs(points).max()
    if magnitude > _MAX_MAGNITUDE:
        points = points / magnitude

    deviations = points.std(axis=0)
    notices = []
    if standardise:
        points = points / np.where(deviations > 0, deviations, 1)
    elif _has_dominant_feature(deviations):
        dominant = features[deviations.argmax()]
        message = (
            f"The feature {dominant.heading or str(dominant)!r} varies far more than most others, so it dominates "
            "the distances between samples. To give all features the same influence, use --standardise."
        )
        notices.append(Notice(message, "dominant-feature"))

    samples = np.repeat(np.arange(n_samples), n_neighbours)
    neighbours = _nearest_neighbours(points, n_neighbours).ravel()
    sources, targets = np.divmod(np.unique(pair_keys(samples, neighbours, n_samples)), n_samples)
    reading = Reading(features=tuple(features), n_neighbours=n_neighbours)
    return EdgeList(nodes, sources, targets, nodes_declared=True, mirrored=False, reading=reading, notices=notices)


def _has_dominant_feature(deviations: np.ndarray) -> bool:
    if not deviations.any():
        return False
    return bool(deviations.max() > _DOMINANT_FEATURE_RATIO * np.median(deviations[deviations > 0]))


def _nearest_neighbours(points: np.ndarray, n_neighbours: int) -> np.ndarray:
    """Return one row per point, with the indices of the other points that are nearest by Euclidean distance."""
    if points.shape[1] <= _MAX_TREE_DIMENSIONS:
        return _search_tree(points, n_neighbours)
    return _search_all_pairs(points, n_neighbours)


def _search_tree(points: np.ndarray, n_neighbours: int) -> np.ndarray:
    from scipy.spatial import KDTree

    # The query asks for one more point, because it normally returns the point itself. Among duplicates, the point
    # itself may come at any place or be absent. So it is sorted to the end, and the last column is dropped.
    _, candidates = KDTree(points).query(points, n_neighbours + 1)
    is_self = candidates == np.arange(len(points))[:, None]
    others_first = np.argsort(is_self, axis=1, kind="stable")
    return np.asarray(np.take_along_axis(candidates, others_first[:, :n_neighbours], axis=1))


def _search_all_pairs(points: np.ndarray, n_neighbours: int) -> np.ndarray:
    n_points = len(points)
    # Centring keeps a large offset from costing precision. The centre is rounded so that integers stay exact.
    points = points - np.median(points, axis=0).round()
    half_squared_norms = np.einsum("ij,ij->i", points, points) / 2
    n_blocks = min(n_points * n_points // _DISTANCES_PER_BLOCK + 1, n_points)
    neighbours = []
    for rows in np.array_split(np.arange(n_points), n_blocks):
        # For a fixed x, |y|²/2 - x·y puts the points y in the same order as |x - y| does.
        distances = half_squared_norms - points[rows] @ points.T
        distances[np.arange(len(rows)), rows] = np.inf
        # A view would keep the whole block in memory, so the slice is copied.
        neighbours.append(np.argpartition(distances, n_neighbours - 1, axis=1)[:, :n_neighbours].copy())
    return np.concatenate(neighbours)
