"""Read a network from a table that is an adjacency or a biadjacency matrix."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .....framework.errors import InputError, Notice
from ....edge_list import EdgeList, bipartite_edges
from ....reading import Reading
from ....reading_rules import ReadingRule, is_on
from ...files.errors import quote_value
from ...files.source import Source
from ...objects.matrices import check_diagonal, from_square, nonzero, numbered_names
from .. import headings
from ..cells import unescape_formula
from ..dialect import WHITESPACE
from ..numbers import MISSING_VALUES, WeightColumn
from ..splitting import Row, Table, cell_at
from .entries import SparseMatrix, remove_totals
from .grid import BLANK_ENTRIES, ENTRY_VALUES, Grid, find_grid
from .labels import as_adjacency


class _MatrixRow(NamedTuple):
    """One row of a matrix. An entry is called written if its cell is not blank, even if it is zero."""

    line: int
    label: str
    values: np.ndarray
    first_written: int  # The index of the first written entry. If there is none, the index of the diagonal.
    last_written: int
    n_written: int
    n_missing: int  # The number of entries such as `NA`, apart from the diagonal.


def read_matrix(table: Table, rows: list[Row], bipartite: bool | None) -> EdgeList:
    """Read a matrix that starts with `rows`. If `bipartite` is None, the labels decide whether it is."""
    source = table.source
    grid = find_grid(rows, source.options.header)
    matrix_rows = _read_rows(table, grid)
    matrix = _label_matrix(matrix_rows, grid)
    if is_on(ReadingRule.MATRIX_TOTALS_LEFT_OUT):
        matrix = remove_totals(matrix, source.notices)
    _report_missing_label(matrix, source.notices)
    _check_unique(matrix.row_labels, "rows")
    _check_unique(matrix.column_labels, "columns")

    adjacency = None if bipartite else as_adjacency(matrix, source.notices, requested=bipartite is False)
    if adjacency is None:
        source.reading.shape = "biadjacency"
        if bipartite is None:
            _check_for_features(table, matrix)
        return bipartite_edges(matrix.row_labels, matrix.column_labels, matrix.rows, matrix.columns, matrix.values)
    source.reading.shape = "adjacency"
    return check_diagonal(_adjacency_edges(adjacency, matrix_rows, source), source.options, drop=True)


def _read_rows(table: Table, grid: Grid) -> list[_MatrixRow]:
    """Read and check all the rows of entries."""
    weight_reader = WeightColumn(table.source.options.decimal, ENTRY_VALUES)
    start = grid.first_entry_column
    rows: list[_MatrixRow] = []
    for line, cells in table.rows(grid.first_line):
        if any(cells[start + grid.width :]):
            raise _row_length_error(line, len(cells) - start, grid)
        entries = cells[start : start + grid.width]
        label = unescape_formula(cell_at(cells, grid.margin)) if grid.has_row_labels else str(len(rows) + 1)
        if not label and _is_stray_mark(entries):
            continue
        if rows or not _is_index_name(label, entries, grid):
            rows.append(_parse_row(line, label, entries, len(rows), weight_reader))
    if is_on(ReadingRule.DAMAGE_IS_REFUSED):
        _check_short_rows(table, rows, grid)
    if not rows:
        raise InputError("the file holds no network: its matrix has no rows.")
    if n_missing := sum(row.n_missing for row in rows):
        message = f"{n_missing:,} cell(s) of the matrix have a missing value, and were read as no edge."
        table.source.notices.append(Notice(message, "missing-weights"))
    return rows


def _is_stray_mark(entries: list[str]) -> bool:
    """Whether a row without a label has only marks for no entry, such as a dash that was left below the matrix."""
    return BLANK_ENTRIES.issuperset(entries) and is_on(ReadingRule.MATRIX_ROW_NEEDS_LABEL)


def _is_index_name(label: str, entries: list[str], grid: Grid) -> bool:
    """Whether a row only holds the name of the index, which pandas can write on a line below the header."""
    if any(entries) or not grid.column_labels:
        return False
    return headings.is_familiar(label) and label not in grid.column_labels


def _parse_row(line: int, label: str, entries: list[str], diagonal: int, weight_reader: WeightColumn) -> _MatrixRow:
    if diagonal < len(entries) and entries[diagonal] in BLANK_ENTRIES:
        entries[diagonal] = ""  # The diagonal is often left open, so this does not count as a missing value.
    written: Sequence[int] = range(len(entries))
    n_missing = 0
    if not BLANK_ENTRIES.isdisjoint(entries):
        written = [index for index, entry in enumerate(entries) if entry not in BLANK_ENTRIES]
        n_missing = sum(entry in MISSING_VALUES for entry in entries)
    values = weight_reader.read(entries, [line] * len(entries))
    if not written:
        return _MatrixRow(line, label, values, diagonal, diagonal, 0, n_missing)
    return _MatrixRow(line, label, values, written[0], written[-1], len(written), n_missing)


def _check_short_rows(table: Table, rows: list[_MatrixRow], grid: Grid) -> None:
    """Refuse a row with too few entries, unless the matrix is a lower triangle or leaves its zeros blank."""
    writes_zeros = any(row.n_written > np.count_nonzero(row.values) for row in rows)
    if not writes_zeros and table.separator != WHITESPACE:
        return  # The blank cells at the end of a row may have been omitted.
    if all(len(row.values) in (index, index + 1) for index, row in enumerate(rows)):
        return
    for row in rows:
        if len(row.values) < grid.width:
            raise _row_length_error(row.line, len(row.values), grid)


def _row_length_error(line: int, n_values: int, grid: Grid) -> InputError:
    return InputError(f"line {line} has {n_values} values, but the matrix has {grid.width} columns. Correct that line.")


def _label_matrix(rows: list[_MatrixRow], grid: Grid) -> SparseMatrix:
    """Collect the non-zero entries. If a square matrix has labels on only one axis, they are used for both."""
    row_labels = [row.label for row in rows]
    column_labels = [unescape_formula(label) for label in grid.column_labels or numbered_names(grid.width)]
    if len(row_labels) == len(column_labels):
        if not grid.has_row_labels:
            row_labels = column_labels
        elif grid.column_labels is None:
            column_labels = row_labels
    return SparseMatrix(row_labels, column_labels, *nonzero([row.values for row in rows]))


def _report_missing_label(matrix: SparseMatrix, notices: list[Notice]) -> None:
    for axis, labels in (("Row", matrix.row_labels), ("Column", matrix.column_labels)):
        if "" in labels:
            message = (
                f"{axis} {labels.index('') + 1} of the matrix has no label, and was read as a node with an empty name. "
                "If it is not a node, remove it."
            )
            notices.append(Notice(message, "ambiguous-name"))


def _check_unique(labels: list[str], axis: str) -> None:
    label, count = Counter(labels).most_common(1)[0]
    if count > 1:
        raise InputError(f"{count} {axis} of the matrix have the label {quote_value(label)}. Give each its own label.")


def _adjacency_edges(matrix: SparseMatrix, rows: list[_MatrixRow], source: Source) -> EdgeList:
    """Convert a square matrix to edges. If only one triangle is written, it stands for a symmetric matrix."""
    triangle = _written_triangle(matrix, rows)
    if triangle and is_on(ReadingRule.TRIANGLE_IS_SYMMETRIC):
        reading = Reading(matrix="lower triangle" if triangle == "lower" else "upper triangle")
        edges = EdgeList(matrix.row_labels, matrix.rows, matrix.columns, matrix.values, reading=reading)
        edges.add_reverse_edges(bool(source.options.directed))
        return edges
    edges = from_square(matrix.row_labels, matrix.rows, matrix.columns, matrix.values)
    if edges.directed and source.options.directed is None and matrix.is_triangular:
        message = (
            "One triangle of the matrix is all zeros, so the network was read as directed. "
            "If it is not, use --undirected."
        )
        source.notices.append(Notice(message, "possibly-undirected"))
    return edges


def _written_triangle(matrix: SparseMatrix, rows: list[_MatrixRow]) -> str | None:
    """Return "lower" or "upper" if that triangle is written in full, including its zeros, and the other is blank."""
    n_nodes = len(matrix.row_labels)
    if len(rows) != n_nodes or n_nodes < 3 or not matrix.is_triangular:
        return None
    if all(row.last_written <= index <= row.n_written for index, row in enumerate(rows)):
        return "lower"
    if all(row.first_written >= index and row.n_written >= n_nodes - 1 - index for index, row in enumerate(rows)):
        return "upper"
    return None


def _check_for_features(table: Table, matrix: SparseMatrix) -> None:
    """Question a matrix without zeros. A table of samples and features has a value everywhere, unlike a network."""
    n_rows = len(matrix.row_labels)
    if len(matrix.values) < n_rows * len(matrix.column_labels) or n_rows < 3:
        return
    if (matrix.values % 1).any():
        raise table.refusal(
            "the table has fractions and no zeros, so it looks like samples with features and not like a network",
            "To connect each row to the most similar rows, use --neighbours 15. "
            "To connect rows to columns, use --bipartite.",
        )
    message = "The table has no zeros, so it may not be a network. It was read as if --bipartite were given."
    table.source.notices.append(Notice(message, "guessed-bipartite"))
