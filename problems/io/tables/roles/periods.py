"""Find the start and the end of each event in a log that has no header and is not sorted by time."""

from itertools import pairwise

import numpy as np

from ....reading_rules import ReadingRule, is_on
from ..profiles import Column, ColumnPair, repeat_share
from .evidence import MAX_COLUMNS_COMPARED, EdgeTable

_MIN_ROWS = 20  # In fewer rows, two columns may be close by chance.
_MIN_REPEAT_SHARE = 0.1  # Pairs meet again in a log. A list of weighted edges has each pair once.
_MAX_RELATIVE_DURATION = 0.05  # A usual event lasts at most this share of the time in which the middle half start.


def find_period(table: EdgeTable, ends: ColumnPair) -> tuple[Column, ...]:
    """Return two adjacent columns that hold the start and the end of each row, or no columns."""
    if table.has_header or len(ends[0].cells) < _MIN_ROWS or not is_on(ReadingRule.PERIODS_ARE_NO_WEIGHTS):
        return ()
    others = [column for column in table.columns[:MAX_COLUMNS_COMPARED] if column not in ends]
    period = next((pair for pair in pairwise(others) if _are_short_periods(*pair)), ())
    return period if period and repeat_share(*ends) >= _MIN_REPEAT_SHARE else ()


def _are_short_periods(start: Column, end: Column) -> bool:
    """Whether the second number is never below the first, and is usually just above it."""
    if not len(start.values) == len(end.values) == len(start.cells):
        return False
    durations = end.values - start.values
    first_quartile, third_quartile = np.percentile(start.values, [25, 75])
    longest_usual = _MAX_RELATIVE_DURATION * (third_quartile - first_quartile)
    return bool(durations.min() >= 0 and 0 < np.median(durations) <= longest_usual)
