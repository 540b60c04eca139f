"""Read the columns of a large table that hold only plain numbers as arrays, without a Python object for each cell."""

import numpy as np

from .cells import CellList, PackedCells, take_cells
from .numbers import read_plain_floats
from .preamble import Body
from .profiles import Column
from .splitting import Table
from .values import typed_values

# Longer whole numbers are codes, and a float may not hold them exactly.
_MAX_MAGNITUDE = 1e15


def read_number_columns(table: Table, body: Body, n_name_columns: int) -> dict[int, np.ndarray]:
    """Return, by its index, each column in which every cell is a finite number with a decimal point or none.

    Whole numbers in the first `n_name_columns` columns are left out, because names must keep their spelling.
    """
    if table.source.options.decimal == ",":
        return {}
    parts: dict[int, list[np.ndarray]] = {
        column.index: []
        for column in body.columns
        if _looks_like_numbers(column) and (column.kind == "fraction" or column.index >= n_name_columns)
    }
    for _, columns in table.column_blocks(body.first_line, len(body.columns)):
        if not parts:
            break
        for index in list(parts):
            numbers = _plain_numbers(columns[index])
            if numbers is None or np.abs(numbers).max() >= _MAX_MAGNITUDE:
                del parts[index]
            else:
                parts[index].append(numbers)
    return {index: _integers_if_whole(np.concatenate(parts.pop(index))) for index in list(parts)}


def _looks_like_numbers(column: Column) -> bool:
    """Judge by the sample of the cells. It shows whether the digits are codes, such as 007."""
    if read_plain_floats(column.cells) is None:
        return False
    return all(isinstance(value, int | float) for value in typed_values(column.cells, range(len(column.cells)), None))


def _plain_numbers(cells: CellList) -> np.ndarray | None:
    if not isinstance(cells, PackedCells):
        return read_plain_floats(cells)
    numbers = cells.floats(".")
    unread = np.flatnonzero(~np.isfinite(numbers))
    if len(unread):
        rest = read_plain_floats(take_cells(cells, unread))
        if rest is None:
            return None
        numbers[unread] = rest
    return numbers


def _integers_if_whole(numbers: np.ndarray) -> np.ndarray:
    integers = numbers.astype(np.int64)
    return integers if np.array_equal(integers, numbers) else numbers
