"""Whole tables by their columns, from a file or a data frame: of samples, of nodes' attributes, or of edges."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ....framework.errors import InputError, Notice
from ..files.archives import members
from ..files.source import NotText, Source
from ..formats import detect_format, json_text, parquet, xlsx
from . import headings
from .cells import unguarded
from .preamble import below_titles, find_body
from .profiles import Column, kind_of, profile
from .splitting import Row, Table, spelt, table_of
from .values import typed

_SAMPLE = 5000  # Rows by which columns are judged.


@dataclass
class Sheet:
    headings: list[str]  # Empty where there is none.
    cells: list[Sequence[Any]]  # By column: a file's text, or a frame's values with None for a missing one.
    index: Sequence[Any] | None = None  # The labels of a pandas frame's rows, unless they only count them.
    lines: Sequence[int] | None = None  # Of a file's rows.
    decimal: str | None = None
    notices: list[Notice] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.cells[0]) if self.cells else 0

    @cached_property
    def columns(self) -> list[Column]:
        return [
            Column(at, heading, list(map(spelt, cells[:_SAMPLE])))
            for at, (heading, cells) in enumerate(zip(self.headings, self.cells))
        ]

    def names(self, column: Column) -> Sequence[Any]:
        cells = self.cells[column.at]
        return cells if self.lines is None else list(map(unguarded, cells))

    def values(self, column: Column) -> Sequence[Any]:
        """Numbers as numbers, and None for what is missing."""
        cells = self.cells[column.at]
        return cells if self.lines is None else typed(cells, self.lines, self.decimal)

    def where(self, row: int) -> str:
        if self.lines is not None:
            return f"line {self.lines[row]}"
        return f"row {row if self.index is None else self.index[row]!r}"


def is_frame(thing: Any) -> bool:
    """Of pandas, polars, Arrow or their like."""
    return hasattr(type(thing), "columns")


def sheet_of_frame(frame: Any) -> Sheet:
    import narwhals.stable.v1 as narwhals

    index, names = None, None
    if hasattr(frame, "iloc"):  # pandas allows any headings, and repeats.
        names, labels = list(frame.columns), frame.index.tolist()
        index = None if labels == list(range(len(labels))) else labels
        frame = frame.set_axis(list(map(str, range(len(names)))), axis=1)
    elif type(frame).__name__ == "RecordBatch":
        frame = _table_of_batch(frame)
    try:
        table: Any = narwhals.from_native(frame)
    except TypeError as error:
        raise InputError(
            f"A {type(frame).__name__} is no table that evocom knows. Give one of pandas, polars or Arrow."
        ) from error
    table = table.collect() if hasattr(table, "collect") else table
    names = names or table.columns
    cells = [_without_gaps(table[name].to_list(), table[name].is_null().to_list()) for name in table.columns]
    return Sheet([""] * len(names) if names == list(range(len(names))) else list(map(str, names)), cells, index)


def _table_of_batch(batch: Any) -> Any:
    import pyarrow

    return pyarrow.Table.from_batches([batch])


def _without_gaps(values: list[Any], missing: list[bool]) -> Sequence[Any]:
    return [None if gap or (type(value) is float and value != value) else value for value, gap in zip(values, missing)]


def sheet_of_file(source: Source, is_header: Callable[[Table, list[Row]], bool] | None = None) -> Sheet:
    table = _table_in(source)
    if not table.head:
        raise InputError("the table is empty.")
    body = find_body(table, below_titles(table), is_header or looks_like_header)
    rows = list(table.rows(body.first_line))
    for line, cells in rows:
        if any(cells[len(body.columns) :]):
            raise InputError(
                f"line {line} has more than the {len(body.columns)} cells of the rest. Is a quote missing?"
            )
    cells_by_column: list[Sequence[Any]] = [
        [row.cells[at] if at < len(row.cells) else "" for row in rows] for at in range(len(body.columns))
    ]
    names, lines = [column.heading for column in body.columns], [row.line for row in rows]
    return Sheet(names, cells_by_column, None, lines, source.options.decimal, source.notices)


def _table_in(source: Source) -> Table:
    try:
        source.reading["format"] = kind = detect_format(source, faint=False)
    except NotText:
        raise InputError("this is no table.") from None
    if kind == "zip" and len(files := members(source.data, source.options)) == 1:
        name, data = files.popitem()
        return _table_in(Source(name, source.options, data))
    if kind == "xlsx":
        sheets = xlsx.read_sheets(source)
        about_nodes = ("nodes", "vertices", "elements", "attributes", "samples")
        return table_of(source, sheets[xlsx.choose_sheet(sheets, source, lambda name, _: name.lower() in about_nodes)])
    if kind == "json" and (table := json_text.as_table(json_text.parse(source), source)):
        return table
    if kind in ("csv", "konect", "parquet"):
        return parquet.table_in(source) if kind == "parquet" else Table(source)
    raise InputError(f"this is no table: its format is {kind}. Give text, a workbook, JSON records or Parquet.")


def looks_like_header(table: Table, rows: list[Row]) -> bool:
    """Text above numbers, pandas' own numbers for columns, or words that stand in no other row."""
    (line, cells), filled = rows[0], list(filter(None, rows[0].cells))
    below = profile([], [row.cells for row in rows[1:]], len(cells))
    if all(kind_of(cell) != "text" for cell in filled):
        return filled == list(map(str, range(len(filled)))) and (not cells[0] or len(filled) > 3)
    if not cells[0] or any(kind_of(cell) == "text" and column.numeric for cell, column in zip(cells, below) if cell):
        return True
    classes = [cell for cell, column in zip(cells, below) if cell and not column.is_key]
    words = all(kind_of(cell) == "text" for cell in filled)
    apart = bool(classes) and not any(cell in column.distinct for cell, column in zip(cells, below))
    return words and (
        apart
        or (
            headings.is_familiar(cells[0])
            and not table.mentions(cells[0], line)
            and not any(map(str.isdigit, cells[0]))
        )
    )
