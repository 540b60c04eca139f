"""Exact search for nearest neighbours, by Euclidean distance.

Points are the rows of a dense array, or of a sparse array in CSR form. No result depends on the number of threads.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, Protocol

import numpy as np

from ...framework.control.progress import report_progress
from ...framework.executors.cores import usable_cores
from ..reading_rules import ReadingRule, is_on
from .shortlist import Shortlist

# A dense array, or a `scipy.sparse.csr_array`.
Points = Any

SEARCH_STAGE = "finding neighbours"

# With more features than this, a k-d tree visits most samples anyway, so all distances are computed directly.
_MAX_TREE_DIMENSIONS = 15
_MAX_TREE_DIMENSIONS_WITHOUT_RULE = 16
# Distances are computed in tiles of this many queries and points, which fit in the processor's cache.
TILE_ROWS = 256
TILE_COLUMNS = 1024
# With many neighbours, a block has fewer queries, because merging its candidates takes about 100 bytes for each.
_NEIGHBOURS_PER_BLOCK = 1 << 14
# The most distances that a thread holds at once where it computes whole rows of them, at 8 bytes each.
_DISTANCES_PER_BLOCK = 1 << 23
_SPARSE_DISTANCES_PER_BLOCK = 1 << 21
# Candidates are merged each time that the number of points seen has grown by this factor.
MERGE_GROWTH = 3
# The search in 32-bit floats keeps this many more candidates, so that rounding rarely leaves any doubt.
_N_SPARE_CANDIDATES = 4
# It is tried on this many queries first. With fewer points for each neighbour, checking takes more time than it saves.
_N_TRIAL_QUERIES = 32
_MIN_POINTS_PER_NEIGHBOUR = 50
# Sums of squares up to this value are far from overflowing a 32-bit float.
_MAX_ROUGH_VALUE = 1e30


class ExactSearch(Protocol):
    def nearest(self, queries: Points, n_neighbours: int) -> np.ndarray:
        """Return the indices of each query's nearest points, nearest first. Queries are sparse if the points are."""


def exact_search(points: Points) -> ExactSearch:
    if not is_dense(points):
        return _SparseSearch(points)
    return _TreeSearch(points) if points.shape[1] <= _MAX_TREE_DIMENSIONS else _DenseSearch(points)


class _TreeSearch:
    def __init__(self, points: np.ndarray) -> None:
        from scipy.spatial import KDTree

        self._tree = KDTree(points)

    def nearest(self, queries: np.ndarray, n_neighbours: int) -> np.ndarray:
        def search_block(rows: slice) -> np.ndarray:
            return np.asarray(self._tree.query(queries[rows], n_neighbours)[1]).reshape(-1, n_neighbours)

        return map_blocks(search_block, len(queries), TILE_ROWS, SEARCH_STAGE)


