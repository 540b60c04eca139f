"""Times that are made from two columns: a date with a time of day, or a start with a duration."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ...framework.errors import InputError, Notice
from ..columns import CategoricalColumn
from ..edge_list import EdgeList
from .date_text import MICROSECONDS_PER_SECOND, split_date
from .dates import MICROSECONDS_PER_DAY, Dates, parse_dates
from .times import (
    MAX_SECONDS_FROM_1970,
    MONTHS_PER_UNIT,
    SECONDS_PER_UNIT,
    Counts,
    Times,
    as_dates,
    compact_dates,
    find_unit,
    read_times,
    unit_in,
    words_in,
)

_DURATION_WORDS = {"duration", "dur", "length", "len", "elapsed", "span", "dauer", "duree", "duracion", "durata"}
_STOPWATCH = re.compile(r"([0-9]{1,6}):([0-5][0-9]):([0-5][0-9](?:\.[0-9]+)?)")


class DistinctValues(NamedTuple):
    """The distinct values of an edge attribute, and the index of each row's value among them, or -1."""

    heading: str
    values: list[Any]
    indices: np.ndarray

    @classmethod
    def of(cls, edges: EdgeList, attribute: str) -> "DistinctValues":
        column = CategoricalColumn.of(edges.edge_data.get(attribute, {}), len(edges.sources))
        used = np.unique(column.codes[column.codes >= 0])
        indices = np.where(column.codes < 0, -1, np.searchsorted(used, column.codes))
        return cls(str(attribute), [column.categories[code] for code in used.tolist()], indices)

    @property
    def has_times_of_day(self) -> bool:
        """Whether the values are times of day without a date."""
        parts = (split_date(str(value)) for value in self.values)
        return bool(self.values) and all(part is not None and not part.day for part in parts)

    def require_values(self, edges: EdgeList) -> None:
        is_missing = self.indices < 0
        if is_missing.any():
            raise InputError(
                f"The {edges.describe_row(is_missing.argmax())} has no value in {self.heading}. "
                "Fill it in, or remove the edge."
            )


def names_duration(heading: str) -> bool:
    """Whether a heading is like `duration_ms` or `CallLength`, or is only a unit in the plural, like `minutes`."""
    is_plural_unit = heading.lower().endswith("s") and len(heading) > 1 and find_unit(heading.lower()) is not None
    return is_plural_unit or "duration" in heading.lower() or not _DURATION_WORDS.isdisjoint(words_in(heading))


def join_date_and_time(
    edges: EdgeList, first: str, second: str, date_order: str | None, notices: list[Notice]
) -> Dates | None:
    """Return the time of each row if one attribute has the days and the other the times of day, and otherwise None."""
    columns = [DistinctValues.of(edges, first), DistinctValues.of(edges, second)]
    days, clocks = sorted(columns, key=lambda column: column.has_times_of_day)
    if names_duration(clocks.heading) or not clocks.has_times_of_day or days.has_times_of_day:
        return None
    days.require_values(edges)
    clocks.require_values(edges)
    dates = as_dates(read_times(days.values, days.heading, date_order, notices))
    if dates is None or (dates.local % MICROSECONDS_PER_DAY).any():
        raise InputError(
            f"{clocks.heading} has times of day, but {days.heading} does not have plain dates such as 2024-01-31. "
            "Give --time a date and a time of day, or a start and an end that are written alike."
        )
    times = parse_dates(clocks.values, None, notices)
    local = dates.local[days.indices] + times.local[clocks.indices] % MICROSECONDS_PER_DAY
    offsets = times.offsets[clocks.indices] if times.has_zone else dates.offsets[days.indices]
    return Dates(local - offsets, offsets, times.has_zone or dates.has_zone)


def report_missing_dates(edges: EdgeList, attribute: str, date_order: str | None, notices: list[Notice]) -> None:
    """Add a notice if an attribute has times of day alone. It names the column of the dates, if there is one."""
    if not DistinctValues.of(edges, attribute).has_times_of_day:
        return
    days = next((name for name in edges.edge_data if _has_days(DistinctValues.of(edges, name), date_order)), None)
    advice = "If they are from several days, write each with its date."
    if days is not None:
        advice = f"To use the dates in {days} too, give --time {days},{attribute}."
    message = f"The times in {attribute} have no date, so they were all put on one day, 1900-01-01. {advice}"
    notices.append(Notice(message, "times-without-date"))


def _has_days(column: DistinctValues, date_order: str | None) -> bool:
    if not column.values or column.has_times_of_day:
        return False
    orders = [date_order] if date_order else ["dmy", "mdy"]
    for order in orders:
        with suppress(InputError):
            times = read_times(column.values, column.heading, order, [])
            dates = times if isinstance(times, Dates) else compact_dates(times.values, digits=[8])
            return dates is not None and not (dates.local % MICROSECONDS_PER_DAY).any()
    return False


