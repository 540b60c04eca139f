"""MATLAB's `.mat` files, versions 5 to 7.

SciPy's reader is not used because it trusts the file: about one in twenty single-byte changes crashes the process.

After its header, a file is a sequence of elements, each with a type and a size. A variable is an element of the type
"matrix", whose content is again a sequence of elements: the flags, the shape, the name, and then the data.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.errors import library_errors, recursion_guard, truncated_file_error
from ..files.source import Source
from .array_networks import Array, choose_array, edges_of_array
from .registry import FORMATS, Format, Stage
from .sparse import CompressedMatrix, from_compressed

_HEADER_BYTES = 128
_BYTE_ORDERS = {b"IM": "<", b"MI": ">"}  # By the last two bytes of the header.
_TAG_BYTES = 8  # An element starts with a tag of this size, and is padded to a multiple of it.
_CHUNK_BYTES = 1 << 24  # Data is decompressed in chunks, so that a decompression bomb is stopped early.

# The types of element.
_NUMERIC_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_MATRIX_TYPE = 14
_COMPRESSED_TYPE = 15

# The lowest byte of a variable's flags is its class.
_STRUCT_CLASS = 2
_SPARSE_CLASS = 5
_DENSE_CLASSES = range(6, 16)
_LOGICAL_FLAG = 0x200
_COMPLEX_FLAG = 0x800


class _Element(NamedTuple):
    type: int
    data: memoryview


def recognise(source: Source) -> bool:
    return source.start.startswith(b"MATLAB 5.0")


def read(source: Source) -> EdgeList:
    if recognise(source) and len(source.data) < _HEADER_BYTES:
        raise truncated_file_error("its header is incomplete")
    byte_order = _BYTE_ORDERS.get(source.data[_HEADER_BYTES - 2 : _HEADER_BYTES])
    if not recognise(source) or byte_order is None:
        raise InputError("the file does not have the header of a MATLAB file of version 5 to 7. Save it with -v7.")
    with recursion_guard():
        arrays = _Parser(source, byte_order).read_arrays()
    return edges_of_array(choose_array(arrays, source), source, first_node=1)


def _damaged(cause: str) -> InputError:
    return InputError(f"the MATLAB file is damaged: {cause}.")


class _Parser:
    """Collects the real-valued arrays of a file. An array inside a struct gets a name such as `Problem.A`."""

    def __init__(self, source: Source, byte_order: str) -> None:
        self._source = source
        self._byte_order = byte_order
        self._arrays: dict[str, Array] = {}
        self._decompressed_bytes = 0

    def read_arrays(self) -> dict[str, Array]:
        for element in self._top_level_elements():
            if element.type == _MATRIX_TYPE:
                self._read_variable(element.data, name="", depth=1)
        return self._arrays

    def _top_level_elements(self) -> Iterator[_Element]:
        for element in self._elements(memoryview(self._source.data)[_HEADER_BYTES:]):
            if element.type == _COMPRESSED_TYPE:
                yield from self._elements(self._decompress(element.data))
            else:
                yield element

    def _decompress(self, data: memoryview) -> memoryview:
        decompressor = zlib.decompressobj()
        remaining = bytes(data)
        chunks = []
        while not decompressor.eof:
            with library_errors("MATLAB file"):
                chunk = decompressor.decompress(remaining, _CHUNK_BYTES)
            if not chunk:
                break
            chunks.append(chunk)
            remaining = decompressor.unconsumed_tail
            self._decompressed_bytes += len(chunk)
            self._source.check_expansion(self._decompressed_bytes)
        return memoryview(b"".join(chunks))

    def _elements(self, data: memoryview) -> Iterator[_Element]:
        offset = 0
        while offset < len(data):
            if offset + _TAG_BYTES > len(data):
                raise truncated_file_error("an array is incomplete")
            element_type, size = struct.unpack_from(f"{self._byte_order}II", data, offset)
            start = offset + _TAG_BYTES
            if element_type >> 16:  # A small element packs its size and type into four bytes, and its data follows.
                size, element_type = divmod(element_type, 1 << 16)
                start = offset + 4
            end = start + size
            if end > len(data):
                raise truncated_file_error("an array is incomplete")
            yield _Element(element_type, data[start:end])
            padding = 0 if element_type == _COMPRESSED_TYPE else (offset - end) % _TAG_BYTES
            offset = end + padding

    def _numbers(self, element: _Element) -> np.ndarray:
        if element.type not in _NUMERIC_TYPES:
            raise _damaged(f"an array has the unknown data type {element.type}")
        dtype = np.dtype(self._byte_order + _NUMERIC_TYPES[element.type])
        if len(element.data) % dtype.itemsize:
            raise _damaged("the size of an array does not match its data type")
        return np.frombuffer(element.data, dtype)

    def _integers(self, element: _Element) -> list[int]:
        """Read a part of a variable's header, which consists of one or more integers."""
        numbers = self._numbers(element)
        if numbers.dtype.kind == "f" or len(numbers) == 0:
            raise _damaged("the header of a variable is invalid")
        return list(numbers.tolist())

    def _read_variable(self, data: memoryview, name: str, depth: int) -> None:
        """Store a numeric variable, or the numeric fields of a struct. Only a field is given its `name`."""
        self._source.options.enforce("max_depth", depth, "nests its structs too deeply")
        elements = list(self._elements(data))
        if len(elements) < 4:  # The variable has no data.
            return
        flags_element, shape_element, name_element, *content = elements
        flags = self._integers(flags_element)[0]
        array_class = flags & 0xFF
        if flags & _COMPLEX_FLAG or array_class not in (_STRUCT_CLASS, _SPARSE_CLASS, *_DENSE_CLASSES):
            return
        shape = tuple(self._integers(shape_element))
        name = name or bytes(name_element.data).decode("latin-1")
        if array_class == _SPARSE_CLASS:
            self._arrays[name] = self._sparse_matrix(content, shape, is_logical=bool(flags & _LOGICAL_FLAG))
        elif array_class in _DENSE_CLASSES:
            self._arrays[name] = self._dense_array(content[0], shape)
        elif math.prod(shape) == 1:  # An array of several structs is skipped.
            self._read_fields(content, name, depth)

    def _dense_array(self, element: _Element, shape: tuple[int, ...]) -> np.ndarray:
        values = self._numbers(element).astype(float)
        try:
            return values.reshape(shape, order="F")
        except ValueError as error:
            raise _damaged("the number of values in an array does not match its shape") from error

    def _sparse_matrix(self, content: list[_Element], shape: tuple[int, ...], is_logical: bool) -> CompressedMatrix:
        """`content` holds the row indices, the start of each column, and the values, which a logical may omit."""
        if len(content) < (2 if is_logical else 3):
            raise _damaged("a part of a sparse matrix is missing")
        rows = self._numbers(content[0])
        starts = self._numbers(content[1])
        # Logical values may take one byte each, whatever type the element declares.
        if is_logical and (len(content) == 2 or len(content[2].data) == len(rows)):
            values = np.ones(len(rows))
        else:
            values = self._numbers(content[2])
        return from_compressed(shape, starts, rows, values, by_rows=False)

    def _read_fields(self, content: list[_Element], struct_name: str, depth: int) -> None:
        """`content` holds the length of a field name, all the names padded to that length, and then the fields."""
        if len(content) < 2:
            raise _damaged("a struct has no field names")
        length_element, names_element, *fields = content
        length = self._integers(length_element)[0]
        names = bytes(names_element.data)
        for index, field in enumerate(fields):
            padded_name = names[index * length : (index + 1) * length]
            field_name = padded_name.partition(b"\0")[0].decode("latin-1")
            self._read_variable(field.data, f"{struct_name}.{field_name}", depth + 1)


FORMATS.add("matlab", Format(read, recognise, stage=Stage.BINARY, order=40, aliases=("mat",), options=("member",)))
