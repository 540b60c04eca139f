"""NumPy's `.npy` and `.npz` files, including SciPy's sparse matrices. Nothing is ever unpickled."""

import io
import math
import re

import numpy as np

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.archives import is_zip, unzip
from ..files.errors import library_errors, truncated_file_error
from ..files.source import Source
from .array_networks import Array, choose_array, edges_of_array
from .registry import FORMATS, Format, Stage
from .sparse import SparseMatrix, as_indices, damaged_matrix, from_compressed

_SIGNATURE = b"\x93NUMPY"
# The name of a zip archive's first member follows a header of 30 bytes.
_FIRST_MEMBER_IS_NPY = re.compile(rb"(?s).{30}[^/\x00]{0,200}?\.npy")
# The arrays in which `scipy.sparse.save_npz` stores one matrix.
_SPARSE_PARTS = ("data", "indices", "indptr", "shape", "format", "row", "col", "coords", "offsets", "_is_array")


def is_npy(source: Source) -> bool:
    return source.start.startswith(_SIGNATURE)


def is_npz(source: Source) -> bool:
    return is_zip(source.start) and bool(_FIRST_MEMBER_IS_NPY.match(source.start))


def read_npy(source: Source) -> EdgeList:
    array = load_array(source.data)
    if array is None:
        raise InputError("the array holds pickled objects, which evocom never loads. Save it as numbers.")
    return edges_of_array(array, source)


def read_npz(source: Source) -> EdgeList:
    stored = {}
    for name, data in unzip(source.data, source.options, ".npz file").items():
        array = load_array(data) if data.startswith(_SIGNATURE) else None
        if array is not None:
            stored[name.removesuffix(".npy")] = array
    return edges_of_array(choose_array(_assemble_sparse_matrices(stored), source), source)


def load_array(data: bytes) -> np.ndarray | None:
    """Load the content of a `.npy` file. Return None for an array of Python objects, which would need unpickling."""
    stream = io.BytesIO(data)
    with library_errors("array"):
        if np.lib.format.read_magic(stream) == (1, 0):
            shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
        else:
            shape, _, dtype = np.lib.format.read_array_header_2_0(stream)
    if dtype.hasobject:
        return None
    # NumPy allocates the whole array first, so the declared size is checked against the file's size here.
    if math.prod(shape) * max(dtype.itemsize, 1) > len(data) - stream.tell():
        raise truncated_file_error(f"the array of the shape {shape} is incomplete")
    with library_errors("array"):
        return np.asarray(np.load(io.BytesIO(data), allow_pickle=False))


def _assemble_sparse_matrices(stored: dict[str, np.ndarray]) -> dict[str, Array]:
    """Replace the parts of each sparse matrix by the matrix. The parts may share a prefix, as in `adj_shape`."""
    arrays: dict[str, Array] = dict(stored)
    for stored_name in stored:
        if not stored_name.endswith("shape"):
            continue
        prefix = stored_name.removesuffix("shape")
        parts = {name.removeprefix(prefix): array for name, array in stored.items() if name.startswith(prefix)}
        if "data" in parts:
            arrays = {name: array for name, array in arrays.items() if name.removeprefix(prefix) not in _SPARSE_PARTS}
            arrays[prefix.rstrip("._") or "matrix"] = _sparse_matrix(parts)
    return arrays


def _sparse_matrix(parts: dict[str, np.ndarray]) -> SparseMatrix:
    layout = _sparse_layout(parts)
    shape = tuple(as_indices(parts["shape"]).tolist())
    if layout in ("csr", "csc"):
        starts, indices = _required_parts(parts, "indptr", "indices")
        return from_compressed(shape, starts, indices, parts["data"], by_rows=layout == "csr")
    if layout != "coo":
        raise InputError(f"the sparse matrix is stored as {layout}. Convert it with .tocsr(), and save it again.")
    if "coords" not in parts:
        rows, columns = _required_parts(parts, "row", "col")
    elif parts["coords"].ndim == 2 and len(parts["coords"]) == 2:
        rows, columns = parts["coords"]
    else:
        raise InputError("the sparse array does not have two dimensions, so it is not a matrix.")
    return SparseMatrix(shape, as_indices(rows), as_indices(columns), parts["data"])


def _sparse_layout(parts: dict[str, np.ndarray]) -> str:
    if "format" not in parts:
        return "csr" if "indptr" in parts else "coo"
    with library_errors("sparse matrix"):
        return str(parts["format"].astype(str).item())


def _required_parts(parts: dict[str, np.ndarray], *names: str) -> list[np.ndarray]:
    missing = [name for name in names if name not in parts]
    if missing:
        raise damaged_matrix(f"its array '{missing[0]}' is missing")
    return [parts[name] for name in names]


FORMATS.add("npy", Format(read_npy, is_npy, stage=Stage.BINARY, order=20))
FORMATS.add("npz", Format(read_npz, is_npz, stage=Stage.BINARY, order=30, options=("member",)))
