"""Converting matrices and numeric arrays to edge lists. The readers of matrix files use these functions too."""

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress

import numpy as np

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList, bipartite_edges
from ...reading import Reading
from ...row_counts import DropReason
from ..options import ReadOptions
from ..tables.numbering import MIN_LARGE_ROWS
from .edge_arrays import edges_of_tall_array

EDGE_LIST_FORMATS = ("edgelist", "edges")
_MATRIX_FORMATS = ("adjacency", "biadjacency", "matrix")

# A computed matrix, such as a correlation matrix, is often symmetric only up to this relative rounding error.
SYMMETRY_TOLERANCE = 1e-12
# The relative difference up to which a diagonal entry equals the largest weight. It allows for single precision.
_DIAGONAL_TOLERANCE = 1e-6


def from_array(array: np.ndarray, options: ReadOptions) -> EdgeList:
    """Convert a numeric array, which is either a matrix or a list of edges with two or three columns."""
    if array.ndim != 2:
        raise InputError(f"An array of shape {array.shape} is neither a matrix nor a list of edges.")
    if not _is_edge_list(array, options):
        rows, columns = np.nonzero(array)
        return from_entries(array.shape, rows, columns, array[rows, columns], options)
    if len(array) >= MIN_LARGE_ROWS and array.dtype.kind in "iuf" and (edges := edges_of_tall_array(array)):
        return edges
    nodes, positions = np.unique(array[:, :2].astype(np.int64), return_inverse=True)
    sources, targets = positions.reshape(-1, 2).T
    weights = as_floats(array[:, 2]) if array.shape[1] > 2 else None
    return EdgeList(nodes.tolist(), sources, targets, weights)


def _is_edge_list(array: np.ndarray, options: ReadOptions) -> bool:
    """Decide whether an array lists edges or is a matrix. Raise an error if both are plausible."""
    if options.format in (*EDGE_LIST_FORMATS, *_MATRIX_FORMATS):
        return options.format in EDGE_LIST_FORMATS
    n_rows, n_columns = array.shape
    if n_rows == 2 and n_columns > 3 and not options.bipartite:
        raise InputError(
            "An array with two rows could be a list of edges or a bipartite matrix. "
            "For a list of edges, pass its transpose. For a matrix, pass bipartite=True."
        )
    if not _has_edge_list_columns(array):
        return False
    if n_rows != n_columns:
        return True
    if (array == array.T).all():
        return False
    if not array.diagonal().any():
        raise InputError(
            f"This {n_rows} x {n_columns} array could be an adjacency matrix or a list of edges. "
            "Pass format='adjacency' or format='edgelist'."
        )
    return True


def _has_edge_list_columns(array: np.ndarray) -> bool:
    """Return whether there are two columns of integer node ids, and at most one more for the weights."""
    if array.shape[1] not in (2, 3) or array.dtype.kind == "b":
        return False
    ids = array[:, :2].real
    return bool((np.isfinite(ids) & (np.floor(ids) == ids)).all())


def from_entries(
    shape: tuple[int, ...], rows: np.ndarray, columns: np.ndarray, values: np.ndarray, options: ReadOptions
) -> EdgeList:
    """Convert the entries of a matrix whose nodes have no names, and are numbered from 0.

    A rectangular matrix is a bipartite network. Its rows are numbered first, and then its columns.
    """
    n_rows, n_columns = shape[:2]
    if n_rows != n_columns or options.bipartite or options.format == "biadjacency":
        edges = bipartite_edges(range(n_rows), range(n_rows, n_rows + n_columns), rows, columns, as_floats(values))
        edges.reading.matrix = "biadjacency"
        return edges
    return from_square(range(n_rows), rows, columns, as_floats(values))


