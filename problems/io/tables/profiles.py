"""What a column holds, judged by a sample of its cells."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from . import headings
from .numbers import ABSENT, FORMULA, value_of, whole_number

_NOTHING = ABSENT | {"", "-", "?", "."}
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    rf"""(\d{{4}}[-/.]\d\d?[-/.]\d\d? | \d\d?[-/]\d\d?[-/]\d\d(\d\d)? | \d\d?\.\d\d?\.\d{{4}} | (19|20)\d\d[-/]\d\d
    | \d\d?:\d\d(:\d\d(\.\d+)?)?
    | ([a-z]{{3,9}},?\ )?(\d\d?[-\ ]{_MONTH}[-\ ]|{_MONTH}\ \d\d?,?\ )\d\d(\d\d|:\d\d:\d\d)?)
    ([T\ ,].*)?""",
    re.IGNORECASE | re.VERBOSE,
)
_UNIX = 3e8, 2.5e9  # Seconds, from 1979 to 2049.
_SERIAL_DAYS = 36_526, 51_136  # A spreadsheet's numbers for the days from 2000 to 2040.
_FEWEST_TICKS = 4  # Steps up that make a sorted column a clock.


def kind_of(cell: str) -> str:
    """`whole`, `fraction`, `date` or `text`."""
    if _DATE.fullmatch(cell):
        return "date"
    if math.isnan(value := value_of(cell)):
        return "fraction" if cell == FORMULA or cell.lower() == "nan" else "text"
    return "whole" if value.is_integer() else "fraction"


@dataclass(frozen=True, eq=False)
class Column:
    at: int
    heading: str  # Empty where there is none.
    cells: Sequence[str]

    def __str__(self) -> str:
        return f"column {self.at + 1}" + f" ({self.heading[:40]})" * bool(self.heading)

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell not in _NOTHING]

    @cached_property
    def ids(self) -> list[str]:
        """Each row's cell as a name, with whole numbers in one spelling, and "" for nothing."""
        names = {cell: "" if cell in _NOTHING else whole_number(cell) or cell for cell in set(self.cells)}
        return [names[cell] for cell in self.cells]

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.ids) - {""}

    @cached_property
    def kind(self) -> str:
        """What most cells are, or `empty`. One fraction among numbers makes them all so."""
        kinds = {cell: kind_of(cell) for cell in set(self.filled)}
        counts = {kind: sum(kinds[cell] == kind for cell in self.filled) for kind in set(kinds.values())}
        if 2 * (counts.get("whole", 0) + counts.get("fraction", 0)) > len(self.filled):
            return "fraction" if "fraction" in counts else "whole"
        return "empty" if not counts else "date" if 2 * counts.get("date", 0) > len(self.filled) else "text"

    @property
    def numeric(self) -> bool:
        return self.kind in ("whole", "fraction")

    @cached_property
    def values(self) -> np.ndarray:
        values = np.fromiter(map(value_of, self.filled if self.numeric else ()), float)
        return values[np.isfinite(values)]

    @property
    def is_key(self) -> bool:
        """Whether no two rows have the same."""
        return len(self.distinct) == len(self.filled)

    @property
    def counts_rows(self) -> bool:
        """Whether it counts up from 0 or 1. A sample of a large table has gaps."""
        steps = np.diff(self.values)
        rising = self.kind == "whole" and len(self.values) == len(self.cells) > 1 and bool((steps > 0).all())
        return rising and self.values[0] in (0, 1) and 50 * int((steps > 1).sum()) <= len(steps)

    @property
    def rises(self) -> bool:
        """Whether it goes up from row to row, or nearly so, as the clock of a log does."""
        steps = np.diff(self.values)
        return bool((steps > 0).sum() >= max(_FEWEST_TICKS, 10 * (steps < 0).sum()))

    @cached_property
    def holds_times(self) -> bool:
        """Dates, or numbers that only a time would be: Unix times, years, or days like 20240131 or 45322.

        A heading that speaks of weights spares the numbers, since 1,386,000,000 can be a sum of money.
        """
        if self.kind == "date" or (headings.names_time(self.heading) and self.kind != "empty"):
            return True
        if not len(self.values) or headings.names_quantity(self.heading) or re.search("[,$€£¥]", "".join(self.filled)):
            return False
        low, high = self.values.min(), self.values.max()
        for unit in (1, 1e3, 1e6, 1e9):
            if _UNIX[0] * unit <= low and high <= _UNIX[1] * unit:
                return bool((self.values % (1e6 * unit)).any())  # Round millions are sums.
        if self.kind != "whole" or low == high:
            return False
        if low >= 1900e4 and high < 2100e4:
            months, days = np.divmod(self.values % 1e4, 100)
            return bool(((months >= 1) & (months <= 12) & (days >= 1) & (days <= 31)).all())
        serials = len(self.values) > _FEWEST_TICKS and low >= _SERIAL_DAYS[0] and high <= _SERIAL_DAYS[1]
        return bool(serials or (low >= 1800 and high <= 2100))


def profile(names: Sequence[str], rows: Sequence[Sequence[str]], width: int) -> list[Column]:
    return [
        Column(at, names[at] if at < len(names) else "", [row[at] if at < len(row) else "" for row in rows])
        for at in range(width)
    ]


def affinity(one: Column, other: Column) -> float:
    """How far two columns name the same things, from 0 to 1.

    Shared text is no accident, so it is measured against the smaller column. Small numbers are shared by any two
    columns, so they are measured against both.
    """
    shared = len(one.distinct & other.distinct)
    if one.numeric and other.numeric:
        return shared / len(one.distinct | other.distinct)
    return shared / max(min(len(one.distinct), len(other.distinct)), 1)


def loop_share(one: Column, other: Column) -> float:
    """The share of rows that have the same in both columns."""
    return sum(a == b != "" for a, b in zip(one.ids, other.ids)) / max(len(one.ids), 1)


def repeat_share(one: Column, other: Column) -> float:
    """The share of rows whose pair of cells stands in an earlier row."""
    return 1 - len(set(zip(one.ids, other.ids))) / max(len(one.ids), 1)


def describe_ends(ends: tuple[Column, Column], traits: tuple[Column, Column]) -> bool:
    """Whether two columns give the same trait, such as a class or another id, of an edge's two ends."""
    seen: dict[str, str] = {}
    for end, trait in zip(ends, traits):
        if any(seen.setdefault(node, value) != value for node, value in zip(end.ids, trait.ids) if node and value):
            return False
    return len(set(seen.values())) > 1 and bool(ends[0].distinct & ends[1].distinct)
