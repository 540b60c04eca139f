"""Taking the text of one date apart into its day, its time of day and its zone.

What the parts mean is decided for a whole column, in `dates`. A general parser such as dateutil decides for each text
alone, so it would read 01/02/2024 and 13/02/2024 in different orders.
"""

import re
from datetime import date
from typing import NamedTuple

MICROSECONDS_PER_SECOND = 1_000_000

_MONTH_NAMES = "january february march april may june july august september october november december"
MONTHS = {name[:length]: number for number, name in enumerate(_MONTH_NAMES.split(), 1) for length in (3, 4, 9)}
_WEEKDAY_NAMES = "monday tuesday wednesday thursday friday saturday sunday"
_FILLERS = {name[:length] for name in _WEEKDAY_NAMES.split() for length in (3, 4, 5, 9)}
_FILLERS |= {"t", "at", "@", "of", "st", "nd", "rd", "th", "年", "月", "日"}

# In hours from UTC. The American names have the meaning that RFC 2822 gives them.
_ZONE_OFFSETS = {
    **dict.fromkeys(("z", "ut", "utc", "gmt", "wet"), 0),
    "west": 1,
    "bst": 1,
    "cet": 1,
    "cest": 2,
    "eet": 2,
    "eest": 3,
    "msk": 3,
    "jst": 9,
    "aest": 10,
    "aedt": 11,
    "edt": -4,
    "est": -5,
    "cdt": -5,
    "cst": -6,
    "mdt": -6,
    "mst": -7,
    "pdt": -7,
    "pst": -8,
}
_ZONE_NAME = r"(?!oct|sat|sept|at\b)(?:[a-z]+/[a-z_/]+|z|utc|msk|[a-z]{1,4}t)\b"
_CLOCK = re.compile(
    rf"""(?<!\d)(?P<hour>\d\d?)(?=:\d|\ ?[ap]\.?m\b)
    (?::(?P<minute>\d\d?)(?::(?P<second>\d\d?)(?:[.,](?P<fraction>\d+))?)?)?(?!\d)
    (?:\ ?(?P<half>[ap])\.?m\b\.?)?
    (?:\ ?(?P<zone>{_ZONE_NAME}))?
    (?:\ ?(?P<sign>[+-])(?P<zone_hours>\d\d?)(?::?(?P<zone_minutes>[0-5]\d)(?::00)?)?(?!\d)
       (?:\ ?(?:{_ZONE_NAME}|\([^()]*\)|\[[^][]*\]))?  # A name after the offset only repeats it.
    )?""",
    re.VERBOSE | re.ASCII,
)
# Oracle and DB2 write a time of day with dots. It can be told from a date only because it follows one.
_DOTTED_CLOCK = re.compile(r"^(\w+[-/.]\w+[-/.]\d+)[ t-](\d\d?)\.(\d\d)\.(\d\d)(?!\d)", re.ASCII)
_TOKEN = re.compile(r"[0-9]+|[a-z]+|[^ ,./:'_-]")
_MAX_LENGTH = 100  # No date is longer, even with the full name of its zone.

# The meaning of each token, by the shape of the day. In a shape, Y is a number of four digits, n is one of one or two
# digits, and M is the name of a month. Q and W are those letters, as in 2024Q1 and 2024-W05.
_FIELDS_BY_SHAPE = {
    "Ynn": "ymd",
    "YMn": "ymd",
    "YnM": "ydm",
    "nMY": "dmy",
    "nMn": "dmy",
    "MnY": "mdy",
    "Mnn": "mdy",
    "Yn": "ym",
    "YM": "ym",
    "nY": "my",
    "MY": "my",
    "Mn": "my",
    "YQn": "y-q",
    "QnY": "-qy",
    "nQY": "q-y",
    "YWn": "y-w",
    "WnY": "-wy",
    "YnnYnn": "ymd---",  # This is how pandas writes a week: its first and its last day.
}
_FIRST_SHORT_YEAR = 1969  # As in POSIX, a year of two digits is one from 1969 to 2068.
_DAY_OF_PLAIN_CLOCK = date(1900, 1, 1)  # A time of day without a date is put on this day, as by `strptime`.


