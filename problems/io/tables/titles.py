"""Find where a table starts, below any titles and notes."""

from typing import NamedTuple

from ....framework.errors import Notice
from ...reading_rules import ReadingRule, is_on
from . import headings
from .dialect import WHITESPACE
from .headings import PairRank
from .numbers import is_number
from .rules import decide
from .splitting import Row, Table, usual_width

MAX_TITLE_ROWS = 20  # The start of a table is only looked for in this number of first rows.
_MATRIX_SAMPLE = 20  # The number of rows and of columns that are checked for being the entries of a matrix.


class TopRow(NamedTuple):
    """One of the first rows of a table, with the rows around it."""

    table: Table
    above: list[Row]
    row: Row
    below: list[Row]

    def recurs(self, cell: str) -> bool:
        """Whether a cell also occurs further down, as the name of a node does and a title does not."""
        return self.table.occurs_below(cell, self.row.line)


def skip_titles(table: Table) -> list[Row]:
    """Return the head of a table from its header or its first row of data on."""
    if is_on(ReadingRule.DECORATIONS_REMOVED):
        _remove_repeated_header(table)
    rows = table.head
    start = _find_start(table)
    if start:
        line = rows[start].line
        table.source.reading.title_ends_before = line
        if not _are_evidently_titles(table, rows[:start], rows[start]):
            table.source.notices.append(Notice(f"The text above line {line} was skipped as a title.", "title-skipped"))
    return rows[start:]


def _remove_repeated_header(table: Table) -> None:
    """Remove the copies of the header that remain when several files are concatenated."""
    first_row = table.head[0]
    if not headings.names_ends(first_row.cells):
        return
    if n_copies := table.remove_copies(first_row.line):
        message = f"The header is repeated {n_copies:,} time(s) among the rows. The copies were skipped."
        table.source.notices.append(Notice(message, "repeated-header"))


def _find_start(table: Table) -> int:
    """Return the index of the first row that is certainly a header, or else of the first row that is not a title."""
    rows = table.head
    candidates = [
        TopRow(table, rows[:index], row, rows[index + 1 :]) for index, row in enumerate(rows[:MAX_TITLE_ROWS])
    ]
    for index, candidate in enumerate(candidates):
        if decide(CERTAIN_HEADER_RULES, candidate, default=False):
            return index
    for index, candidate in enumerate(candidates):
        if not _is_title(candidate):
            return index
    return 0


def _is_title(top: TopRow) -> bool:
    """Whether a row looks like a title, and does not start with a name that occurs again further down."""
    # The search for the names comes last, because it can read the whole text.
    return decide(TITLE_RULES, top, default=False) and not any(map(top.recurs, top.row.filled[:2]))


def _are_evidently_titles(table: Table, titles: list[Row], header: Row) -> bool:
    """Whether the skipped rows need no notice, because they are shorter than a header that names the ends."""
    if table.separator == WHITESPACE or not headings.end_pairs(header.cells):
        return False
    return all(len(title.filled) < len(header.filled) for title in titles)


def find_label_column(rows: list[Row]) -> int | None:
    """Find the column whose cells the first row repeats, as it does in a labelled square matrix of numbers."""
    header = rows[0].cells
    body = rows[1:]
    names = set(header) - {""}
    if len(body) < 3 or len(names) < 3:
        return None
    first_and_last_columns = [*range(min(len(header), 5)), len(header) - 1]
    for index in first_and_last_columns:
        labels = {row.cells[index] for row in body if index < len(row.cells)}
        shared = labels & names
        if len(shared) >= 0.75 * len(body) and not all(map(is_number, shared)):
            return index if _has_numbers_below_labels(rows, labels, index) else None
    return None


def _has_numbers_below_labels(rows: list[Row], labels: set[str], label_column: int) -> bool:
    """Whether most cells are numbers or empty in the columns whose headings are row labels."""
    header, *body = (row.cells for row in rows[: _MATRIX_SAMPLE + 1])
    indices = [index for index, name in enumerate(header) if name in labels and index != label_column]
    entries = [cells[index] for cells in body for index in indices[:_MATRIX_SAMPLE] if index < len(cells)]
    return 2 * sum(is_number(entry) or not entry for entry in entries) > len(entries)


# Is this row certainly the header, so that everything above it is a title?


def repeats_row_labels(top: TopRow) -> bool | None:
    """The row repeats the labels in a column below it, so it is the header of a square matrix."""
    return None if find_label_column([top.row, *top.below]) is None else True


def does_not_fit_rows_below(top: TopRow) -> bool | None:
    """No rows follow, or the row has too many words for them. It may be a sentence that contains "from" and "to"."""
    if not top.below:
        return False
    if top.table.separator == WHITESPACE and len(top.row.cells) > usual_width(top.below) + 1:
        return False
    return None


def has_source_and_target(top: TopRow) -> bool | None:
    """Two cells are words for a source and a target. They are nodes, though, if both occur again further down."""
    pair = headings.best_end_pair(top.row.cells)
    if pair is None or pair.rank > PairRank.SYNONYMS:
        return None
    return not (top.recurs(top.row.cells[pair.source]) and top.recurs(top.row.cells[pair.target]))


def has_paired_headings(top: TopRow) -> bool | None:
    """Two cells form a pair like `n1` and `n2`.

    Nodes can have such names too. So neither cell may occur again, and every row above must be shorter.
    """
    pair = headings.best_end_pair(top.row.cells)
    if pair is None:
        return None
    if any(len(row.filled) >= len(top.row.filled) for row in top.above):
        return False
    return not (top.recurs(top.row.cells[pair.source]) or top.recurs(top.row.cells[pair.target]))


CERTAIN_HEADER_RULES = (repeats_row_labels, does_not_fit_rows_below, has_source_and_target, has_paired_headings)


# Does this row look like a title?


def no_table_below(top: TopRow) -> bool | None:
    """No rows of several cells follow, so there is nothing for a title to stand above."""
    return False if usual_width(top.below) < 2 else None


def single_cell(top: TopRow) -> bool | None:
    """The row has only one cell."""
    return True if len(top.row.filled) == 1 else None


def sentence(top: TopRow) -> bool | None:
    """The table is split at whitespace, and the row has text and more words than the rows below have cells."""
    cells = top.row.filled
    if top.table.separator == WHITESPACE and len(cells) > usual_width(top.below) and not all(map(is_number, cells)):
        return True
    return None


def few_words_above_full_row(top: TopRow) -> bool | None:
    """An incomplete row has a few words, and the next row has at least twice as many cells, as in a pivot table."""
    cells = top.row.filled
    if top.table.separator == WHITESPACE or any(map(is_number, cells)):
        return None
    is_incomplete = len(cells) < len(top.row.cells) or len(top.row.cells) < usual_width(top.below)
    return True if is_incomplete and 2 * len(cells) <= len(top.below[0].filled) else None


TITLE_RULES = (no_table_below, single_cell, sentence, few_words_above_full_row)
