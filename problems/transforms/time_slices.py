"""Cutting the times of events into slices of equal length."""

import re
from collections.abc import Callable, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ...framework.errors import InputError
from .dates import format_date, parse_dates

_SECONDS_PER_DAY = 86_400
_SECONDS_PER_UNIT = {
    "ms": 1e-3,
    **dict.fromkeys(("s", "sec", "second"), 1),
    **dict.fromkeys(("min", "minute"), 60),
    **dict.fromkeys(("h", "hr", "hour"), 3600),
    **dict.fromkeys(("d", "day"), _SECONDS_PER_DAY),
    **dict.fromkeys(("w", "week"), 7 * _SECONDS_PER_DAY),
}
# These units have no fixed length in seconds, so their slices follow the calendar.
_MONTHS_PER_UNIT = {"mo": 1, "month": 1, "q": 3, "quarter": 3, "y": 12, "yr": 12, "year": 12}
_WINDOW_PATTERN = re.compile(r"(?P<length>\d*\.?\d+(?:e[+-]?\d+)?)? ?(?P<unit>[a-z]*)")

# Without a window, each distinct time is a slice. More than this many suggest that the window was forgotten.
_MAX_SLICES_WITHOUT_WINDOW = 1000
# This fraction of a slice is added before rounding down, so that a rounding error cannot move a time that lies on a
# boundary into the earlier slice.
_BOUNDARY_TOLERANCE = 1e-9

# The ranges in which plain numbers are recognised as dates.
_MIN_YEAR = 1000
_MAX_YEAR = 2200
_MIN_COMPACT_DATE = 1900_00_00  # A compact date is a number such as 20240131.
_MAX_COMPACT_DATE = 2099_99_99
_MIN_UNIX_TIME = 3e8  # In 1979.
_MAX_UNIX_TIME = 3e10  # In 2920.
# A number is displayed as a date only in a narrower range, because no unit has said that it is a time.
_MIN_DISPLAYED_UNIX_TIME = 6e8  # In 1989.
_MAX_DISPLAYED_UNIX_TIME = 3e9  # In 2065.
# Unix times are counted in nanoseconds, microseconds, milliseconds or seconds.
_TICKS_PER_SECOND = (1e9, 1e6, 1e3, 1)

Bound = float | str  # A number, or a date in ISO 8601 format.
Slices = tuple[np.ndarray, list[tuple[Bound, Bound]]]


class _Window(NamedTuple):
    length: float
    unit: str  # Empty if the length is in the unit of the times themselves.


def slice_times(times: Sequence[Any], window: str | None) -> Slices:
    """Assign each time to a slice. Slices that contain no time are left out.

    Args:
        times: Numbers, date objects, or dates as text.
        window: The length of a slice, such as "10" or "7d". If it is None, each distinct time is a slice.

    Returns:
        The index of each time's slice, and the start and end of each slice. With a window, the end is exclusive.
    """
    parsed_window = _parse_window(window) if window else None
    are_numbers = all(isinstance(time, Real) for time in times)
    values = np.array(times, float) if are_numbers else parse_dates(times)
    if not np.isfinite(values).all():
        raise InputError("One of the times is infinite or not a number. Correct it, or remove its edge.")

    if parsed_window is None:
        return _one_slice_per_time(values, _tidy_number if are_numbers else format_date)
    if are_numbers:
        return _slice_numbers(values, parsed_window)
    return _slice_dates(values, parsed_window)


def format_slice_bound(bound: Bound) -> str:
    """Format the start or end of a slice for display. A number that looks like a Unix time becomes a date in UTC."""
    if isinstance(bound, str):
        return bound.replace("T", " ").removesuffix(":00")
    for ticks in _TICKS_PER_SECOND:
        if _MIN_DISPLAYED_UNIX_TIME <= bound / ticks < _MAX_DISPLAYED_UNIX_TIME:
            return format_slice_bound(format_date(bound / ticks))
    return str(bound)


def _parse_window(text: str) -> _Window:
    match = _WINDOW_PATTERN.fullmatch(text.strip().lower())
    if match:
        length = float(match["length"] or 1)
        unit = match["unit"]
        if unit not in _SECONDS_PER_UNIT:
            unit = unit.removesuffix("s")  # A plural, such as "days".
        if unit in ("", *_SECONDS_PER_UNIT, *_MONTHS_PER_UNIT) and 0 < length < np.inf:
            return _Window(length, unit)
    raise InputError(
        f"--window must be a positive number with an optional unit (s, min, h, d, w, mo or y), but it is {text!r}."
    )


