"""Parquet, read with pyarrow. It is read as the tab-separated text that its rows would make, like any other table.

Of a large file without strings, only the rows that the guesses need are converted to text.
"""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any, BinaryIO

import numpy as np

from ....framework.control.progress import report_progress
from ....framework.errors import require
from ...edge_list import EdgeList
from ...reading_rules import ReadingRule, is_on
from ..files.errors import library_errors, library_items
from ..files.paged_text import text_of_pieces, text_of_string
from ..files.source import Source
from ..options import TABLE_OPTIONS
from ..tables.cells import ByteCells, CellList, PackedCells
from ..tables.shapes import read_table
from ..tables.splitting import EXCERPT_SIZE, HEAD_ROWS, N_EXCERPTS, Table
from .registry import FORMATS, Format, Stage

_SIGNATURE = b"PAR1"
_SUBJECT = "Parquet file"
_PANDAS_INDEX = "__index_level_"  # pandas stores an unnamed index in a column with this prefix.
_MAX_ROWS_AS_TEXT = 1_000_000  # Converting this number of rows takes a fraction of a second.
_BUFFER_BYTES = 1 << 20
_ROWS_PER_BATCH = 1 << 16
_TYPED_CELL = re.compile(r"[-+.:\d eEZ]*|-?inf|nan|true|false")  # The text of a number, a time or a boolean.


def recognise(source: Source) -> bool:
    """A complete file also ends with the signature. An early zero byte tells a truncated file from text."""
    if not source.start.startswith(_SIGNATURE):
        return False
    return b"\0" in source.start[:200] or source.content.read(source.content.size - len(_SIGNATURE)) == _SIGNATURE


def read(source: Source) -> EdgeList:
    edges = read_table(load_table(source))
    require("pyarrow", "parquet").default_memory_pool().release_unused()
    return edges


def load_table(source: Source) -> Table:
    """Return the file's columns as a table, without those that hold lists or structs."""
    file = _File(source)
    source.declare(0, file.n_rows)
    source.separator = "\t"
    if source.options.header is None and is_on(ReadingRule.PARQUET_HAS_HEADER):
        source.options = replace(source.options, header=True)
    if file.n_rows > _MAX_ROWS_AS_TEXT and file.has_only_typed_cells:
        table: Table = _TypedTable(source, file)
    else:
        table = Table(source, text_of_pieces(_as_text(file, source)))
    source.reading.separator = None  # The file itself has none.
    return table


class _File:
    """The flat columns of a Parquet file. As in a CSV file from pandas, the index comes first and has no heading."""

    def __init__(self, source: Source) -> None:
        self._content = source.content
        types = require("pyarrow.types", "parquet")
        with self._content.open() as stream:
            file = _open(stream)
        with library_errors(_SUBJECT):
            fields = [field for field in file.schema_arrow if not types.is_nested(field.type)]
            groups = [file.metadata.row_group(index) for index in range(file.num_row_groups)]
            statistics = [group.column(index).statistics for group in groups for index in range(group.num_columns)]
            self._group_ends = np.cumsum([group.num_rows for group in groups])
        self._names = [field.name for field in fields]
        self.n_rows: int = file.metadata.num_rows
        has_nulls = any(column is not None and column.null_count for column in statistics)
        counts_agree = self._group_ends[-1:].tolist() == [self.n_rows]
        self.has_only_typed_cells = _are_typed(fields) and not has_nulls and counts_agree

    def batches(self, first_row: int = 0) -> Iterator[Any]:
        """Yield the rows from one on, as Arrow's record batches."""
        first_group = int(np.searchsorted(self._group_ends, first_row, side="right"))
        n_to_skip = first_row - (int(self._group_ends[first_group - 1]) if first_group else 0)
        groups = range(first_group, len(self._group_ends))
        with self._content.open() as stream:
            file = _open(stream)
            with library_errors(_SUBJECT):
                batches = file.iter_batches(_ROWS_PER_BATCH, groups, self._names, use_threads=False)
            for batch in library_items(batches, _SUBJECT):
                if n_to_skip < len(batch):
                    yield _with_index_first(batch.slice(n_to_skip))
                n_to_skip = max(n_to_skip - len(batch), 0)


def _are_typed(fields: list[Any]) -> bool:
    """Whether there are several columns, all of numbers, times or booleans."""
    types = require("pyarrow.types", "parquet")
    tests = (types.is_integer, types.is_floating, types.is_boolean, types.is_temporal)
    return len(fields) > 1 and all(any(test(field.type) for test in tests) for field in fields)


def _open(stream: BinaryIO) -> Any:
    parquet = require("pyarrow.parquet", "parquet")
    with library_errors(_SUBJECT):
        return parquet.ParquetFile(stream, buffer_size=_BUFFER_BYTES, pre_buffer=False)


