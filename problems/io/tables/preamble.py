"""Separate the header of a table from its body."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from ....framework.errors import InputError
from . import headings
from .dialect import WHITESPACE
from .numbers import is_number
from .profiles import Column, make_columns
from .splitting import Comment, Row, Table, usual_width

MAX_COLUMNS = 5000  # A wider row usually means that the line breaks were lost.
_MAX_COLUMNS_OF_SINGLE_ROW = 5  # The same limit for a file that has only one row.
_COMMENTS_SEARCHED = 3  # A header is looked for in this number of last comments above the rows.
_HEADER_LABEL = re.compile(r"^(columns|fields|format|header)\s*:\s*", re.IGNORECASE)

HeaderTest = Callable[[Table, list[Row]], bool]  # Decides whether the first of the rows is a header.


@dataclass(frozen=True)
class Body:
    """The rows of a table below its header."""

    first_line: int
    has_header: bool
    columns: list[Column]
    widths: list[int]  # The number of cells in each sampled row.


def find_body(table: Table, rows: list[Row], is_header: HeaderTest) -> Body:
    """Take the header from the first rows of a table, and profile the columns below it.

    `is_header` is only asked if neither the user nor a comment says what the header is.
    """
    _check_width(table, rows)
    header, rows = _split_header(table, rows, is_header)
    sample = table.sample(rows[0].line) if rows else []
    if not sample:
        raise InputError("the file has a header but no rows, so it holds no network and no communities.")
    widths = list(map(len, sample))
    width = usual_width(sample) if header else min(max(widths), MAX_COLUMNS)
    if header and width == len(header) + 1 and _starts_with_row_names(sample):
        header = ["", *header]
    table.source.reading.header = tuple(header)
    columns = make_columns(header, sample, max(width, len(header)))
    return Body(rows[0].line, bool(header), columns, widths)


def _check_width(table: Table, rows: list[Row]) -> None:
    widest = max(rows, key=lambda row: len(row.cells))
    limit = MAX_COLUMNS if len(rows) > 1 else _MAX_COLUMNS_OF_SINGLE_ROW
    if len(widest.cells) > limit:
        raise table.refusal(
            f"line {widest.line} has {len(widest.cells):,} cells in one row",
            "Check the line breaks of the file. If it is a matrix or an adjacency list, use --format.",
        )


def _split_header(table: Table, rows: list[Row], is_header: HeaderTest) -> tuple[list[str], list[Row]]:
    """Return the headings, which are empty if there is no header, and the rows of data."""
    requested = table.source.options.header
    if requested is False:
        return [], rows
    commented = _header_in_comments(table, rows)
    if commented and not headings.names_ends(rows[0].cells):
        return commented, rows
    if requested or is_header(table, rows):
        return rows[0].cells, rows[1:]
    return [], rows


def _starts_with_row_names(sample: list[list[str]]) -> bool:
    """Whether a column that lacks a heading is the first one, where R writes row names, and not the last one."""
    if len(sample) < 2:
        return False
    first, last = make_columns([], [[cells[0], cells[-1]] for cells in sample], 2)
    return first.is_key and (bool(last.filled) or first.counts_rows)


def _header_in_comments(table: Table, rows: list[Row]) -> list[str]:
    """Return the headings in one of the last comments above the rows, where SNAP, STRING and Infomap write them."""
    width = usual_width(rows)
    comments = [comment for comment in table.comments if comment.line < rows[0].line]
    for comment in reversed(comments[-_COMMENTS_SEARCHED:]):
        text = _HEADER_LABEL.sub("", comment.text.lstrip("#%/ "))
        # A comment does not always use the separator of the rows.
        for parts in (table.split(text), text.split("\t"), text.split(), re.split(r", *", text)):
            cells = [part.strip(" ,<>") for part in parts]
            if len(cells) == width and _is_commented_header(table, Comment(comment.line, text), cells):
                return cells
    return []


def _is_commented_header(table: Table, comment: Comment, cells: list[str]) -> bool:
    """Whether the cells of a comment are headings, and neither a remark nor an edge that was commented out."""
    if any(is_number(cell) or ":" in cell for cell in cells):
        return False
    mostly_familiar = 2 * sum(map(headings.is_familiar, cells)) > len(cells)
    split_like_rows = (
        table.separator != WHITESPACE and len(cells) > 2 and comment.text.count(table.separator) == len(cells) - 1
    )
    if not (headings.end_pairs(cells) or mostly_familiar or split_like_rows):
        return False
    return not all(table.occurs_below(cell, comment.line) for cell in cells[:2])
