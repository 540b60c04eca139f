"""Approximate search for nearest neighbours, with an inverted file.

faiss divides the points into cells by k-means. A point is then compared only with the points in the cells whose centres
are nearest to it. The number of these probed cells is chosen from the true neighbours of a sample of the points.

faiss's own indexes answer one query at a time. Here all points that probe a cell are compared with it in one matrix
product, which is several times as fast; see docs/performance.md.

The seeds and the blocks of work are fixed, so the result depends on neither the run's seed nor the number of threads.
"""

from importlib.util import find_spec
from math import ceil, isqrt

import numpy as np

from .nearest import (
    MERGE_GROWTH,
    SEARCH_STAGE,
    TILE_COLUMNS,
    TILE_ROWS,
    as_query_factors,
    fixed_shuffle,
    map_blocks,
    nearest_to_few,
    squared_distances,
    squared_norms,
    typical_point,
    with_half_squared_norms,
    without_self,
)
from .shortlist import Shortlist

# The share of the true neighbours that must be found.
_TARGET_RECALL = 0.95
# The recall is measured on this many points, which gives a standard error of about 0.003.
_N_TEST_POINTS = 1000
# The search aims this far above the target, to allow for that error.
_RECALL_MARGIN = 0.01
# In many dimensions, points near the centre of their cell are far more often someone's neighbours than the others. So a
# cell is divided into shells with equally many points, and each shell is probed in this share of the probed cells.
_REACH_OF_SHELLS = np.array([1, 1 / 2, 1 / 4])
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

    Returns None if 32-bit floats are too coarse to reach the target.
    """
    centre = typical_point(points)
    tested = fixed_shuffle(len(points))[-_N_TEST_POINTS:]
    offsets = np.abs(points[tested] - centre).max(axis=1)
    scale = float(np.median(offsets) or offsets.max() or 1)
    if max(points.max() - centre.min(), centre.max() - points.min()) > _MAX_SCALED_VALUE * scale:
        return None

    # Each search asks for one more neighbour, because it finds the point itself too.
    true_neighbours = nearest_to_few(points[tested], points, n_neighbours + 1)
    cells = _Cells(points, centre, scale)
    n_probes = cells.count_probes(tested, true_neighbours[:, 1:], _TARGET_RECALL + _RECALL_MARGIN)
    found = map_blocks(lambda rows: cells.search(tested[rows], n_neighbours + 1, n_probes), len(tested), len(tested))
    recall = _recall(points, tested, found, true_neighbours)
    if recall < _TARGET_RECALL:
        return None

    neighbours = np.empty((len(points), n_neighbours + 1), np.int32)
    neighbours[cells.members] = map_blocks(
        lambda rows: cells.search(cells.members[rows], n_neighbours + 1, n_probes),
        len(points),
        _QUERIES_PER_BLOCK,
        SEARCH_STAGE,
    )
    is_short = neighbours[:, -1] < 0  # The probed cells of an outlier may hold too few points.
    if is_short.any():
        neighbours[is_short] = nearest_to_few(points[is_short], points, n_neighbours + 1)
    return without_self(neighbours), recall


def _recall(points: np.ndarray, tested: np.ndarray, found: np.ndarray, true_neighbours: np.ndarray) -> float:
    """A neighbour counts by its distance, since any of several equally near points is right."""
    queries = points[tested].astype(float)
    radii = squared_distances(queries, points, true_neighbours).max(axis=1, keepdims=True)
    is_right = (found >= 0) & (squared_distances(queries, points, found) <= radii)
    n_right_others = is_right.sum(axis=1).mean() - 1  # Each point has also found itself.
    return float(n_right_others / (found.shape[1] - 1))


class _Cells:
    """The points as 32-bit floats, sorted by their cell, and within it by their distance from its centre.

    Attributes:
        members: The indices of the points in that order. A "position" is an index into it.
    """

    def __init__(self, points: np.ndarray, centre: np.ndarray, scale: float) -> None:
        def scaled(rows: np.ndarray | slice) -> np.ndarray:
            return np.asarray((points[rows] - centre) / scale, np.float32)

        n_cells = isqrt(len(points))
        centres = _kmeans(scaled(fixed_shuffle(len(points))[: n_cells * _TRAINING_POINTS_PER_CELL]), n_cells)
        self._centres = np.column_stack([centres, squared_norms(centres) / 2])
        self._cell_of = map_blocks(
            lambda rows: (as_query_factors(scaled(rows)) @ self._centres.T).argmin(axis=1), len(points), TILE_COLUMNS
        )
        radii = map_blocks(
            lambda rows: squared_norms(scaled(rows) - centres[self._cell_of[rows]]), len(points), TILE_COLUMNS
        )
        self.members = np.lexsort((radii, self._cell_of))
        self._position_of = np.argsort(self.members)
        self._points = with_half_squared_norms(points, self.members, centre, scale, np.float32)
        # For each cell, the positions at which its shells start, and at which the last one ends.
        sizes = np.bincount(self._cell_of, minlength=n_cells)[:, None]
        shares = np.linspace(0, 1, len(_REACH_OF_SHELLS) + 1)
        self._limits = np.cumsum(sizes, axis=0) - sizes + np.ceil(sizes * shares).astype(int)

    def count_probes(self, queries: np.ndarray, true_neighbours: np.ndarray, recall: float) -> int:
        """Return the number of probed cells with which these points reach this share of their true neighbours."""
        factors = self._factors(queries)
        ranks = map_blocks(lambda rows: np.argsort(factors[rows] @ self._centres.T).argsort(), len(queries), TILE_ROWS)
        cells = self._cell_of[true_neighbours]
        shells = (self._position_of[true_neighbours, None] >= self._limits[cells, 1:]).sum(axis=2)
        needed = np.take_along_axis(ranks, cells, axis=1) / _REACH_OF_SHELLS[shells] + 1
        return int(np.quantile(needed, recall, method="higher"))

    def search(self, queries: np.ndarray, n_neighbours: int, n_probes: int) -> np.ndarray:
        """Return the nearest points to those with these indices. A row that has too few is filled up with -1."""
        factors = self._factors(queries)
        blocks = np.array_split(factors, ceil(len(factors) / TILE_ROWS))
        cells = np.vstack([self._nearest_cells(block, min(n_probes, len(self._centres))) for block in blocks])
        shortlist = Shortlist(len(factors), n_neighbours, np.float32)
        n_probed = 0
        for shell in reversed(range(len(_REACH_OF_SHELLS))):
            reach = min(ceil(n_probes * _REACH_OF_SHELLS[shell]), len(self._centres))
            while n_probed < reach:
                end = min(n_probed * MERGE_GROWTH + 1, reach)
                self._probe(shortlist, factors, cells[:, n_probed:end], shell)
                n_probed = end
        positions = shortlist.neighbours()
        return np.where(positions < 0, -1, self.members[positions]).astype(np.int32)

    def _factors(self, queries: np.ndarray) -> np.ndarray:
        return as_query_factors(self._points[self._position_of[queries], :-1])

    def _nearest_cells(self, factors: np.ndarray, count: int) -> np.ndarray:
        distances = factors @ self._centres.T
        cells = np.argpartition(distances, count - 1)[:, :count]
        return np.take_along_axis(cells, np.take_along_axis(distances, cells, 1).argsort(), 1).astype(np.uint16)

    def _probe(self, shortlist: Shortlist, factors: np.ndarray, cells: np.ndarray, last_shell: int) -> None:
        """Compare each query with the inner shells of the cells in its row of `cells`."""
        by_cell = np.argsort(cells, axis=None, kind="stable") // cells.shape[1]
        counts = np.bincount(cells.ravel())
        ends = np.cumsum(counts)
        for cell in np.flatnonzero(counts).tolist():
            queries = by_cell[ends[cell] - counts[cell] : ends[cell]]
            cell_start, cell_end = self._limits[cell, [0, last_shell + 1]].tolist()
            for start in range(cell_start, cell_end, TILE_COLUMNS):
                members = self._points[start : min(start + TILE_COLUMNS, cell_end)]
                n_rows = TILE_ROWS * TILE_COLUMNS // len(members)
                for first in range(0, len(queries), n_rows):
                    rows = queries[first : first + n_rows]
                    shortlist.offer(rows, start, factors.take(rows, axis=0) @ members.T)
        shortlist.merge()


def _kmeans(points: np.ndarray, n_centres: int) -> np.ndarray:
    """Return the centres. Near ones are next to each other, so that a block of queries probes few different cells.

    One thread computes them, so that the rounding is always the same.
    """
    import faiss
    from scipy.cluster.hierarchy import leaves_list, ward
    from scipy.spatial.distance import pdist
    from threadpoolctl import threadpool_limits

    kmeans = faiss.Kmeans(points.shape[1], n_centres, niter=_KMEANS_ITERATIONS, seed=0, min_points_per_centroid=1)
    with threadpool_limits(1):
        kmeans.train(np.ascontiguousarray(points))
    return np.asarray(kmeans.centroids[leaves_list(ward(pdist(kmeans.centroids)))])
