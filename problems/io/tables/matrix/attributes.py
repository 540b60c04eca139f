"""Extract a square matrix from a table that also has columns of node attributes."""

from itertools import chain, repeat

from .....framework.errors import Notice
from ..preamble import MAX_COLUMNS
from ..profiles import Column, make_columns
from ..splitting import Row, Table, table_from_rows, usual_width
from ..titles import find_label_column
from .grid import is_entry


def extract_square_matrix(table: Table, rows: list[Row]) -> Table | None:
    """Return a table that holds only a square matrix, with its row labels in the first column.

    Returns None if the table is not a labelled square matrix, or if it has that form already.
    """
    header = rows[0].cells
    label_index = find_label_column(rows)
    if label_index is None or len(header) != usual_width(rows):
        return None
    columns = _profile_columns(rows)
    others = [column for column in columns if column.index != label_index]
    attributes = [column for column in others if _is_attribute(column, columns[label_index])]
    if attributes:
        listed = " and ".join(map(str, attributes[:3]))
        table.source.notices.append(Notice(f"The text beside the matrix was left out: {listed}.", "ignored-columns"))
    elif not any(header[:label_index]):
        return None
    return _select_columns(table, rows[0].line, [label_index, *_entry_indices(others, attributes)])


def _profile_columns(rows: list[Row]) -> list[Column]:
    """Profile the columns below the first row, or none of them if there are too many."""
    header, *body = (row.cells for row in rows)
    return make_columns(header, body, len(header)) if len(header) <= MAX_COLUMNS else []


def _is_attribute(column: Column, row_labels: Column) -> bool:
    """Whether a column holds text, and its heading is not one of the nodes."""
    return not all(map(is_entry, column.filled[:20])) and column.heading not in row_labels.cells


def _entry_indices(columns: list[Column], attributes: list[Column]) -> list[int]:
    return [column.index for column in columns if column not in attributes and (column.heading or column.filled)]


def _select_columns(table: Table, first_line: int, indices: list[int]) -> Table:
    selected = ([cells[index] for index in indices if index < len(cells)] for _, cells in table.rows(first_line))
    # Empty rows take the place of the titles, so that messages give the line numbers of the file.
    return table_from_rows(table.source, chain(repeat([], first_line - 1), selected))
