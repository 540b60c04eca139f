"""Rules that choose the columns that hold the communities, in a table with one row for each node."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from .....framework.errors import InputError, Notice
from ...tables import headings
from ...tables.numbers import approximate_value
from ...tables.preamble import Body
from ...tables.profiles import Column
from ...tables.rules import decide
from ...tables.splitting import Table
from ...tables.vocabulary import UNAMBIGUOUS_COMMUNITIES
from .request import Request

_TREE_PATH = re.compile(r"\d+(:\d+)+")
_FLAGS = ("0", "1", "0.0", "1.0", "true", "false")
_SUM_TOLERANCE = 0.02  # Rounded probabilities do not add up to exactly 1.


@dataclass
class ColumnEvidence:
    table: Table
    body: Body
    node_column: Column
    request: Request

    @cached_property
    def other_columns(self) -> list[Column]:
        """The columns that are not blank, apart from the column of nodes."""
        return [column for column in self.body.columns if column is not self.node_column and any(column.cells)]

    @cached_property
    def candidates(self) -> list[Column]:
        """The other columns without any row numbers before the nodes, unless there is nothing else."""
        columns = self.other_columns
        return [
            column for column in columns if not (column.index < self.node_column.index and column.counts_rows)
        ] or columns

    @cached_property
    def heading_ranks(self) -> dict[Column, int]:
        """The candidates that can hold labels and have a heading for communities, with the most reliable first."""
        ranks = {}
        for column in self.candidates:
            rank = headings.community_rank(column.heading)
            # Under the heading "community", even a different label for each node is a partition.
            if rank == 0 or (rank is not None and _can_hold_labels(column)):
                ranks[column] = rank
        return dict(sorted(ranks.items(), key=lambda item: item[1]))

    def report(self, columns: list[Column]) -> None:
        """Add a notice that these columns are a guess."""
        listed = " and ".join(map(str, columns[:4]))
        message = f"The communities were read from {listed}. To choose another column, use --column."
        self.request.notices.append(Notice(message, "guessed-column"))


def find_community_columns(evidence: ColumnEvidence) -> list[Column]:
    """Return the columns of the communities. There are several if a node can have several communities."""
    columns = decide(COMMUNITY_COLUMN_RULES, evidence, default=None)
    if columns is None:
        columns = _first_labels_and_continuations(evidence.candidates)
        evidence.report(columns)
    return columns


def requested_column(evidence: ColumnEvidence) -> list[Column] | None:
    """The user has named a column that this table has."""
    column = evidence.request.chosen(evidence.body.columns)
    return None if column is None else [column]


def infomap_paths(evidence: ColumnEvidence) -> list[Column] | None:
    """A column holds paths like `1:2:5`, by which Infomap gives the place of a node in its tree of communities."""
    return next(([column] for column in evidence.other_columns if holds_tree_paths(column)), None)


def only_other_column(evidence: ColumnEvidence) -> list[Column] | None:
    """There is just one candidate. If there is none, the table is refused."""
    if not evidence.candidates:
        raise evidence.table.refusal("the file lists nodes but no communities", "Check the separator of the file.")
    return evidence.candidates if len(evidence.candidates) == 1 else None


def indicator_columns(evidence: ColumnEvidence) -> list[Column] | None:
    """There is a column for each community, which marks its members or gives their probabilities."""
    columns = [column for column in evidence.candidates if column.kind != "text" or _holds_flags(column)]
    if not are_indicators(columns):
        return None
    message = "Each column was read as one community, whose members it marks. To read only one column, use --column."
    evidence.request.notices.append(Notice(message, "guessed-layout"))
    return columns


def numbered_community_headings(evidence: ColumnEvidence) -> list[Column] | None:
    """Headings like `community1` and `community2` give several communities for each node.

    Headings like `res.1` and `res.2`, with a dot before the number, are alternative partitions instead.
    """
    columns = list(evidence.heading_ranks)
    if not columns:
        return None
    stem = _heading_stem(columns[0])
    numbered = [column for column in columns if _heading_stem(column) == stem]
    return numbered if len(numbered) > 1 and not stem.endswith(".") else None


def community_heading(evidence: ColumnEvidence) -> list[Column] | None:
    """A heading names communities. There is a notice unless it is the only one and can mean nothing else."""
    ranks = evidence.heading_ranks
    if not ranks:
        return None
    best = next(iter(ranks))
    if len(ranks) > 1 or ranks[best] >= len(UNAMBIGUOUS_COMMUNITIES):
        evidence.report([best])
    return [best]


def only_column_of_labels(evidence: ColumnEvidence) -> list[Column] | None:
    """The table has a header, and exactly one candidate holds labels that vary. Otherwise the user must choose."""
    if not evidence.body.has_header:
        return None
    columns = [column for column in evidence.candidates if _can_hold_labels(column) and len(column.distinct) > 1]
    if len(columns) == 1:
        evidence.report(columns)
        return columns
    listed = ", ".join(repr(column.heading) for column in (columns or evidence.candidates)[:8])
    problem = f"any of {listed} may hold the communities"
    if evidence.request.column:
        problem = f"it has no column {evidence.request.column!r}, and {problem}"
    raise InputError(f"{problem}. Choose one with --column.")


def ragged_label_lists(evidence: ColumnEvidence) -> list[Column] | None:
    """The rows differ in length and have no fractions, so each row lists a node and all its communities."""
    is_ragged = len(set(evidence.body.widths)) > 1
    if is_ragged and all(column.kind != "fraction" for column in evidence.candidates):
        return evidence.candidates
    return None


# If no rule answers, the first column that can hold labels is taken, with a notice.
COMMUNITY_COLUMN_RULES = (
    requested_column,
    infomap_paths,
    only_other_column,
    indicator_columns,
    numbered_community_headings,
    community_heading,
    only_column_of_labels,
    ragged_label_lists,
)


def _first_labels_and_continuations(candidates: list[Column]) -> list[Column]:
    """Return the first column of labels, and the later ones that can hold more communities of the same cover."""
    columns = [column for column in candidates if _can_hold_labels(column) and column.distinct] or candidates[:1]
    first = columns[0]
    continuations = [
        column
        for column in columns[1:]
        if column.kind == first.kind and (first.numeric or column.distinct & first.distinct)
    ]
    return [first, *continuations]


def _can_hold_labels(column: Column) -> bool:
    """Whether a column is neither a measurement nor a second name for each node."""
    is_second_name = column.is_key and len(column.filled) == len(column.cells) > 3
    return column.kind in ("whole", "text") and not is_second_name


def _heading_stem(column: Column) -> str:
    return column.heading.rstrip("0123456789")


def _holds_flags(column: Column) -> bool:
    return all(cell.lower() in _FLAGS for cell in set(column.filled))


def holds_tree_paths(column: Column) -> bool:
    return all(map(_TREE_PATH.fullmatch, column.cells))


def membership_strengths(cells: Iterable[str]) -> list[float]:
    """Convert cells to numbers: 1 for "true", the value of a positive number, and 0 for anything else."""
    values = (1.0 if cell.lower() == "true" else approximate_value(cell) for cell in cells)
    return [value if value > 0 else 0.0 for value in values]


def are_indicators(columns: list[Column]) -> bool:
    """Whether each column is one community, with flags for its members or with probabilities that add up to 1."""
    if len(columns) < 2:
        return False
    same_stem = len(set(map(_heading_stem, columns))) == 1
    if not same_stem and any(headings.community_rank(column.heading) is not None for column in columns):
        return False
    rows = zip(*(column.cells for column in columns))
    row_sums = [sum(membership_strengths(cells)) for cells in rows]
    if all(map(_holds_flags, columns)):
        return same_stem or all(row_sums)
    return all(abs(total - 1) < _SUM_TOLERANCE for total in row_sums)
