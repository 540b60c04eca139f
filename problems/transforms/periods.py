"""Reading weeks, months and quarters that are written as a year and a number, such as 11.2023 or 202351."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from ...framework.errors import Notice
from .dates import Dates, format_date

_PERIOD_HEADINGS = {
    "week": re.compile(r"week|woche|semaine|semana|settimana|yww|wk|(?<![a-z])[kc]w(?![a-z])"),
    "quarter": re.compile(r"quarter|quartal|trimestre|qtr"),
    "month": re.compile(r"month|monat|maand|ymm(?!d)|(?<![a-z])(mo|mon|mois|mes|mese|ym)(?![a-z])"),
}
_YEAR_FIRST = re.compile(r"((?:19|20)[0-9]{2})([./_ -]?)([0-9]{1,2})")
_YEAR_LAST = re.compile(r"([0-9]{1,2})([./_ -])((?:19|20)[0-9]{2}|(?<=\.)(?:19|20)[0-9]?|(?<=\.)2)")
_SHORT_YEAR_LAST = re.compile(r"([0-9]{2})\.([0-9]{2})")
_SEPTEMBER = 9  # A column whose numbers reach this far may well include a 10.

_Period = tuple[int, int]  # A year, and the number of a week, month or quarter in it.


def period_in(heading: str) -> str | None:
    """Return "week", "quarter" or "month" if a heading such as `yearweek` or `Monat` names one."""
    return next((period for period, pattern in _PERIOD_HEADINGS.items() if pattern.search(heading.lower())), None)


def read_periods(values: Sequence[object], period: str | None, notices: list[Notice]) -> Dates | None:
    """Return the first day of each period, or None if the values are something else.

    If the heading names no `period`, only months with a dot are read, and only if they are unlikely as decimals.
    """
    if not any(pattern.fullmatch(str(values[0]).strip()) for pattern in (_YEAR_FIRST, _YEAR_LAST, _SHORT_YEAR_LAST)):
        return None
    texts = [str(value).strip() for value in values]
    if all("." in text for text in texts):
        return _read_decimals(texts, period, notices)
    if period not in ("week", "quarter"):
        return None  # Months such as 2024-01 and 202401 need no heading, and are read with the other dates.
    periods = _with_year_first(texts) or _with_year_last(texts)
    return first_days(periods, period, notices) if periods else None


def first_days(periods: list[_Period], period: str, notices: list[Notice]) -> Dates | None:
    """Return None if one of the periods does not exist."""
    days = []
    for year, number in periods:
        try:
            days.append(_first_day(year, number, period))
        except ValueError:
            if period == "week" and number in (0, 53):
                message = (
                    f"ISO 8601 has no week {number} in {year}, so the times were not read as weeks of a year. "
                    "To cut them by the calendar, write the first day of each week, as in 2024-01-29."
                )
                notices.append(Notice(message, "guessed-time-unit"))
            return None
    return Dates.from_clock(np.array(days, "datetime64[us]"))


def _first_day(year: int, number: int, period: str) -> date:
    if period == "week":
        return date.fromisocalendar(year, number, 1)
    return date(year, 3 * number - 2 if period == "quarter" else number, 1)


def _with_year_first(texts: list[str]) -> list[_Period] | None:
    matches = [match for match in map(_YEAR_FIRST.fullmatch, texts) if match]
    return [(int(match[1]), int(match[3])) for match in matches] if len(matches) == len(texts) else None


def _with_year_last(texts: list[str]) -> list[_Period] | None:
    """As a number, 10.2020 has become 10.202, so the zeros are put back."""
    matches = [match for match in map(_YEAR_LAST.fullmatch, texts) if match]
    if len(matches) < len(texts) or all(len(match[3]) < 3 for match in matches):
        return None
    return [(int(match[3].ljust(4, "0")), int(match[1])) for match in matches]


def _read_decimals(texts: list[str], period: str | None, notices: list[Notice]) -> Dates | None:
    if periods := _with_year_first(texts):
        return _read_year_with_decimals(texts, periods, period, notices)
    if period and all(map(_SHORT_YEAR_LAST.fullmatch, texts)) and min(texts).startswith("0"):
        return first_days([(2000 + int(text[3:]), int(text[:2])) for text in texts], period, notices)
    periods = _with_year_last(texts)
    if not periods or (not period and len({number for _, number in periods}) == 1):
        return None
    return first_days(periods, period or "month", notices)


def _read_year_with_decimals(
    texts: list[str], periods: list[_Period], period: str | None, notices: list[Notice]
) -> Dates | None:
    """Read times such as 2023.09. The time 2023.1 is January, or an October that has lost its zero as a number."""
    decimals = [text.partition(".")[2] for text in texts]
    if not period and max(map(len, decimals)) == 1:
        return None  # These may as well be semesters, quarters or tenths of a year.
    period = period or "month"
    if min(map(len, decimals)) == 2 or any(digits.endswith("0") for digits in decimals):
        return first_days(periods, period, notices)
    padded = [(year, int(digits.ljust(2, "0"))) for (year, _), digits in zip(periods, decimals)]
    if any(digits.startswith("0") for digits in decimals):
        return first_days(padded, period, notices)
    return _guess_lost_zeros(periods, padded, period, notices)


def _guess_lost_zeros(
    periods: list[_Period], padded: list[_Period], period: str, notices: list[Notice]
) -> Dates | None:
    """Choose between the periods as written and those with a zero added. The ones that are closer together win."""
    readings = [dates for dates in (first_days(periods, period, []), first_days(padded, period, [])) if dates]
    if not readings:
        return None
    dates = min(readings, key=lambda reading: int(np.ptp(reading.instants)))
    doubtful = [
        index for index, other in enumerate(padded) if other != periods[index] and first_days([other], period, [])
    ]
    if doubtful and (len(readings) > 1 or max(number for _, number in periods) >= _SEPTEMBER):
        text = "{}.{}".format(*periods[doubtful[0]])
        message = (
            f"As numbers, {text} and {text}0 are the same. This time was read as the {period} that starts on "
            f"{format_date(int(dates.local[doubtful[0]]))}. To tell them apart, write the times as in 2023-01."
        )
        notices.append(Notice(message, "guessed-time-unit"))
    return dates
