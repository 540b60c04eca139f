"""Cutting times into slices of equal length."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...framework.errors import InputError, Notice
from ..reading_rules import ReadingRule, is_on
from .date_text import MICROSECONDS_PER_SECOND
from .dates import MICROSECONDS_PER_DAY, MICROSECONDS_PER_HOUR, Dates, format_date
from .periods import first_days
from .times import (
    MAX_UNIX_TIME,
    MIN_UNIX_TIME,
    MONTHS_PER_UNIT,
    SECONDS_PER_DAY,
    SECONDS_PER_UNIT,
    TICKS_PER_SECOND,
    Counts,
    Times,
    compact_dates,
    find_unit,
    spreadsheet_days,
    unix_times,
)

_WINDOW_PATTERN = re.compile(r"(?P<length>\d*\.?\d+(?:e[+-]?\d+)?)? ?(?P<unit>[a-z]*)")
_ZONE_SUFFIX = re.compile(r"(?<=:\d\d)(\.\d+)?[+-][\d:.]+$")

# Without a window, each distinct time is a slice. More than this many suggest that the window was forgotten.
_MAX_SLICES_WITHOUT_WINDOW = 1000
# This fraction of a slice is added before rounding down, so that a rounding error cannot move a number that lies on a
# boundary into the earlier slice.
_BOUNDARY_TOLERANCE = 1e-9
_MAX_WINDOW_YEARS = 100_000  # A date in microseconds overflows at about three times this.
_SECONDS_PER_MONTH = 30.4375 * SECONDS_PER_DAY  # On average.
# The first slice starts on a full day, hour, minute, second or millisecond: the longest that divides the window.
_ALIGNMENTS = (MICROSECONDS_PER_DAY, MICROSECONDS_PER_HOUR, 60_000_000, 1_000_000, 1000, 1)

# A number is displayed as a date only in a narrow range, because no unit has said that it is a time.
_MIN_DISPLAYED_UNIX_TIME = 6e8  # In 1989.
_MAX_DISPLAYED_UNIX_TIME = 3e9  # In 2065.

Bound = float | str  # A number, or a date in ISO 8601 format.


class Grid(NamedTuple):
    """Times on a grid of slices, which includes the empty slices.

    Attributes:
        steps: For each time, the place of its slice on the grid.
        is_on_boundary: For each time, whether its slice starts exactly then.
        bounds: A function that returns the start and the end of the slices at the given places. The end is exclusive.
            Without a window, it equals the start.
    """

    steps: np.ndarray
    is_on_boundary: np.ndarray
    bounds: Callable[[np.ndarray], list[tuple[Bound, Bound]]]


class _Window(NamedTuple):
    length: float
    unit: str  # Empty if the length is in the unit of the times themselves.

    @property
    def seconds(self) -> float:
        """The length in seconds. For months and years it is an average."""
        return self.length * (SECONDS_PER_UNIT.get(self.unit) or MONTHS_PER_UNIT[self.unit] * _SECONDS_PER_MONTH)


def cut_times(times: Times, window: str | None, notices: list[Notice]) -> Grid:
    """Cut times by a window such as "10" or "7d". Without a window, each distinct time is a slice."""
    if not window:
        return _one_slice_per_time(times)
    parsed = _parse_window(window)
    if isinstance(times, Dates):
        return _cut_dates(times, parsed, notices)
    if not parsed.unit or (MONTHS_PER_UNIT.get(parsed.unit) == 12 and times.are_years):
        return _cut_numbers(times.values, parsed.length)
    if not is_on(ReadingRule.UNITS_OF_TIMES):
        return _cut_as_unix_times(times.values, parsed)
    dates = _dates_in_counts(times, parsed, notices)
    if dates is not None:
        return _cut_dates(dates, parsed, notices)
    return _cut_numbers(times.values, _length_in_counts(times, parsed, notices))


def lacks_unit(window: str | None) -> bool:
    """Whether a window is given, and is a plain number."""
    return bool(window and not _parse_window(window).unit)


def format_slice_bound(bound: Bound) -> str:
    """Format the start or end of a slice for display. A number that looks like a Unix time becomes a date in UTC."""
    if isinstance(bound, str):
        local = _ZONE_SUFFIX.sub(r"\1", bound)
        return local.removesuffix("T00:00:00").replace("T", " ").removesuffix(":00")
    for ticks in TICKS_PER_SECOND:
        if _MIN_DISPLAYED_UNIX_TIME <= bound / ticks < _MAX_DISPLAYED_UNIX_TIME:
            return format_slice_bound(_format_seconds(bound / ticks))
    return str(bound)


def tidy_number(value: float) -> float:
    """Turn a whole number into an int. Round any other to 14 digits, so that 0.1 + 0.2 is shown as 0.3."""
    return int(value) if float(value).is_integer() else float(f"{value:.14g}")


def _format_seconds(seconds: float) -> str:
    return format_date(round(seconds * MICROSECONDS_PER_SECOND))


def _parse_window(text: str) -> _Window:
    match = _WINDOW_PATTERN.fullmatch(text.strip().lower())
    if match:
        length = float(match["length"] or 1)
        unit = find_unit(match["unit"]) if match["unit"] else ""
        if unit is not None and 0 < length < np.inf:
            return _Window(length, unit)
    raise InputError(
        f"--window must be a positive number with an optional unit (s, min, h, d, w, mo, q or y), but it is {text!r}."
    )


def _one_slice_per_time(times: Times) -> Grid:
    values = times.instants if isinstance(times, Dates) else times.values.astype(float)
    distinct, first, steps = np.unique(values, return_index=True, return_inverse=True)
    if len(distinct) > _MAX_SLICES_WITHOUT_WINDOW:
        raise InputError(
            f"There are {len(distinct):,} different times, which is too many to make a slice of each. "
            "Set the length of a slice with --window."
        )
    names: list[Bound]
    if isinstance(times, Dates):
        names = list(map(format_date, times.local[first].tolist(), times.offsets[first].tolist()))
    else:
        names = list(map(tidy_number, distinct.tolist()))
    return Grid(steps, np.ones(len(steps), bool), lambda used: [(names[step], names[step]) for step in used.tolist()])


def _dates_in_counts(times: Counts, window: _Window, notices: list[Notice]) -> Dates | None:
    """Return the dates that the numbers stand for, or None if they count from an unknown start."""
    values = times.values
    dates = _compact_dates_or_weeks(times, window, notices) if times.unit not in ("s", "sec", "second", "ms") else None
    dates = dates or _unix_times_in_unit(times, notices)
    if dates is not None:
        return dates
    if times.unit in ("date", "d", "day"):
        return spreadsheet_days(values)
    # The same numbers could be the seconds of one day. That is unlikely if they would then all be in one slice.
    dates = spreadsheet_days(values)
    if dates is None or times.unit or np.ptp(values) >= window.seconds:
        return None
    message = (
        f"The times were read as a spreadsheet's days, in which {values[0]} is {format_date(int(dates.local[0]))}. "
        "If they are not, give --window as a plain number, in the unit of the times."
    )
    notices.append(Notice(message, "guessed-time-unit"))
    return dates


def _compact_dates_or_weeks(times: Counts, window: _Window, notices: list[Notice]) -> Dates | None:
    """A number such as 202401 is a month, unless its column can only hold weeks and the window is in weeks."""
    months = compact_dates(times.values, digits=[6])
    if window.unit not in ("w", "week") or times.unit in ("mo", "month") or not times.are_years_with_two_digits:
        return compact_dates(times.values)
    weeks = first_days([divmod(int(value), 100) for value in times.values.tolist()], "week", [])
    if weeks is not None:
        chosen, other = ("week", "month") if months is None else ("month", "week")
        advice = "If they are not, give --window as a plain number, in the unit of the times."
        if months is not None:
            advice = f"If they are a year and a {other}, give their column the heading {other}."
        message = f"Times like {times.values[0]:.0f} were read as a year and a {chosen}. {advice}"
        notices.append(Notice(message, "guessed-time-unit"))
    return months or weeks


def _unix_times_in_unit(times: Counts, notices: list[Notice]) -> Dates | None:
    """Return None if the numbers are too small for Unix times in the fraction of a second that the heading names."""
    seconds_per_count = min(SECONDS_PER_UNIT.get(times.unit, 1), 1)
    return unix_times(times.values, notices) if times.values.max() * seconds_per_count >= MIN_UNIX_TIME else None


def _length_in_counts(times: Counts, window: _Window, notices: list[Notice]) -> float:
    """Convert a window to the unit of the numbers. If that is not known, it is taken to be the second."""
    unit = "year" if times.are_years and window.unit in MONTHS_PER_UNIT and not times.unit else times.unit
    for size_of in (SECONDS_PER_UNIT, MONTHS_PER_UNIT):
        if unit in size_of and window.unit in size_of:
            return window.length * size_of[window.unit] / size_of[unit]
    if window.unit in MONTHS_PER_UNIT or unit in MONTHS_PER_UNIT:
        raise _not_dates_error()
    message = (
        "The times are numbers without a unit, and were taken as seconds. "
        "If they count something else, give --window as a plain number, in the unit of the times."
    )
    notices.append(Notice(message, "guessed-time-unit"))
    return window.seconds


def _not_dates_error() -> InputError:
    return InputError(
        "The times were read as plain numbers, which cannot be cut by the calendar. If they are dates, write them as "
        "in 2024-01-31 or 2024-01. Otherwise give --window as a plain number, in the unit of the times."
    )


def _cut_as_unix_times(values: np.ndarray, window: _Window) -> Grid:
    """Cut numbers without the rule `UNITS_OF_TIMES`: the earliest decides on the unit, and starts the first slice."""
    dates = compact_dates(values, digits=[8])
    if dates is not None:
        return _cut_dates(dates, window, [])
    ticks = next((ticks for ticks in TICKS_PER_SECOND if values.min() >= MIN_UNIX_TIME * ticks), 1)
    if window.unit in SECONDS_PER_UNIT:
        return _cut_numbers(values, window.seconds * ticks)
    seconds = np.floor(values / ticks)
    if seconds.min() < MIN_UNIX_TIME or seconds.max() >= MAX_UNIX_TIME:
        raise _not_dates_error()
    return _cut_dates(Dates.from_clock(seconds.astype(np.int64) * MICROSECONDS_PER_SECOND), window, [])


def _cut_numbers(
    values: np.ndarray, length: float, start: float | None = None, format_bound: Callable[[float], Bound] = tidy_number
) -> Grid:
    """By default, the first slice starts at the lowest number."""
    values = values.astype(float)
    origin = float(values.min()) if start is None else start
    with np.errstate(all="ignore"):
        positions = (values - origin) / length
    if not (np.isfinite(positions).all() and np.isfinite(float(values.max()) + length)):
        raise InputError("--window is out of all proportion to the times. Give a length near their differences.")
    steps = np.floor(positions + _BOUNDARY_TOLERANCE)

    def bounds(used: np.ndarray) -> list[tuple[Bound, Bound]]:
        return [
            (format_bound(origin + step * length), format_bound(origin + (step + 1) * length)) for step in used.tolist()
        ]

    return Grid(steps, positions - steps < _BOUNDARY_TOLERANCE, bounds)


def _cut_dates(dates: Dates, window: _Window, notices: list[Notice]) -> Grid:
    if not window.unit:
        raise InputError(
            f"The times are dates, so --window needs a unit, as in {window.length:g}d or {window.length:g}h."
        )
    if not 1e-6 <= window.seconds <= _MAX_WINDOW_YEARS * 12 * _SECONDS_PER_MONTH:
        raise InputError(f"For dates, --window must be from a microsecond to {_MAX_WINDOW_YEARS:,} years.")
    if not is_on(ReadingRule.LOCAL_CALENDAR):
        return _cut_in_utc(dates, window)

    length = round(window.seconds * MICROSECONDS_PER_SECOND)
    follows_calendar = window.unit in MONTHS_PER_UNIT or length % MICROSECONDS_PER_DAY == 0
    if not dates.are_in_one_zone():
        dates = Dates.from_clock(dates.instants)
        if follows_calendar:
            message = "The times are in several zones, so days begin at midnight in UTC. Convert them to one zone."
            notices.append(Notice(message, "mixed-time-zones"))
    if window.unit in MONTHS_PER_UNIT:
        return _cut_by_months(dates, window)
    return _cut_by_length(dates, length, follows_calendar)


def _cut_in_utc(dates: Dates, window: _Window) -> Grid:
    """Cut dates without the rule `LOCAL_CALENDAR`: in UTC, and from a whole unit of the window as it is spelled."""
    if window.unit in MONTHS_PER_UNIT:
        return _cut_by_months(Dates.from_clock(dates.instants), window)
    seconds = dates.instants / MICROSECONDS_PER_SECOND
    alignment = min(SECONDS_PER_UNIT[window.unit], SECONDS_PER_DAY)
    return _cut_numbers(seconds, window.seconds, seconds.min() // alignment * alignment, _format_seconds)


def _cut_by_length(dates: Dates, length: int, follows_calendar: bool) -> Grid:
    """Whole days follow the local clock, so one may have 23 or 25 hours. Other slices all last equally long."""
    alignment = next(alignment for alignment in _ALIGNMENTS if length % alignment == 0)
    values = dates.local if follows_calendar else dates.instants
    earliest = values.argmin()
    start = values[earliest] - dates.local[earliest] % alignment
    steps, remainders = np.divmod(values - start, length)

    def format_bounds(places: np.ndarray) -> list[str]:
        bounds = start + places * length
        offsets = _nearest_offsets(bounds, values, dates.offsets)
        local = bounds if follows_calendar else bounds + offsets
        return list(map(format_date, local.tolist(), offsets.tolist()))

    return Grid(steps, remainders == 0, lambda used: list(zip(format_bounds(used), format_bounds(used + 1))))


def _cut_by_months(dates: Dates, window: _Window) -> Grid:
    """The first slice starts at the beginning of a year, quarter or month: the longest that divides the window."""
    months = window.length * MONTHS_PER_UNIT[window.unit]
    if months % 1:
        raise InputError("A window in months, quarters or years must be a whole number of months.")
    length = int(months)
    alignment = MONTHS_PER_UNIT[window.unit]
    if is_on(ReadingRule.LOCAL_CALENDAR):
        alignment = next(alignment for alignment in (12, 3, 1) if length % alignment == 0)
    months_since_1970 = dates.local.astype("datetime64[us]").astype("datetime64[M]").astype(np.int64)
    start = months_since_1970.min() // alignment * alignment
    steps = (months_since_1970 - start) // length

    def starts_of(places: np.ndarray) -> np.ndarray:
        return np.asarray(start + places * length).astype("datetime64[M]").astype("datetime64[us]").astype(np.int64)

    def format_bounds(places: np.ndarray) -> list[str]:
        bounds = starts_of(places)
        return list(map(format_date, bounds.tolist(), _nearest_offsets(bounds, dates.local, dates.offsets).tolist()))

    is_on_boundary = starts_of(steps) == dates.local
    return Grid(steps, is_on_boundary, lambda used: list(zip(format_bounds(used), format_bounds(used + 1))))


def _nearest_offsets(bounds: np.ndarray, values: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    """Give each bound the offset of the nearest time, because the dates do not say exactly when summer time starts."""
    order = np.argsort(values)
    ordered = values[order]
    midpoints = ordered[:-1] + np.diff(ordered) // 2
    return offsets[order[np.searchsorted(midpoints, bounds)]]
