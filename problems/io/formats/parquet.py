"""Parquet, read with pyarrow. The content is converted to tab-separated text, and then read like any other table."""

import io

from ....framework.errors import require
from ...edge_list import EdgeList
from ..files.errors import library_errors, library_items
from ..files.source import Source
from ..options import TABLE_OPTIONS
from ..tables.shapes import read_table
from ..tables.splitting import Table
from .registry import FORMATS, Format, Stage

_SIGNATURE = b"PAR1"
_SUBJECT = "Parquet file"
_PANDAS_INDEX = "__index_level_"  # pandas stores an unnamed index in a column with this prefix.


def recognise(source: Source) -> bool:
    """A complete file also ends with the signature. An early zero byte tells a truncated file from text."""
    data = source.data
    return data.startswith(_SIGNATURE) and (data.endswith(_SIGNATURE) or b"\0" in data[:200])


def read(source: Source) -> EdgeList:
    return read_table(load_table(source))


def load_table(source: Source) -> Table:
    """Return the file's columns as a table, without those that hold lists or structs."""
    source.text = _as_text(source)
    source.separator = "\t"
    table = Table(source)
    source.reading.separator = None  # The file itself has none.
    return table


def _as_text(source: Source) -> str:
    pyarrow = require("pyarrow", "parquet")
    parquet = require("pyarrow.parquet", "parquet")
    csv = require("pyarrow.csv", "parquet")
    with library_errors(_SUBJECT):
        file = parquet.ParquetFile(pyarrow.BufferReader(source.data))
        flat_columns = [field.name for field in file.schema_arrow if not pyarrow.types.is_nested(field.type)]
        n_rows = file.metadata.num_rows
        batches = file.iter_batches(columns=flat_columns, use_threads=False)
    source.declare(0, n_rows)
    text = io.BytesIO()
    for index, batch in enumerate(library_items(batches, _SUBJECT)):
        order, headings = _index_first(batch.schema.names)
        write_options = csv.WriteOptions(include_header=index == 0, delimiter="\t")
        with library_errors(_SUBJECT):
            csv.write_csv(batch.select(order).rename_columns(headings), text, write_options)
        source.check_expansion(text.tell())
    with library_errors(_SUBJECT):
        return text.getvalue().decode()


def _index_first(names: list[str]) -> tuple[list[int], list[str]]:
    """Return the order and headings of the columns as in a CSV file from pandas, which has the index first."""
    order = sorted(range(len(names)), key=lambda column: _PANDAS_INDEX not in names[column])
    headings = ["" if _PANDAS_INDEX in names[column] else names[column] for column in order]
    return order, headings


FORMATS.add("parquet", Format(read, recognise, stage=Stage.BINARY, order=50, options=TABLE_OPTIONS))
