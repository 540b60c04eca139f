"""GDF, the format of GUESS, as Gephi and Netvizz write it.

A line that starts with `nodedef>` declares the columns of a comma-separated table of nodes. A line that starts with
`edgedef>` does the same for the table of edges.
"""

import re

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.errors import truncated_file_error
from ..files.source import Source
from ..records import Attributes, Records
from .attribute_types import convert_value
from .registry import FORMATS, Format

_DEFINITION = re.compile(r"^(node|edge)def>", re.IGNORECASE | re.MULTILINE)
_DOUBLE_QUOTED = r'"((?:[^"\\]|\\.|"")*+)"'
# A single quote that is not at the end of the cell is an apostrophe.
_SINGLE_QUOTED = r"'((?:[^'\\]|\\.|''|'(?![ \t]*(?:,|$)))*+)'"
_CELL = re.compile(rf"(?:^|,)[ \t]*+(?:{_DOUBLE_QUOTED}|{_SINGLE_QUOTED}|([^,]*))")
_TYPE_ARGUMENTS = re.compile(r"\(.*?\)")  # As in VARCHAR(32). They may contain commas.


class _Table:
    """The columns of the table of nodes or of edges. Each is declared as `name [type [default value]]`."""

    def __init__(self, kind: str, declarations: str) -> None:
        self.kind = kind
        self._n_ids = 2 if kind == "edge" else 1
        self._columns = []
        self._defaults: Attributes = {}
        for declaration in _TYPE_ARGUMENTS.sub("", declarations).split(","):
            name, type_name, keyword, default = [*declaration.split(), "", "", "", ""][:4]
            self._columns.append((name, type_name.lower()))
            if keyword == "default":
                self._defaults[name] = convert_value(default, type_name.lower())

    def parse_row(self, line: str, number: int) -> tuple[list[str], Attributes]:
        """Return the id of a node or the two endpoints of an edge, and the attributes."""
        cells = _split_cells(line)
        ids = cells[: self._n_ids]
        has_extra_cells = any(cells[len(self._columns) :])
        if len(ids) < self._n_ids or not all(ids) or has_extra_cells:
            raise InputError(f"line {number} does not fit the columns that {self.kind}def> declares above it.")
        attributes = dict(self._defaults)
        for (name, type_name), cell in zip(self._columns[self._n_ids :], cells[self._n_ids :]):
            if cell:
                attributes[name] = convert_value(cell, type_name)
        return ids, attributes


def recognise(source: Source) -> bool:
    return bool(_DEFINITION.search(source.head))


def read(source: Source) -> EdgeList:
    records = Records(source.options)
    table = None
    for number, line in source.lines(comment="# "):
        definition = _DEFINITION.match(line)
        if definition:
            table = _Table(definition[1].lower(), line[definition.end() :])
            continue
        if table is None:
            raise InputError(f"line {number} comes before any nodedef> or edgedef> line.")
        ids, attributes = table.parse_row(line, number)
        if table.kind == "node":
            records.node(ids[0], attributes)
        else:
            directed = str(attributes.pop("directed", "")).lower() == "true"
            records.edge(ids[0], ids[1], directed, attributes)
    if table is None or table.kind != "edge":
        raise truncated_file_error("it has no edgedef> line")
    return records.edge_list(False)


def _split_cells(line: str) -> list[str]:
    return [
        double_quoted.replace('""', '"') or single_quoted or unquoted.strip()
        for double_quoted, single_quoted, unquoted in _CELL.findall(line)
    ]


FORMATS.add("gdf", Format(read, recognise, order=90, options=("weight",)))
