"""The graph that joins each sample to its nearest neighbours."""

from collections.abc import Hashable, Sequence

import numpy as np

from ...framework.errors import InputError, Notice
from ..edge_list import EdgeList
from ..network import pair_keys

_TREE_DIMENSIONS = 16  # Beyond these, a tree looks at most samples anyway.
_BLOCK = 1 << 23  # Distances that are held at once.
_UNEVEN = 10  # The ratio of two features' spreads from which the units decide.


def neighbour_graph(
    points: np.ndarray, nodes: Sequence[Hashable], features: list[str], count: int, standardise: bool
) -> EdgeList:
    n, notices = len(points), []
    if count >= n:
        raise InputError(f"{n:,} samples cannot have {count:,} neighbours each. Ask for fewer with --neighbours.")
    points = points / (np.abs(points).max() or 1) if np.abs(points).max() > 1e150 else points
    spreads = points.std(axis=0)
    if standardise:
        points = points / np.where(spreads > 0, spreads, 1)
    elif spreads.any() and spreads.max() > _UNEVEN * np.median(spreads[spreads > 0]):
        notices.append(
            Notice(
                f"{features[spreads.argmax()]!r} varies far more than most features, so it decides who is near. "
                "To give each the same say, use --standardise."
            )
        )
    keys = np.unique(pair_keys(np.repeat(np.arange(n), count), nearest(points, count).ravel(), n))
    reading = {"features": ", ".join(features), "edges": f"from each sample to its {count} nearest"}
    return EdgeList(nodes, *np.divmod(keys, n), declared=True, mirrored=False, reading=reading, notices=notices)


def nearest(points: np.ndarray, count: int) -> np.ndarray:
    """For each point, the positions of so many others that are nearest, by Euclid's distance."""
    n = len(points)
    if points.shape[1] <= _TREE_DIMENSIONS:
        from scipy.spatial import KDTree

        found = KDTree(points).query(points, count + 1)[1]
        own = found == np.arange(n)[:, None]  # Among equal points, one may not find itself.
        return np.asarray(np.take_along_axis(found, np.argsort(own, axis=1, kind="stable")[:, :count], axis=1))
    points = points - np.median(points, axis=0).round()  # Whole numbers stay exact, and an offset costs no digits.
    halves, found = np.einsum("ij,ij->i", points, points) / 2, []
    for rows in np.array_split(np.arange(n), min(n * n // _BLOCK + 1, n)):
        distances = halves - points[rows] @ points.T
        distances[np.arange(len(rows)), rows] = np.inf
        found.append(np.argpartition(distances, count - 1, axis=1)[:, :count].copy())
    return np.concatenate(found)
