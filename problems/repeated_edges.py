"""Grouping the rows of an edge list by their pair of nodes, so that repeated pairs can be merged."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from . import compressed_edges
from .kernels.graph import bucket_rows

# The relative difference up to which the two directions of a pair have the same weight. It allows for rounding.
_MIRROR_TOLERANCE = 1e-9
# A long edge list is divided at the bounds of at most this many equal ranges of nodes.
_MAX_BUCKETS = 1024


@dataclass(frozen=True, eq=False)
class RowsByPair:
    """Rows of an edge list, sorted by pair. Each property is an array with one entry per pair.

    Attributes:
        order: The position of each row in the edge list. The rows of one pair are in ascending order.
        starts: For each pair, the index of its first row.
        sources, targets: The ends of each pair. The source of an undirected pair is the lower end.
        weights: The weight of each row.
        orientations: For each row, 1 if the source has a lower position than the target, -1 if it has a higher one,
            and 0 for a self-loop.
    """

    order: np.ndarray
    starts: np.ndarray
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray
    orientations: np.ndarray

    @property
    def has_repeats(self) -> bool:
        return len(self.starts) < len(self.weights)

    def sum_by_pair(self, row_values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(row_values, self.starts, dtype=float)

    def weights_of_pairs(self, selected: np.ndarray) -> np.ndarray:
        """Return the weights of all the rows of the pairs for which the mask is true."""
        if not selected.any():
            return np.empty(0)
        return np.asarray(self.weights[np.repeat(selected, self.row_counts)])

    @cached_property
    def total_weights(self) -> np.ndarray:
        return self.sum_by_pair(self.weights) if self.has_repeats else self.weights

    @property
    def first_weights(self) -> np.ndarray:
        return self.weights[self.starts]

    @cached_property
    def row_counts(self) -> np.ndarray:
        return np.diff(self.starts, append=len(self.weights)).astype(np.int32)

    @cached_property
    def is_loop(self) -> np.ndarray:
        return np.asarray(self.sources == self.targets)

    @cached_property
    def imbalance(self) -> np.ndarray:
        """The number of rows in one direction minus the number in the other. Rows of weight zero do not count."""
        return self.sum_by_pair(self.orientations * (self.weights != 0)).astype(np.int32)

    @cached_property
    def forward_weights(self) -> np.ndarray:
        """The total weight of the rows that start at the lower end."""
        return self.sum_by_pair(self.weights * (self.orientations == 1))

    def is_mirrored(self) -> bool:
        """Return whether every edge is listed equally in both directions. A self-loop has no opposite direction."""
        if self.imbalance.any():
            return False
        backward_weights = self.sum_by_pair(self.weights * (self.orientations == -1))
        return bool(np.allclose(self.forward_weights, backward_weights, rtol=_MIRROR_TOLERANCE, atol=0))

    def at_most_once_per_direction(self) -> bool:
        """Return whether no pair is listed twice in the same direction."""
        once_each_way = (self.row_counts == 2) & (self.imbalance == 0) & ~self.is_loop
        return bool(((self.row_counts == 1) | once_each_way).all())


class SortedRows:
    """The rows of an edge list in blocks, each a `RowsByPair` for a range of nodes.

    The blocks of a long list are sorted anew in each iteration, so that only one is in memory at a time.
    """

    def __init__(
        self, sources: np.ndarray, targets: np.ndarray, weights: np.ndarray, n_nodes: int, directed: bool
    ) -> None:
        self._sources = sources
        self._targets = targets
        self._weights = weights
        self._n_nodes = n_nodes
        self._directed = directed
        is_long = len(sources) >= compressed_edges.MIN_LARGE_EDGES
        self._rows_of_blocks = self._divide() if is_long else []
        self._only_block = [self._sort(np.arange(len(sources)))] if len(sources) and not is_long else []

    def __iter__(self) -> Iterator[RowsByPair]:
        yield from self._only_block
        yield from map(self._sort, self._rows_of_blocks)

    def _divide(self) -> list[np.ndarray]:
        """Return the positions of the rows of each block."""
        shift = (self._n_nodes // _MAX_BUCKETS).bit_length()
        starts = np.zeros(_MAX_BUCKETS + 2, np.int64)
        rows = np.empty(len(self._sources), np.uint32)
        bucket_rows(self._sources, self._sources if self._directed else self._targets, shift, starts, rows)
        # A block is a run of buckets. Small blocks are sorted within the processor's cache.
        wanted_bounds = np.arange(0, len(rows), compressed_edges.BLOCK_SIZE // 8 + 1)
        bounds = np.union1d(starts[np.searchsorted(starts, wanted_bounds)], [len(rows)])
        return [rows[start:end] for start, end in pairwise(bounds)]

    def _sort(self, rows: np.ndarray) -> RowsByPair:
        sources = self._sources.take(rows)
        targets = self._targets.take(rows)
        orientations = np.sign(targets - sources).astype(np.int8)
        if not self._directed:
            sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
        keys = (sources - sources.min()).astype(np.int64) * self._n_nodes + targets
        order, keys = _stable_sort(keys)
        starts = np.flatnonzero(np.append(True, keys[1:] != keys[:-1]))
        first_rows = order[starts]
        rows = rows[order]
        weights = self._weights[rows].astype(float, copy=False)
        return RowsByPair(rows, starts, sources[first_rows], targets[first_rows], weights, orientations[order])


def _stable_sort(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the sorting order of non-negative keys, and the sorted keys. `keys` may be overwritten.

    Equal keys keep their order, since the sum of a pair's weights must not depend on the machine.
    """
    position_bits = len(keys).bit_length()
    if int(keys.max()).bit_length() + position_bits > 63:
        order = np.argsort(keys, kind="stable")
        return order, keys[order]
    # Sorting numbers is several times as fast as finding their order, so each key carries its position.
    keys <<= position_bits
    keys |= np.arange(len(keys))
    keys.sort()
    return keys & ((1 << position_bits) - 1), keys >> position_bits