def _one_slice_per_time(values: np.ndarray, format_bound: Callable[[float], Bound]) -> Slices:
    distinct, slice_of_time = np.unique(values, return_inverse=True)
    if len(distinct) > _MAX_SLICES_WITHOUT_WINDOW:
        raise InputError(
            f"There are {len(distinct):,} different times, which is too many to make a slice of each. "
            "Set the length of a slice with --window."
        )
    return slice_of_time, [(bound, bound) for bound in map(format_bound, distinct.tolist())]


def _slice_numbers(values: np.ndarray, window: _Window) -> Slices:
    """Slice times that are plain numbers.

    If the window has a unit, the unit of the numbers has to be guessed. They are tried as years, as compact dates and
    as Unix times. Otherwise they are taken as seconds since an unknown start.
    """
    earliest = values.min()
    window_in_years = _MONTHS_PER_UNIT.get(window.unit) == 12
    if not window.unit or (window_in_years and _are_integers_between(values, _MIN_YEAR, _MAX_YEAR)):
        return _slice_evenly(values, earliest, window.length, _tidy_number)

    seconds = _parse_compact_dates(values)
    if seconds is not None:
        return _slice_dates(seconds, window)

    ticks = _guess_ticks_per_second(earliest)
    if window.unit in _SECONDS_PER_UNIT:
        return _slice_evenly(values, earliest, window.length * _SECONDS_PER_UNIT[window.unit] * ticks, _tidy_number)
    seconds = values / ticks
    if seconds.min() < _MIN_UNIX_TIME or seconds.max() >= _MAX_UNIX_TIME:
        raise InputError(
            "The times are not dates, so they cannot be cut into months or years. "
            "Give --window as a plain number, in the unit of the times."
        )
    return _slice_by_months(seconds, window)


def _are_integers_between(values: np.ndarray, low: int, high: int) -> bool:
    return bool(not (values % 1).any() and values.min() >= low and values.max() <= high)


def _parse_compact_dates(values: np.ndarray) -> np.ndarray | None:
    """Convert numbers such as 20240131 to Unix time. Return None unless all of them are such dates."""
    if not _are_integers_between(values, _MIN_COMPACT_DATE, _MAX_COMPACT_DATE):
        return None
    try:
        return parse_dates([f"{value:.0f}" for value in values])
    except InputError:
        return None


def _guess_ticks_per_second(earliest: float) -> float:
    for ticks in _TICKS_PER_SECOND:
        if earliest >= _MIN_UNIX_TIME * ticks:
            return ticks
    return 1


def _slice_dates(seconds: np.ndarray, window: _Window) -> Slices:
    if not window.unit:
        raise InputError(
            f"The times are dates, so --window needs a unit, as in {window.length:g}d or {window.length:g}h."
        )
    if window.unit in _MONTHS_PER_UNIT:
        return _slice_by_months(seconds, window)
    unit_seconds = _SECONDS_PER_UNIT[window.unit]
    # The first slice starts on a whole unit, such as a full hour. Weeks start at midnight of the first day.
    alignment = min(unit_seconds, _SECONDS_PER_DAY)
    start = seconds.min() // alignment * alignment
    return _slice_evenly(seconds, start, window.length * unit_seconds, format_date)


def _slice_evenly(values: np.ndarray, start: float, length: float, format_bound: Callable[[float], Bound]) -> Slices:
    steps, slice_of_time = np.unique(np.floor((values - start) / length + _BOUNDARY_TOLERANCE), return_inverse=True)
    bounds = [
        (format_bound(start + step * length), format_bound(start + (step + 1) * length)) for step in steps.tolist()
    ]
    return slice_of_time, bounds


def _slice_by_months(seconds: np.ndarray, window: _Window) -> Slices:
    """Slice by the calendar. The first slice starts at the beginning of a month, quarter or year, as the unit says."""
    unit_months = _MONTHS_PER_UNIT[window.unit]
    if window.length * unit_months % 1:
        raise InputError("A window in months, quarters or years must be a whole number of months.")
    length = int(window.length * unit_months)
    months_since_1970 = np.floor(seconds).astype("datetime64[s]").astype("datetime64[M]").astype(int)
    start = int(months_since_1970.min()) // unit_months * unit_months
    steps, slice_of_time = np.unique((months_since_1970 - start) // length, return_inverse=True)
    bound_months = start + length * np.column_stack([steps, steps + 1])
    bound_dates = bound_months.astype("datetime64[M]").astype("datetime64[D]").astype(str)
    return slice_of_time, list(map(tuple, bound_dates.tolist()))


def _tidy_number(value: float) -> float:
    """Turn a whole number into an int. Round any other to 14 digits, so that 0.1 + 0.2 is shown as 0.3."""
    return int(value) if float(value).is_integer() else float(f"{value:.14g}")
