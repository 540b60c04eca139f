"""Locate the entries of a matrix and their labels within a table."""

from typing import NamedTuple

from ..numbers import FORMULA, MISSING_VALUES, is_number
from ..profiles import Column
from ..rules import decide
from ..splitting import Row, usual_width

BLANK_ENTRIES = MISSING_VALUES | {"", "-", "."}
# The values of the entries that are not numbers. NaN is not among them, so it is refused as a weight.
ENTRY_VALUES = {
    **dict.fromkeys(BLANK_ENTRIES - {"NaN", "nan"}, 0.0),
    **dict.fromkeys(("FALSE", "False", "false"), 0.0),
    **dict.fromkeys(("x", "X", "✓", "TRUE", "True", "true"), 1.0),
}


def is_entry(cell: str) -> bool:
    """Whether a cell can be an entry of a matrix, as opposed to a label."""
    return cell in ENTRY_VALUES or is_number(cell) or cell in (FORMULA, "NaN", "nan")


class Grid(NamedTuple):
    """The place of a matrix in its table."""

    column_labels: list[str] | None
    has_row_labels: bool
    first_line: int  # The first line with entries.
    margin: int  # The number of empty columns on the left.
    width: int  # The number of columns with entries.

    @property
    def first_entry_column(self) -> int:
        return self.margin + int(self.has_row_labels)


class Border(NamedTuple):
    """The first row and the first column of a table, which may be labels or entries."""

    top: list[str]  # The first row, including the corner.
    left: list[str]  # The first cell of each later row.

    @property
    def corner(self) -> str:
        return self.top[0]

    @property
    def left_is_unique(self) -> bool:
        return len(set(self.left)) == len(self.left)

    @property
    def is_mirrored(self) -> bool:
        """Whether the first row repeats the first column, as the labels of a square matrix do."""
        return len(self.top) > 2 and self.top[1 : len(self.left) + 1] == self.left and self.left_is_unique


def empty_corner(border: Border) -> bool | None:
    """The first cell is empty, as it is between the row labels and the column labels."""
    return None if border.corner else True


def text_in_first_row(border: Border) -> bool | None:
    """A cell after the corner is not an entry."""
    return None if all(map(is_entry, border.top[1:])) else True


def word_in_corner(border: Border) -> bool | None:
    """The corner is a word, and it is not one of the row labels: those are numbers, or the first row repeats them."""
    if not is_entry(border.corner) and (border.is_mirrored or all(map(is_entry, border.left))):
        return True
    return None


def numbered_columns(border: Border) -> bool | None:
    """The first row counts up above a square of at least five rows, as pandas writes a matrix without its index."""
    if len(border.top) == len(border.left) > 4 and Column(0, "", border.top).counts_rows:
        return True
    return None


# Does the first row hold column labels? If no rule answers, it holds entries.
COLUMN_LABEL_RULES = (empty_corner, text_in_first_row, word_in_corner, numbered_columns)


def find_grid(rows: list[Row], header: bool | None) -> Grid:
    """Locate the matrix in the first rows of a table. `header` is the user's choice, or None to detect it."""
    margin, (top, *body) = _trim_empty_columns(rows)
    if not body:
        return Grid(None, False, rows[0].line, margin, len(top))
    left = [cells[0] for cells in body]
    if _is_lower_triangle(top, body):
        has_row_labels = not all(map(is_entry, left))
        width = max(len(rows), len(body[-1]) - int(has_row_labels))
        return Grid(None, has_row_labels, rows[0].line, margin, width)
    if len(top) == max(usual_width(body), len(body[-1])) - 1:
        top = ["", *top]  # R omits the corner, and splitting at whitespace loses it.

    border = Border(top, left)
    if header is None:
        header = decide(COLUMN_LABEL_RULES, border, default=False)
    has_row_labels = _has_row_labels(border, header)
    above_entries = top[1:] if has_row_labels else top
    if header:
        return Grid(above_entries, has_row_labels, rows[1].line, margin, len(above_entries))
    return Grid(None, has_row_labels, rows[0].line, margin, len(above_entries))


def _trim_empty_columns(rows: list[Row]) -> tuple[int, list[list[str]]]:
    """Remove the empty columns on both sides. Return their number on the left, and the remaining cells of each row."""
    start = min(_count_leading_empty(row.cells) for row in rows)
    end = max(len(row.cells) - _count_leading_empty(row.cells[::-1]) for row in rows)
    return start, [row.cells[start:end] for row in rows]


def _count_leading_empty(cells: list[str]) -> int:
    return next(index for index, cell in enumerate(cells) if cell)


def _is_lower_triangle(top: list[str], body: list[list[str]]) -> bool:
    """Whether there are no column labels, and each row has one cell more than the row before."""
    grows_by_one = all(len(cells) == len(top) + number for number, cells in enumerate(body, 1))
    return grows_by_one and all(map(is_entry, top[1:]))


def _has_row_labels(border: Border, has_column_labels: bool) -> bool:
    """Whether the first column holds labels. Numbers only count as labels below a row of column labels."""
    if not all(map(is_entry, border.left)):
        return True
    if not has_column_labels:
        return False
    if not border.corner or border.is_mirrored:
        return True
    # The corner has a word. The rows are numbered if the rest of the table is square and no number repeats.
    return len(border.top) == len(border.left) + 1 > 4 and border.left_is_unique
