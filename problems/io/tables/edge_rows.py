"""Read all the rows of an edge list into arrays, one block at a time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ....framework.control.progress import report_progress
from ....framework.errors import InputError, Notice
from ...columns import CategoricalColumn
from ...reading_rules import ReadingRule, is_on
from ..files.errors import quote_value
from .cells import CellList
from .numbering import LargeNameIndex, NameIndex
from .numbers import ACCOUNTING_ZERO, FORMULA, MISSING_VALUES, WeightColumn
from .preamble import Body
from .profiles import Column
from .roles import Roles, attribute_columns, is_directed_edge, weights_of_words
from .splitting import Table
from .values import typed_values

# Placeholders for weights. Whether they are errors is decided later, when it is known which rows are edges.
_EMPTY_WEIGHT = math.nan
_INVALID_WEIGHT = math.inf
_MAX_LENGTH_WITH_ATTRIBUTES = 100_000_000  # In characters. To save memory, a longer table keeps no edge attributes.


@dataclass
class EdgeRows:
    """The rows of an edge list, including those that will turn out not to be edges."""

    names: Sequence[str]  # The distinct cells of the source and target columns.
    ends: tuple[np.ndarray, np.ndarray]  # The positions in `names` of the sources, and those of the targets.
    weights: np.ndarray | None  # NaN for an empty cell, and infinity for a cell such as `NA`.
    directed: np.ndarray | None  # For each row, whether it is directed, if a column says so.
    is_short: np.ndarray  # For each row, whether the column after its ends is empty.
    attributes: dict[str, CategoricalColumn]
    lines: list[Sequence[int]] = field(repr=False)  # The line numbers of the rows in each block.

    def __len__(self) -> int:
        return len(self.ends[0])

    def with_name(self, name: str) -> np.ndarray:
        """Return a mask of the rows that have this name at either end."""
        position = self.names.index(name)
        return np.asarray((self.ends[0] == position) | (self.ends[1] == position))

    def first_line(self, mask: np.ndarray) -> int:
        """Return the line number of the first row for which the mask is true."""
        row = int(mask.argmax())
        starts = np.cumsum([0, *map(len, self.lines)])
        block = int(np.searchsorted(starts, row, side="right")) - 1
        return self.lines[block][row - int(starts[block])]

    def without_last(self) -> "EdgeRows":
        return replace(
            self,
            ends=(self.ends[0][:-1], self.ends[1][:-1]),
            weights=None if self.weights is None else self.weights[:-1],
            directed=None if self.directed is None else self.directed[:-1],
            is_short=self.is_short[:-1],
            attributes={name: values.take(slice(-1)) for name, values in self.attributes.items()},
        )


def read_rows(table: Table, body: Body, roles: Roles) -> EdgeRows:
    """Read the body of a table whose columns have the given roles."""
    collector = _RowCollector(table, body, roles)
    for lines, columns in table.column_blocks(body.first_line, len(body.columns)):
        collector.add_block(lines, columns)
        report_progress("reading", lines[-1] / table.n_lines)
    table.source.reading.decimal_comma = collector.weight_reader.decimal == ","
    return collector.finish()


def _special_weights(column: Column | None, notices: list[Notice]) -> dict[str, float]:
    """Return the weights of the cells that are not numbers."""
    weights = {"": _EMPTY_WEIGHT} | dict.fromkeys(MISSING_VALUES | {"-"}, _INVALID_WEIGHT)
    if column is None:
        return weights
    if words := weights_of_words(column):
        return weights | words
    dashes = sorted(filter(ACCOUNTING_ZERO.fullmatch, set(column.cells)))
    if dashes and column.numeric and is_on(ReadingRule.SIGNS_FLAGS_AND_CODES):
        message = (
            f"{quote_value(dashes[0])} in {column} was read as 0, as spreadsheets write it. "
            "If those rows are edges, give them a weight."
        )
        notices.append(Notice(message, "dash-as-zero"))
        return weights | dict.fromkeys(dashes, 0.0)
    return weights


def _may_end_in_list(body: Body, roles: Roles) -> bool:
    """Whether a long row may end in a list, such as tags. Under a header, the last column must have no role."""
    return not body.has_header or body.columns[-1] not in (roles.source, roles.target, roles.weight)


class _RowCollector:
    """Converts each block of a table to numbers, so that only the text of one block is in memory at a time.

    The arrays have room for a row on every line. The part of an array that is never written takes no memory.
    """

    def __init__(self, table: Table, body: Body, roles: Roles) -> None:
        self._roles = roles
        self._width = len(body.columns)
        self._decimal = table.source.options.decimal
        self._notices = table.source.notices
        special_weights = _special_weights(roles.weight, self._notices)
        self.weight_reader = WeightColumn(self._decimal, special_weights, name=str(roles.weight or ""))
        self._allows_surplus = table.source.options.columns is not None and _may_end_in_list(body, roles)
        self._has_surplus = False
        self._nodes = _name_index(table)
        keep_attributes = table.n_characters <= _MAX_LENGTH_WITH_ATTRIBUTES
        self._attributes = {
            name: _AttributeCollector(column.index, table)
            for name, column in attribute_columns(body.columns, roles, every=keep_attributes).items()
        }
        n_lines = table.n_lines
        self._n_rows = 0
        self._lines: list[Sequence[int]] = []
        self._sources = np.empty(n_lines, np.int32)
        self._targets = np.empty(n_lines, np.int32)
        self._weights: np.ndarray | None = None
        self._directed = np.empty(n_lines, bool) if roles.direction else None
        self._is_short = np.zeros(n_lines, bool)

    def add_block(self, lines: Sequence[int], columns: list[CellList]) -> None:
        self._check_surplus_cells(lines, columns)
        rows = slice(self._n_rows, self._n_rows + len(lines))
        self._n_rows = rows.stop
        self._lines.append(lines)
        self._sources[rows], self._targets[rows] = self._number_ends(columns).reshape(-1, 2).T
        self._add_weights(rows, lines, columns)
        if self._directed is not None and (direction := self._roles.direction):
            cells = list(columns[direction.index])
            is_directed = {cell: bool(is_directed_edge(cell, direction)) for cell in set(cells)}
            self._directed[rows] = np.fromiter(map(is_directed.__getitem__, cells), bool)
        for attribute in self._attributes.values():
            attribute.add_block(rows, columns)
        after_ends = max(self._roles.source.index, self._roles.target.index) + 1
        if after_ends < self._width and "" in columns[after_ends]:
            self._is_short[rows] = [not cell for cell in columns[after_ends]]

    def finish(self) -> EdgeRows:
        rows = slice(self._n_rows)
        return EdgeRows(
            weights=None if self._weights is None else self._weights[rows],
            directed=None if self._directed is None else self._directed[rows],
            attributes={name: attribute.finish(rows, self._decimal) for name, attribute in self._attributes.items()},
            ends=(self._sources[rows], self._targets[rows]),
            names=self._nodes.names(),
            is_short=self._is_short[rows],
            lines=self._lines,
        )

    def _check_surplus_cells(self, lines: Sequence[int], columns: list[CellList]) -> None:
        """Refuse or report a row that has more cells than the sampled rows, unless a weight is expected there."""
        weight = self._roles.weight
        if len(columns) <= self._width or (weight and weight.index == self._width):
            return
        line, cell = next(((line, cell) for line, cell in zip(lines, columns[-1]) if cell), (0, ""))
        if not cell or self._has_surplus:
            return
        problem = (
            f"{line} has more than the {self._width} cells of the other rows: {quote_value(cell)} is left over. "
            "If a name contains the separator, put it in quotes."
        )
        if not self._allows_surplus:
            raise InputError(f"line {problem}")
        self._has_surplus = True
        self._notices.append(Notice(f"Line {problem}", "ignored-columns"))

    def _number_ends(self, columns: list[CellList]) -> np.ndarray:
        sources = columns[self._roles.source.index]
        targets = columns[self._roles.target.index]
        if "" in sources or "" in targets:
            # Nodes that are alone in a row are numbered first. Stored results depend on this order of the nodes.
            self._nodes.add([source or target for source, target in zip(sources, targets) if not (source and target)])
        return self._nodes.add(sources, targets)

    def _add_weights(self, rows: slice, lines: Sequence[int], columns: list[CellList]) -> None:
        """In a table without a header, the column of weights may be missing from some blocks."""
        weight = self._roles.weight
        if weight is not None and weight.index < len(columns):
            if self._weights is None:
                self._weights = np.empty(len(self._sources))
                self._weights[: rows.start] = _EMPTY_WEIGHT
            self._weights[rows] = self.weight_reader.read(columns[weight.index], lines)
        elif self._weights is not None:
            self._weights[rows] = _EMPTY_WEIGHT


class _AttributeCollector:
    """Stores one column as its distinct cells and a code for each row."""

    def __init__(self, column_index: int, table: Table) -> None:
        self._column_index = column_index
        self._cells = _name_index(table)
        self._codes = np.empty(table.n_lines, np.int32)

    def add_block(self, rows: slice, columns: list[CellList]) -> None:
        self._codes[rows] = self._cells.add(columns[self._column_index])

    def finish(self, rows: slice, decimal: str | None) -> CategoricalColumn:
        # A formula without a value is no reason to refuse the network, since this column is only an attribute.
        cells = ["" if cell == FORMULA else cell for cell in self._cells.names()]
        values = typed_values(cells, range(len(cells)), decimal)
        return CategoricalColumn.of(values, len(cells)).take(self._codes[rows])


def _name_index(table: Table) -> NameIndex | LargeNameIndex:
    return LargeNameIndex(table.n_lines) if table.is_large else NameIndex()