class _DenseSearch:
    """Compares all pairs in 32-bit floats, and again in 64 bits for the queries where rounding could matter."""

    def __init__(self, points: np.ndarray) -> None:
        # In a random order, the first points already give tight bounds, even if the samples are sorted.
        self._order = fixed_shuffle(len(points))
        self._centre = typical_point(points)
        self._points = with_half_squared_norms(points, self._order, self._centre)
        fits = self._points[:, -1].max() < _MAX_ROUGH_VALUE
        self._rough_points = self._points.astype(np.float32) if fits else None

    def nearest(self, queries: np.ndarray, n_neighbours: int) -> np.ndarray:
        search = partial(self._search_precisely, n_neighbours=n_neighbours)
        if self._rough_search_helps(queries, n_neighbours):
            search = partial(self._search_roughly_first, n_neighbours=n_neighbours)
        found = map_blocks(
            lambda rows: search(as_query_factors(queries[rows] - self._centre)),
            len(queries),
            _queries_per_block(n_neighbours),
            SEARCH_STAGE,
        )
        return np.asarray(self._order[found])

    def _rough_search_helps(self, queries: np.ndarray, n_neighbours: int) -> bool:
        """It does not if there are many ties, as among binary features, or clusters that are very far apart."""
        n_points = len(self._points)
        if self._rough_points is None or n_points < max(TILE_COLUMNS, _MIN_POINTS_PER_NEIGHBOUR * n_neighbours):
            return False
        if float(max(queries.max(), -queries.min())) > _MAX_ROUGH_VALUE**0.5:
            return False
        trial = as_query_factors(queries[:: len(queries) // _N_TRIAL_QUERIES + 1] - self._centre)
        is_certain = map_blocks(lambda rows: self._search_roughly(trial[rows], n_neighbours)[1], len(trial), len(trial))
        return bool(is_certain.mean() > 0.5)

    def _search_precisely(self, factors: np.ndarray, n_neighbours: int) -> np.ndarray:
        return _scan_dense(factors, self._points, n_neighbours).neighbours()

    def _search_roughly_first(self, factors: np.ndarray, n_neighbours: int) -> np.ndarray:
        neighbours, is_certain = self._search_roughly(factors, n_neighbours)
        if not is_certain.all():
            neighbours[~is_certain] = self._search_precisely(factors[~is_certain], n_neighbours)
        return neighbours

    def _search_roughly(self, factors: np.ndarray, n_neighbours: int) -> tuple[np.ndarray, np.ndarray]:
        """Return the neighbours, and for each query whether rounding cannot have hidden a nearer point."""
        assert self._rough_points is not None
        shortlist = _scan_dense(factors.astype(np.float32), self._rough_points, n_neighbours + _N_SPARE_CANDIDATES)
        candidates = np.sort(shortlist.neighbours(), axis=1)
        values = np.column_stack([np.einsum("ij,ij->i", factors, self._points[column]) for column in candidates.T])
        nearest = np.argsort(values, axis=1, kind="stable")[:, :n_neighbours]
        last_values = np.take_along_axis(values, nearest[:, -1:], axis=1)[:, 0]

        # No point that is nearer than the last neighbour can be longer than this, which limits its rounding error.
        lengths = np.sqrt(squared_norms(factors[:, :-1]))
        longest = lengths + np.sqrt(np.maximum(2 * last_values + lengths**2, 0))
        precision = np.finfo(np.float32)
        errors = (factors.shape[1] + 2) * (precision.eps * longest * (lengths + longest / 2) + precision.tiny)
        return np.take_along_axis(candidates, nearest, axis=1), last_values + errors < shortlist.bounds


class _SparseSearch:
    def __init__(self, points: Points) -> None:
        self._order = fixed_shuffle(points.shape[0])
        shuffled = points[self._order]
        self._transposed = shuffled.T.tocsr()
        self._half_squared_norms = squared_norms(shuffled) / 2

    def nearest(self, queries: Points, n_neighbours: int) -> np.ndarray:
        n_points = len(self._order)

        def search_block(rows: slice) -> np.ndarray:
            values = (-queries[rows] @ self._transposed).toarray()
            values += self._half_squared_norms
            shortlist = Shortlist(len(values), n_neighbours)
            return _scan(shortlist, lambda columns: values[:, columns], n_points).neighbours()

        block_size = min(TILE_ROWS, _SPARSE_DISTANCES_PER_BLOCK // n_points + 1)
        return np.asarray(self._order[map_blocks(search_block, queries.shape[0], block_size, SEARCH_STAGE)])


def nearest_to_few(queries: np.ndarray, points: np.ndarray, n_neighbours: int) -> np.ndarray:
    """Search dense points exactly without a copy of them, which takes less time and memory if the queries are few."""
    order = fixed_shuffle(len(points))
    centre = typical_point(points)

    def search_block(rows: slice) -> np.ndarray:
        factors = as_query_factors(queries[rows] - centre)

        def tile(columns: slice) -> np.ndarray:
            return np.asarray(factors @ with_half_squared_norms(points, order[columns], centre).T)

        return _scan(Shortlist(len(factors), n_neighbours), tile, len(points)).neighbours()

    return np.asarray(order[map_blocks(search_block, len(queries), _queries_per_block(n_neighbours))])


def _queries_per_block(n_neighbours: int) -> int:
    return min(TILE_ROWS, _NEIGHBOURS_PER_BLOCK // n_neighbours + 1)


def _scan_dense(factors: np.ndarray, points: np.ndarray, n_neighbours: int) -> Shortlist:
    shortlist = Shortlist(len(factors), n_neighbours, points.dtype.type)
    return _scan(shortlist, lambda columns: factors @ points[columns].T, len(points))


def _scan(shortlist: Shortlist, tile: Callable[[slice], np.ndarray], n_points: int) -> Shortlist:
    """Offer all points. `tile` gives |y|²/2 - x·y for each query x and a range of the points y."""
    queries = np.arange(len(shortlist.bounds))
    next_merge = MERGE_GROWTH * TILE_COLUMNS
    for start in range(0, n_points, TILE_COLUMNS):
        if start >= next_merge:
            shortlist.merge()
            next_merge *= MERGE_GROWTH
        shortlist.offer(queries, start, tile(slice(start, start + TILE_COLUMNS)))
    shortlist.merge()
    return shortlist


def exact_neighbours(points: Points, n_neighbours: int) -> np.ndarray:
    """Return one row per point, with the indices of the other points that are nearest."""
    if is_on(ReadingRule.NEIGHBOURS_IN_TILES):
        return without_self(exact_search(points).nearest(points, n_neighbours + 1))
    if points.shape[1] > _MAX_TREE_DIMENSIONS_WITHOUT_RULE:
        return _search_whole_rows(points, n_neighbours)
    from scipy.spatial import KDTree

    return without_self(KDTree(points).query(points, n_neighbours + 1)[1])


def without_self(candidates: np.ndarray) -> np.ndarray:
    """Remove point i from row i. Among duplicates it may be at any place, or absent, and then the last one goes."""
    is_dropped = candidates == np.arange(len(candidates))[:, None]
    is_dropped[:, -1] |= ~is_dropped.any(axis=1)
    return np.asarray(candidates[~is_dropped].reshape(len(candidates), -1))


def map_blocks(search: Callable[[slice], np.ndarray], n_rows: int, block_size: int, stage: str = "") -> np.ndarray:
    """Search blocks of rows on all cores, and report the progress if `stage` names it.

    BLAS gets one thread for each block, so its rounding is always the same.
    """
    from threadpoolctl import threadpool_limits

    blocks = [slice(start, start + block_size) for start in range(0, n_rows, block_size)]
    results = []
    with threadpool_limits(1, "blas"), ThreadPoolExecutor(usable_cores()) as pool:
        for result in pool.map(search, blocks):
            results.append(result)
            if stage:
                report_progress(stage, len(results) / len(blocks))
    return np.concatenate(results)


def with_half_squared_norms(
    points: np.ndarray, order: np.ndarray, centre: np.ndarray, scale: float = 1, dtype: type = np.float64
) -> np.ndarray:
    """Return the centred and scaled points y in the given order, with |y|²/2 as a further column.

    Their product with `as_query_factors(x)` is |y|²/2 - x·y, which puts them in the same order as |x - y| does.
    Centring keeps a large offset from costing precision.
    """
    extended: np.ndarray = np.empty((len(order), points.shape[1] + 1), dtype)
    for start in range(0, len(order), TILE_COLUMNS):
        rows = slice(start, start + TILE_COLUMNS)
        extended[rows, :-1] = (points[order[rows]] - centre) / scale
    extended[:, -1] = squared_norms(extended[:, :-1]) / 2
    return extended


def as_query_factors(queries: np.ndarray) -> np.ndarray:
    return np.hstack([-queries, np.ones((len(queries), 1), queries.dtype)])


def typical_point(points: np.ndarray) -> np.ndarray:
    """Return a median of some of the points. It consists of values that occur, so that integers stay exact.

    It has 64 bits, so that subtracting it from 32-bit points does not round them.
    """
    return np.asarray(np.quantile(points[:: len(points) // TILE_COLUMNS + 1], 0.5, axis=0, method="lower"), float)


def fixed_shuffle(count: int) -> np.ndarray:
    """Return a permutation that is always the same. NumPy guarantees that for `RandomState` only."""
    return np.random.RandomState(0).permutation(count).astype(np.int32)


def squared_distances(queries: Points, points: Points, neighbours: np.ndarray) -> np.ndarray:
    """Return the squared distance from each query to each of the points in its row of `neighbours`."""
    return np.column_stack([squared_norms(queries - points[column]) for column in neighbours.T])


def squared_norms(points: Points) -> np.ndarray:
    return np.asarray(np.einsum("ij,ij->i", points, points) if is_dense(points) else (points * points).sum(axis=1))


def is_dense(points: Points) -> bool:
    return isinstance(points, np.ndarray)


def _search_whole_rows(points: np.ndarray, n_neighbours: int) -> np.ndarray:
    """Search dense points in the slower way whose choice among equally near points older checkpoints depend on."""
    n_points = len(points)
    points = points - np.median(points, axis=0).round()
    half_squared_norms = squared_norms(points) / 2
    n_blocks = min(n_points * n_points // _DISTANCES_PER_BLOCK + 1, n_points)
    neighbours = []
    for rows in np.array_split(np.arange(n_points), n_blocks):
        distances = half_squared_norms - points[rows] @ points.T
        distances[np.arange(len(rows)), rows] = np.inf
        # A view would keep the whole block in memory, so the slice is copied.
        neighbours.append(np.argpartition(distances, n_neighbours - 1, axis=1)[:, :n_neighbours].copy())
    return np.concatenate(neighbours)
