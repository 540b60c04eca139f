"""Grouping the rows of an edge list by their pair of nodes, so that repeated pairs can be merged."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .network import pair_keys

# The relative difference up to which the two directions of a pair have the same weight. It allows for rounding.
_MIRROR_TOLERANCE = 1e-9


def sort_by_pair(
    sources: np.ndarray, targets: np.ndarray, n_nodes: int, directed: bool
) -> tuple[np.ndarray, np.ndarray | None]:
    """Sort the rows of an edge list by their pair of nodes.

    Returns:
        The row indices in sorted order, and the index into that order at which each pair starts. The second array is
        None if no pair is repeated.
    """
    keys = sources.astype(np.int64) * n_nodes + targets if directed else pair_keys(sources, targets, n_nodes)
    order = np.argsort(keys)
    keys = keys[order]
    starts_pair = np.append(True, keys[1:] != keys[:-1])
    if starts_pair.all():
        return order, None

    # The sort above is not stable, and the sum of a pair's weights must not depend on how a machine orders equal keys.
    # So sort again by `pair number * n_rows + row`, which is unique. `keys` is reused to save memory.
    n_rows = len(keys)
    np.cumsum(starts_pair, out=keys)
    keys *= n_rows
    keys += order
    keys.sort()
    return np.remainder(keys, n_rows, out=keys), np.flatnonzero(starts_pair)


@dataclass(frozen=True, eq=False)
class RowsByPair:
    """The rows of an edge list, sorted by pair. Each property is an array with one entry per pair.

    Attributes:
        starts: For each pair, the index of its first row.
        weights: The weight of each row.
        orientations: For each row, 1 if the source has a lower position than the target, -1 if it has a higher one,
            and 0 for a self-loop.
    """

    starts: np.ndarray
    weights: np.ndarray
    orientations: np.ndarray

    def sum_by_pair(self, row_values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(row_values, self.starts, dtype=float)

    def weights_of_pairs(self, selected: np.ndarray) -> np.ndarray:
        """Return the weights of all the rows of the pairs for which the mask is true."""
        if not selected.any():
            return np.empty(0)
        return np.asarray(self.weights[np.repeat(selected, self.row_counts)])

    @cached_property
    def total_weights(self) -> np.ndarray:
        return self.sum_by_pair(self.weights)

    @property
    def first_weights(self) -> np.ndarray:
        return self.weights[self.starts]

    @cached_property
    def row_counts(self) -> np.ndarray:
        return np.diff(self.starts, append=len(self.weights)).astype(np.int32)

    @cached_property
    def is_loop(self) -> np.ndarray:
        return np.asarray(self.orientations[self.starts] == 0)

    @cached_property
    def imbalance(self) -> np.ndarray:
        """The number of rows in one direction minus the number in the other. Rows of weight zero do not count."""
        return self.sum_by_pair(self.orientations * (self.weights != 0)).astype(np.int32)

    def one_direction_if_mirrored(self) -> tuple[np.ndarray, np.ndarray] | None:
        """If every edge is listed equally in both directions, return the weights and row counts of one direction.

        Otherwise return None. A self-loop has no opposite direction, so all of its rows count.
        """
        if self.imbalance.any():
            return None
        forward = self.sum_by_pair(self.weights * (self.orientations == 1))
        backward = self.sum_by_pair(self.weights * (self.orientations == -1))
        if not forward.any() or not np.allclose(forward, backward, rtol=_MIRROR_TOLERANCE, atol=0):
            return None
        weights = np.where(self.is_loop, self.total_weights, forward)
        row_counts = np.where(self.is_loop, self.row_counts, (self.row_counts + 1) // 2)
        return weights, row_counts

    def at_most_once_per_direction(self) -> bool:
        """Return whether no pair is listed twice in the same direction."""
        once_each_way = (self.row_counts == 2) & (self.imbalance == 0) & ~self.is_loop
        return bool(((self.row_counts == 1) | once_each_way).all())
