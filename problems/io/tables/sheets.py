"""Load a whole table into memory by columns, from a file or a data frame."""

import operator
from array import array
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from itertools import count
from typing import Any, cast

import numpy as np

from ....framework.errors import InputError, Notice
from ...node_names import integer_names
from ..files.archives import data_files
from ..files.errors import NotText
from ..files.source import Source
from ..formats import detect_format, json_text, parquet, xlsx
from .cells import unescape_formula
from .header_rules import is_node_table_header as looks_like_header
from .number_columns import read_number_columns
from .preamble import Body, HeaderTest, find_body
from .profiles import Column
from .splitting import Table, cell_text, table_from_rows
from .titles import skip_titles
from .values import typed_values

_SAMPLE_ROWS = 5000  # The columns are profiled from this number of first rows.
# The names of the rows are in the first column, or in the second if an index was saved before it.
MAX_NAME_COLUMNS = 2
_NODE_SHEET_NAMES = ("nodes", "vertices", "elements", "attributes", "samples")


@dataclass
class Sheet:
    """A table of samples, node attributes or edges that is held in memory.

    Attributes:
        headings: The heading of each column, or an empty string if it has none.
        cells: The cells of each column. A file gives text, and a data frame gives values with None for a missing one.
            If the caller has asked for arrays, a long column of finite numbers is a NumPy array.
        index: The row labels of a pandas data frame, unless they only number the rows.
        lines: The line number of each row of a file. It is None for a data frame.
        decimal: The decimal mark, if the user has given it.
        notices: What was guessed while the file was read.
    """

    headings: list[str]
    cells: list[Any]
    index: Sequence[Any] | None = None
    lines: Sequence[int] | None = None
    decimal: str | None = None
    notices: list[Notice] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.cells[0]) if self.cells else 0

    @cached_property
    def columns(self) -> list[Column]:
        """A profile of each column."""
        return [
            Column(index, heading, list(map(cell_text, _as_objects(cells[:_SAMPLE_ROWS]))))
            for index, (heading, cells) in enumerate(zip(self.headings, self.cells))
        ]

    def names(self, column: Column) -> Sequence[Any]:
        """Return the cells of a column as the names of nodes."""
        cells = _as_objects(self.cells[column.index])
        return cells if self.lines is None else [unescape_formula(cell_text(cell)) for cell in cells]

    def values(self, column: Column) -> Sequence[Any]:
        """Return the cells of a column as numbers or text, with None for a missing value."""
        cells = self.cells[column.index]
        if isinstance(cells, np.ndarray):
            return cells  # type: ignore[return-value]
        if self.lines is None:
            return [float(cell) if isinstance(cell, Decimal) else cell for cell in cells]
        return typed_values(cells, self.lines, self.decimal)

    def where(self, row: int) -> str:
        """Describe the place of a row for a message."""
        if self.lines is not None:
            return f"line {self.lines[row]}"
        label = row if self.index is None else self.index[row]
        return f"row {label!r}"


def _as_objects(cells: Any) -> Sequence[Any]:
    return cast(Sequence[Any], cells.tolist() if isinstance(cells, np.ndarray) else cells)


def is_frame(thing: object) -> bool:
    """Whether an object is a data frame of pandas, polars, Arrow, DuckDB or a similar library."""
    return hasattr(type(thing), "columns")


def sheet_from_frame(frame: Any, as_arrays: bool = False) -> Sheet:
    """Copy the columns of a data frame. With `as_arrays`, long columns of finite numbers become arrays."""
    if hasattr(type(frame), "fetchall"):
        return _sheet_from_relation(frame)
    index = None
    names = None
    if hasattr(frame, "iloc"):
        names = list(frame.columns)
        index = _row_labels(frame.index)
        # pandas allows repeated headings and headings of any type, which narwhals does not.
        frame = frame.copy(deep=False)
        frame.columns = list(map(str, range(len(names))))
    table = _to_narwhals(frame)
    names = names or table.columns
    headings = ["" for _ in names] if _counts_from_zero(names) else list(map(str, names))
    return Sheet(headings, [_series_values(table[name], as_arrays) for name in table.columns], index)


def _sheet_from_relation(relation: Any) -> Sheet:
    """Run the query of a DuckDB relation. A new relation is made, because fetching moves the cursor of the caller's."""
    rows = relation.select("*").fetchall()
    cells = [[None if _is_nan(row[index]) else row[index] for row in rows] for index in range(len(relation.columns))]
    return Sheet(list(relation.columns), list(cells))


def with_index_as_columns(sheet: Sheet, index: Any, split_levels: bool = True, first: bool = True) -> Sheet:
    """Return the sheet of a pandas data frame with the frame's index among its columns.

    Args:
        sheet: The columns of the data frame.
        index: Its index.
        split_levels: Whether each level of a `MultiIndex` is a column. Otherwise there is one column of tuples.
        first: Whether the index comes before the other columns, as `to_csv` writes it, or after them.
    """
    levels = [index.get_level_values(level) for level in range(index.nlevels)] if split_levels else [index]
    unnamed = [""] if len(levels) == 1 else [f"level_{number}" for number in range(len(levels))]  # As in `reset_index`.
    names = [default if level.name is None else str(level.name) for level, default in zip(levels, unnamed)]
    cells: list[Sequence[Any]] = []
    for level in levels:
        is_null = [False] * len(level) if level.nlevels > 1 else level.isna()
        cells.append([None if missing else label for label, missing in zip(level.tolist(), is_null)])
    if first:
        return replace(sheet, headings=names + sheet.headings, cells=cells + sheet.cells)
    return replace(sheet, headings=sheet.headings + names, cells=sheet.cells + cells)


