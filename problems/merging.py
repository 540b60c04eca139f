"""The rules by which the rows of one pair of nodes become one edge. One rule is chosen for the whole edge list."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .repeated_edges import RowsByPair, SortedRows


class MergeRule(NamedTuple):
    """A way to merge repeated pairs.

    Attributes:
        merge: Returns the weight of each pair, and the number of cases that the user should be told about.
        message: What to tell, with a field for the total of those numbers.
    """

    merge: Callable[[RowsByPair], tuple[np.ndarray, int]]
    message: str = ""


def _add_up(rows: RowsByPair) -> tuple[np.ndarray, int]:
    return rows.total_weights, _count_added_rows(rows.total_weights, rows.row_counts)


def _add_up_one_direction(rows: RowsByPair) -> tuple[np.ndarray, int]:
    weights = np.where(rows.is_loop, rows.total_weights, rows.forward_weights)
    row_counts = np.where(rows.is_loop, rows.row_counts, (rows.row_counts + 1) // 2)
    return weights, _count_added_rows(weights, row_counts)


def _count_added_rows(weights: np.ndarray, row_counts: np.ndarray) -> int:
    """The rows of a pair whose weight is zero count as dropped instead."""
    return int(np.sum(row_counts - 1, where=weights != 0))


def _keep_heaviest(rows: RowsByPair) -> tuple[np.ndarray, int]:
    highest = np.maximum.reduceat(rows.weights, rows.starts)
    lowest = np.minimum.reduceat(rows.weights, rows.starts)
    return np.where(highest >= -lowest, highest, lowest), int((highest != lowest).sum())


def _keep_first(rows: RowsByPair) -> tuple[np.ndarray, int]:
    return rows.first_weights, int((rows.row_counts == 2).sum())


def _add_up_unless_pair_is_mirrored(rows: RowsByPair) -> tuple[np.ndarray, int]:
    once_each_way = (rows.row_counts == 2) & (rows.sum_by_pair(rows.orientations) == 0) & ~rows.is_loop
    is_mirrored = once_each_way & (rows.total_weights == 2 * rows.first_weights)
    return np.where(is_mirrored, rows.first_weights, rows.total_weights), 0


_ADDED = (
    "{:,} repeated edge(s) were merged by adding up their weights. "
    "To count each pair of nodes once, use --repeats once."
)

ADD_UP = MergeRule(_add_up, _ADDED)
ADD_UP_ONE_DIRECTION = MergeRule(_add_up_one_direction, _ADDED)
KEEP_HEAVIEST = MergeRule(
    _keep_heaviest, "{:,} repeated pair(s) of nodes have different weights. The heaviest one was kept."
)
COUNT_MUTUAL_PAIRS_ONCE = MergeRule(
    _keep_first,
    "{:,} pair(s) of nodes are listed in both directions, and each was read as one edge. "
    "To count every row, use --repeats add. If the edges are directed, use --directed.",
)
# The first release decided pair by pair. Its checkpoints need this rule to find their network again.
PAIR_BY_PAIR = MergeRule(_add_up_unless_pair_is_mirrored)


def is_mirrored(blocks: SortedRows) -> bool:
    """Return whether there are edges between different nodes, and each is listed equally in both directions."""
    has_edges = False
    for rows in blocks:
        if not rows.is_mirrored():
            return False
        has_edges |= bool(rows.forward_weights.any())
    return has_edges
