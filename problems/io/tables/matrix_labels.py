"""What the labels of a matrix say: which are totals, and whether its rows and columns are the same nodes."""

import re
from typing import NamedTuple

import numpy as np

from ....framework.errors import InputError, Notice
from ..files.source import ends_early, shown
from ..objects.matrices import from_square
from .headings import names_total
from .identifiers import as_seen
from .numbers import whole_number

_PLACEHOLDER = re.compile(r"(?:v|x|var|col|column|\.\.\.)?[ ._]?(\d{1,9})", re.IGNORECASE)


class Entries(NamedTuple):
    rows: list[str]
    columns: list[str]
    tails: np.ndarray
    heads: np.ndarray
    values: np.ndarray

    def turned(self) -> "Entries":
        return Entries(self.columns, self.rows, self.heads, self.tails, self.values)


def without_totals(matrix: Entries, notices: list[Notice]) -> Entries:
    """A row or column is a total if it is called so and adds up, or if the last of both do. Total can be a company."""
    sides = (matrix, matrix.turned())
    both = all(len(side.rows) > 3 and _adds_up(side, len(side.rows) - 1) for side in sides)
    for _ in sides:
        named = [at for at, label in enumerate(matrix.rows) if names_total(label)]
        for at in reversed((named or [len(matrix.rows) - 1] * both)[-3:]) if len(matrix.rows) > 2 else ():
            label = matrix.rows[at]
            if both or label.lower().startswith("grand") or _adds_up(matrix, at):
                notices.append(Notice(f"The totals under {shown(label)} were left out."))
                tails, heads, values = (part[matrix.tails != at] for part in matrix[2:])
                rows = [*matrix.rows[:at], *matrix.rows[at + 1 :]]
                matrix = Entries(rows, matrix.columns, tails - (tails > at), heads, values)
            else:
                notices.append(Notice(f"{shown(label)} is not the sum of the rest, so it was read as a node."))
        matrix = matrix.turned()
    notices[:] = dict.fromkeys(notices)
    return matrix


def _adds_up(matrix: Entries, row: int) -> bool:
    chosen, width = matrix.tails == row, len(matrix.columns)
    totals, sums = (np.bincount(matrix.heads[part], matrix.values[part], width) for part in (chosen, ~chosen))
    judged = slice(-1) if width > 1 and not totals[-1] else slice(None)  # The corner is often left empty.
    return bool(totals.any()) and np.allclose(totals[judged], sums[judged], rtol=5e-3, atol=0)


def _key(label: str) -> str:
    """What is left of a label after R's renaming, which puts X before a digit and stops for all punctuation."""
    return re.sub(r"^x(?=\d)", "", re.sub(r"[\W_]", "", as_seen(whole_number(label) or label).casefold()))


def _are_placeholders(labels: list[str]) -> bool:
    """Whether they only count, as in 0, 1, 2 or V1, V2, V3."""
    found = [_PLACEHOLDER.fullmatch(label) for label in labels]
    numbers = [int(each[1]) for each in found if each]
    return any(numbers == list(range(first, first + len(labels))) for first in (0, 1))


def one_mode(matrix: Entries, notices: list[Notice], insist: bool) -> Entries | None:
    """The matrix with the same nodes along both sides, or None if its rows and columns are different things."""
    rows, columns = matrix.rows, matrix.columns
    for key in (str, _key):
        row_keys, column_keys = list(map(key, rows)), list(map(key, columns))
        if len(set(row_keys)) == len(rows) == len(columns) and set(row_keys) == set(column_keys):
            return _on(rows, matrix, row_keys, column_keys)
    shared, square = len(set(rows) & set(columns)), len(rows) == len(columns)
    counted = [_are_placeholders(labels) for labels in (rows, columns)]
    if square and (names := _by_position(matrix, counted, insist)):
        if not any(counted):
            row, column = next((row, column) for row, column in zip(rows, columns) if row != column)
            notices.append(
                Notice(
                    f"Rows and columns were matched by their places, as {shown(row)} with {shown(column)}. "
                    "If they are different things, use --bipartite."
                )
            )
        return Entries(names, names, *matrix[2:])
    if rows == columns[: len(rows)] and not counted[0]:
        raise ends_early(f"{len(rows)} of the matrix's {len(columns)} rows are there (or use --bipartite)")
    if 2 * shared >= min(len(rows), len(columns)) and not all(counted):  # As a cross table of edges is.
        notices.append(Notice("Rows and columns that have the same label were read as one node. Else use --bipartite."))
        names = list(dict.fromkeys([*rows, *columns]))
        return _on(names, matrix, names, columns)
    if insist:
        raise InputError("the rows and the columns of the matrix name different nodes. Use --format biadjacency.")
    if square:
        notices.append(
            Notice("The rows and columns have different labels, so they are two sides. Else use --format adjacency.")
        )
    return None


def _by_position(matrix: Entries, counted: list[bool], insist: bool) -> list[str] | None:
    """The names of a square matrix whose two lists of labels differ, if the n-th row is the n-th column."""
    n, rows, columns = len(matrix.rows), matrix.rows, matrix.columns
    same = sum(row == column for row, column in zip(rows, columns))
    if len(set(rows) & set(columns)) > same and not all(counted):
        return None  # Some labels match across places.
    symmetric = n > 3 and not from_square(rows, *matrix[2:]).directed
    loopless = not (matrix.tails == matrix.heads).any()
    if insist or all(counted) or symmetric or (any(counted) and loopless) or 2 * same > n:
        return columns if counted[0] and not counted[1] else rows
    return None


def _on(names: list[str], matrix: Entries, keys: list[str], column_keys: list[str]) -> Entries:
    position = {key: at for at, key in enumerate(keys)}
    heads = np.array([position[key] for key in column_keys])[matrix.heads]
    return Entries(names, names, matrix.tails, heads, matrix.values)
