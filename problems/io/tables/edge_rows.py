"""Read all the rows of an edge list into arrays, one block at a time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice

import numpy as np

from ....framework.errors import InputError, Notice
from ...columns import CategoricalColumn
from ...reading_rules import ReadingRule, is_on
from ..files.errors import quote_value
from .cells import CellList
from .numbering import NameIndex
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

    names: list[str]  # The distinct cells of the source and target columns.
    ends: np.ndarray  # For each row, the positions of its source and its target in `names`.
    weights: np.ndarray | None  # NaN for an empty cell, and infinity for a cell such as `NA`.
    directed: np.ndarray | None  # For each row, whether it is directed, if a column says so.
    is_short: np.ndarray  # For each row, whether the column after its ends is empty.
    attributes: dict[str, CategoricalColumn]
    lines: list[Sequence[int]] = field(repr=False)  # The line numbers of the rows in each block.

    def first_line(self, mask: np.ndarray) -> int:
        """Return the line number of the first row for which the mask is true."""
        return next(islice(chain.from_iterable(self.lines), int(mask.argmax()), None))

    def without_last(self) -> "EdgeRows":
        return replace(
            self,
            ends=self.ends[:-1],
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
    table.source.reading.decimal_comma = collector.weight_reader.decimal == ","
    return collector.concatenate()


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
    """Converts each block of a table to arrays, so that only the strings of one block are in memory at a time."""

    def __init__(self, table: Table, body: Body, roles: Roles) -> None:
        self._roles = roles
        self._width = len(body.columns)
        self._decimal = table.source.options.decimal
        self._notices = table.source.notices
        special_weights = _special_weights(roles.weight, self._notices)
        self.weight_reader = WeightColumn(self._decimal, special_weights, name=str(roles.weight or ""))
        self._allows_surplus = table.source.options.columns is not None and _may_end_in_list(body, roles)
        self._has_surplus = False
        self._nodes = NameIndex()
        keep_attributes = len(table.text) <= _MAX_LENGTH_WITH_ATTRIBUTES
        self._attributes = {
            name: _AttributeCollector(column.index)
            for name, column in attribute_columns(body.columns, roles, every=keep_attributes).items()
        }
        # Each of these lists gets one item for each block.
        self._lines: list[Sequence[int]] = []
        self._ends: list[np.ndarray] = []
        self._weights: list[np.ndarray | None] = []
        self._directed: list[np.ndarray] = []
        self._is_short: list[np.ndarray] = []

    def add_block(self, lines: Sequence[int], columns: list[CellList]) -> None:
        self._check_surplus_cells(lines, columns)
        self._lines.append(lines)
        self._ends.append(self._number_ends(columns))
        self._weights.append(self._read_weights(lines, columns))
        if direction := self._roles.direction:
            cells = columns[direction.index]
            is_directed = {cell: bool(is_directed_edge(cell, direction)) for cell in set(cells)}
            self._directed.append(np.fromiter(map(is_directed.__getitem__, cells), bool))
        for attribute in self._attributes.values():
            attribute.add_block(columns)
        self._is_short.append(self._find_short_rows(len(lines), columns))

    def concatenate(self) -> EdgeRows:
        return EdgeRows(
            weights=self._concatenate_weights(),
            directed=np.concatenate(self._directed) if self._directed else None,
            attributes={name: attribute.concatenate(self._decimal) for name, attribute in self._attributes.items()},
            ends=np.concatenate(self._ends).reshape(-1, 2),
            names=self._nodes.names(),
            is_short=np.concatenate(self._is_short),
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

    def _read_weights(self, lines: Sequence[int], columns: list[CellList]) -> np.ndarray | None:
        weight = self._roles.weight
        if weight is None or weight.index >= len(columns):
            return None
        return self.weight_reader.read(list(columns[weight.index]), lines)

    def _find_short_rows(self, n_rows: int, columns: list[CellList]) -> np.ndarray:
        after_ends = max(self._roles.source.index, self._roles.target.index) + 1
        if after_ends < self._width and "" in columns[after_ends]:
            return np.array([not cell for cell in columns[after_ends]])
        return np.zeros(n_rows, bool)

    def _concatenate_weights(self) -> np.ndarray | None:
        if all(weights is None for weights in self._weights):
            return None
        blocks = zip(self._weights, self._lines)
        return np.concatenate(
            [np.full(len(lines), _EMPTY_WEIGHT) if weights is None else weights for weights, lines in blocks]
        )


class _AttributeCollector:
    """Stores one column as its distinct cells and a code for each row."""

    def __init__(self, column_index: int) -> None:
        self._column_index = column_index
        self._cells = NameIndex()
        self._codes: list[np.ndarray] = []

    def add_block(self, columns: list[CellList]) -> None:
        self._codes.append(self._cells.add(columns[self._column_index]))

    def concatenate(self, decimal: str | None) -> CategoricalColumn:
        # A formula without a value is no reason to refuse the network, since this column is only an attribute.
        cells = ["" if cell == FORMULA else cell for cell in self._cells.names()]
        values = typed_values(cells, range(len(cells)), decimal)
        return CategoricalColumn.of(values, len(cells)).take(np.concatenate(self._codes))
