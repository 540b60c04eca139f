"""NumPy's `.npy` and `.npz` files, including SciPy's sparse matrices. Nothing is ever unpickled."""

import io
import math
import re
from typing import IO

import numpy as np

from ....framework.control.progress import report_progress
from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.archives import is_zip, open_zip
from ..files.errors import library_errors, truncated_file_error
from ..files.source import Source
from ..tables.numbering import row_chunks
from .array_networks import Array, choose_array, edges_of_array
from .registry import FORMATS, Format, Stage
from .sparse import CompressedMatrix, SparseMatrix, as_indices, damaged_matrix, from_compressed

_SIGNATURE = b"\x93NUMPY"
_NPZ_SUBJECT = ".npz file"
_MIN_VALUES_NARROWED = 1 << 20  # A smaller array takes little memory in any type.
# The name of a zip archive's first member follows a header of 30 bytes.
_FIRST_MEMBER_IS_NPY = re.compile(rb"(?s).{30}[^/\x00]{0,200}?\.npy")
# The arrays in which `scipy.sparse.save_npz` stores one matrix.
_SPARSE_PARTS = ("data", "indices", "indptr", "shape", "format", "row", "col", "coords", "offsets", "_is_array")


def is_npy(source: Source) -> bool:
    return source.start.startswith(_SIGNATURE)


def is_npz(source: Source) -> bool:
    return is_zip(source.start) and bool(_FIRST_MEMBER_IS_NPY.match(source.start))


def read_npy(source: Source) -> EdgeList:
    with source.content.open() as stream:
        array = _read_array(stream, source.content.size, narrow=True)
    if array is None:
        raise InputError("the array holds pickled objects, which evocom never loads. Save it as numbers.")
    return edges_of_array(array, source)


def read_npz(source: Source) -> EdgeList:
    return edges_of_array(choose_array(_assemble_sparse_matrices(_read_members(source)), source), source)


def _read_members(source: Source) -> dict[str, np.ndarray]:
    stored = {}
    with source.content.open() as file, open_zip(file, source.content.size, source.options, _NPZ_SUBJECT) as archive:
        for entry in archive.infolist():
            with library_errors(_NPZ_SUBJECT):
                stream = archive.open(entry)
                is_array = stream.read(len(_SIGNATURE)) == _SIGNATURE
                stream.seek(0)
            with stream:
                array = _read_array(stream, entry.file_size, narrow=True) if is_array else None
            if array is not None:
                stored[entry.filename.removesuffix(".npy")] = array
    return stored


def load_array(data: bytes) -> np.ndarray | None:
    """Load the content of a `.npy` file. Return None for an array of Python objects, which would need unpickling."""
    return _read_array(io.BytesIO(data), len(data), narrow=False)


def _read_array(stream: IO[bytes], size: int, narrow: bool) -> np.ndarray | None:
    """Read an array from a stream of `size` bytes. With `narrow`, a large one gets the smallest type that holds it."""
    with library_errors("array"):
        if np.lib.format.read_magic(stream) == (1, 0):
            shape, is_fortran, dtype = np.lib.format.read_array_header_1_0(stream)
        else:
            shape, is_fortran, dtype = np.lib.format.read_array_header_2_0(stream)
    if dtype.hasobject:
        return None
    # The whole array is allocated first, so the declared size is checked against the file's size here.
    n_values = math.prod(shape)
    if n_values * max(dtype.itemsize, 1) > size - stream.tell():
        raise truncated_file_error(f"the array of the shape {shape} is incomplete")
    if narrow and n_values >= _MIN_VALUES_NARROWED and min(shape) > 0 and dtype.kind in "iuf":
        values = _read_narrowed(stream, n_values, _possible_types(dtype, len(shape)))
        return values.reshape(shape, order="F" if is_fortran else "C")
    with library_errors("array"):
        stream.seek(0)
        return np.asarray(np.lib.format.read_array(stream, allow_pickle=False))


def _possible_types(stored: np.dtype, n_dimensions: int) -> list[np.dtype]:
    """Return some smaller types, and then the stored one. A table of floats is not read like one of integers."""
    smaller = ["i1", "i4"] if stored.kind in "iu" else ["f4"]
    if stored.kind == "f" and n_dimensions == 1:
        smaller.insert(0, "i1")
    return [*(dtype for dtype in map(np.dtype, smaller) if dtype.itemsize < stored.itemsize), stored]


def _read_narrowed(stream: IO[bytes], n_values: int, types: list[np.dtype]) -> np.ndarray:
    """Read values of the last of `types` into the first that holds all of them exactly."""
    stored = types[-1]
    wider_types = iter(types)
    values = np.empty(n_values, next(wider_types))
    for chunk in row_chunks(n_values):
        count = len(values[chunk])
        with library_errors("array"):
            read = np.frombuffer(stream.read(count * stored.itemsize), stored, count)
        while values.dtype != stored and not _fits(read, values.dtype):
            widened = np.empty(n_values, next(wider_types))
            widened[: chunk.start] = values[: chunk.start]
            values = widened
        values[chunk] = read
        report_progress("reading", chunk.start / n_values)
    return values


def _fits(values: np.ndarray, dtype: np.dtype) -> bool:
    with np.errstate(invalid="ignore", over="ignore", under="ignore"):
        return bool((values.astype(dtype) == values).all())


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


def _sparse_matrix(parts: dict[str, np.ndarray]) -> SparseMatrix | CompressedMatrix:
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
