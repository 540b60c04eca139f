"""Remove the rows of units or descriptions that some tables have between their header and their data."""

import re
from collections.abc import Callable
from dataclasses import replace

from ....framework.errors import Notice
from ...reading_rules import ReadingRule, is_on
from ..files.errors import quote_value
from .numbers import EMPTY_CELLS, is_number
from .profiles import Column
from .sheets import Sheet
from .splitting import cell_text
from .values import typed_values

_MAX_ROWS = 3  # A survey tool may write a description, a unit and a type below each heading.
# Text that stands in for a number in a row of data: a word for a missing value, or a bound such as <5 or 65+.
_STAND_IN = re.compile(
    r"unknown|missing|none|tbd|n\.?[ad]\.?|[<>≤≥~]=? ?[\d.,]+|[\d.,]+ ?(\+|- ?[\d.,]+)", re.IGNORECASE
)


def without_units(sheet: Sheet, is_data: Callable[[int], bool]) -> Sheet:
    """Return the sheet without its first rows if they have words above the numbers, and no number.

    Args:
        sheet: The table.
        is_data: Whether other evidence shows that the row at a position holds data.
    """
    if not any(sheet.headings) or not is_on(ReadingRule.NODE_TABLE_ROWS):
        return sheet
    for n_rows in range(min(_MAX_ROWS, len(sheet) - 2), 0, -1):
        numeric = [column for column in sheet.columns if _has_numbers_from(column, n_rows)]
        if all(_holds_units(numeric, row) and not is_data(row) for row in range(n_rows)):
            return _without_first_rows(sheet, n_rows, numeric)
    return sheet


def _has_numbers_from(column: Column, first_row: int) -> bool:
    """Whether the column has only numbers from a row on. Row numbers do not count, since they number every row."""
    cells = set(column.cells[first_row:]) - EMPTY_CELLS
    return bool(cells) and all(map(is_number, cells)) and not column.counts_rows


def _holds_units(numeric: list[Column], row: int) -> bool:
    cells = {column.cells[row] for column in numeric} - EMPTY_CELLS
    return bool(cells) and not any(is_number(cell) or _STAND_IN.fullmatch(cell) for cell in cells)


def _without_first_rows(sheet: Sheet, n_rows: int, numeric: list[Column]) -> Sheet:
    cells = [column[n_rows:] for column in sheet.cells]
    worded = [column for column in numeric if set(column.cells[:n_rows]) - EMPTY_CELLS]
    example = next(cell for column in worded for cell in column.cells[:n_rows] if cell not in EMPTY_CELLS)
    message = (
        f"{n_rows} row(s) below the header were left out as units, because they have words such as "
        f"{quote_value(example)} above numbers. If they are data, empty those cells."
    )
    notices = [*sheet.notices, Notice(message, "units-dropped")]
    if sheet.lines is not None:
        return replace(sheet, cells=cells, lines=sheet.lines[n_rows:], notices=notices)
    # In a data frame, the units have turned the numbers below them into text.
    for column in worded:
        cells[column.index] = typed_values(list(map(cell_text, cells[column.index])), range(n_rows, len(sheet)), None)
    index = None if sheet.index is None else sheet.index[n_rows:]
    return replace(sheet, cells=cells, index=index, notices=notices)
