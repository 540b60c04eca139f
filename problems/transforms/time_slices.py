"""Cutting the times of events into slices."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime
from numbers import Real
from typing import Any

import numpy as np

from ...framework.errors import InputError

_SECONDS = {"ms": 1e-3, "s": 1, "sec": 1, "second": 1, "min": 60, "minute": 60, "h": 3600, "hr": 3600, "hour": 3600}
_SECONDS |= {"d": 86_400, "day": 86_400, "w": 604_800, "week": 604_800}
_MONTHS = {"mo": 1, "month": 1, "q": 3, "quarter": 3, "y": 12, "yr": 12, "year": 12}
_DAYS: tuple[str, ...] = (
    "%Y/%m/%d",
    "%d.%m.%Y",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%d/%m/%y",
    "%m/%d/%y",
    "%d-%m-%Y",
    "%m-%d-%Y",
    "%Y-%m",
)
_DAYS += ("%d %b %Y", "%d %B %Y", "%d-%b-%Y", "%d-%b-%y", "%b %d, %Y", "%B %d, %Y", "%a, %d %b %Y")
_CLOCKS = ("", " %H:%M", " %H:%M:%S", " %H:%M:%S %z", " %I:%M %p", " %I:%M:%S %p")
_FORMS = (*(day + clock for day in _DAYS for clock in _CLOCKS), "%H:%M", "%H:%M:%S")
_MOST_SLICES = 1000  # Where no window is given.
Bounds = tuple[Any, Any]


def sliced(times: Sequence[Any], window: str | None) -> tuple[np.ndarray, list[Bounds]]:
    """For each time its slice, and each slice's start and end, which lies just outside it. Empty ones are left out."""
    numeric = all(isinstance(each, Real) for each in times)
    length, unit = _length(window) if window else (0.0, "")
    values = np.array(times, float) if numeric else _moments(times)
    if not np.isfinite(values).all():
        raise InputError("a time is not finite.")
    if not window:
        starts, slices = np.unique(values, return_inverse=True)
        if len(starts) > _MOST_SLICES:
            raise InputError(f"there are {len(starts):,} different times. Give a slice's length with --window.")
        return slices, [(each, each) for each in map(_number if numeric else _date, starts.tolist())]
    if not (numeric or unit):
        raise InputError(f"the times are dates, so the window needs a unit, as in {length:g}d or {length:g}h.")
    if numeric and unit:
        values, length, unit, numeric = _in_unit(values, length, unit)
    if unit in _MONTHS:
        return _by_months(values, length * _MONTHS[unit], _MONTHS[unit])
    start = values.min() if numeric else values.min() // min(_SECONDS[unit], 86_400) * min(_SECONDS[unit], 86_400)
    length *= 1 if numeric else _SECONDS[unit]
    numbers, slices = np.unique(np.floor((values - start) / length + 1e-9), return_inverse=True)
    spell = _number if numeric else _date
    return slices, [(spell(start + at * length), spell(start + (at + 1) * length)) for at in numbers.tolist()]


def _length(window: str) -> tuple[float, str]:
    found = re.fullmatch(r"(\d*\.?\d+(?:e[+-]?\d+)?)? ?([a-z]*)", window.strip().lower())
    unit = found[2] if found else "?"
    unit = unit if unit in _SECONDS else unit.removesuffix("s")
    if not found or (unit and unit not in (*_SECONDS, *_MONTHS)) or not 0 < float(found[1] or 1) < np.inf:
        raise InputError(f"--window takes a number above 0, perhaps with s, min, h, d, w, mo or y; not {window!r}.")
    return float(found[1] or 1), unit


def _in_unit(values: np.ndarray, length: float, unit: str) -> tuple[np.ndarray, float, str, bool]:
    """Numbers under a window with a unit: years, days like 20240131, Unix times, or else seconds from any start."""
    low, high, whole = values.min(), values.max(), not (values % 1).any()
    if whole and low >= 1000 and high <= 2200 and _MONTHS.get(unit) == 12:
        return values, length, "", True
    if whole and low >= 1900e4 and high < 2100e4:
        with suppress(InputError):
            return _moments([f"{each:.0f}" for each in values]), length, unit, False
    scale = next((each for each in (1e9, 1e6, 1e3) if low >= 3e8 * each), 1)
    if unit in _MONTHS:
        if not 3e8 <= low / scale <= high / scale < 3e10:
            raise InputError("the times are no dates, so give the window as a plain number in their own unit.")
        return values / scale, length, unit, False
    return values, length * _SECONDS[unit] * scale, "", True


def _by_months(seconds: np.ndarray, months: float, aligned: int) -> tuple[np.ndarray, list[Bounds]]:
    if months % 1:
        raise InputError("a window of months or years must be a whole number of months.")
    counted = np.floor(seconds).astype("datetime64[s]").astype("datetime64[M]").astype(int)
    start, length = int(counted.min()) // aligned * aligned, int(months)
    numbers, slices = np.unique((counted - start) // length, return_inverse=True)
    days = (start + length * np.add.outer(numbers, (0, 1))).astype("datetime64[M]").astype("datetime64[D]").astype(str)
    return slices, list(map(tuple, days.tolist()))


def _moments(times: Sequence[Any]) -> np.ndarray:
    """Seconds since 1970. One form must fit all, and a time with no zone is taken as it stands."""
    with suppress(ValueError):
        return _seconds([each if isinstance(each, date) else datetime.fromisoformat(str(each)) for each in times])
    fitting = []
    for form in _FORMS:
        with suppress(ValueError):
            fitting.append(_seconds([datetime.strptime(str(each), form) for each in times]))
    rising = [each for each in fitting if (np.diff(each) >= 0).all()]
    if len(fitting) > 1 and not np.array_equal(fitting[0], fitting[1]) and len(fitting := rising) != 1:
        raise InputError(f"in dates like {times[0]!r:.60}, either number may be the month. Write them as 2024-01-31.")
    if not fitting:
        odd = next((each for each in times if not _is_moment(each)), times[-1])
        raise InputError(
            f"the times are not all numbers, or dates of one form such as 2024-01-31 14:30: see {odd!r:.60}."
        )
    return fitting[0]


def _is_moment(time: Any) -> bool:
    for form in (None, *_FORMS):
        with suppress(ValueError):
            return bool(datetime.strptime(str(time), form) if form else datetime.fromisoformat(str(time)))
    return False


def _seconds(moments: list[date]) -> np.ndarray:
    full = (each if isinstance(each, datetime) else datetime(each.year, each.month, each.day) for each in moments)
    return np.array([(each if each.tzinfo else each.replace(tzinfo=UTC)).timestamp() for each in full])


def _number(value: float) -> float:
    return int(value) if float(value).is_integer() else float(f"{value:.14g}")


def _date(seconds: float) -> str:
    return datetime.fromtimestamp(seconds, UTC).replace(tzinfo=None).isoformat().removesuffix("T00:00:00")


def spoken(bound: Any) -> str:
    """A slice's start for people. A number that looks like a Unix time becomes a date, in UTC."""
    if not isinstance(bound, str):
        scale = next((each for each in (1, 1e3, 1e6, 1e9) if 6e8 <= bound / each < 3e9), None)
        if scale is None:
            return str(bound)
        bound = _date(bound / scale)
    return str(bound).replace("T", " ").removesuffix(":00")
