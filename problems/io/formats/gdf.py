"""GUESS's GDF, as Gephi and Netvizz write it: a table of nodes, then one of edges."""

import re
from typing import Any

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.source import Source, ends_early
from ..records import Records
from .xmltree import typed

_CELL = re.compile(r"""(?:^|,)[ \t]*+(?:"((?:[^"\\]|\\.|"")*+)"|'((?:[^'\\]|\\.|''|'(?![ \t]*(?:,|$)))*+)'|([^,]*))""")


def recognise(source: Source) -> bool:
    return bool(re.search(r"(?im)^(node|edge)def>", source.head))


def _cells(line: str) -> list[str]:
    return [double.replace('""', '"') or single or bare.strip() for double, single, bare in _CELL.findall(line)]


def read(source: Source) -> EdgeList:
    records, section, columns, defaults = Records(source.options), "", list[list[str]](), dict[str, Any]()
    for number, line in source.lines("# "):
        if opening := re.match(r"(?i)(node|edge)def>", line):
            section = opening[1].lower()
            columns = [[*cell.split(), "", ""] for cell in re.sub(r"\(.*?\)", "", line[opening.end() :]).split(",")]
            defaults = {name: typed(rest[1], kind.lower()) for name, kind, *rest in columns if rest[:1] == ["default"]}
            continue
        cells, ends = _cells(line), 1 + (section == "edge")
        if not section or len(cells) < ends or not all(cells[:ends]) or any(cells[len(columns) :]):
            raise InputError(f"line {number} does not fit the columns that nodedef> or edgedef> declares above it.")
        given = {
            name: typed(cell, kind.lower()) for (name, kind, *_), cell in zip(columns[ends:], cells[ends:]) if cell
        }
        attributes = defaults | given
        if section == "node":
            records.node(cells[0], attributes)
        else:
            records.edge(cells[0], cells[1], str(attributes.pop("directed", "")).lower() == "true", attributes)
    if section != "edge":
        raise ends_early("it has no edgedef> line")
    return records.edge_list(False)
