"""Converting SciPy's sparse matrices. A large adjacency matrix keeps its compressed rows, and is never taken apart."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....framework.errors import InputError
from ... import compressed_edges
from ...compressed_edges import CompressedEdges, as_index_pointers, as_unsigned
from ...edge_list import N_PREVIEW_EDGES, EdgeList
from ...kernels.graph import measure_asymmetry
from ...network import Network
from ...reading import Reading
from ...reading_rules import ReadingRule, is_on
from ...row_counts import DropReason
from ..options import ReadOptions
from .matrices import SYMMETRY_TOLERANCE, from_entries


@dataclass(frozen=True)
class Borrowed:
    """A sparse matrix that nobody changes while its network is in use, so that the network may share its arrays.

    Any other matrix is copied: a result must not change when the caller goes on to edit the matrix.
    """

    matrix: Any


def edges_of_sparse_matrix(source: Any, options: ReadOptions, as_layer: bool = False) -> EdgeList:
    """Convert a sparse matrix, or a `Borrowed` one. The matrix is not changed."""
    is_borrowed = isinstance(source, Borrowed)
    matrix = source.matrix if is_borrowed else source
    if _may_overflow(matrix) and is_on(ReadingRule.ENTRIES_DO_NOT_OVERFLOW):
        matrix = matrix.tocoo(copy=True)
        matrix.data = matrix.data.astype(float)
    if _is_large_adjacency_matrix(matrix, options):
        canonical = _canonical_rows(matrix)
        edges = _MatrixRows.of(canonical)
        if edges is not None and (as_layer or _needs_list(edges, options)):
            return edges.as_list()
        if edges is not None:
            shares_arrays = matrix.format == "csr" and np.may_share_memory(canonical.data, matrix.data)
            return edges.with_own_arrays() if shares_arrays and not is_borrowed else edges
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    return from_entries(entries.shape, entries.row, entries.col, entries.data, options)


def _may_overflow(matrix: Any) -> bool:
    """SciPy adds up repeated entries in their own type."""
    has_small_integers = matrix.dtype.kind in "iu" and matrix.dtype.itemsize < 8
    return has_small_integers and not getattr(matrix, "has_canonical_format", True)


def _is_large_adjacency_matrix(matrix: Any, options: ReadOptions) -> bool:
    is_square = matrix.ndim == 2 and matrix.shape[0] == matrix.shape[1]
    is_bipartite = options.bipartite or options.format == "biadjacency"
    is_large = matrix.nnz >= compressed_edges.MIN_LARGE_EDGES
    return is_square and is_large and not is_bipartite and matrix.dtype.kind in "biuf" and matrix.dtype.itemsize <= 8


def _needs_list(edges: EdgeList, options: ReadOptions) -> bool:
    """Return whether the options ask for more than to take the entries as they are."""
    merges_opposite_entries = edges.directed and options.directed is False
    return bool(merges_opposite_entries or options.repeats or options.layer or options.time or options.window)


def _canonical_rows(given: Any) -> Any:
    """Return the matrix with sorted rows, and without repeated entries or zeros. It may share the given arrays."""
    from scipy.sparse import csr_array

    # This is a new object, since SciPy remembers that a matrix is sorted even if its arrays are changed afterwards.
    rows = given.tocsr()
    try:
        matrix = csr_array((rows.data, rows.indices, rows.indptr), shape=rows.shape)
        matrix.check_format(full_check=True)
    except ValueError as error:
        raise InputError(f"The sparse matrix is damaged: {error}.") from error
    if matrix.has_canonical_format and np.count_nonzero(matrix.data) == matrix.nnz:
        return matrix
    if rows is given:
        matrix = matrix.copy()
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    return matrix


@dataclass(kw_only=True)
class _MatrixRows(EdgeList):
    """The entries of an adjacency matrix, in `rows` and not in `sources`, `targets` and `weights`.

    `rows` is marked as directed until the network is built, so it lists each entry.
    """

    rows: CompressedEdges

    @classmethod
    def of(cls, matrix: Any) -> "_MatrixRows | None":
        """Return None for what only a list can handle: values that are not finite, or only nearly symmetric."""
        rows = _as_edges(matrix)
        if not np.isfinite(rows.weight_range).all():
            return None
        asymmetry, n_loops = measure_asymmetry(rows.indptr, rows.indices, rows.entry_weights, rows.indptr.copy())
        if 0 < asymmetry <= 2 * SYMMETRY_TOLERANCE:
            return None
        diagonal = matrix.diagonal() if n_loops or asymmetry else np.empty(0)
        if diagonal.any():
            loop_nodes = np.flatnonzero(diagonal).astype(np.int32)
            del rows  # This frees its converted weights before the matrix is copied.
            rows = _as_edges(_without_diagonal(matrix))
            rows = replace(rows, loop_nodes=loop_nodes, loop_weights=diagonal[loop_nodes].astype(float))
        return cls(
            range(rows.n_nodes),
            sources=None,
            targets=None,
            directed=asymmetry > 0,
            mirrored=None if asymmetry else True,
            reading=Reading(matrix="not symmetric" if asymmetry else "symmetric"),
            rows=rows,
        )

    def with_own_arrays(self) -> "_MatrixRows":
        weights = None if self.rows.weights is None else self.rows.weights.copy()
        return replace(self, rows=replace(self.rows, indices=self.rows.indices.copy(), weights=weights))

    def as_list(self) -> EdgeList:
        sources, targets, weights = map(np.concatenate, zip(*self.rows.blocks()))
        is_weighted = self.rows.weight_range != (1, 1)
        return EdgeList(
            self.nodes,
            sources,
            targets,
            weights if is_weighted else None,
            self.directed,
            mirrored=self.mirrored,
            reading=self.reading,
        )

    def count_self_loops(self) -> tuple[int, int]:
        return len(self.rows.loop_nodes), len(self.rows.indices)

    def remove_self_loops(self, reason: DropReason = DropReason.SELF_LOOP) -> EdgeList:
        self.reading.rows.drop(reason, len(self.rows.loop_nodes))
        self.rows = replace(self.rows, loop_nodes=self.rows.loop_nodes[:0], loop_weights=self.rows.loop_weights[:0])
        return self

    def build(self, repeats: str | None = None, consume: bool = False) -> Network:
        edges = replace(self.rows, directed=self.directed)
        self.reading.mirrored = not self.directed and len(edges.indices) > 0
        first_edges = EdgeList(self.nodes, *self.rows.first_block(N_PREVIEW_EDGES)).first_edges()
        return self._network(edges, self._count_rows(len(self.rows), len(edges)), first_edges, {})


def _as_edges(matrix: Any) -> CompressedEdges:
    """Take the entries of a canonical matrix as directed edges, with no regard for the diagonal."""
    values = matrix.data
    if len(values) and values[0] == 1 and values.min() == 1 == values.max():
        weights = None
    else:
        weights = _for_kernels(values, np.float32 if np.can_cast(values.dtype, np.float32) else np.float64)
    indices = _for_kernels(as_unsigned(matrix.indices), np.uint32)
    return CompressedEdges(as_index_pointers(np.diff(matrix.indptr)), indices, weights, directed=True)


def _for_kernels(array: np.ndarray, dtype: type) -> np.ndarray:
    """numba would compile each kernel again for an array that is read-only or not contiguous."""
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED", "WRITEABLE"])


def _without_diagonal(matrix: Any) -> Any:
    from scipy.sparse import diags_array

    numbers = matrix.astype(np.uint8) if matrix.dtype == bool else matrix
    return numbers - diags_array(numbers.diagonal(), dtype=numbers.dtype)
