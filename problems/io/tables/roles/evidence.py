"""The evidence that all the rules about the roles of columns share."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from .....framework.errors import InputError, Notice
from ...options import ReadOptions
from .. import headings
from ..headings import EndPair
from ..profiles import Column, loop_share, overlap
from .columns import find_column

MIN_OVERLAP = 0.3  # Two columns with at least this overlap name the same kind of thing.
MIN_ROWS = 4  # The content of fewer rows is no evidence.
MAX_COLUMNS_COMPARED = 24  # Columns are compared in pairs, so only the first ones of a wide table are considered.


@dataclass
class EdgeTable:
    """The columns of a table that is read as an edge list.

    Attributes:
        columns: All the columns, each with a sample of its cells.
        options: What the user has requested.
        refusal: A function that makes an error from a problem and a piece of advice.
        ragged: Whether the rows differ in length.
        notices: The list to which the rules add their notices.
    """

    columns: list[Column]
    options: ReadOptions
    refusal: Callable[[str, str], InputError]
    ragged: bool = False
    notices: list[Notice] = field(default_factory=list)

    @cached_property
    def header(self) -> list[str]:
        return [column.heading for column in self.columns]

    @property
    def has_header(self) -> bool:
        return any(self.header)

    @cached_property
    def end_pairs(self) -> list[EndPair]:
        """The pairs of columns whose headings name the ends of an edge, with the most reliable first."""
        return headings.end_pairs(self.header)

    @cached_property
    def requested_strata(self) -> Column | None:
        """The column that the user has named with --layer or --time."""
        return self._requested_columns[0]

    @cached_property
    def requested_interval_end(self) -> Column | None:
        """The second column of --time START,END."""
        return self._requested_columns[1]

    @cached_property
    def _requested_columns(self) -> tuple[Column | None, Column | None]:
        name = self.options.layer or self.options.time
        if not name:
            return None, None
        if self.options.layer or "," not in name or name.casefold() in map(str.casefold, self.header):
            return find_column(name, self.columns), None
        start, end = name.split(",", 1)
        return find_column(start.strip(), self.columns), find_column(end.strip(), self.columns)

    @cached_property
    def available(self) -> list[Column]:
        """The columns that need a role: those that are not blank and were not named with --layer or --time."""
        return [column for column in self.columns if any(column.cells) and column not in self._requested_columns]

    def is_index(self, column: Column) -> bool:
        """Whether a column of a table with a header only identifies the rows, like the index that pandas writes."""
        if not self.has_header:
            return False
        if not headings.tokens(column.heading):
            return not any(self.header[: column.index])
        return headings.names_row_number(column.heading) and (column.counts_rows or "unnamed" in column.heading.lower())


def can_be_ends(first: Column, second: Column) -> bool:
    """Whether two columns can be the ends of edges among one kind of node: they share names, but in different rows."""
    return overlap(first, second) >= MIN_OVERLAP and loop_share(first, second) < 0.5


def are_intervals(start: Column, end: Column) -> bool:
    """Whether two columns can be the start and end times of events that are sorted by their start."""
    return len(start.values) == len(end.values) and bool((start.values <= end.values).all()) and start.rises
