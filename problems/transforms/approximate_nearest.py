"""Approximate search for nearest neighbours, with an inverted file.

faiss divides the points into cells by k-means. A point is then compared only with the points in the cells whose centres
are nearest to it. The number of these probed cells is raised until a sample of the points finds enough of its true
neighbours. All points that probe a cell are compared with it in one matrix product, which is several times as fast as
searching for each point in turn.

The seeds and the blocks of work are fixed, so the result depends on neither the run's seed nor the number of threads.
"""

from importlib.util import find_spec
from math import ceil, isqrt

import numpy as np

from .nearest import (
    MERGE_GROWTH,
    TILE_COLUMNS,
    TILE_ROWS,
    as_query_factors,
    exact_search,
    fixed_shuffle,
    map_blocks,
    squared_distances,
    typical_point,
    with_half_squared_norms,
    without_self,
)
from .shortlist import Shortlist

# The share of the true neighbours that must be found.
_TARGET_RECALL = 0.95
# The recall is measured on this many points, which gives a standard error of about 0.003.
_N_TEST_POINTS = 1000
# While the recall is too low, the number of probed cells grows by this factor.
_PROBE_GROWTH = 1.15
# Probing more than this share of the cells would take about as long as the exact search.
_MAX_PROBED_SHARE = 0.75
# k-means sees this many points for each cell. Better centres would save less time than they cost.
_TRAINING_POINTS_PER_CELL = 64
_KMEANS_ITERATIONS = 10
# A block has so many queries that each cell gets enough of them for an efficient matrix product.
_QUERIES_PER_BLOCK = 4096
# The square of a larger value, summed over the features, could overflow a 32-bit float.
_MAX_SCALED_VALUE = 1e15


def is_available() -> bool:
    return find_spec("faiss") is not None


def approximate_neighbours(points: np.ndarray, n_neighbours: int) -> tuple[np.ndarray, float] | None:
    """Return the indices of each point's nearest other points, and the recall that was measured on a sample.

    Returns None if the target cannot be reached in less time than the exact search takes.
    """
    centre = typical_point(points)
    tested = fixed_shuffle(len(points))[-_N_TEST_POINTS:]
    offsets = np.abs(points[tested] - centre).max(axis=1)
    scale = float(np.median(offsets) or offsets.max() or 1)
    if max(points.max() - centre.min(), centre.max() - points.min()) > _MAX_SCALED_VALUE * scale:
        return None

    # Each search asks for one more neighbour, because it finds the point itself too.
    true_neighbours = exact_search(points).nearest(points[tested], n_neighbours + 1)
    cells = _Cells(points, centre, scale)
    tuned = _choose_probes(cells, points, tested, true_neighbours)
    if tuned is None:
        return None
    n_probes, recall = tuned
    neighbours = cells.search_all(n_neighbours + 1, n_probes)
    is_short = neighbours[:, -1] < 0  # The probed cells of an outlier may hold too few points.
    if is_short.any():
        neighbours[is_short] = exact_search(points).nearest(points[is_short], n_neighbours + 1)
    return without_self(neighbours), recall


