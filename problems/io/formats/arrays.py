"""NumPy's `.npy` and `.npz`, SciPy's sparse `.npz`, and the choice among a file's arrays. Nothing is unpickled."""

import io
import math
import re
from typing import NamedTuple

import numpy as np

from ....framework.errors import InputError, Notice, unknown
from ...edge_list import EdgeList
from ..files.archives import damage_in, is_zip, unzipped
from ..files.source import Source, ends_early
from ..objects.matrices import from_array, from_entries, judge_diagonal, real

_MAGIC = b"\x93NUMPY"
_NETWORK_NAMES = re.compile(r"(?i)(^|\.)(a|w|adj\w*|network|net|graph|edges?(_?list|_index)?)$")


class Sparse(NamedTuple):
    shape: tuple[int, ...]
    rows: np.ndarray
    columns: np.ndarray
    values: np.ndarray


Arrays = dict[str, np.ndarray | Sparse]


def is_npy(source: Source) -> bool:
    return source.data.startswith(_MAGIC)


def is_npz(source: Source) -> bool:
    return is_zip(source.data) and bool(re.match(rb"(?s).{30}[^/\x00]{0,200}?\.npy", source.data))


def load_array(data: bytes) -> np.ndarray | None:
    """None for an array of Python objects, which only unpickling would give."""
    with damage_in("array"):
        stream, npy = io.BytesIO(data), np.lib.format
        header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
        shape, _, kind = header(stream)
        if kind.hasobject:
            return None
        if math.prod(shape) * max(kind.itemsize, 1) > len(data) - stream.tell():
            raise ends_early(f"the array of the shape {shape} is not all there")
        return np.asarray(np.load(io.BytesIO(data), allow_pickle=False))


def read_npy(source: Source) -> EdgeList:
    if (array := load_array(source.data)) is None:
        raise InputError("the array holds pickled objects, which evocom never loads. Save it as numbers.")
    return _edges_of(array, source)


def read_npz(source: Source) -> EdgeList:
    files = unzipped(source.data, source.options, ".npz file")
    loaded = {name.removesuffix(".npy"): load_array(data) for name, data in files.items() if data.startswith(_MAGIC)}
    plain = {name: array for name, array in loaded.items() if array is not None}
    arrays: Arrays = dict(plain)
    for prefix in [name.removesuffix("shape") for name in plain if name.endswith("shape")]:
        parts = {name.removeprefix(prefix): array for name, array in plain.items() if name.startswith(prefix)}
        if "data" in parts:
            arrays = {name: each for name, each in arrays.items() if name.removeprefix(prefix) not in _PARTS}
            arrays[prefix.rstrip("._") or "matrix"] = _sparse(parts)
    return choose_array(arrays, source)


_PARTS = ("data", "indices", "indptr", "shape", "format", "row", "col", "coords", "offsets", "_is_array")


def _sparse(parts: dict[str, np.ndarray]) -> Sparse:
    layout = parts["format"].astype(str).item() if "format" in parts else "csr" if "indptr" in parts else "coo"
    shape = tuple(parts["shape"].astype(int).tolist())
    if layout in ("csr", "csc"):
        return compressed(shape, parts["indptr"], parts["indices"], parts["data"], by_rows=layout == "csr")
    if layout != "coo":
        raise InputError(f"the sparse matrix is stored as {layout}. Save it again after .tocsr().")
    rows, columns = parts["coords"] if "coords" in parts else (parts["row"], parts["col"])
    return Sparse(shape, rows.astype(np.int64), columns.astype(np.int64), parts["data"])


def compressed(
    shape: tuple[int, ...], starts: np.ndarray, indices: np.ndarray, values: np.ndarray, by_rows: bool
) -> Sparse:
    """Compressed rows or columns. SciPy's routines trust their indices, so these are expanded here."""
    counts: np.ndarray = np.diff(starts.astype(np.int64))
    if not len(starts) or starts[0] or (counts < 0).any() or starts[-1] > min(len(indices), len(values)):
        raise InputError("the sparse matrix is damaged: its parts do not fit each other.")
    major = np.repeat(np.arange(len(counts)), counts)
    minor, values = indices[: len(major)].astype(np.int64), values[: len(major)]
    return Sparse(shape, major, minor, values) if by_rows else Sparse(shape, minor, major, values)


def choose_array(arrays: Arrays, source: Source) -> EdgeList:
    """The one that is asked for, the only square matrix, the only one with a name like `adj`, or the only one."""
    tables = [name for name, each in arrays.items() if len(each.shape) == 2 and min(each.shape) > 1]
    squares = [name for name in tables if arrays[name].shape[0] == arrays[name].shape[1]]
    if (wanted := source.options.member) is not None and wanted not in arrays:
        raise unknown("array", wanted, arrays)
    named = list(filter(_NETWORK_NAMES.search, squares or tables))
    for candidates in ([wanted] if wanted else squares, named, tables):
        if len(candidates) == 1:
            source.reading["array"] = name = candidates[0]
            if len(squares) > 1 and not wanted:
                source.notices.append(
                    Notice(f"Of several square matrices, {name!r} was read. For another, use --member.")
                )
            return _edges_of(arrays[name], source)
    if not tables:
        raise InputError("the file holds no network: it has no matrix of numbers. Pickled objects are never loaded.")
    listed = ", ".join(f"{name} ({' by '.join(map(str, arrays[name].shape))})" for name in tables[:12])
    raise InputError(f"any of its arrays may be the network: {listed}. Choose one with --member.")


def _edges_of(array: np.ndarray | Sparse, source: Source) -> EdgeList:
    options = source.options
    if len(array.shape) != 2 or min(array.shape) < 1:
        raise InputError(f"an array of the shape {array.shape} is neither a matrix nor a list of edges.")
    if isinstance(array, Sparse):
        source.declare(max(array.shape))
        for places, size in zip(array[1:3], array.shape):
            if places.shape != array.values.shape or places.ndim != 1 or ((places < 0) | (places >= size)).any():
                raise InputError("the sparse matrix is damaged: an entry lies outside it.")
        edges = from_entries(*array, options)
    else:
        if array.dtype.kind in "iu" and len(array) == 2 and array.shape[1] > 3 and not options.bipartite:
            source.notices.append(Notice("The two rows were read as the ends of edges. For a matrix, use --bipartite."))
            array = array.T
        edges = from_array(array if array.dtype.kind in "biuf" else real(array), options)
        if edges.side is not None and len(edges.sources) == array.size and not options.bipartite:
            raise InputError(
                "this looks like samples by features, with no zero anywhere. Use --neighbours, or --bipartite."
            )
    first = int(source.reading["format"] == "matlab" and isinstance(edges.nodes, range))
    edges.nodes = [str(node + first) for node in edges.nodes]  # type: ignore[operator]
    return judge_diagonal(edges, options, drop=True)
