"""The non-zero entries of a matrix, and the removal of its totals."""

from typing import NamedTuple

import numpy as np

from .....framework.errors import Notice
from ...files.errors import quote_value
from ..headings import names_total

_TOTAL_TOLERANCE = 5e-3  # The relative error that rounding may cause in a printed total.
_MAX_TOTALS = 3  # Only this number of last rows with the label of a total are checked.


class SparseMatrix(NamedTuple):
    """A labelled matrix in coordinate form: `values[i]` is in row `rows[i]` and column `columns[i]`."""

    row_labels: list[str]
    column_labels: list[str]
    rows: np.ndarray
    columns: np.ndarray
    values: np.ndarray

    @property
    def is_square(self) -> bool:
        return len(self.row_labels) == len(self.column_labels)

    @property
    def is_triangular(self) -> bool:
        return bool((self.rows >= self.columns).all() or (self.rows <= self.columns).all())

    def transposed(self) -> "SparseMatrix":
        return SparseMatrix(self.column_labels, self.row_labels, self.columns, self.rows, self.values)

    def without_row(self, row: int) -> "SparseMatrix":
        kept = self.rows != row
        rows = self.rows[kept]
        labels = self.row_labels[:row] + self.row_labels[row + 1 :]
        return SparseMatrix(labels, self.column_labels, rows - (rows > row), self.columns[kept], self.values[kept])


def remove_totals(matrix: SparseMatrix, notices: list[Notice]) -> SparseMatrix:
    """Remove the rows and columns that hold totals.

    A row is a total if it is labelled as one and is the sum of the others. The label alone is not enough, since Total
    is also a company. If both the last row and the last column are sums, they are totals whatever their labels.
    """
    has_margins = _ends_in_sum(matrix) and _ends_in_sum(matrix.transposed())
    matrix = _remove_total_rows(matrix, has_margins, notices)
    matrix = _remove_total_rows(matrix.transposed(), has_margins, notices).transposed()
    notices[:] = dict.fromkeys(notices)  # A row and a column with the same label need only one notice.
    return matrix


def _remove_total_rows(matrix: SparseMatrix, has_margins: bool, notices: list[Notice]) -> SparseMatrix:
    if len(matrix.row_labels) < 3:  # A total needs at least two rows to add up.
        return matrix
    candidates = [row for row, label in enumerate(matrix.row_labels) if names_total(label)]
    if has_margins and not candidates:
        candidates = [len(matrix.row_labels) - 1]
    for row in reversed(candidates[-_MAX_TOTALS:]):
        label = matrix.row_labels[row]
        if has_margins or label.lower().startswith("grand") or _is_sum_of_other_rows(matrix, row):
            notices.append(Notice(f"The totals labelled {quote_value(label)} were left out.", "totals-dropped"))
            matrix = matrix.without_row(row)
        else:
            message = f"{quote_value(label)} is not the sum of the other rows or columns, so it was read as a node."
            notices.append(Notice(message, "ambiguous-name"))
    return matrix


def _ends_in_sum(matrix: SparseMatrix) -> bool:
    """Whether the last row is the sum of at least three others. With fewer rows, that can happen by chance."""
    n_rows = len(matrix.row_labels)
    return n_rows > 3 and _is_sum_of_other_rows(matrix, n_rows - 1)


def _is_sum_of_other_rows(matrix: SparseMatrix, row: int) -> bool:
    width = len(matrix.column_labels)
    in_row = matrix.rows == row
    totals = np.bincount(matrix.columns[in_row], matrix.values[in_row], width)
    sums = np.bincount(matrix.columns[~in_row], matrix.values[~in_row], width)
    compared = slice(-1) if width > 1 and not totals[-1] else slice(None)  # The grand total is often left empty.
    return bool(totals.any()) and np.allclose(totals[compared], sums[compared], rtol=_TOTAL_TOLERANCE, atol=0)
