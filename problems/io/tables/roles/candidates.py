"""Rules that decide which columns of an edge list may name nodes."""

from typing import NamedTuple

import numpy as np

from ....reading_rules import ReadingRule, is_on
from .. import headings
from ..profiles import Column, loop_share, overlap, repeat_share
from ..rules import decide
from .evidence import MAX_COLUMNS_COMPARED, MIN_OVERLAP, MIN_ROWS, EdgeTable, are_intervals, can_be_ends

_MANY_ROWS = 20  # From this number of rows on, a sorted first column is unlikely to be a coincidence.


def find_candidates(table: EdgeTable) -> list[Column]:
    """Return the columns that may name nodes."""
    columns = table.available[:MAX_COLUMNS_COMPARED]
    candidates = [
        column for column in columns if decide(NODE_COLUMN_RULES, ColumnInTable(column, columns, table), default=True)
    ]
    if len(candidates) > 2 and candidates[0] is columns[0]:
        starts_with_counter = decide(COUNTER_RULES, LeadingColumns(*candidates[:3]), default=False)
        return candidates[1:] if starts_with_counter else candidates
    if len(candidates) < 2 and not table.has_header and all(column.kind == "whole" for column in columns[:2]):
        return columns[:2]  # They look like times, but there is nothing else that could be the nodes.
    return candidates


# May this column name nodes?


class ColumnInTable(NamedTuple):
    column: Column
    columns: list[Column]  # All the columns that are considered, including this one.
    table: EdgeTable


def weight_or_time_heading(evidence: ColumnInTable) -> bool | None:
    """The heading names a weight or a time, and there are two other columns to be the ends."""
    heading = evidence.column.heading
    if len(evidence.columns) > 2 and (headings.names_weight(heading) or headings.names_time(heading)):
        return False
    return None


def count_heading(evidence: ColumnInTable) -> bool | None:
    """The column holds numbers under a heading like `n_followers`, and there are two other columns to be the ends."""
    column, columns, _ = evidence
    is_count = column.numeric and headings.names_count(column.heading)
    return False if is_count and len(columns) > 2 and is_on(ReadingRule.ENDS_NAME_NODES) else None


def row_index(evidence: ColumnInTable) -> bool | None:
    """The column identifies the rows, and at least two columns follow it."""
    column, columns, table = evidence
    return False if column in columns[:-2] and table.is_index(column) else None


def dates(evidence: ColumnInTable) -> bool | None:
    """The column holds dates. They are only nodes if there is just one other column, and it shares them."""
    column, columns, _ = evidence
    if column.kind != "date":
        return None
    return len(columns) == 2 and overlap(*columns) >= MIN_OVERLAP


def few_stray_fractions(evidence: ColumnInTable) -> bool | None:
    """One of the first two columns has fractions in less than a fifth of its rows.

    Those rows have probably lost a cell, so that their weight has moved left. They are refused when the rows are read.
    """
    column, columns, _ = evidence
    if column.kind == "fraction" and column in columns[:2] and 5 * (column.values % 1 != 0).sum() < len(column.cells):
        return True
    return None


def measurements_or_times(evidence: ColumnInTable) -> bool | None:
    """The column holds fractions or times. They are only ids if the heading ends in "id", or a column matches them."""
    column, columns, _ = evidence
    if column.kind != "fraction" and not column.holds_times:
        return None
    if headings.last_word(column.heading) == "id":
        return True
    same_kind = [other for other in columns if other is not column and other.kind == column.kind]
    return any(_are_matching_ids(column, other, columns[:2]) for other in same_kind)


def _are_matching_ids(column: Column, other: Column, first_two: list[Column]) -> bool:
    if can_be_ends(column, other):
        return True
    # Ids as large as Unix times come from a large network, whose sample shares too few of them to show an overlap.
    both_look_like_times = column.holds_times and other.holds_times
    return {column, other} == set(first_two) and both_look_like_times and not are_intervals(*first_two)


def only_missing_values(evidence: ColumnInTable) -> bool | None:
    """All cells are like `NA`. They are only names if the table has just two columns or very few rows."""
    column, columns, _ = evidence
    if column.kind != "empty":
        return None
    return len(columns) == 2 or len(column.cells) < MIN_ROWS


# If no rule answers, the column may name nodes.
NODE_COLUMN_RULES = (
    weight_or_time_heading,
    count_heading,
    row_index,
    dates,
    few_stray_fractions,
    measurements_or_times,
    only_missing_values,
)


# Is the first column a counter, such as a time step, a layer or a row number? Sources are often sorted too.


class LeadingColumns(NamedTuple):
    """The first three columns that may name nodes."""

    first: Column
    second: Column
    third: Column

    @property
    def has_many_rows(self) -> bool:
        return len(self.first.cells) >= _MANY_ROWS

    @property
    def repeats(self) -> float:
        """The share of rows that would repeat an edge if the first two columns were the ends."""
        return repeat_share(self.first, self.second)


def not_sorted(columns: LeadingColumns) -> bool | None:
    """The first column neither rises like a time, nor is sorted into a few long runs like a layer number."""
    first = columns.first
    never_falls = first.numeric and (np.diff(first.values) >= 0).all()
    is_layer_number = never_falls and columns.has_many_rows and columns.repeats > 0.3
    return None if first.rises or is_layer_number else False


def followed_by_text(columns: LeadingColumns) -> bool | None:
    """The next two columns hold text. The numbers are a counter if they count the rows or those two share names."""
    first, second, third = columns
    if second.numeric or third.numeric:
        return None
    return first.counts_rows or overlap(second, third) >= MIN_OVERLAP


def next_two_are_not_ends(columns: LeadingColumns) -> bool | None:
    """The next two columns share few names or are sometimes equal, so the third is probably a weight."""
    _, second, third = columns
    return False if overlap(second, third) < MIN_OVERLAP or loop_share(second, third) >= 0.02 else None


def counts_the_rows(columns: LeadingColumns) -> bool | None:
    """The first column counts the rows. A short table may instead be a tree that lists each node and its parent."""
    return columns.has_many_rows if columns.first.counts_rows else None


def many_repeated_edges(columns: LeadingColumns) -> bool | None:
    """As sources, the numbers would make over a tenth of a long table repeat an earlier edge."""
    return True if columns.has_many_rows and columns.repeats > 0.1 else None


def next_two_overlap_more(columns: LeadingColumns) -> bool | None:
    """The rows look like events, and the second column overlaps the third at least twice as much as the first."""
    first, second, third = columns
    like_events = columns.repeats > 0 or 2 * len(first.distinct) > len(first.cells)
    return True if like_events and overlap(second, third) >= 2 * overlap(first, second) else None


# If no rule answers, the first column is not a counter.
COUNTER_RULES = (
    not_sorted,
    followed_by_text,
    next_two_are_not_ends,
    counts_the_rows,
    many_repeated_edges,
    next_two_overlap_more,
)