class DateParts(NamedTuple):
    day: str  # The text that is left without the time of day and the zone.
    clock: int  # The microseconds since midnight.
    zone: int | str | None  # The seconds ahead of UTC, or a name whose offset is not known.


class Day(NamedTuple):
    """A day as it is written, whose numbers may still be in any order."""

    shape: str
    numbers: tuple[int, ...]

    @property
    def needs_order(self) -> bool:
        return self.shape in ("nnY", "nnn")

    def to_date(self, order: str) -> date | None:
        """Return None if there is no such day. `order`, such as "dmy", applies only if the day `needs_order`."""
        if not self.shape:
            return _DAY_OF_PLAIN_CLOCK
        if self.shape == "nnY" and order == "ymd":
            return None
        fields = order if self.needs_order else _FIELDS_BY_SHAPE[self.shape]
        values = dict(zip(fields, self.numbers))
        year = values["y"]
        if "Y" not in self.shape:
            year = _FIRST_SHORT_YEAR + (year - _FIRST_SHORT_YEAR) % 100
        try:
            if "w" in values:
                return date.fromisocalendar(year, values["w"], 1)
            month = 3 * values["q"] - 2 if "q" in values else values["m"]
            return date(year, month, values.get("d", 1))
        except ValueError:
            return None


def split_date(text: str) -> DateParts | None:
    """Return None if the text is too long or empty, or if its time of day or its zone does not exist."""
    text = " ".join(text.lower().split())
    if not 0 < len(text) <= _MAX_LENGTH:
        return None
    text = _DOTTED_CLOCK.sub(r"\1 \2:\3:\4", text)
    match = _CLOCK.search(text)
    if match is None:
        return DateParts(text, 0, None)
    clock = _clock_of(match)
    if clock is None or int(match["zone_hours"] or 0) > 23:
        return None
    return DateParts(f"{text[: match.start()]} {text[match.end() :]}".strip(), clock, _zone_of(match))


def parse_day(text: str) -> Day | None:
    """Parse `DateParts.day`. Return None if it has no known shape."""
    tokens = [token for token in _TOKEN.findall(text) if token not in _FILLERS]
    numbers = tuple(int(token) if token.isdecimal() else MONTHS.get(token, 0) for token in tokens)
    day = Day("".join(map(_shape_of, tokens)), numbers)
    if day.shape == "Mn" and not re.search(r"[-']\d\d$", text):
        return None  # Jan-24 is how spreadsheets write a month, but Jan 24 is a day without a year.
    return day if not text or day.needs_order or day.shape in _FIELDS_BY_SHAPE else None


def lacks_year(text: str) -> bool:
    """Whether `DateParts.day` is a day such as `Mar 30`, or only the name of a month."""
    return "".join(_shape_of(token) for token in _TOKEN.findall(text) if token not in _FILLERS) in ("M", "Mn", "nM")


def _shape_of(token: str) -> str:
    if token.isdecimal():
        return {1: "n", 2: "n", 4: "Y"}.get(len(token), "?")
    if token in MONTHS:
        return "M"
    return token.upper() if token in ("q", "w") else "?"


def _clock_of(match: re.Match[str]) -> int | None:
    hour, minute, second = (int(match[name] or 0) for name in ("hour", "minute", "second"))
    if hour > (12 if match["half"] else 23) or minute > 59 or second > 59:
        return None
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    microseconds = int((match["fraction"] or "").ljust(6, "0")[:6])
    return ((hour * 60 + minute) * 60 + second) * MICROSECONDS_PER_SECOND + microseconds


def _zone_of(match: re.Match[str]) -> int | str | None:
    if match["sign"]:
        seconds = 3600 * int(match["zone_hours"]) + 60 * int(match["zone_minutes"] or 0)
        return seconds if match["sign"] == "+" else -seconds
    name = match["zone"]
    return 3600 * _ZONE_OFFSETS[name] if name in _ZONE_OFFSETS else name