def _row_labels(index: Any) -> Sequence[Any] | None:
    """Return the labels in a pandas index, or None if they only number the rows."""
    if type(index).__name__ == "RangeIndex" and (index.start, index.step) == (0, 1):
        return None
    is_integer = isinstance(index.dtype, np.dtype) and index.dtype.kind in "iu"
    labels = integer_names(np.array(index), as_text=False) if is_integer else index.tolist()
    return None if _counts_from_zero(labels) else labels


def _counts_from_zero(labels: Sequence[Any]) -> bool:
    return all(map(operator.eq, labels, count()))


def _to_narwhals(frame: Any) -> Any:
    """Wrap a data frame in the common interface of narwhals, and compute it if it is lazy."""
    import narwhals.stable.v1 as narwhals

    if type(frame).__name__ == "RecordBatch":
        import pyarrow

        frame = pyarrow.Table.from_batches([frame])
    table: Any = narwhals.from_native(frame, pass_through=True)
    # At the level "interchange", narwhals knows the columns of a table but cannot give their values.
    if not isinstance(table, narwhals.DataFrame | narwhals.LazyFrame) or narwhals.get_level(table) == "interchange":
        raise InputError(
            f"A {type(frame).__name__} is not a supported kind of table. "
            "Pass a table of pandas, polars, Arrow or DuckDB."
        )
    return table.collect() if hasattr(table, "collect") else table


def _series_values(series: Any, as_array: bool) -> Sequence[Any] | np.ndarray:
    """Return the values of a column, with None in place of each null and each NaN."""
    if as_array and len(series) > _SAMPLE_ROWS and series.dtype.is_numeric() and not series.null_count():
        numbers = np.asarray(series.to_numpy()).view()
        numbers.flags.writeable = False  # It may share the memory of the data frame.
        if numbers.dtype.kind in "iuf" and np.isfinite(numbers).all():
            return numbers
    return [
        None if is_null or _is_nan(value) else value
        for value, is_null in zip(series.to_list(), series.is_null().to_list())
    ]


def _is_nan(value: object) -> bool:
    return type(value) is float and value != value


def read_sheet(source: Source, is_header: HeaderTest | None = None, as_arrays: bool = False) -> Sheet:
    """Read all the rows of a file.

    `is_header` replaces the usual test of whether the first row is a header. With `as_arrays`, the columns of a large
    file that hold only plain numbers become arrays.
    """
    table = _open_table(source)
    if not table.head:
        raise InputError("the table is empty.")
    body = find_body(table, skip_titles(table), is_header or looks_like_header)
    numbers = read_number_columns(table, body, MAX_NAME_COLUMNS) if as_arrays and table.is_large else {}
    lines, texts = _read_text_columns(table, body, skipped=numbers)
    return Sheet(
        headings=[column.heading for column in body.columns],
        cells=[numbers[index] if index in numbers else texts[index] for index in range(len(body.columns))],
        lines=lines,
        decimal=source.options.decimal,
        notices=source.notices,
    )


def _read_text_columns(
    table: Table, body: Body, skipped: Collection[int]
) -> tuple[Sequence[int], dict[int, list[str]]]:
    """Return the line number of each row, and the cells of each column by its index."""
    width = len(body.columns)
    lines = array("q")
    texts: dict[int, list[str]] = {index: [] for index in range(width) if index not in skipped}
    for block_lines, columns in table.column_blocks(body.first_line, width):
        surplus = [line for column in columns[width:] for line, cell in zip(block_lines, column) if cell]
        if surplus:
            raise InputError(
                f"line {surplus[0]} has more than the {width} cells of the other rows. "
                "If a cell contains the separator, put it in quotes."
            )
        lines.extend(block_lines)
        for index, cells in texts.items():
            cells.extend(columns[index])
    return lines, texts


def _open_table(source: Source) -> Table:
    """Open the table in a text file, a workbook, JSON records, a Parquet file or an archive of one such file."""
    try:
        file_format = detect_format(source, faint=False)
    except NotText:
        raise InputError("this file is not a table. Give delimited text, a workbook, JSON or Parquet.") from None
    source.reading.format = file_format
    if file_format in ("csv", "konect"):
        return Table(source)
    if file_format == "parquet":
        return parquet.load_table(source)
    if file_format == "xlsx":
        sheets = xlsx.read_sheets(source)
        chosen = xlsx.choose_sheet(sheets, source, lambda name, _: name.lower() in _NODE_SHEET_NAMES)
        return table_from_rows(source, sheets[chosen])
    if file_format == "json" and (table := json_text.as_table(json_text.parse(source), source)):
        return table
    if file_format == "zip":
        files = data_files(source.data, source.options)
        if len(files) == 1:
            name, data = files.popitem()
            source.reading.used_options.update(("member", "sheet"))
            return _open_table(Source(name, source.options, data))
    raise InputError(
        f"this file is not a table: its format is {file_format}. "
        "Give delimited text, a workbook, JSON records or Parquet."
    )
