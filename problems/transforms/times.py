"""The one form that a column of times takes, whatever its spelling: `Dates`, or `Counts` of some unit."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from numbers import Real
from typing import Any

import numpy as np

from ...framework.errors import InputError, Notice
from ..reading_rules import ReadingRule, is_on
from .date_text import MICROSECONDS_PER_SECOND, MONTHS
from .dates import MICROSECONDS_PER_DAY, Dates, format_date, not_a_time_error, parse_dates
from .periods import period_in, read_periods

SECONDS_PER_DAY = 86_400
SECONDS_PER_UNIT = {
    **dict.fromkeys(("ns", "nanosecond"), 1e-9),
    **dict.fromkeys(("us", "microsecond"), 1e-6),
    **dict.fromkeys(("ms", "millisecond"), 1e-3),
    **dict.fromkeys(("s", "sec", "second"), 1),
    **dict.fromkeys(("min", "minute"), 60),
    **dict.fromkeys(("h", "hr", "hour"), 3600),
    **dict.fromkeys(("d", "day"), SECONDS_PER_DAY),
    **dict.fromkeys(("w", "week"), 7 * SECONDS_PER_DAY),
}
# These units have no fixed length in seconds, so their slices follow the calendar.
MONTHS_PER_UNIT = {"mo": 1, "month": 1, "q": 3, "quarter": 3, "y": 12, "yr": 12, "year": 12}

# Unix times are counted in nanoseconds, microseconds, milliseconds or seconds.
TICKS_PER_SECOND = (10**9, 10**6, 10**3, 1)
# The ranges in which plain numbers are recognised as dates.
MIN_UNIX_TIME = 3e8  # In 1979.
MAX_UNIX_TIME = 3e10  # In 2920.
_YEARS = (1000, 2200)
_COMPACT_YEARS = (1900, 2099)  # A compact date is a number such as 202401, 20240131 or 20240131143000.
_COMPACT_DIGITS = (6, 8, 10, 12, 14)
_SPREADSHEET_DAY_OF_1970 = 25_569
_SPREADSHEET_DAY_OF_2060 = 58_441
MAX_SECONDS_FROM_1970 = 2.5e11  # Until about the year 9900.
# Other counts of time, which would be taken for Unix times of a wrong date. Each has its ticks in a microsecond, and
# the seconds from its start to 1970.
_OTHER_EPOCHS = {
    ".NET ticks": (10, 62_135_596_800),
    "Windows file times": (10, 11_644_473_600),
    "microseconds since 1601": (1, 11_644_473_600),
}
_MAX_SECONDS_IN_OTHER_EPOCH = 3e9  # They are recognised from 1970 to 2065.

# In a column of ends, these say that there is no end yet.
_NO_END = {
    "present",
    "current",
    "now",
    "today",
    "ongoing",
    "open",
    "active",
    "to date",
    "infinity",
    "inf",
    "heute",
    "-",
}

_INTEGER = re.compile(r"[+-]?[0-9]{1,30}")
_DECIMAL = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_NUMBERED_LABEL = re.compile(r"(?P<word>[^\W\d_]+)[ _-]?(?P<number>[0-9]{1,9})")
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+")


@dataclass(frozen=True, eq=False)
class Counts:
    """Times that are plain numbers.

    Attributes:
        values: The numbers. Whole numbers stay integers, because a float cannot hold a Unix time in nanoseconds.
        unit: What they count, if the heading or the values say so. It is a unit of a window, "date", or empty.
    """

    values: np.ndarray
    unit: str = ""

    @property
    def are_years(self) -> bool:
        return _are_integers_between(self.values, *_YEARS)

    @property
    def are_years_with_two_digits(self) -> bool:
        """Whether each number is a year that is followed by two digits, as 202401 is."""
        first_year, last_year = _COMPACT_YEARS
        return _are_integers_between(self.values, 100 * first_year, 100 * last_year + 99)


Times = Dates | Counts


def read_times(values: Sequence[Any], heading: str, date_order: str | None, notices: list[Notice]) -> Times:
    """Read the distinct values of a column. See `parse_dates` for the last two arguments."""
    if not heading or not is_on(ReadingRule.UNITS_OF_TIMES):  # The bounds of slices have no heading, and need no guess.
        return _read_plainly(values, heading, date_order, notices)
    period = period_in(heading)
    if period or unit_in(heading) in ("", "date"):
        periods = read_periods(values, period, notices)
        if periods is not None:
            return periods
    times = _read_plainly(values, heading, date_order, notices)
    if isinstance(times, Counts) and times.unit in ("", "date"):
        return _in_other_epoch(times.values, heading, notices) or times
    return times


def _read_plainly(values: Sequence[Any], heading: str, date_order: str | None, notices: list[Notice]) -> Times:
    if all(isinstance(value, Real) for value in values):
        return _counts(values, unit_in(heading))
    if all(isinstance(value, timedelta) for value in values):
        return _counts([value.total_seconds() for value in values], "s")
    counts = None
    if is_on(ReadingRule.UNITS_OF_TIMES) and not isinstance(values[0], date):
        texts = [str(value).strip() for value in values]
        counts = _months_by_name(texts) or _counts_in_text(texts, heading)
    return counts or parse_dates(values, date_order, notices)


def as_plain_numbers(values: Sequence[Any]) -> Counts | None:
    """Return the values as numbers without a unit, or None if any is not a number."""
    try:
        return _counts([value if isinstance(value, Real) else float(value) for value in values], "")
    except (TypeError, ValueError):
        return None


def means_no_end(value: Any) -> bool:
    """Whether the end of a period is a word such as `present`."""
    return isinstance(value, str) and value.strip().lower() in _NO_END


def find_unit(word: str) -> str | None:
    """Return the key of `SECONDS_PER_UNIT` or `MONTHS_PER_UNIT` for a word in lower case, which may be a plural."""
    for unit in (word, word.removesuffix("s")):
        if unit in SECONDS_PER_UNIT or unit in MONTHS_PER_UNIT:
            return unit
    return None


def compact_dates(values: np.ndarray, digits: Sequence[int] = _COMPACT_DIGITS) -> Dates | None:
    """Convert numbers such as 20240131. Return None unless all are such dates, with one of these lengths."""
    first_year, last_year = _COMPACT_YEARS
    for length in digits:
        year = 10 ** (length - 4)
        if _are_integers_between(values, first_year * year, (last_year + 1) * year - 1):
            # A missing day is the first, and a missing time is midnight.
            texts = [f"{value:.0f}" + "01000000"[length - 6 :] for value in values.tolist()]
            with suppress(ValueError):
                return parse_dates([datetime.fromisoformat(f"{text[:8]}T{text[8:]}") for text in texts], None, [])
    return None


def unix_times(values: np.ndarray, notices: list[Notice]) -> Dates | None:
    """Convert Unix times. The middle value decides on their unit, so that a stray 0 does not."""
    middle = np.sort(values)[len(values) // 2]
    ticks = next((ticks for ticks in TICKS_PER_SECOND if MIN_UNIX_TIME <= middle / ticks < MAX_UNIX_TIME), None)
    if ticks is None:
        return None
    seconds = values / ticks
    strays = values[(seconds < MIN_UNIX_TIME) | (seconds >= MAX_UNIX_TIME)]
    if len(strays):
        problem = f"Most times look like Unix times, such as {middle}, but {strays[0]} does not."
        advice = "Correct it, or give --window as a plain number, in the unit of the times."
        if np.abs(seconds).max() > MAX_SECONDS_FROM_1970:
            raise InputError(f"{problem} {advice}")
        notices.append(Notice(f"{problem} It was read as one too. {advice}", "guessed-time-unit"))
    whole_seconds, rest = np.divmod(values, ticks)
    microseconds = (rest * MICROSECONDS_PER_SECOND // ticks).astype(np.int64)
    return Dates.from_clock(whole_seconds.astype(np.int64) * MICROSECONDS_PER_SECOND + microseconds, has_zone=True)


def _in_other_epoch(values: np.ndarray, heading: str, notices: list[Notice]) -> Dates | None:
    """Convert the counts of `_OTHER_EPOCHS`. The middle value decides, as it does for Unix times."""
    middle = np.argsort(values)[len(values) // 2]
    for name, (ticks, seconds_to_1970) in _OTHER_EPOCHS.items():
        seconds = values / (ticks * MICROSECONDS_PER_SECOND) - seconds_to_1970
        if 0 <= seconds[middle] < _MAX_SECONDS_IN_OTHER_EPOCH and np.abs(seconds).max() < MAX_SECONDS_FROM_1970:
            dates = Dates.from_clock(values // ticks - seconds_to_1970 * MICROSECONDS_PER_SECOND)
            if not re.search("tick|filetime", heading.lower()):
                message = (
                    f"The times were read as {name}, in which {values[middle]} is "
                    f"{format_date(int(dates.local[middle]))}. "
                    "If they are Unix times, name their unit in the heading, as in time_ns."
                )
                notices.append(Notice(message, "guessed-time-unit"))
            return dates
    return None


def spreadsheet_days(values: np.ndarray) -> Dates | None:
    """Convert numbers such as 45322.5, which a spreadsheet shows as noon on 31 January 2024."""
    if values.min() < _SPREADSHEET_DAY_OF_1970 or values.max() >= _SPREADSHEET_DAY_OF_2060:
        return None
    # A spreadsheet exports five decimals or more, so 08:00 may be written as 0.33333, which is 0.3 s earlier.
    seconds = np.rint((values - _SPREADSHEET_DAY_OF_1970) * SECONDS_PER_DAY)
    return Dates.from_clock(seconds.astype(np.int64) * MICROSECONDS_PER_SECOND)


def as_dates(times: Times) -> Dates | None:
    """Convert times that are known to stand for dates. Return None if they are numbers of no known kind."""
    if isinstance(times, Dates):
        return times
    if times.are_years:
        years = (times.values.astype(np.int64) - 1970).astype("datetime64[Y]")
        return Dates.from_clock(years.astype("datetime64[D]").astype(np.int64) * MICROSECONDS_PER_DAY)
    return compact_dates(times.values) or unix_times(times.values, []) or spreadsheet_days(times.values)


def _counts(numbers: Sequence[Any], unit: str) -> Counts:
    values = np.array(numbers)
    if values.dtype != np.int64:
        try:
            values = np.array(numbers, float)
        except OverflowError:
            values = np.array([np.inf])
    if not np.isfinite(values).all():
        raise InputError("One of the times is infinite or not a number. Correct it, or remove its edge.")
    return Counts(values, unit)


def _months_by_name(texts: list[str]) -> Counts | None:
    """Number the months from 1 to 12. If they come in another order, they may be from two years, and are not read."""
    numbers = [MONTHS.get(text.lower().removesuffix("."), 0) for text in texts]
    return _counts(numbers, "month") if all(numbers) and numbers == sorted(numbers) else None


def _counts_in_text(texts: list[str], heading: str) -> Counts | None:
    """Read numbers that are stored as text, or labels such as wave1 that differ only in their number."""
    others = [text for text in texts if not _DECIMAL.fullmatch(text)]
    if not others:
        return _counts([int(text) if _INTEGER.fullmatch(text) else float(text) for text in texts], unit_in(heading))
    if 2 * len(others) <= len(texts) and not others[0][:1].isdecimal():
        raise not_a_time_error(others[0])  # A word among numbers. Reading them as dates would blame a number.
    words = set()
    numbers = []
    for text in texts:
        label = _NUMBERED_LABEL.fullmatch(text)
        if label is None:
            return None
        words.add(label["word"].lower())
        numbers.append(int(label["number"]))
    word = words.pop()
    return None if words or word in MONTHS else _counts(numbers, unit_in(word) or unit_in(heading))


def unit_in(heading: str) -> str:
    """Return the unit that a heading such as `day` or `time_ms` names. A lone letter such as `w` names none."""
    if len(heading) == 1:
        return ""
    words = words_in(heading)
    units = [unit for unit in map(find_unit, words) if unit]
    if units:
        return units[0]  # The first one, as in `day_of_year`.
    return "date" if {"date", "datetime"} & set(words) else ""


def words_in(heading: str) -> list[str]:
    return [word.lower() for word in _WORD.findall(heading)]


def _are_integers_between(values: np.ndarray, low: int, high: int) -> bool:
    return bool(values.min() >= low and values.max() <= high and not (values % 1).any())
