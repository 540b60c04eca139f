"""The cells of a column: stored as bytes in a large table, and escaped if they look like formulas."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...kernels.cells import digest_cells, find_cells, join_cells, parse_floats, parse_integers
from ..files.paged_text import as_array, count_line_ends

_FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
_UNUSUAL_WHITESPACE = re.compile(r"[^\S \t\n]")
_UNUSUAL_ASCII_WHITESPACE = "\x0b\x0c\r\x1c\x1d\x1e\x1f"


def escape_formula(name: str) -> str:
    """Put an apostrophe before a name that a spreadsheet would otherwise run as a formula."""
    return f"'{name}" if _FORMULA_START.match(name) else name


def unescape_formula(cell: str) -> str:
    """Remove the apostrophe that `escape_formula` adds."""
    return cell[1:] if cell.startswith("'") and _FORMULA_START.match(cell) else cell


class PackedCells(ABC):
    """The cells of one column in a block of a large table. Strings are only made when the cells are iterated over."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def as_bytes(self) -> "ByteCells":
        """Return the text of the cells."""

    @abstractmethod
    def has_empty(self) -> bool:
        """Return whether any cell is empty."""

    @abstractmethod
    def integers(self) -> np.ndarray | None:
        """Return the values if every cell is a 64-bit integer as `str` writes it."""

    @abstractmethod
    def floats(self, decimal_mark: str) -> np.ndarray:
        """Return the values in a new array. It is not finite for a cell that needs a full parser."""

    def __iter__(self) -> Iterator[str]:
        return iter(self.as_bytes().take(slice(None)))

    def __contains__(self, cell: object) -> bool:
        return self.has_empty() if cell == "" else cell in list(self)


@dataclass(frozen=True)
class ByteCells(PackedCells):
    """Cells that are stored as ranges of a UTF-8 buffer."""

    data: np.ndarray  # It has a further byte after the last cell.
    spans: np.ndarray  # For each cell, its start and its end in `data`.

    @classmethod
    def of(cls, cells: "CellList") -> "ByteCells":
        if isinstance(cells, PackedCells):
            return cells.as_bytes()
        text = "".join(cells)
        lengths = map(len, cells) if text.isascii() else (len(cell.encode(errors="surrogatepass")) for cell in cells)
        return cls.between(as_array(f"{text}\n"), np.cumsum([0, *lengths]))

    @classmethod
    def between(cls, data: np.ndarray, bounds: np.ndarray) -> "ByteCells":
        """Return cells that follow one another without a gap. There is one more bound than there are cells."""
        return cls(data, np.stack([bounds[:-1], bounds[1:]], axis=1).astype(np.int32))

    def __len__(self) -> int:
        return len(self.spans)

    def as_bytes(self) -> "ByteCells":
        return self

    def has_empty(self) -> bool:
        return bool((self.spans[:, 0] == self.spans[:, 1]).any())

    def integers(self) -> np.ndarray | None:
        values = np.empty(len(self), np.int64)
        return values if parse_integers(self.data, self.spans, values) else None

    def floats(self, decimal_mark: str) -> np.ndarray:
        values = np.empty(len(self))
        parse_floats(self.data, self.spans, ord(decimal_mark), values)
        return values

    def digests(self) -> np.ndarray:
        """Return two words for each cell that identify its text."""
        digests = np.empty((len(self), 2), np.uint64)
        digest_cells(self.data, self.spans, digests)
        return digests

    def take(self, rows: np.ndarray | slice) -> list[str]:
        """Return some cells as strings. They must be distinct rows, and have no line breaks."""
        joined = np.empty(len(self.data) + len(self), np.uint8)
        size = join_cells(self.data, self.spans[rows], joined)
        return joined[:size].tobytes().decode(errors="surrogatepass").split("\n")[:-1]


CellList = list[str] | PackedCells


def take_cells(cells: CellList, rows: np.ndarray) -> list[str]:
    """Return the cells in some distinct rows as strings."""
    if isinstance(cells, PackedCells):
        return cells.as_bytes().take(rows)
    return [cells[row] for row in rows.tolist()]


def split_regular_block(block: str, separator: str, width: int) -> list[CellList] | None:
    """Split a block of lines into columns with a compiled kernel.

    Returns None if the block needs the general parser: if a row does not have `width` cells, or if there are comments,
    quotes that do not simply enclose a cell, or unusual whitespace.
    """
    if not separator.isascii() or _has_unusual_whitespace(block, separator):
        return None
    data = as_array(block)
    spans = np.empty((width, count_line_ends(block), 2), np.int32)
    if not find_cells(data, ord(separator), spans):
        return None
    return [ByteCells(data, column) for column in spans]


def _has_unusual_whitespace(block: str, separator: str) -> bool:
    if block.isascii():
        return any(character in block for character in _UNUSUAL_ASCII_WHITESPACE if character != separator)
    return bool(_UNUSUAL_WHITESPACE.search(block))
