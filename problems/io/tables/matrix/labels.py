"""Rules that decide from its labels whether the rows and the columns of a matrix are the same nodes.

A rule answers with the square matrix that has those nodes, in one order, as both its rows and its columns.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .....framework.errors import InputError, Notice
from ...files.errors import quote_value, truncated_file_error
from ...objects.matrices import from_square
from ..identifiers import visible_form
from ..numbers import whole_number
from ..rules import decide
from .entries import SparseMatrix

_PLACEHOLDER = re.compile(r"(?:v|x|var|col|column|\.\.\.)?[ ._]?(\d{1,9})", re.IGNORECASE)


class LabelEvidence(NamedTuple):
    matrix: SparseMatrix
    adjacency_requested: bool  # Whether the user has said that the rows and the columns are the same nodes.
    notices: list[Notice]

    @property
    def n_shared_labels(self) -> int:
        return len(set(self.matrix.row_labels) & set(self.matrix.column_labels))

    @property
    def placeholders(self) -> tuple[bool, bool]:
        """Whether the row labels, and whether the column labels, only count: 0, 1, 2 or V1, V2, V3."""
        return _are_placeholders(self.matrix.row_labels), _are_placeholders(self.matrix.column_labels)


def as_adjacency(matrix: SparseMatrix, notices: list[Notice], requested: bool) -> SparseMatrix | None:
    """Return the matrix with the same nodes as rows and as columns, or None if it is a biadjacency matrix.

    If the user has `requested` an adjacency matrix, a biadjacency matrix is refused.
    """
    adjacency = decide(SAME_NODES_RULES, LabelEvidence(matrix, requested, notices), default=None)
    if adjacency is not None:
        return adjacency
    if requested:
        raise InputError("the rows and the columns of the matrix name different nodes. Use --format biadjacency.")
    if matrix.is_square:
        message = (
            "The rows and the columns have different labels, so the network was read as bipartite. "
            "If they are the same nodes, use --format adjacency."
        )
        notices.append(Notice(message, "guessed-bipartite"))
    return None


def same_labels(evidence: LabelEvidence) -> SparseMatrix | None:
    """The rows and the columns have the same labels, in any order."""
    return _match_labels(evidence.matrix, key=str)


def same_labels_after_renaming(evidence: LabelEvidence) -> SparseMatrix | None:
    """The labels differ only in case and punctuation, or by the X that R puts before a leading digit."""
    return _match_labels(evidence.matrix, key=_simplify_label)


def same_positions(evidence: LabelEvidence) -> SparseMatrix | None:
    """The matrix is square with different labels, but there are signs that the n-th row is the n-th column."""
    matrix = evidence.matrix
    if not matrix.is_square or not _positions_correspond(evidence):
        return None
    rows_only_count, columns_only_count = evidence.placeholders
    if not rows_only_count and not columns_only_count:
        row, column = next(pair for pair in zip(matrix.row_labels, matrix.column_labels) if pair[0] != pair[1])
        message = (
            f"Rows and columns were matched by position, such as {quote_value(row)} with {quote_value(column)}. "
            "If they are different nodes, use --bipartite."
        )
        evidence.notices.append(Notice(message, "matrix-labels-matched"))
    names = matrix.column_labels if rows_only_count and not columns_only_count else matrix.row_labels
    return matrix._replace(row_labels=names, column_labels=names)


def last_rows_missing(evidence: LabelEvidence) -> SparseMatrix | None:
    """The row labels are the first of the column labels, so the file is probably incomplete. It is refused."""
    rows = evidence.matrix.row_labels
    columns = evidence.matrix.column_labels
    if rows == columns[: len(rows)] and not _are_placeholders(rows):
        raise truncated_file_error(
            f"the matrix has {len(rows)} of its {len(columns)} rows. If it is complete, use --bipartite"
        )
    return None


def mostly_shared_labels(evidence: LabelEvidence) -> SparseMatrix | None:
    """At least half the labels of the shorter axis are on the other one too, as in a cross table of an edge list."""
    matrix = evidence.matrix
    shorter_axis = min(len(matrix.row_labels), len(matrix.column_labels))
    if 2 * evidence.n_shared_labels < shorter_axis or all(evidence.placeholders):
        return None
    message = "A row and a column with the same label were read as one node. To keep them apart, use --bipartite."
    evidence.notices.append(Notice(message, "matrix-labels-matched"))
    names = list(dict.fromkeys([*matrix.row_labels, *matrix.column_labels]))
    return _reorder_columns(matrix, names, names, matrix.column_labels)


# If no rule answers, the rows and the columns are the two node sets of a bipartite network.
SAME_NODES_RULES = (same_labels, same_labels_after_renaming, same_positions, last_rows_missing, mostly_shared_labels)


def _positions_correspond(evidence: LabelEvidence) -> bool:
    """Whether the n-th row and the n-th column of a square matrix are the same node."""
    matrix = evidence.matrix
    n_nodes = len(matrix.row_labels)
    placeholders = evidence.placeholders
    if all(placeholders):
        return True
    n_equal = sum(row == column for row, column in zip(matrix.row_labels, matrix.column_labels))
    if evidence.n_shared_labels > n_equal:
        return False  # Some label is at different positions on the two axes.
    if evidence.adjacency_requested or 2 * n_equal > n_nodes:
        return True
    if any(placeholders) and not (matrix.rows == matrix.columns).any():
        return True  # One axis has no real labels, and the diagonal is empty.
    # Symmetry is unlikely to be an accident in a matrix of four rows or more.
    return n_nodes > 3 and not from_square(matrix.row_labels, matrix.rows, matrix.columns, matrix.values).directed


def _simplify_label(label: str) -> str:
    text = visible_form(whole_number(label) or label).casefold()
    letters_and_digits = re.sub(r"[\W_]", "", text)
    return re.sub(r"^x(?=\d)", "", letters_and_digits)


def _are_placeholders(labels: list[str]) -> bool:
    numbers = [int(match[1]) for match in map(_PLACEHOLDER.fullmatch, labels) if match]
    return any(numbers == list(range(start, start + len(labels))) for start in (0, 1))


def _match_labels(matrix: SparseMatrix, key: Callable[[str], str]) -> SparseMatrix | None:
    """Put the columns in the order of the rows, if the keys of their labels correspond one to one."""
    row_keys = list(map(key, matrix.row_labels))
    column_keys = list(map(key, matrix.column_labels))
    if matrix.is_square and len(set(row_keys)) == len(row_keys) and set(row_keys) == set(column_keys):
        return _reorder_columns(matrix, matrix.row_labels, row_keys, column_keys)
    return None


def _reorder_columns(matrix: SparseMatrix, names: list[str], keys: list[str], column_keys: list[str]) -> SparseMatrix:
    """Move each column to the position of its key. `names` are the nodes, starting with the rows, and `keys` theirs."""
    positions = {key: position for position, key in enumerate(keys)}
    columns = np.array([positions[key] for key in column_keys])[matrix.columns]
    return SparseMatrix(names, names, matrix.rows, columns, matrix.values)
