"""Tables as delimited text. `io.tables` reads them; this module registers one format for each shape of table."""

from functools import partial

from ..options import TABLE_OPTIONS
from ..tables.shapes import SHAPES, read_text
from .registry import FORMATS, Format, Stage

_ALIASES = {"edgelist": ("snap", "lfr", "edges"), "adjacency": ("matrix",), "adjacency-list": ("adjlist",)}

for _shape in SHAPES:
    FORMATS.add(
        _shape,
        Format(
            partial(read_text, shape=_shape), stage=Stage.TABLE, aliases=_ALIASES.get(_shape, ()), options=TABLE_OPTIONS
        ),
    )
# With this format, the shape of the table is detected.
FORMATS.add("csv", Format(read_text, stage=Stage.TABLE, aliases=("tsv",), options=TABLE_OPTIONS))