class _Cells:
    """The points as 32-bit floats, sorted by their cell. A "position" is an index in that order."""

    def __init__(self, points: np.ndarray, centre: np.ndarray, scale: float) -> None:
        self.count = isqrt(len(points))
        shuffle = fixed_shuffle(len(points))
        shuffled = with_half_squared_norms(points, shuffle, centre, scale, np.float32)
        centres = _kmeans(shuffled[: self.count * _TRAINING_POINTS_PER_CELL, :-1], self.count)
        self._centres = with_half_squared_norms(centres, np.arange(self.count), np.zeros(1), dtype=np.float32)
        cell_of_point = map_blocks(
            lambda rows: (as_query_factors(shuffled[rows, :-1]) @ self._centres.T).argmin(axis=1),
            len(points),
            TILE_COLUMNS,
        )
        by_cell = np.argsort(cell_of_point, kind="stable")
        self._points = shuffled[by_cell]
        self._starts = np.searchsorted(cell_of_point[by_cell], np.arange(self.count + 1)).tolist()
        self._point_at = shuffle[by_cell]
        self.position_of = np.argsort(self._point_at)

    def factors(self, positions: np.ndarray | slice) -> np.ndarray:
        return as_query_factors(self._points[positions, :-1])

    def nearest_cells(self, factors: np.ndarray, n_probes: int) -> np.ndarray:
        blocks = np.array_split(factors, ceil(len(factors) / TILE_ROWS))
        return np.concatenate([np.argsort(block @ self._centres.T)[:, :n_probes].astype(np.uint16) for block in blocks])

    def probe(self, shortlist: Shortlist, factors: np.ndarray, cells: np.ndarray) -> None:
        """Compare each query with the points of the cells in its row of `cells`."""
        by_cell = np.argsort(cells, axis=None, kind="stable") // cells.shape[1]
        counts = np.bincount(cells.ravel(), minlength=self.count)
        ends = np.cumsum(counts)
        for cell in np.flatnonzero(counts).tolist():
            queries = by_cell[ends[cell] - counts[cell] : ends[cell]]
            for start in range(self._starts[cell], self._starts[cell + 1], TILE_COLUMNS):
                members = self._points[start : min(start + TILE_COLUMNS, self._starts[cell + 1])]
                for first in range(0, len(queries), 2 * TILE_ROWS):
                    rows = queries[first : first + 2 * TILE_ROWS]
                    shortlist.offer(rows, start, factors[rows] @ members.T)
        shortlist.merge()

    def points_of(self, shortlist: Shortlist) -> np.ndarray:
        positions = shortlist.neighbours()
        return np.where(positions < 0, -1, self._point_at[positions])

    def search_all(self, n_neighbours: int, n_probes: int) -> np.ndarray:
        def search_block(positions: slice) -> np.ndarray:
            factors = self.factors(positions)
            cells = self.nearest_cells(factors, n_probes)
            shortlist = Shortlist(len(factors), n_neighbours, np.float32)
            n_probed = 0
            while n_probed < n_probes:
                end = n_probed * MERGE_GROWTH + 1
                self.probe(shortlist, factors, cells[:, n_probed:end])
                n_probed = end
            return self.points_of(shortlist)

        return np.asarray(map_blocks(search_block, len(self._points), _QUERIES_PER_BLOCK)[self.position_of])


def _kmeans(points: np.ndarray, n_centres: int) -> np.ndarray:
    """Return the centres. One thread computes them, so that the rounding is always the same."""
    import faiss
    from threadpoolctl import threadpool_limits

    kmeans = faiss.Kmeans(points.shape[1], n_centres, niter=_KMEANS_ITERATIONS, seed=0, min_points_per_centroid=1)
    with threadpool_limits(1):
        kmeans.train(np.ascontiguousarray(points))
    return np.asarray(kmeans.centroids)


def _choose_probes(
    cells: _Cells, points: np.ndarray, tested: np.ndarray, true_neighbours: np.ndarray
) -> tuple[int, float] | None:
    """Return the number of cells to probe, and their recall, which exceeds the target by two standard errors."""
    from threadpoolctl import threadpool_limits

    queries = points[tested]
    # A neighbour counts by its distance, since any of several equally near points is right.
    radii = squared_distances(queries, points, true_neighbours).max(axis=1, keepdims=True)
    n_others = true_neighbours.shape[1] - 1
    factors = cells.factors(cells.position_of[tested])
    shortlist = Shortlist(len(tested), n_others + 1, np.float32)
    n_probed = 0
    with threadpool_limits(1, "blas"):
        nearest_cells = cells.nearest_cells(factors, cells.count)
        while n_probed < _MAX_PROBED_SHARE * cells.count:
            end = int(n_probed * _PROBE_GROWTH) + 1
            cells.probe(shortlist, factors, nearest_cells[:, n_probed:end])
            n_probed = end
            found = cells.points_of(shortlist)
            is_right = (found >= 0) & (squared_distances(queries, points, found) <= radii)
            recalls = (is_right.sum(axis=1) - 1) / n_others
            if recalls.mean() - 2 * recalls.std() / np.sqrt(len(recalls)) >= _TARGET_RECALL:
                return n_probed, float(recalls.mean())
    return None