def _with_index_first(batch: Any) -> Any:
    names = batch.schema.names
    order = sorted(range(len(names)), key=lambda column: _PANDAS_INDEX not in names[column])
    headings = ["" if _PANDAS_INDEX in names[column] else names[column] for column in order]
    with library_errors(_SUBJECT):
        return batch.select(order).rename_columns(headings)


def _text_of(batch: Any, with_header: bool = False) -> str:
    csv = require("pyarrow.csv", "parquet")
    text = io.BytesIO()
    with library_errors(_SUBJECT):
        csv.write_csv(batch, text, csv.WriteOptions(include_header=with_header, delimiter="\t"))
        return text.getvalue().decode()


def _as_text(file: _File, source: Source) -> Iterator[str]:
    size = 0
    n_rows = 0
    for batch in file.batches():
        text = _text_of(batch, with_header=n_rows == 0)
        size += len(text)
        n_rows += len(batch)
        source.check_expansion(size)
        report_progress("unpacking", n_rows / max(file.n_rows, n_rows))
        yield text


class _TypedTable(Table):
    """A large table of numbers, times and booleans. Its `text` has only the header and the first rows."""

    def __init__(self, source: Source, file: _File) -> None:
        self._file = file
        first_rows = next(file.batches()).slice(0, HEAD_ROWS)
        self._n_text_rows = len(first_rows)
        self._row_length = len(_text_of(first_rows)) / len(first_rows)
        source.check_expansion(self.n_characters)
        super().__init__(source, text_of_string(_text_of(first_rows, with_header=True)))

    @property
    def n_characters(self) -> int:
        """An estimate from the first rows."""
        return int(self._row_length * self._file.n_rows)

    @cached_property
    def n_lines(self) -> int:
        return self.text.n_line_ends + self._file.n_rows - self._n_text_rows

    def column_blocks(self, first_line: int, width: int) -> Iterator[tuple[Sequence[int], list[CellList]]]:
        yield from self._as_columns(super()._blocks(first_line), width)
        for line, batch in self._later_batches(first_line):
            yield range(line, line + len(batch)), [_TypedCells(column) for column in batch.columns]

    def sample(self, first_line: int) -> list[list[str]]:
        sample = [row.cells for row in self.head if row.line >= first_line]
        excerpt_rows = int(EXCERPT_SIZE / self._row_length) + 1
        step = max(self._file.n_rows // N_EXCERPTS, excerpt_rows)
        for start in range(self._n_text_rows, self._file.n_rows, step):
            sample += map(self.split, _text_of(next(self._file.batches(start)).slice(0, excerpt_rows)).splitlines())
        return sample

    def _pages_below(self, line: int, containing: str) -> Iterable[str]:
        if not _TYPED_CELL.fullmatch(containing):
            return super()._pages_below(line, containing)
        return (block for _, block in self._blocks(line + 1))

    def _blocks(self, line: int) -> Iterator[tuple[int, str]]:
        later = ((first_line, _text_of(batch)) for first_line, batch in self._later_batches(line))
        return chain(super()._blocks(line), later)

    def _later_batches(self, line: int) -> Iterator[tuple[int, Any]]:
        """Yield the rows from a line on that are not in `text`. Each batch comes with the number of its first line."""
        line = max(line, self.text.n_line_ends + 1)
        for batch in self._file.batches(line - self.text.n_line_ends - 1 + self._n_text_rows):
            yield line, batch
            line += len(batch)


@dataclass(frozen=True)
class _TypedCells(PackedCells):
    """Cells in an Arrow array. They have the values that their text would have."""

    array: Any

    def __len__(self) -> int:
        return len(self.array)

    def as_bytes(self) -> ByteCells:
        _, bounds, data = self.array.cast("string").fill_null("").buffers()
        text = np.frombuffer(data.to_pybytes() + b"\n", np.uint8)
        return ByteCells.between(text, np.frombuffer(bounds, np.int32, len(self) + 1))

    def has_empty(self) -> bool:
        return bool(self.array.null_count)

    def integers(self) -> np.ndarray | None:
        values = self.array.to_numpy(zero_copy_only=False)
        if np.can_cast(values.dtype, np.int64) and values.dtype.kind in "iu":
            return np.asarray(values, np.int64)
        return self.as_bytes().integers()

    def floats(self, decimal_mark: str) -> np.ndarray:
        """The text of a 32-bit float is its shortest decimal, such as 0.1, which differs from its exact value."""
        values = self.array.to_numpy(zero_copy_only=False)
        if values.dtype.kind in "iu" or (values.dtype == float and decimal_mark == "."):
            return np.array(values, float)
        return self.as_bytes().floats(decimal_mark)


FORMATS.add("parquet", Format(read, recognise, stage=Stage.BINARY, order=50, options=TABLE_OPTIONS))
