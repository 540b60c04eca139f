"""Rules that decide whether a column holds points in time."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np

from . import headings

if TYPE_CHECKING:
    from .profiles import Column

_UNIX_SECONDS = (3e8, 2.5e9)  # From 1979 to 2049.
_UNITS_PER_SECOND = (1, 1e3, 1e6, 1e9)
_SPREADSHEET_DAYS = (36_526, 51_136)  # The numbers that a spreadsheet gives to the days from 2000 to 2040.
_MIN_SPREADSHEET_DAYS = 5  # Fewer numbers can lie in that range by chance.
_YEARS = (1800, 2100)
_COMPACT_DATES = (1900_00_00, 2099_99_99)


def _all_between(values: np.ndarray, low: float, high: float) -> bool:
    return bool(low <= values.min() and values.max() <= high)


def written_dates(column: Column) -> bool | None:
    """Most cells are dates or times of day."""
    return True if column.kind == "date" else None


def time_heading(column: Column) -> bool | None:
    """The heading names a point in time, and the column is not empty."""
    return True if headings.names_time(column.heading) and column.kind != "empty" else None


def no_numbers(column: Column) -> bool | None:
    """The column holds no numbers, which all later rules need."""
    return None if len(column.values) else False


def amounts(column: Column) -> bool | None:
    """The heading names a quantity, or a cell has a comma or a currency symbol. 1,386,000,017 can be a sum of money."""
    if headings.names_quantity(column.heading) or re.search("[,$€£¥]", "".join(column.filled)):
        return False
    return None


def unix_times(column: Column) -> bool | None:
    """All numbers are in the range of Unix times, in seconds or a smaller unit. Round millions are amounts, though."""
    earliest, latest = _UNIX_SECONDS
    for unit in _UNITS_PER_SECOND:
        if _all_between(column.values, earliest * unit, latest * unit):
            return bool((column.values % (1e6 * unit)).any())
    return None


def fractions_or_constant(column: Column) -> bool | None:
    """The numbers are not whole or are all the same, so they are not days or years."""
    if column.kind != "whole" or column.values.min() == column.values.max():
        return False
    return None


def compact_dates(column: Column) -> bool | None:
    """All numbers have eight digits and start with a year, like 20240131. Their months and days must be valid."""
    if not _all_between(column.values, *_COMPACT_DATES):
        return None
    months, days = np.divmod(column.values % 1e4, 100)
    return _all_between(months, 1, 12) and _all_between(days, 1, 31)


def spreadsheet_days(column: Column) -> bool | None:
    """All numbers are in the range that a spreadsheet uses for recent days, like 45322."""
    if len(column.values) >= _MIN_SPREADSHEET_DAYS and _all_between(column.values, *_SPREADSHEET_DAYS):
        return True
    return None


def years(column: Column) -> bool | None:
    """All numbers are plausible years."""
    return True if _all_between(column.values, *_YEARS) else None


# If no rule answers, the column does not hold times.
TIME_RULES = (
    written_dates,
    time_heading,
    no_numbers,
    amounts,
    unix_times,
    fractions_or_constant,
    compact_dates,
    spreadsheet_days,
    years,
)
