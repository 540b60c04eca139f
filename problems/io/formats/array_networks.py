"""Choose the network among the named arrays of a NumPy or MATLAB file, and convert it to edges."""

import re

import numpy as np

from ....framework.errors import InputError, Notice, unknown
from ... import compressed_edges
from ...edge_list import EdgeList
from ...node_names import IntegerNames, integer_names
from ..files.source import Source
from ..objects.edge_arrays import edges_of_tall_array
from ..objects.matrices import as_floats, check_diagonal, from_array, from_entries
from ..objects.sparse import Borrowed, edges_of_sparse_matrix
from ..tables.numbering import MIN_LARGE_ROWS
from .sparse import CompressedMatrix, SparseMatrix

Array = np.ndarray | SparseMatrix | CompressedMatrix

_NETWORK_NAME = re.compile(r"(?i)(^|\.)(a|w|adj\w*|network|net|graph|edges?(_?list|_index)?)$")
_MAX_ARRAYS_SHOWN = 12  # The number of arrays that a message lists.


def choose_array(arrays: dict[str, Array], source: Source) -> Array:
    """Return the array that the user named with `--member`, or else the one that is most likely the network."""
    name = source.options.member
    if name is not None and name not in arrays:
        raise unknown("array", name, arrays)
    name = name or _guess_array(arrays, source)
    source.reading.array = name
    return arrays[name]


def _guess_array(arrays: dict[str, Array], source: Source) -> str:
    """Return the only square matrix, or the only matrix with a name like `adj`, or the only matrix."""
    shapes = {name: array.shape for name, array in arrays.items() if _is_matrix(array)}
    if not shapes:
        raise InputError("the file holds no network: it has no matrix of numbers. Pickled objects are never loaded.")
    square = [name for name, (n_rows, n_columns) in shapes.items() if n_rows == n_columns]
    well_named = list(filter(_NETWORK_NAME.search, square or shapes))
    for candidates in (square, well_named, list(shapes)):
        if len(candidates) == 1:
            if len(square) > 1:
                message = f"Of several square matrices, {candidates[0]!r} was read. To read another, use --member."
                source.notices.append(Notice(message, "guessed-member"))
            return candidates[0]
    raise _ambiguous_arrays(shapes)


def _is_matrix(array: Array) -> bool:
    """MATLAB stores scalars and vectors with two dimensions too, so one row or one column is not enough."""
    return len(array.shape) == 2 and min(array.shape) > 1


def _ambiguous_arrays(shapes: dict[str, tuple[int, ...]]) -> InputError:
    descriptions = [f"{name} ({n_rows} by {n_columns})" for name, (n_rows, n_columns) in shapes.items()]
    listed = ", ".join(descriptions[:_MAX_ARRAYS_SHOWN])
    return InputError(f"it is not clear which array is the network: {listed}. Choose one with --member.")


def edges_of_array(array: Array, source: Source, first_node: int = 0) -> EdgeList:
    """Read an array as a matrix or a list of edges. The nodes of an adjacency matrix count from `first_node`."""
    if len(array.shape) != 2 or min(array.shape) < 1:
        raise InputError(f"an array of the shape {array.shape} is neither a matrix nor a list of edges.")
    if isinstance(array, np.ndarray):
        edges = _edges_of_dense_array(array, source)
    else:
        edges = _edges_of_sparse_array(array, source)
    if isinstance(edges.nodes, range):
        numbers = np.arange(len(edges.nodes)) + first_node
    else:
        numbers = edges.nodes.numbers if isinstance(edges.nodes, IntegerNames) else np.array(edges.nodes)
    edges.nodes = integer_names(numbers, as_text=True)
    return check_diagonal(edges, source.options, drop=True)


def _edges_of_sparse_array(array: SparseMatrix | CompressedMatrix, source: Source) -> EdgeList:
    """A large adjacency matrix keeps its compressed rows, unless it repeats an entry. That needs a list of edges."""
    source.declare(max(array.shape))
    array.validate()
    dtype = array.values.dtype
    suits_scipy = dtype.kind in "biuf" and dtype.isnative and dtype not in (np.float16, np.longdouble)
    is_large = len(array.values) >= compressed_edges.MIN_LARGE_EDGES
    if is_large and array.shape[0] == array.shape[1] and suits_scipy:
        matrix = array.to_scipy()
        if not matrix.has_sorted_indices:
            matrix = matrix.sorted_indices()  # This is a copy, since the arrays may be needed again below.
        if matrix.nnz == len(array.values) and matrix.has_canonical_format:
            # Whether to drop a full diagonal is decided from the weights in a list.
            return edges_of_sparse_matrix(Borrowed(matrix), source.options, as_layer=matrix.diagonal().all())
    return from_entries(*array.expanded(), source.options)


def _edges_of_dense_array(array: np.ndarray, source: Source) -> EdgeList:
    bipartite = source.options.bipartite
    n_rows, n_columns = array.shape
    # PyTorch Geometric's edge_index has this layout. With up to three columns, the rows themselves could be edges.
    if array.dtype.kind in "iu" and n_rows == 2 and n_columns > 3 and not bipartite:
        message = "The array's two rows were read as the sources and targets of edges. For a matrix, use --bipartite."
        source.notices.append(Notice(message, "guessed-layout"))
        array = array.T
    if array.dtype.kind not in "biuf":
        array = as_floats(array)
    if _may_be_large_edge_list(array, source) and (listed := edges_of_tall_array(array)):
        return listed
    edges = from_array(array, source.options)
    if edges.side is not None and len(edges.sources) == array.size and not bipartite:
        raise InputError(
            "the array is rectangular and has no zeros, so it looks like samples by features. "
            "Use --neighbours to join similar samples, or --bipartite to read it as a network."
        )
    return edges


def _may_be_large_edge_list(array: np.ndarray, source: Source) -> bool:
    is_tall = len(array) >= MIN_LARGE_ROWS and array.shape[1] in (2, 3)
    return is_tall and array.dtype.kind != "b" and source.options.format not in ("adjacency", "biadjacency", "matrix")
