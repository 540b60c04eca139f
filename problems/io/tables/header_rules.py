"""Rules that decide whether the first row of a table is a header.

There is one list for edge lists, and one for tables that have a row for each node or sample.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from ....framework.errors import Notice
from ...reading_rules import ReadingRule, is_on
from . import headings, node_headings
from .headings import EndPair, PairRank
from .numbers import is_number
from .profiles import Column, kind_of, make_columns
from .rules import decide
from .splitting import Row, Table


@dataclass
class FirstRow:
    """The first of the rows of a table, compared with the rows below it."""

    table: Table
    rows: list[Row]

    @property
    def cells(self) -> list[str]:
        return self.rows[0].cells

    @property
    def filled(self) -> list[str]:
        return self.rows[0].filled

    @property
    def n_rows_below(self) -> int:
        return len(self.rows) - 1

    @cached_property
    def columns(self) -> list[Column]:
        """The columns as they are if the first row is the header."""
        return make_columns(self.cells, [row.cells for row in self.rows[1:]], len(self.cells))

    @cached_property
    def headed_columns(self) -> list[Column]:
        """The columns whose cell in the first row is not empty."""
        return [column for column in self.columns if column.heading]

    @cached_property
    def is_text(self) -> list[bool]:
        """For each filled cell, whether it is text and not a number or a date."""
        return [kind_of(cell) == "text" for cell in self.filled]

    @property
    def counts_from_zero(self) -> bool:
        """Whether the filled cells are 0, 1, 2 and so on, which is how pandas names columns by default."""
        return self.filled == [str(number) for number in range(len(self.filled))]

    @property
    def has_text_above_values(self) -> bool:
        """Whether some text stands above a column of numbers or dates."""
        return any(
            kind_of(column.heading) == "text" and column.kind not in ("text", "empty") for column in self.headed_columns
        )

    @cached_property
    def end_pair(self) -> EndPair | None:
        return headings.best_end_pair(self.cells)

    @cached_property
    def ends_recur(self) -> list[bool]:
        """For each of the two cells that would be the ends of an edge, whether it occurs again further down."""
        if self.end_pair is None:
            ends = self.filled[:2]
        else:
            ends = [self.cells[self.end_pair.source], self.cells[self.end_pair.target]]
        return [self.recurs(cell) for cell in ends]

    def recurs(self, cell: str) -> bool:
        return self.table.occurs_below(cell, self.rows[0].line)


def is_edge_list_header(table: Table, rows: list[Row]) -> bool:
    """Whether the first row names the columns of an edge list. If the evidence is weak, a notice gives the guess."""
    first = FirstRow(table, rows)
    is_header = decide(EDGE_HEADER_RULES, first, default=None)
    if is_header is not None:
        return is_header
    is_header = first.n_rows_below >= 4 and decide(WEAK_EDGE_HEADER_RULES, first, default=False)
    if first.n_rows_below >= 3:
        if is_header:
            message = f"Line {rows[0].line} was read as the header. If it is an edge, use --no-header."
        else:
            message = f"Line {rows[0].line} was read as an edge. If it is a header, use --header."
        table.source.notices.append(Notice(message, "guessed-header"))
    return is_header


def is_node_table_header(table: Table, rows: list[Row]) -> bool:
    """Whether the first row names the columns of a table that has a row for each node or sample."""
    return decide(NODE_HEADER_RULES, FirstRow(table, rows), default=False)


# Is the first row of an edge list its header?


def only_numbers(first: FirstRow) -> bool | None:
    """The row has no text. It is only a header as pandas writes one: beside an index, or as 0, 1, 2 above names."""
    if any(first.is_text):
        return None
    has_index_cell = not first.cells[0] and len(first.cells) > 2
    if has_index_cell and (first.counts_from_zero or first.columns[0].counts_rows):
        return True
    ends_have_numbers = any(is_number(cell) for column in first.columns[:2] for cell in column.filled)
    return first.counts_from_zero and first.n_rows_below >= 2 and not ends_have_numbers


def source_and_target_words(first: FirstRow) -> bool | None:
    """Two cells are words for a source and a target, and at least one of them does not occur again as a node."""
    if first.end_pair and first.end_pair.rank <= PairRank.SYNONYMS and not all(first.ends_recur):
        return True
    return None


def names_occur_again(first: FirstRow) -> bool | None:
    """A cell in the place of a node occurs again further down, so the row is an edge.

    Two things outweigh this: an empty cell above row numbers, or a row without numbers above a column of values.
    """
    if not any(first.ends_recur):
        return None
    if not first.cells[0] and first.columns[0].counts_rows:
        return True
    return first.has_text_above_values and not any(map(is_number, first.cells)) and first.n_rows_below >= 3


def text_above_values(first: FirstRow) -> bool | None:
    """Some text stands above a column of numbers or dates."""
    return True if first.has_text_above_values else None


def named_in_options(first: FirstRow) -> bool | None:
    """The row has a cell by which the user refers to a column, as in `--weight cost`."""
    options = first.table.source.options
    names = [options.weight, options.layer, options.time]
    names += f"{options.columns or ''},{options.time or ''}".split(",")
    return True if any(name and name in first.cells and not name.isdecimal() for name in names) else None


def contains_values(first: FirstRow) -> bool | None:
    """The row has a number or a date, which a header rarely has."""
    return None if all(first.is_text) else False


def too_few_rows(first: FirstRow) -> bool | None:
    """At most one row follows, so it means nothing that the names do not occur again."""
    return False if first.n_rows_below < 2 else None


def familiar_words(first: FirstRow) -> bool | None:
    """Two cells form a pair like `gene1` and `gene2`, or the first two are common headings without digits."""
    if first.end_pair or all(headings.is_familiar(cell) and not re.search(r"\d", cell) for cell in first.filled[:2]):
        return True
    return None


def words_for_things(first: FirstRow) -> bool | None:
    """Two cells are just words for nodes, in the singular or the plural, like `actors` and `films`."""
    words = [cell for cell in first.filled if node_headings.is_word_for_things(cell) and not first.recurs(cell)]
    return True if len(words) >= 2 and is_on(ReadingRule.MORE_HEADERS) else None


EDGE_HEADER_RULES = (
    only_numbers,
    source_and_target_words,
    names_occur_again,
    text_above_values,
    named_in_options,
    contains_values,
    too_few_rows,
    familiar_words,
    words_for_things,
)


def new_word_above_categories(first: FirstRow) -> bool | None:
    """A column after the first two repeats a few categories, and yet no cell of the row occurs again."""
    has_categories = any(
        column.filled and 3 * len(column.distinct) <= len(column.filled) for column in first.headed_columns[2:]
    )
    return True if has_categories and not any(map(first.recurs, first.filled[:20])) else None


def styled_unlike_names(first: FirstRow) -> bool | None:
    """In each of the first two columns, all names share a style, such as digits or capitals, but not the first cell."""
    return True if all(map(_heading_stands_out, first.headed_columns[:2])) else None


def one_word_for_an_end(first: FirstRow) -> bool | None:
    """One of the first two cells is `source` or `target`. In lower case, it is unlikely to be the name of a node."""
    has_word = not {"source", "target"}.isdisjoint(first.filled[:2])
    return True if has_word and is_on(ReadingRule.MORE_HEADERS) else None


def _heading_stands_out(column: Column) -> bool:
    styles: list[Callable[[str], bool]] = [_has_digit, str.isupper]
    if is_on(ReadingRule.MORE_HEADERS):
        styles += [_starts_with_capital, _has_prefix]
    if not column.filled:
        return False
    return any(all(map(has_style, column.filled)) and not has_style(column.heading) for has_style in styles)


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _starts_with_capital(text: str) -> bool:
    return text[:1].isupper()


def _has_prefix(text: str) -> bool:
    """Whether a name is an address or has a namespace, like `go:0060123`."""
    return ":" in text


# These are asked if none of the rules above answers. If they do not answer either, the row is an edge.
WEAK_EDGE_HEADER_RULES = (new_word_above_categories, styled_unlike_names, one_word_for_an_end)


# Is the first row of a table of nodes or samples its header?


def default_column_numbers(first: FirstRow) -> bool | None:
    """The row has no text. It is only a header if it counts from 0, beside an index or over four columns or more."""
    if any(first.is_text):
        return None
    return first.counts_from_zero and (not first.cells[0] or len(first.filled) > 3)


def empty_first_cell(first: FirstRow) -> bool | None:
    """The first cell is empty, as it is above the index that pandas and R write."""
    return None if first.cells[0] else True


def text_above_numbers(first: FirstRow) -> bool | None:
    """Some text stands above a column of numbers."""
    if any(kind_of(column.heading) == "text" and column.numeric for column in first.headed_columns):
        return True
    return None


def new_word_above_repeats(first: FirstRow) -> bool | None:
    """Some column repeats its values, and yet no cell of the row occurs in its own column."""
    has_repeats = any(not column.is_key for column in first.headed_columns)
    if has_repeats and not any(column.heading in column.distinct for column in first.columns):
        return True
    return None


def familiar_first_word(first: FirstRow) -> bool | None:
    """The first cell is a common heading, has no digits, and does not occur again."""
    cell = first.cells[0]
    return True if headings.is_familiar(cell) and not first.recurs(cell) and not _has_digit(cell) else None


# If no rule answers, the row is data.
NODE_HEADER_RULES = (
    default_column_numbers,
    empty_first_cell,
    text_above_numbers,
    contains_values,
    new_word_above_repeats,
    familiar_first_word,
)
