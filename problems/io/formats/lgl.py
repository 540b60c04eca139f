"""LGL, as igraph writes it: a line with # names a node, and its neighbours follow, perhaps with weights."""

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.source import Source
from ..records import Records
from ..tables.numbers import is_number


def recognise(source: Source) -> bool:
    """Without its suffix, some node must stand both behind a # and among the neighbours."""
    rows = [line.split() for line in source.head.split("\n")[:2000] if line]
    heads, others = [row for row in rows if row[0] == "#"], [row for row in rows if row[0] != "#"]
    if not rows or rows[0][0] != "#" or any(len(row) != 2 for row in heads[:-1] or heads):
        return False
    if not all(len(row) == 1 or (len(row) == 2 and is_number(row[1])) for row in others):
        return False
    return source.suffix == ".lgl" or (len(heads) > 1 and bool({row[-1] for row in heads} & {row[0] for row in others}))


def read(source: Source) -> EdgeList:
    records, node = Records(source.options), None
    for number, line in source.lines(()):
        first, *rest = line.split()
        if first == "#" and len(rest) == 1:
            records.node(node := rest[0], {})
        elif node is None or len(rest) > 1 or first == "#":
            raise InputError(f"line {number} is neither `# node` nor `neighbour [weight]` below one.")
        else:
            records.edge(node, first, False, {"weight": "".join(rest) or None})
    return records.edge_list(False)
