"""MATLAB's `.mat`, versions 5 to 7. SciPy's reader trusts the file: one wrong byte in twenty crashes it."""

import math
import struct
import zlib
from collections.abc import Iterator

import numpy as np

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.archives import damage_in
from ..files.source import Source, ends_early
from .arrays import Arrays, choose_array, compressed

_NUMBERS = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_MATRIX, _COMPRESSED = 14, 15  # Types of element.
_STRUCTURE, _SPARSE, _DENSE = 2, 5, range(6, 16)  # Classes of array.
_COMPLEX = 0x800


def recognise(source: Source) -> bool:
    return source.data.startswith(b"MATLAB 5.0")


def read(source: Source) -> EdgeList:
    if recognise(source) and len(source.data) < 128:
        raise ends_early("its header is not all there")
    if not recognise(source) or source.data[126:128] not in (b"IM", b"MI"):
        raise InputError("this is no whole MATLAB file of version 5 to 7. Save it with -v7.")
    with damage_in("MATLAB file"):
        arrays = _Variables(source).read()
    return choose_array(arrays, source)


class _Variables:
    """The real matrices of a file, with those inside structures as `Problem.A`."""

    def __init__(self, source: Source) -> None:
        self._source, self._order = source, "<" if source.data[126:128] == b"IM" else ">"
        self._arrays: Arrays = {}
        self._unpacked = 0

    def read(self) -> Arrays:
        for kind, data in self._elements(memoryview(self._source.data)[128:]):
            for inner, content in self._elements(self._inflated(data)) if kind == _COMPRESSED else [(kind, data)]:
                if inner == _MATRIX:
                    self._matrix(content, "", 1)
        return self._arrays

    def _inflated(self, data: memoryview) -> memoryview:
        unpacker, parts, rest = zlib.decompressobj(), [], bytes(data)
        while not unpacker.eof and (part := unpacker.decompress(rest, 1 << 24)):
            parts.append(part)
            self._unpacked, rest = self._unpacked + len(part), unpacker.unconsumed_tail
            self._source.check_expansion(self._unpacked)
        return memoryview(b"".join(parts))

    def _elements(self, data: memoryview) -> Iterator[tuple[int, memoryview]]:
        at = 0
        while at < len(data):
            kind, size = struct.unpack_from(f"{self._order}II", data, at)
            start, (kind, size) = (at + 4, (kind & 0xFFFF, kind >> 16)) if kind >> 16 else (at + 8, (kind, size))
            if start + size > len(data):
                raise ends_early("an array is not all there")
            yield kind, data[start : start + size]
            at = start + size if kind == _COMPRESSED else at + max(8, -(-(start + size - at) // 8) * 8)

    def _numbers(self, element: tuple[int, memoryview]) -> np.ndarray:
        return np.frombuffer(element[1], self._order + _NUMBERS[element[0]])

    def _matrix(self, data: memoryview, name: str, depth: int) -> None:
        self._source.options.enforce("max_depth", depth, "nests its structures too deep")
        parts = list(self._elements(data))
        flags = int(self._numbers(parts[0])[0]) if len(parts) > 3 else 0
        if flags & _COMPLEX or (kind := flags & 0xFF) not in (_STRUCTURE, _SPARSE, *_DENSE):
            return
        shape, name = tuple(self._numbers(parts[1]).tolist()), name or bytes(parts[2][1]).decode("latin-1")
        if kind == _SPARSE:
            rows, starts, stored = self._numbers(parts[3]), self._numbers(parts[4]), parts[5:6]
            logical = not stored or len(stored[0][1]) == len(rows)  # One byte each, whatever the type says.
            values = np.ones(len(rows)) if logical and flags & 0x200 else self._numbers(stored[0])
            self._arrays[name] = compressed(shape, starts, rows, values, by_rows=False)
        elif kind != _STRUCTURE:
            self._arrays[name] = self._numbers(parts[3]).astype(float).reshape(shape, order="F")
        elif math.prod(shape) == 1:
            length, fields = int(self._numbers(parts[3])[0]), bytes(parts[4][1])
            for at, (_, content) in enumerate(parts[5:]):
                field = fields[at * length : (at + 1) * length].partition(b"\0")[0].decode("latin-1")
                self._matrix(content, f"{name}.{field}", depth + 1)
