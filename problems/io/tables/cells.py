"""Columns of a large table that stay bytes, and the numbering of the names in any column."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, count

import numpy as np

from ...kernels.cells import digest_cells, find_cells, join_cells, look_up

_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def guarded(name: str) -> str:
    """A name that a spreadsheet would run as a formula, marked as text."""
    return f"'{name}" if _FORMULA.match(name) else name


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


@dataclass(frozen=True)
class Cells:
    """Stretches of UTF-8, which become strings only when they are iterated over."""

    data: np.ndarray
    spans: np.ndarray

    def __len__(self) -> int:
        return len(self.spans)

    def __iter__(self) -> Iterator[str]:
        joined = np.empty(len(self.data), np.uint8)
        size = join_cells(self.data, np.ascontiguousarray(self.spans), joined)
        return iter(joined[:size].tobytes().decode().split("\n")[:-1])

    def __contains__(self, cell: object) -> bool:
        return bool((self.spans[:, 0] == self.spans[:, 1]).any()) if cell == "" else cell in list(self)


CellList = list[str] | Cells


def plain_columns(block: str, separator: str, width: int) -> list[CellList] | None:
    """The columns of lines that are all full, with no comments, awkward quotes or unusual blanks."""
    if not separator.isascii() or (not block.isascii() and re.search(r"[^\S \t\n]", block)):
        return None
    data, spans = (
        np.frombuffer(bytearray(block, "utf-8"), np.uint8),
        np.empty((block.count("\n"), width, 2), np.int32),
    )
    return [Cells(data, spans[:, at]) for at in range(width)] if find_cells(data, ord(separator), spans) else None


class Names:
    """Gives each name a position, in the order in which they come."""

    def __init__(self) -> None:
        self._positions: dict[str, int] = defaultdict(count().__next__)
        self._table = np.zeros((1, 3), np.uint64)
        self._by_number = np.empty(0, np.int32)  # The position of each digest in the table.
        self._unhashed: list[str] = []  # All the names, for as long as only the kernel has numbered them.

    def of(self, *columns: CellList) -> np.ndarray:
        """The positions of the names in these columns, row by row."""
        if all(isinstance(column, Cells) for column in columns):
            return self._of_cells(columns)  # type: ignore[arg-type]
        if self._unhashed:
            self._by_number = np.fromiter(map(self._positions.__getitem__, self._unhashed), np.int32)
            self._unhashed = []
        return np.fromiter(map(self._positions.__getitem__, chain.from_iterable(zip(*columns))), np.int32)

    def _of_cells(self, columns: tuple[Cells, ...]) -> np.ndarray:
        data, spans = columns[0].data, np.stack([column.spans for column in columns], axis=1).reshape(-1, 2)
        digests, (numbers, firsts) = np.empty((len(spans), 2), np.uint64), np.empty((2, len(spans)), np.int32)
        digest_cells(data, spans, digests)
        known = len(self._unhashed) + len(self._by_number)
        self._reserve(known + len(spans))
        new = look_up(digests, self._table, known, numbers, firsts)
        found = list(Cells(data, spans[firsts[:new]]))
        names = list(map(str.strip, found))
        if not self._positions and names == found:
            self._unhashed += names
            return numbers
        positions = self.of(names)
        self._by_number = np.append(self._by_number, positions)
        return self._by_number[numbers]

    def _reserve(self, names: int) -> None:
        if 3 * names > 2 * len(self._table):
            used = self._table[self._table[:, 0] != 0]
            self._table = np.zeros((2 << names.bit_length(), 3), np.uint64)
            look_up(used[np.argsort(used[:, 2]), :2].copy(), self._table, 0, *np.empty((2, len(used)), np.int32))

    def listed(self) -> list[str]:
        return self._unhashed or list(self._positions)


def in_order(names: list[str]) -> tuple[list[str], np.ndarray]:
    """The names, by value if all are whole numbers, and the new position of each."""
    if not ("".join(names).isdecimal() and max(map(len, names)) < 19):
        return [unguarded(name) for name in names], np.arange(len(names), dtype=np.int32)
    order = np.argsort(np.fromiter(map(int, names), np.int64), kind="stable")
    return np.array(names, object)[order].tolist(), np.argsort(order).astype(np.int32)
