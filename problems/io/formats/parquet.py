"""Parquet, through pyarrow. It becomes a table like any other."""

import io

from ....framework.errors import require
from ...edge_list import EdgeList
from ..files.archives import damage_in
from ..files.source import Source
from ..tables.shapes import read_table
from ..tables.splitting import Table


def recognise(source: Source) -> bool:
    return source.data.startswith(b"PAR1") and (source.data.endswith(b"PAR1") or b"\0" in source.data[:200])


def read(source: Source) -> EdgeList:
    edges = read_table(table_in(source))
    source.reading["format"] = f"parquet, {source.reading['format']}"
    return edges


def table_in(source: Source) -> Table:
    arrow, parquet, csv = (require(name, "parquet") for name in ("pyarrow", "pyarrow.parquet", "pyarrow.csv"))
    text = io.BytesIO()
    with damage_in("Parquet file"):
        stored = parquet.ParquetFile(arrow.BufferReader(source.data))
        flat = [each.name for each in stored.schema_arrow if not arrow.types.is_nested(each.type)]
        source.declare(0, stored.metadata.num_rows)
        for at, batch in enumerate(stored.iter_batches(columns=flat, use_threads=False)):
            # pandas keeps its index as a last column, and it belongs first.
            order = sorted(range(batch.num_columns), key=lambda column: "__index_level_" not in flat[column])
            names = ["" if "__index_level_" in flat[column] else flat[column] for column in order]
            how = csv.WriteOptions(include_header=not at, delimiter="\t")
            csv.write_csv(batch.select(order).rename_columns(names), text, how)
            source.check_expansion(text.tell())
        source.text, source.separator = text.getvalue().decode(), "\t"
    table = Table(source)
    del source.reading["separator"]
    return table
