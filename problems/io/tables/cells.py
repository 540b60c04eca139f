"""The cells of a column: stored as bytes in a large table, and escaped if they look like formulas."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...kernels.cells import find_cells, join_cells

_FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
_UNUSUAL_WHITESPACE = re.compile(r"[^\S \t\n]")


def escape_formula(name: str) -> str:
    """Put an apostrophe before a name that a spreadsheet would otherwise run as a formula."""
    return f"'{name}" if _FORMULA_START.match(name) else name


def unescape_formula(cell: str) -> str:
    """Remove the apostrophe that `escape_formula` adds."""
    return cell[1:] if cell.startswith("'") and _FORMULA_START.match(cell) else cell


@dataclass(frozen=True)
class ByteCells:
    """Cells that are stored as ranges of a UTF-8 buffer. Strings are only made when the cells are iterated over."""

    data: np.ndarray
    spans: np.ndarray  # For each cell, its start and its end in `data`.

    def __len__(self) -> int:
        return len(self.spans)

    def __iter__(self) -> Iterator[str]:
        joined = np.empty(len(self.data), np.uint8)
        size = join_cells(self.data, np.ascontiguousarray(self.spans), joined)
        return iter(joined[:size].tobytes().decode().split("\n")[:-1])

    def __contains__(self, cell: object) -> bool:
        if cell == "":  # This is the usual question, and it can be answered without making strings.
            return bool((self.spans[:, 0] == self.spans[:, 1]).any())
        return cell in list(self)


CellList = list[str] | ByteCells


def split_regular_block(block: str, separator: str, width: int) -> list[CellList] | None:
    """Split a block of lines into columns with a compiled kernel.

    Returns None if the block needs the general parser: if a row does not have `width` cells, or if there are comments,
    quotes that do not simply enclose a cell, or unusual whitespace.
    """
    if not separator.isascii():
        return None
    if not block.isascii() and _UNUSUAL_WHITESPACE.search(block):
        return None
    data = np.frombuffer(bytearray(block, "utf-8"), np.uint8)
    spans = np.empty((block.count("\n"), width, 2), np.int32)
    if not find_cells(data, ord(separator), spans):
        return None
    return [ByteCells(data, spans[:, index]) for index in range(width)]