def add_durations(
    edges: EdgeList, start: str, duration: str, date_order: str | None, notices: list[Notice]
) -> tuple[Times, np.ndarray, np.ndarray]:
    """Return the times, and the index among them of each row's start and end. Without a duration, the end is -1."""
    starts = DistinctValues.of(edges, start)
    durations = DistinctValues.of(edges, duration)
    starts.require_values(edges)
    times = read_times(starts.values, start, date_order, notices)
    rows = np.flatnonzero(durations.indices >= 0)
    ends = np.full(len(starts.indices), -1)
    if not len(rows):
        return times, starts.indices, ends
    ends[rows] = len(starts.values) + np.arange(len(rows))
    lengths = _read_durations(durations.values, duration)
    lengths = Counts(lengths.values[durations.indices[rows]], lengths.unit)
    return _append_ends(times, starts.indices[rows], lengths, notices), starts.indices, ends


def _read_durations(values: Sequence[Any], heading: str) -> Counts:
    seconds = list(map(_seconds_in, values))
    if None not in seconds:
        lengths = Counts(np.array(seconds, float), "s")
    else:
        lengths = Counts(np.array(list(map(_number_in, values))), unit_in(heading))
    is_valid = np.isfinite(lengths.values) & (lengths.values >= 0)
    if not is_valid.all():
        raise InputError(
            f"The durations in {heading} must be all numbers from 0 up, or all like 1:30:00. "
            f"This one does not fit: {str(values[is_valid.argmin()])!r:.60}."
        )
    return lengths


def _seconds_in(value: Any) -> float | None:
    if isinstance(value, timedelta):
        return value.total_seconds()
    match = _STOPWATCH.fullmatch(str(value).strip())
    return 3600 * int(match[1]) + 60 * int(match[2]) + float(match[3]) if match else None


def _number_in(value: Any) -> float:
    try:
        return float(value if isinstance(value, Real) else str(value))
    except (ValueError, OverflowError):
        return np.nan


def _append_ends(times: Times, starts: np.ndarray, lengths: Counts, notices: list[Notice]) -> Times:
    """Return the times, followed by the end of each duration. `starts` has the index of the time at which it starts."""
    if isinstance(times, Counts):
        factor = _factor_to_unit_of(times, lengths.unit, notices)
        if factor is not None:
            # Rounding makes 0.1 + 0.2 the same time as 0.3.
            values = np.append(times.values, times.values[starts] + lengths.values * factor)
            return Counts(np.where(values % 1, values.round(9), values), times.unit or lengths.unit)
    dates = as_dates(times)
    if dates is None or lengths.unit in MONTHS_PER_UNIT:
        raise InputError("Months and years have no fixed length in days. Give --time a column of ends instead.")
    unit = lengths.unit
    if unit not in SECONDS_PER_UNIT:
        unit = "second" if (dates.local % MICROSECONDS_PER_DAY).any() else "day"
        message = (
            f"The durations have no unit, and were taken as {unit}s. "
            "If they count something else, name it in their heading, as in duration_min."
        )
        notices.append(Notice(message, "guessed-time-unit"))
    seconds = lengths.values * SECONDS_PER_UNIT[unit]
    if seconds.max() > MAX_SECONDS_FROM_1970:
        raise InputError("A duration is thousands of years long. If an edge has not ended, leave its duration empty.")
    ends = dates.instants[starts] + np.rint(seconds * MICROSECONDS_PER_SECOND).astype(np.int64)
    return Dates(np.append(dates.instants, ends), np.append(dates.offsets, dates.offsets[starts]), dates.has_zone)


def _factor_to_unit_of(times: Counts, unit: str, notices: list[Notice]) -> float | None:
    """Return the factor that converts a duration to the unit of the times, or None if they must become dates first."""
    if compact_dates(times.values):
        return None
    own_unit = times.unit or ("year" if times.are_years and unit in MONTHS_PER_UNIT else "")
    for size_of in (SECONDS_PER_UNIT, MONTHS_PER_UNIT):
        if unit in size_of and own_unit in size_of:
            return size_of[unit] / size_of[own_unit]
    if not unit:
        return 1
    if own_unit or (as_dates(times) and not times.are_years):
        return None
    message = (
        "The starts have no unit, and were taken to have that of the durations. "
        "If they count something else, name it in their heading, as in start_s."
    )
    notices.append(Notice(message, "guessed-time-unit"))
    return 1
