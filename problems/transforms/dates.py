"""Converting between dates and Unix time, which is the number of seconds since 1970 in UTC."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime
from typing import Any

import numpy as np

from ...framework.errors import InputError

# The `strptime` formats that are tried for dates which are not in ISO 8601 format.
_DAY_FORMATS = (
    "%Y/%m/%d",
    "%d.%m.%Y",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%d/%m/%y",
    "%m/%d/%y",
    "%d-%m-%Y",
    "%m-%d-%Y",
    "%Y-%m",
    "%d %b %Y",
    "%d %B %Y",
    "%d-%b-%Y",
    "%d-%b-%y",
    "%b %d, %Y",
    "%B %d, %Y",
    "%a, %d %b %Y",
)
_CLOCK_FORMATS = ("", " %H:%M", " %H:%M:%S", " %H:%M:%S %z", " %I:%M %p", " %I:%M:%S %p")
_FORMATS = (*(day + clock for day in _DAY_FORMATS for clock in _CLOCK_FORMATS), "%H:%M", "%H:%M:%S")


def parse_dates(times: Sequence[Any]) -> np.ndarray:
    """Convert date objects or text to Unix time. A time without a time zone is taken as UTC.

    One format must fit all the times. If it is unclear whether the day or the month comes first, the format is chosen
    that puts the times in ascending order.
    """
    with suppress(ValueError):
        return np.array([_unix_time(_parse_iso(time)) for time in times])

    candidates = _parse_with_each_format(times)
    if not candidates:
        example = next((time for time in times if not _is_date(time)), times[-1])
        raise InputError(
            "The times must be all numbers, or all dates in one format such as 2024-01-31 14:30. "
            f"This one does not fit: {example!r:.60}."
        )
    if len(candidates) == 1 or np.array_equal(candidates[0], candidates[1]):
        return candidates[0]

    ascending = [seconds for seconds in candidates if (np.diff(seconds) >= 0).all()]
    if len(ascending) != 1:
        raise InputError(
            f"In dates like {times[0]!r:.60}, either number may be the month. Write the dates in the form 2024-01-31."
        )
    return ascending[0]


def format_date(seconds: float) -> str:
    """Format a Unix time in ISO 8601, in UTC. At midnight, the time of day is left out."""
    return datetime.fromtimestamp(seconds, UTC).replace(tzinfo=None).isoformat().removesuffix("T00:00:00")


def _parse_iso(time: Any) -> date:
    return time if isinstance(time, date) else datetime.fromisoformat(str(time))


def _parse_with_each_format(times: Sequence[Any]) -> list[np.ndarray]:
    """Return one array of Unix times for each format that fits all the times."""
    candidates = []
    for date_format in _FORMATS:
        with suppress(ValueError):
            candidates.append(np.array([_unix_time(datetime.strptime(str(time), date_format)) for time in times]))
    return candidates


def _is_date(time: Any) -> bool:
    with suppress(ValueError):
        datetime.fromisoformat(str(time))
        return True
    for date_format in _FORMATS:
        with suppress(ValueError):
            datetime.strptime(str(time), date_format)
            return True
    return False


def _unix_time(moment: date) -> float:
    if not isinstance(moment, datetime):
        moment = datetime(moment.year, moment.month, moment.day)
    if moment.tzinfo is None:
        moment = moment.replace(tzinfo=UTC)
    return moment.timestamp()