def from_square(names: Sequence[Hashable], rows: np.ndarray, columns: np.ndarray, weights: np.ndarray) -> EdgeList:
    """Convert the entries of an adjacency matrix. The network is directed unless the matrix is symmetric."""
    is_nonzero = weights != 0
    rows = rows[is_nonzero].astype(np.int64)
    columns = columns[is_nonzero].astype(np.int64)
    weights = weights[is_nonzero]
    symmetric = _symmetrise_if_close(len(names), rows, columns, weights)
    return EdgeList(
        names,
        rows,
        columns,
        None if (weights == 1).all() else weights,
        directed=not symmetric,
        mirrored=True if symmetric else None,
        reading=Reading(matrix="symmetric" if symmetric else "not symmetric"),
    )


def _symmetrise_if_close(n_nodes: int, rows: np.ndarray, columns: np.ndarray, weights: np.ndarray) -> bool:
    """Return whether the matrix is symmetric up to rounding. If so, make `weights` exactly symmetric, in place."""
    keys = rows * n_nodes + columns
    transposed_keys = columns * n_nodes + rows
    order = np.argsort(keys)
    transposed_order = np.argsort(transposed_keys)
    if not np.array_equal(keys[order], transposed_keys[transposed_order]):
        return False
    if np.array_equal(weights[order], weights[transposed_order]):
        return True
    if not np.allclose(weights[order], weights[transposed_order], rtol=SYMMETRY_TOLERANCE, atol=0):
        return False
    below_diagonal = (rows > columns)[order]
    weights[order[below_diagonal]] = weights[transposed_order[below_diagonal]]
    return True


def check_diagonal(edges: EdgeList, options: ReadOptions, drop: bool) -> EdgeList:
    """Add a notice if no entry on the diagonal of a matrix is zero, unless the user has chosen what to do with loops.

    In a similarity matrix, the whole diagonal holds the largest value, which only says that each node is similar to
    itself. Self-loops of that weight would put each node in a community of its own. If `drop` is true, such a diagonal
    is removed.
    """
    if options.loops is not None or edges.side is not None:
        return edges
    n_loops, n_others = edges.count_self_loops()
    if n_loops != len(edges.nodes) or not n_others:
        return edges
    if drop and (value := _diagonal_if_largest(edges)) is not None:
        message = (
            f"Every entry on the diagonal of the matrix is {value:g}, so the diagonal was left out. "
            "To keep it as self-loops, use --loops."
        )
        edges.notices.append(Notice(message, "diagonal-dropped"))
        return edges.remove_self_loops(DropReason.DIAGONAL)
    message = "The diagonal of the matrix gives every node a self-loop. To leave it out, use --no-loops."
    edges.notices.append(Notice(message, "diagonal-kept"))
    return edges


def _diagonal_if_largest(edges: EdgeList) -> float | None:
    """Return the value on the diagonal, if it is everywhere the largest absolute weight."""
    if edges.weights is None:
        return 1.0
    weights = np.asarray(edges.weights, float)
    largest = np.abs(weights).max()
    diagonal = weights[np.asarray(edges.sources) == np.asarray(edges.targets)]
    if np.isfinite(largest) and np.allclose(diagonal, largest, rtol=_DIAGONAL_TOLERANCE, atol=0):
        return float(diagonal[0])
    return None


def as_floats(values: np.ndarray) -> np.ndarray:
    """Convert an array to floats. Raise an `InputError` for complex numbers and for values that are not numbers."""
    if values.dtype.kind != "c":
        with suppress(TypeError, ValueError):
            return values.astype(float)
    raise InputError("The values must all be real numbers.")


def nonzero(matrix_rows: Iterable[np.ndarray]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the rows, columns and values of the non-zero entries. Only one dense row is needed at a time."""
    columns = []
    values = []
    for row in matrix_rows:
        columns.append(np.flatnonzero(row))
        values.append(row[row != 0])
    rows = np.repeat(np.arange(len(columns)), list(map(len, columns)))
    return rows, np.concatenate(columns), np.concatenate(values)


def numbered_names(count: int, first: int = 1) -> list[str]:
    """Return the names "1", "2", ... for nodes that a file only numbers."""
    return list(map(str, range(first, first + count)))
