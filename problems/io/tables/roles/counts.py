"""Tell two columns of counts or flags from the ends of edges. Both share numbers, and may have paired headings."""

from itertools import combinations

from ....reading_rules import ReadingRule, is_on
from .. import node_headings
from ..profiles import Column, ColumnPair, describes_ends
from .columns import holds_answers
from .evidence import can_be_ends

_MAX_CATEGORIES = 3  # Two columns that share no more values than this hold categories, and not nodes.


def names_nodes(column: Column) -> bool:
    """Whether the heading of a column names things that are often nodes, or their ids."""
    if column.numeric:
        return node_headings.names_numbered_nodes(column.heading) and not column.is_flag
    return node_headings.names_things(column.heading) or node_headings.names_ids(column.heading)


def are_counts(pair: ColumnPair, candidates: list[Column]) -> bool:
    """Whether two columns hold flags or counts, while two of the other candidates are more likely to name nodes."""
    if not all(column.heading for column in pair) or not is_on(ReadingRule.ENDS_NAME_NODES):
        return False
    others = [column for column in candidates if column not in pair and not _is_yes_or_no(column)]
    if all(map(_is_yes_or_no, pair)):
        return len(others) >= 2
    if not all(column.numeric for column in pair) or any(map(names_nodes, pair)):
        return False
    rivals = [rival for rival in combinations(others, 2) if _are_better_ends(rival, pair, candidates)]
    # If each number always stands beside the same name, then the numbers are the ids of those names.
    return bool(rivals) and not any(describes_ends(rival, pair) for rival in rivals)


def _is_yes_or_no(column: Column) -> bool:
    return column.is_flag or holds_answers(column)


def _are_better_ends(rival: ColumnPair, numbers: ColumnPair, candidates: list[Column]) -> bool:
    """Whether two columns are more likely to be the ends than two columns of numbers with no heading for nodes."""
    if all(map(names_nodes, rival)):
        return True
    if any(column.numeric for column in rival) or numbers[0] is candidates[0]:
        return False
    if can_be_ends(*rival):
        return _n_names(rival) > _MAX_CATEGORIES
    return list(rival) == candidates[:2] and _n_names(rival) > 2 * _n_names(numbers)


def _n_names(pair: ColumnPair) -> int:
    first, second = pair
    return len(first.distinct | second.distinct)
