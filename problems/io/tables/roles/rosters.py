"""Recognise a roster, whose rows each have a node and then those that it names: `id,friend1,friend2,friend3`."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ....reading_rules import ReadingRule, is_on
from .. import headings, node_headings, vocabulary
from ..profiles import Column
from .evidence import MAX_COLUMNS_COMPARED, EdgeTable, can_be_ends

_MIN_SHARE_NAMED = 0.7  # Most of those who have a row are named by someone. Most numbers of rows are not nodes.


class Roster(NamedTuple):
    owner: Column
    nominations: list[Column]


def check_not_roster(table: EdgeTable) -> None:
    """Raise an error if the rows name more than two nodes, in columns with numbered headings."""
    if not is_on(ReadingRule.NOT_AN_EDGE_LIST) or headings.names_ends(table.header):
        return
    if roster := find_roster(table.columns):
        raise table.refusal(
            f"each row connects {roster.owner} to several nodes, from {roster.nominations[0]} on",
            "To read such a file, use --format adjacency-list. If a row is one edge, name its ends with --columns.",
        )
    for series in _numbered_series(table.columns):
        if _are_three_or_more_names(series):
            raise table.refusal(
                f"each row names more than two nodes, from {series[0]} on",
                "Put each edge in its own row, or name the two ends with --columns SOURCE,TARGET.",
            )


def find_roster(columns: Sequence[Column]) -> Roster | None:
    """Find a series of columns that name nodes, and the column before them that names the node of each row."""
    for series in _numbered_series(columns):
        owners = [column for column in columns[: series[0].index] if column.is_key and column.filled]
        for owner in owners:
            if _name_each_other(owner, series):
                return Roster(owner, series)
        if owners and _are_three_or_more_names(series):
            return Roster(owners[0], series)  # Such as a paper and its authors.
    return None


def _numbered_series(columns: Sequence[Column]) -> list[list[Column]]:
    """Group the columns whose headings differ only in their last number, which may be a letter or a word."""
    groups = defaultdict(list)
    for column in columns[:MAX_COLUMNS_COMPARED]:
        words = tuple(word for word in headings.tokens(column.heading) if word not in ("st", "nd", "rd", "th"))
        numbers = [index for index, word in enumerate(words) if word.isdecimal() or word in vocabulary.ORDINALS]
        if numbers and node_headings.subject(column.heading) not in vocabulary.PLACEHOLDERS:
            groups[words[: numbers[-1]], words[numbers[-1] + 1 :]].append(column)
    return [series for series in groups.values() if len(series) > 1]


def _name_each_other(owner: Column, series: list[Column]) -> bool:
    """Whether the series names the nodes that have rows, and hardly ever the node of its own row."""
    named = set().union(*(column.distinct for column in series))
    n_shared = len(named & owner.distinct)
    n_self = sum(name == own for column in series for name, own in zip(column.ids, owner.ids))
    if 2 * n_shared <= len(named) or 20 * n_self > len(owner.cells):
        return False
    if not owner.numeric:
        return True
    names_relation = node_headings.names_related_nodes(series[0].heading)
    if len(series) == 2:  # It may be an edge list with numbered rows: `id,friend1,friend2`.
        return names_relation and (owner.ids[-1] in named or "" in series[1].ids)
    return names_relation or n_shared >= _MIN_SHARE_NAMED * len(owner.distinct)


def _are_three_or_more_names(series: list[Column]) -> bool:
    """Whether at least three columns have a heading for nodes, and hold names that they share."""
    if len(series) < 3 or series[0].numeric or not node_headings.names_things(series[0].heading):
        return False
    return any(can_be_ends(column, series[2]) for column in series[:2])
