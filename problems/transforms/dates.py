"""Reading a column of dates, whether they are objects or text, and writing a date in ISO 8601 format."""

import re
from collections.abc import Sequence, Set
from dataclasses import dataclass
from datetime import date, datetime, timedelta, timezone
from typing import Any

import numpy as np

from ...framework.errors import InputError, Notice
from ..reading_rules import ReadingRule, is_on
from .date_text import MICROSECONDS_PER_SECOND, DateParts, Day, lacks_year, parse_day, split_date

MICROSECONDS_PER_HOUR = 3600 * MICROSECONDS_PER_SECOND
MICROSECONDS_PER_DAY = 24 * MICROSECONDS_PER_HOUR

_EPOCH_ORDINAL = date(1970, 1, 1).toordinal()
_ORDER_NAMES = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}
_DOTTED_DAY = re.compile(r"\d\. ?\d\d?\. ?\d")
# Summer time lasts longer than this, and so does the time between two summers.
_MIN_DAYS_BETWEEN_CLOCK_CHANGES = 28


@dataclass(frozen=True, eq=False)
class Dates:
    """Points in time, each with the zone in which it was given.

    Attributes:
        instants: The microseconds since 1970 in UTC. A date without a zone counts as UTC.
        offsets: The microseconds by which the clock of each date is ahead of UTC.
        has_zone: Whether the dates say which zone they are in.
    """

    instants: np.ndarray
    offsets: np.ndarray
    has_zone: bool

    @classmethod
    def from_clock(cls, microseconds: np.ndarray, has_zone: bool = False) -> "Dates":
        """Make dates that are in UTC, or in no zone."""
        return cls(microseconds.astype(np.int64), np.zeros(len(microseconds), np.int64), has_zone)

    @property
    def local(self) -> np.ndarray:
        """What the clock showed at each date, in microseconds since 1970."""
        return self.instants + self.offsets

    def are_in_one_zone(self) -> bool:
        """Whether the offset is constant, or changes only as it does for summer time: seldom, and by an hour."""
        if np.ptp(self.offsets) > MICROSECONDS_PER_HOUR:
            return False
        order = np.argsort(self.instants)
        instants = self.instants[order]
        changes = np.flatnonzero(np.diff(self.offsets[order]))
        longest_durations = instants[changes[1:] + 1] - instants[changes[:-1]]
        return bool((longest_durations >= _MIN_DAYS_BETWEEN_CLOCK_CHANGES * MICROSECONDS_PER_DAY).all())


def parse_dates(times: Sequence[Any], order: str | None, notices: list[Notice]) -> Dates:
    """Convert date objects or text.

    Args:
        times: The distinct values of a column, in order of first appearance.
        order: "dmy", "mdy" or "ymd", for dates such as 01/02/24. One order applies to all, and None detects it.
        notices: The list to which a notice is added for each guess.
    """
    try:
        moments = [_as_datetime(time) for time in times]
    except ValueError:
        return _parse_texts(list(map(str, times)), order, notices)
    local = np.array([_microseconds_on_clock(moment) for moment in moments], np.int64)
    offsets = [moment.utcoffset() for moment in moments]
    zones = [None if offset is None else offset.total_seconds() for offset in offsets]
    _report_missing_zones(set(zones), notices)
    return _with_zones(local, zones)


def format_date(local: int, offset: int = 0) -> str:
    """Format a time on a clock that is `offset` ahead of UTC. UTC is not named, and its midnight is left out."""
    # Only years of four digits can be read again, but a slice around 9999-12-31 reaches beyond them.
    moment = np.clip(np.datetime64(local, "us"), np.datetime64(datetime.min), np.datetime64(datetime.max))
    text = str(moment).removesuffix(".000000")
    if not offset:
        return text.removesuffix("T00:00:00")
    return text + str(timezone(timedelta(microseconds=offset))).removeprefix("UTC")


def with_distinct_folds(times: Sequence[Any]) -> Sequence[Any]:
    """Give a fixed offset to the times in the hour that is repeated when summer time ends.

    Python takes the two datetimes that a zone shows as 02:30 to be equal, so they would become one value of a column.
    """
    if not is_on(ReadingRule.LOCAL_CALENDAR):
        return times
    return [
        datetime.fromisoformat(time.isoformat()) if isinstance(time, datetime) and time.fold else time for time in times
    ]


def _as_datetime(time: Any) -> datetime:
    if isinstance(time, datetime) and time == time:  # pandas' NaT is a datetime that differs from itself.
        return time
    return datetime.fromisoformat(str(time))


def _microseconds_on_clock(moment: datetime) -> int:
    hours = (moment.toordinal() - _EPOCH_ORDINAL) * 24 + moment.hour
    return ((hours * 60 + moment.minute) * 60 + moment.second) * MICROSECONDS_PER_SECOND + moment.microsecond


def _with_zones(local: np.ndarray, zones: Sequence[float | str | None]) -> Dates:
    """Combine the times on the clock with their zones, which are as in `DateParts`."""
    distinct = set(zones)
    unknown_names = sorted(zone for zone in distinct if isinstance(zone, str))
    if unknown_names and len(distinct) > 1:
        raise InputError(
            f"The times are in several zones, and the offset of {unknown_names[0].upper()} is not known. "
            "Write each zone as an offset, as in 2024-01-31 14:30+05:30."
        )
    if unknown_names or distinct == {None}:
        return Dates.from_clock(local)
    offsets = np.rint(np.array([zone or 0 for zone in zones], float) * MICROSECONDS_PER_SECOND).astype(np.int64)
    return Dates(local - offsets, offsets, has_zone=True)


