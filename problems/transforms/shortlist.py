"""Selecting the smallest of many distances that arrive in tiles."""

import numpy as np

from ..kernels.nearest import find_below

# Candidates are merged early if there are more than this, as when many copies of one point are near to all queries.
_MAX_WAITING_CANDIDATES = 1 << 20


class Shortlist:
    """The nearest points found so far, for each of at most 65,536 queries. Among equals, the first one offered stays.

    Selecting from a row of distances takes longer than computing it. But only a distance below that of the last
    neighbour so far matters, and few are. So most distances are only compared with that bound.
    """

    def __init__(self, n_queries: int, n_neighbours: int, dtype: type = np.float64) -> None:
        self._n_neighbours = n_neighbours
        self.bounds: np.ndarray = np.full(n_queries, np.inf, dtype)
        # Each part holds three arrays with one item per candidate: its query, its point and their distance.
        self._parts: list[tuple[np.ndarray, np.ndarray, np.ndarray]] = []
        self._n_waiting = 0

    def offer(self, queries: np.ndarray, first_point: int, distances: np.ndarray) -> None:
        """Consider a tile of distances, with a row for each of the queries and a column for consecutive points."""
        bounds = self.bounds[queries]
        if distances.shape[1] > self._n_neighbours and np.isinf(bounds).any():
            last = np.partition(distances, self._n_neighbours - 1, axis=1)[:, self._n_neighbours - 1]
            bounds = self.bounds[queries] = np.minimum(bounds, last)
            near = np.flatnonzero(distances <= bounds[:, None])
        else:
            near = _flat_indices_below(distances, bounds)
        rows, columns = np.divmod(near, distances.shape[1])
        self._parts.append((queries[rows].astype(np.uint16), first_point + columns, distances[rows, columns]))
        self._n_waiting += len(rows)
        if self._n_waiting > _MAX_WAITING_CANDIDATES:
            self.merge()

    def merge(self) -> None:
        """Keep only the nearest candidates of each query, and tighten the bounds."""
        queries, points, distances = map(np.concatenate, zip(*self._parts))
        order = _stable_order(queries, distances)
        counts = np.bincount(queries, minlength=len(self.bounds))
        ranks = np.arange(len(order)) - np.repeat(np.cumsum(counts) - counts, counts)
        kept = order[ranks < self._n_neighbours]
        last = order[ranks == self._n_neighbours - 1]
        self._parts = [(queries[kept], points[kept], distances[kept])]
        self._n_waiting = 0
        self.bounds[queries[last]] = distances[last]

    def neighbours(self) -> np.ndarray:
        """Return the points as of the last merge, nearest first. A query that has too few is filled up with -1."""
        queries, points, _ = self._parts[0]
        counts = np.bincount(queries, minlength=len(self.bounds))
        neighbours = np.full((len(counts), self._n_neighbours), -1, np.int32)
        neighbours[np.arange(self._n_neighbours) < counts[:, None]] = points
        return neighbours


def _flat_indices_below(distances: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    """Only large searches have 32-bit distances, and only for them is the kernel worth compiling."""
    if distances.dtype != np.float32:
        return np.flatnonzero(distances < bounds[:, None])
    found = np.empty(distances.size + 1, np.int32)
    return found[: find_below(distances, bounds, found)].astype(np.intp)


def _stable_order(queries: np.ndarray, distances: np.ndarray) -> np.ndarray:
    """Sort by query, and then by distance. That is ten times as fast if both fit in one integer with the index."""
    n_index_bits = len(queries).bit_length()
    if distances.dtype != np.float32 or int(queries.max(initial=0)).bit_length() + n_index_bits > 32:
        return np.lexsort((distances, queries))
    bits = distances.view(np.int32)
    # As unsigned integers, floats are in order once the sign bit is flipped, and all bits of the negative ones.
    ordered_bits = (bits ^ ((bits >> 31) | np.int32(-(1 << 31)))).view(np.uint32)
    keys = (queries.astype(np.uint64) << 32 | ordered_bits) << n_index_bits | np.arange(len(queries), dtype=np.uint64)
    keys.sort()
    return (keys & ((1 << n_index_bits) - 1)).astype(np.intp)
