"""Cytoscape's SIF: a node, a relation, and one or more nodes."""

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.source import Source
from ..records import Records
from ..tables.headings import end_pairs
from ..tables.numbers import is_number


def _rows(lines: list[str], tabs: bool) -> list[list[str]]:
    """Where a file has a tab, names may hold blanks."""
    return [[cell.strip() for cell in line.split("\t" if tabs else None) if cell.strip()] for line in lines]


def recognise(source: Source) -> bool:
    """Without its suffix, a row must have several targets. Other rows of three are a table like any other."""
    rows = _rows([line for line in source.head.split("\n")[:1000] if not line.startswith("#")], "\t" in source.head)
    if not source.head or not rows or any(len(row) == 2 for row in rows[:-1]):
        return False
    relations, nodes = {row[1] for row in rows if len(row) > 2}, {cell for row in rows for cell in (row[0], *row[2:])}
    if not relations or (any(map(is_number, relations)) and source.suffix != ".sif"):
        return False
    if source.suffix == ".sif":
        return not (len(rows) > 1 and rows[0][1:2] not in (row[1:2] for row in rows[1:]) and end_pairs(rows[0]))
    firsts, later = {row[0] for row in rows}, {cell for row in rows for cell in row[3:]}
    ragged = len({len(row) for row in rows} - {1}) > 1 and "," not in source.head and ";" not in source.head
    return ragged and relations.isdisjoint(nodes) and 2 * len(relations) < len(rows) and not firsts.isdisjoint(later)


def read(source: Source) -> EdgeList:
    records, lines = Records(source.options), dict(source.lines("# "))
    for number, (node, *rest) in zip(lines, _rows(list(lines.values()), "\t" in source.text)):
        if len(rest) == 1:
            raise InputError(f"line {number} has a relation and no second node. Without relations, use --format csv.")
        records.node(node, {})
        for other in rest[1:]:
            records.edge(node, other, False, {"interaction": rest[0]})
    return records.edge_list(False)