def _report_missing_zones(zones: Set[float | str | None], notices: list[Notice]) -> None:
    if None in zones and zones - {None, 0}:
        message = "Some times have a zone and others have none. Those without one were taken as UTC."
        notices.append(Notice(message, "mixed-time-zones"))


def _parse_texts(texts: list[str], order: str | None, notices: list[Notice]) -> Dates:
    day_texts, clocks, zones = zip(*map(_split, texts))
    days, examples, day_of_time = _parse_distinct_days(day_texts, texts)
    readings = {
        candidate: _with_zones(midnights[day_of_time] + np.array(clocks, np.int64), zones)
        for candidate, midnights in _possible_readings(days, examples, order).items()
    }
    _report_missing_zones(set(zones), notices)
    if any(day.shape == "Mn" for day in days):
        message = f"Dates like {examples[0]!r} were read as a month and a year. If they are days, add their year."
        notices.append(Notice(message, "guessed-date-order"))
    if len(readings) == 1:
        return readings.popitem()[1]
    ambiguous = [example for day, example in zip(days, examples) if day.needs_order]
    return readings[_guess_order({name: dates.instants for name, dates in readings.items()}, ambiguous, notices)]


def _parse_distinct_days(day_texts: Sequence[str], texts: list[str]) -> tuple[list[Day], list[str], np.ndarray]:
    """Return the distinct days, a whole text for each, and the day of each text. A log has few days for its times."""
    example_of_day: dict[str, str] = {}
    for day, text in zip(day_texts, texts):
        example_of_day.setdefault(day, text)
    if "" in example_of_day and len(example_of_day) > 1:  # A time of day among dates.
        raise not_a_time_error(example_of_day[""])
    days = [_parse_day(day, example) for day, example in example_of_day.items()]
    index_of_day = {day: index for index, day in enumerate(example_of_day)}
    return days, list(example_of_day.values()), np.array([index_of_day[day] for day in day_texts])


def _split(text: str) -> DateParts:
    parts = split_date(text)
    if parts is None:
        raise not_a_time_error(text)
    return parts


def _parse_day(text: str, example: str) -> Day:
    day = parse_day(text)
    if day is None and lacks_year(text):
        raise InputError(
            f"The time {example!r} has no year. Put the year before each time, as in {'2024 ' + example!r}."
        )
    if day is None or not any(map(day.to_date, _ORDER_NAMES)):
        raise not_a_time_error(example)
    return day


def not_a_time_error(text: str) -> InputError:
    return InputError(
        "The times must be all numbers, all dates such as 2024-01-31 14:30, or all numbered alike, such as wave1. "
        f"This one does not fit: {text!r:.60}."
    )


def _possible_readings(days: list[Day], examples: list[str], order: str | None) -> dict[str, np.ndarray]:
    """Return the midnight of each day, for each order of day, month and year in which all the days exist."""
    if not any(day.needs_order for day in days):
        order = "ymd"  # Every order gives the same days.
    readings = {}
    candidates = [order] if order else list(_ORDER_NAMES)
    for candidate in candidates:
        dates = [day.to_date(candidate) for day in days]
        if all(dates):
            readings[candidate] = np.array(dates, "datetime64[us]").astype(np.int64)
    if not readings:
        raise _no_order_fits(days, examples, order)
    return readings


def _guess_order(readings: dict[str, np.ndarray], ambiguous: list[str], notices: list[Notice]) -> str:
    """Choose among several possible orders. Add a notice unless the others are far-fetched."""
    chosen, rival = _order_of_day_and_month(readings, ambiguous)
    # Most dates with short years could also start with the year. That is only likely if it brings them closer together.
    if "ymd" in readings and np.ptp(readings["ymd"]) < np.ptp(readings[chosen]):
        rival = "ymd"
    if rival:
        message = (
            f"Dates like {ambiguous[0]!r} were read as {_ORDER_NAMES[chosen]}. "
            f"If they are {_ORDER_NAMES[rival]}, use --date-order {rival}."
        )
        notices.append(Notice(message, "guessed-date-order"))
    return chosen


def _order_of_day_and_month(readings: dict[str, np.ndarray], examples: list[str]) -> tuple[str, str | None]:
    """Return the likelier of "dmy" and "mdy", and the other one if it is possible too."""
    if "dmy" not in readings:
        return "mdy", None
    if "mdy" not in readings or np.array_equal(readings["dmy"], readings["mdy"]):
        return "dmy", None
    if all(map(_DOTTED_DAY.search, examples)):  # The countries that write dots put the day first.
        return "dmy", None
    ascending = [order for order in ("dmy", "mdy") if (np.diff(readings[order]) >= 0).all()]
    if len(ascending) != 1:
        raise InputError(
            f"In dates like {examples[0]!r:.60}, either number may be the month. "
            "Say which with --date-order dmy or --date-order mdy."
        )
    return ("dmy", "mdy") if ascending == ["dmy"] else ("mdy", "dmy")


def _no_order_fits(days: list[Day], examples: list[str], order: str | None) -> InputError:
    def first_misfit(candidate: str) -> str:
        example = next(example for day, example in zip(days, examples) if day.to_date(candidate) is None)
        return f"{example!r} is not {_ORDER_NAMES[candidate]}"

    if order:
        return InputError(f"The date {first_misfit(order)}. Correct it, or change --date-order.")
    return InputError(
        f"The dates are not all in one order: {first_misfit('dmy')}, and {first_misfit('mdy')}. "
        "Write them in the form 2024-01-31."
    )
