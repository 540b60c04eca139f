"""Rules that decide whether a table is a matrix. A rule answers True for a matrix and False for an edge list."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from .. import headings
from ..profiles import Column, loop_share, make_columns, overlap
from ..rules import decide
from ..splitting import Row, Table, cell_at
from .grid import Grid, find_grid, is_entry

_SAMPLE_WIDTH = 20  # The rules look at this number of columns after the first one.


@dataclass
class MatrixEvidence:
    """The first rows of a table, seen as if they were a matrix."""

    table: Table
    rows: list[Row]

    @cached_property
    def grid(self) -> Grid:
        return find_grid(self.rows, self.table.source.options.header)

    @property
    def width(self) -> int:
        """The number of columns with entries."""
        return self.grid.width

    @cached_property
    def body(self) -> list[Row]:
        """The rows with entries."""
        return [row for row in self.rows if row.line >= self.grid.first_line]

    @property
    def height(self) -> int:
        return len(self.body)

    @cached_property
    def sample(self) -> list[list[str]]:
        """The first cells of each row of the body, including its label."""
        margin = self.grid.margin
        return [row.cells[margin : margin + _SAMPLE_WIDTH + 1] for row in self.body]

    @cached_property
    def _columns(self) -> list[Column]:
        n_columns = min(self.width + int(self.grid.has_row_labels), _SAMPLE_WIDTH + 1)
        return make_columns([], self.sample, max(n_columns, 1))

    @property
    def row_labels(self) -> Column:
        """The first column. It only holds labels if the grid says so."""
        return self._columns[0]

    @property
    def entry_columns(self) -> list[Column]:
        return self._columns[1:] if self.grid.has_row_labels else self._columns

    @property
    def column_labels(self) -> list[str]:
        return self.grid.column_labels or []

    @property
    def heading_words(self) -> list[str]:
        """The first column labels, without single letters, since `t` and `w` are as likely to be nodes."""
        return [label for label in self.column_labels[:_SAMPLE_WIDTH] if len(label) > 1]

    @property
    def corner(self) -> str:
        return self.rows[0].cells[self.grid.margin]

    @cached_property
    def row_lengths(self) -> list[int]:
        """The number of entries in each row."""
        return [len(row.cells) - self.grid.first_entry_column for row in self.body]

    @property
    def is_triangle(self) -> bool:
        """Whether there are at least four rows, each with one entry more than the row before."""
        return self.height > 3 and all(later == earlier + 1 for earlier, later in pairwise(self.row_lengths))

    @property
    def all_rows_are_full(self) -> bool:
        return min(self.row_lengths) >= self.width

    @property
    def has_row_numbers(self) -> bool:
        """Whether the row labels count the rows of a table that is not square, as the index of an edge list does."""
        return self.row_labels.counts_rows and self.height != self.width


def is_matrix(table: Table, rows: list[Row]) -> bool:
    """Whether a table that starts with these rows is a matrix, and not an edge list."""
    evidence = MatrixEvidence(table, rows)
    answer = decide(GENERAL_RULES, evidence, default=None)
    if answer is not None:
        return answer
    if evidence.grid.has_row_labels and evidence.grid.column_labels is not None:
        return decide(LABELLED_RULES, evidence, default=True)
    return decide(UNLABELLED_RULES, evidence, default=False)


# Rules for every table.


def edge_columns_requested(evidence: MatrixEvidence) -> bool | None:
    """The user names the columns of the ends or of the weights, which only an edge list has."""
    options = evidence.table.source.options
    return False if options.columns or options.weight else None


def header_names_ends(evidence: MatrixEvidence) -> bool | None:
    """The first row has words for a source and a target."""
    return False if headings.names_ends(evidence.rows[0].cells) else None


def too_small(evidence: MatrixEvidence) -> bool | None:
    """There is only one row, or only one column of entries."""
    return False if len(evidence.rows) < 2 or evidence.width < 2 else None


def text_among_entries(evidence: MatrixEvidence) -> bool | None:
    """A column that should hold entries mostly holds text."""
    for column in evidence.entry_columns:
        if 2 * sum(map(is_entry, column.filled)) < len(column.filled):
            return False
    return None


GENERAL_RULES = (edge_columns_requested, header_names_ends, too_small, text_among_entries)


# Rules for a table that lacks row labels, column labels or both. It is only a matrix if it is square.


def row_labels_are_sources(evidence: MatrixEvidence) -> bool | None:
    """The row labels repeat or have only two values beside them, like the sources in `a 1 5`."""
    if evidence.grid.has_row_labels and not (evidence.row_labels.is_key and evidence.width > 2):
        return False
    return None


def long_table(evidence: MatrixEvidence) -> bool | None:
    """Not all rows have been seen. A square matrix then has at least as many columns as the rows seen so far."""
    if not evidence.table.fills_head:
        return None
    return evidence.width >= evidence.height and (evidence.is_triangle or evidence.all_rows_are_full)


def not_square(evidence: MatrixEvidence) -> bool | None:
    """The numbers of rows and columns differ."""
    return False if evidence.height != evidence.width else None


def mostly_short_rows(evidence: MatrixEvidence) -> bool | None:
    """At least half the rows are short, and they do not form a triangle."""
    n_full = sum(length >= evidence.width for length in evidence.row_lengths)
    return False if 2 * n_full <= evidence.height and not evidence.is_triangle else None


def large_square(evidence: MatrixEvidence) -> bool | None:
    """The square has five columns or more, which an edge list of numbers rarely has."""
    return True if evidence.width > 4 else None


def zero_diagonal(evidence: MatrixEvidence) -> bool | None:
    """The rows are full, and the diagonal is zero or empty. This tells a small matrix from a short edge list."""
    offset = int(evidence.grid.has_row_labels)
    diagonal = [cell_at(cells, offset + index) for index, cells in enumerate(evidence.sample[:_SAMPLE_WIDTH])]
    if evidence.all_rows_are_full and not any(cell.strip("0.,") for cell in diagonal):
        return True
    return None


# If no rule answers, the table is an edge list.
UNLABELLED_RULES = (row_labels_are_sources, long_table, not_square, mostly_short_rows, large_square, zero_diagonal)


# Rules for a table with both row labels and column labels.


def row_labels_are_column_labels(evidence: MatrixEvidence) -> bool | None:
    """Every row label is also a column label."""
    return True if set(evidence.row_labels.cells) <= set(evidence.column_labels) else None


def repeated_row_labels(evidence: MatrixEvidence) -> bool | None:
    """A row label repeats, as the sources of edges do."""
    labels = evidence.row_labels.cells
    return False if len(set(labels)) < len(labels) else None


def labelled_square(evidence: MatrixEvidence) -> bool | None:
    """The entries form a square of at least four rows, and the row labels are not just row numbers."""
    return True if evidence.height == evidence.width > 3 and not evidence.row_labels.counts_rows else None


def narrow_with_row_numbers(evidence: MatrixEvidence) -> bool | None:
    """Row numbers stand beside at most three columns, which can be a source, a target and a weight."""
    return False if evidence.has_row_numbers and evidence.width <= 3 else None


def two_columns_of_node_numbers(evidence: MatrixEvidence) -> bool | None:
    """A tall and narrow table with numbers as row labels has two adjacent columns that look like numbered nodes."""
    is_tall_and_narrow = evidence.width <= 8 and evidence.height > 2 * evidence.width
    if evidence.row_labels.kind != "whole" or not is_tall_and_narrow:
        return None
    return False if any(_look_like_nodes(*pair) for pair in pairwise(evidence.entry_columns)) else None


def _look_like_nodes(first: Column, second: Column) -> bool:
    """Whether two columns share many numbers but are hardly ever equal. Counts are often equal, above all at 0."""
    if not all(column.kind == "whole" and len(column.distinct) > 4 for column in (first, second)):
        return False
    return overlap(first, second) > 0.25 and loop_share(first, second) < 0.02


def time_column(evidence: MatrixEvidence) -> bool | None:
    """A column label names a time, and the first column has a heading or holds row numbers."""
    if (evidence.corner or evidence.has_row_numbers) and any(map(headings.names_time, evidence.heading_words)):
        return False
    return None


def weight_column(evidence: MatrixEvidence) -> bool | None:
    """A column label names a weight, and the table has row numbers, or is narrow with a heading in every column."""
    may_be_edge_list = evidence.has_row_numbers or (evidence.corner and evidence.width <= 3)
    if may_be_edge_list and headings.find_weight_heading(evidence.heading_words) is not None:
        return False
    return None


def node_attribute_columns(evidence: MatrixEvidence) -> bool | None:
    """The corner is a word like `id`, and a column label names an attribute like `age`. This is a table of nodes."""
    labels = evidence.column_labels[:_SAMPLE_WIDTH]
    if headings.names_node(evidence.corner) and any(map(headings.names_node_attribute, labels)):
        return False
    return None


def three_headed_columns(evidence: MatrixEvidence) -> bool | None:
    """There are three columns and each has a heading, which is the form of a weighted edge list."""
    return False if evidence.corner and evidence.width <= 2 else None


# If no rule answers, the table is a matrix.
LABELLED_RULES = (
    row_labels_are_column_labels,
    repeated_row_labels,
    labelled_square,
    narrow_with_row_numbers,
    two_columns_of_node_numbers,
    time_column,
    weight_column,
    node_attribute_columns,
    three_headed_columns,
)
