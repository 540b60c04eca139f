"""Describe the content of a column, and compare two columns, from a sample of their cells."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ...reading import ColumnName
from .numbers import EMPTY_CELLS, FORMULA, approximate_value, whole_number
from .rules import decide
from .time_rules import TIME_RULES

Kind = Literal["whole", "fraction", "date", "text", "empty"]

_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    rf"""(
        \d{{4}}[-/.]\d\d?[-/.]\d\d?      # 2024-01-31
      | \d\d?[-/]\d\d?[-/]\d\d(\d\d)?    # 1/31/24
      | \d\d?\.\d\d?\.\d{{4}}            # 31.01.2024
      | (19|20)\d\d[-/]\d\d              # 2024-01
      | \d\d?:\d\d(:\d\d(\.\d+)?)?       # 9:30:00
      | ([a-z]{{3,9}},?\ )?              # Wed, 31 Jan 2024, or Jan 31, 2024
        (\d\d?[-\ ]{_MONTH}[-\ ]|{_MONTH}\ \d\d?,?\ )\d\d(\d\d|:\d\d:\d\d)?
    )
    ([T\ ,].*)?                          # Anything after that, such as a time or a zone
    """,
    re.IGNORECASE | re.VERBOSE,
)
_MIN_RISES = 4  # A column with fewer increases may be sorted by chance.
_RISES_PER_FALL = 10  # The entries of a log are not always in perfect order.
_STEPS_PER_GAP = 50  # The sample of a large table skips rows, so its row numbers have a few gaps.
_MIN_REPEATS = 5  # Fewer repeated names may keep their value by chance.
_REPEATS_PER_CONFLICT = 10


def kind_of(cell: str) -> Kind:
    """Classify a cell as a whole number, a fraction, a date or text."""
    if _DATE.fullmatch(cell):
        return "date"
    value = approximate_value(cell)
    if math.isnan(value):
        return "fraction" if cell == FORMULA or cell.lower() == "nan" else "text"
    return "whole" if value.is_integer() else "fraction"


@dataclass(frozen=True, eq=False)
class Column:
    """A column of a table, with a sample of its cells. Two columns are only equal if they are the same object."""

    index: int  # The index of the column, from 0.
    heading: str  # Empty if there is none.
    cells: Sequence[str]

    def __str__(self) -> str:
        return str(self.name)

    @property
    def name(self) -> ColumnName:
        return ColumnName(self.index, self.heading)

    @cached_property
    def filled(self) -> list[str]:
        """The cells that are neither empty nor a marker for a missing value."""
        return [cell for cell in self.cells if cell not in EMPTY_CELLS]

    @cached_property
    def ids(self) -> list[str]:
        """Each cell as the name of a node. Whole numbers have one spelling, and a missing value is an empty string."""
        names = {cell: "" if cell in EMPTY_CELLS else whole_number(cell) or cell for cell in set(self.cells)}
        return [names[cell] for cell in self.cells]

    @cached_property
    def distinct(self) -> set[str]:
        """The distinct names in the column."""
        return set(self.ids) - {""}

    @cached_property
    def kind(self) -> Kind:
        """The kind of most filled cells. One fraction among whole numbers makes it a column of fractions."""
        if not self.filled:
            return "empty"
        kinds = {cell: kind_of(cell) for cell in set(self.filled)}
        counts = Counter(kinds[cell] for cell in self.filled)
        if 2 * (counts["whole"] + counts["fraction"]) > len(self.filled):
            return "fraction" if counts["fraction"] else "whole"
        return "date" if 2 * counts["date"] > len(self.filled) else "text"

    @property
    def numeric(self) -> bool:
        return self.kind in ("whole", "fraction")

    @cached_property
    def values(self) -> np.ndarray:
        """The finite numbers of a numeric column. For any other column, it is empty."""
        values = np.fromiter(map(approximate_value, self.filled if self.numeric else ()), float)
        return values[np.isfinite(values)]

    @property
    def is_key(self) -> bool:
        """Whether no two rows have the same value."""
        return len(self.distinct) == len(self.filled)

    @property
    def is_flag(self) -> bool:
        """Whether the column holds 0s and 1s, and nothing else."""
        return self.distinct == {"0", "1"}

    @property
    def counts_rows(self) -> bool:
        """Whether the column counts up from 0 or 1, as row numbers do."""
        if self.kind != "whole" or len(self.cells) < 2 or len(self.values) != len(self.cells):
            return False
        steps = np.diff(self.values)
        n_gaps = int((steps > 1).sum())
        return self.values[0] in (0, 1) and bool((steps > 0).all()) and _STEPS_PER_GAP * n_gaps <= len(steps)

    @property
    def rises(self) -> bool:
        """Whether the numbers increase down the column with few exceptions, as the times in a log do."""
        steps = np.diff(self.values)
        return bool((steps > 0).sum() >= max(_MIN_RISES, _RISES_PER_FALL * (steps < 0).sum()))

    @cached_property
    def holds_times(self) -> bool:
        """Whether the column holds dates, or numbers that can hardly be anything but times."""
        return decide(TIME_RULES, self, default=False)


ColumnPair = tuple[Column, Column]


def make_columns(names: Sequence[str], rows: Sequence[Sequence[str]], width: int) -> list[Column]:
    """Make `width` columns from a sample of rows. `names` are their headings, and may be fewer."""
    columns = []
    for index in range(width):
        heading = names[index] if index < len(names) else ""
        cells = [row[index] if index < len(row) else "" for row in rows]
        columns.append(Column(index, heading, cells))
    return columns


def overlap(first: Column, second: Column) -> float:
    """Measure how far two columns name the same things, from 0 to 1.

    Shared text is no accident, so it is measured against the smaller column. Any two columns of small numbers share
    some, so shared numbers are measured against the union of the columns.
    """
    n_shared = len(first.distinct & second.distinct)
    if first.numeric and second.numeric:
        return n_shared / len(first.distinct | second.distinct)
    return n_shared / max(min(len(first.distinct), len(second.distinct)), 1)


def loop_share(first: Column, second: Column) -> float:
    """Return the share of rows that would be self-loops, because both columns have the same name."""
    n_loops = sum(source == target != "" for source, target in zip(first.ids, second.ids))
    return n_loops / max(len(first.ids), 1)


def repeat_share(first: Column, second: Column) -> float:
    """Return the share of rows whose pair of cells also occurs in an earlier row."""
    return 1 - len(set(zip(first.ids, second.ids))) / max(len(first.ids), 1)


def describes(attribute: Column, subject: Column) -> bool:
    """Whether a column sorts the things in another into classes, as an industry does companies.

    It does if the things repeat, and nearly always with the same value. A few rows may differ, as in any typed table.
    """
    pairs = [pair for pair in zip(subject.ids, attribute.ids) if all(pair)]
    n_things = len({thing for thing, _ in pairs})
    n_repeats = len(pairs) - n_things
    n_conflicts = len(set(pairs)) - n_things
    has_classes = len(attribute.distinct) < n_things
    return has_classes and n_repeats >= _MIN_REPEATS and _REPEATS_PER_CONFLICT * n_conflicts <= n_repeats


def describes_ends(attributes: ColumnPair, ends: ColumnPair) -> bool:
    """Whether two columns give one node attribute, such as a class or a second id, for the source and the target.

    They do if each node has the same value wherever it occurs. That is only evidence if the values vary and some node
    occurs both as a source and as a target.
    """
    value_by_node: dict[str, str] = {}
    for end, attribute in zip(ends, attributes):
        for node, value in zip(end.ids, attribute.ids):
            if node and value and value_by_node.setdefault(node, value) != value:
                return False
    source, target = ends
    return len(set(value_by_node.values())) > 1 and bool(source.distinct & target.distinct)
