"""LGL, as igraph writes it. A line `# node` names a node, and lines of `neighbour [weight]` follow it."""

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.source import Source
from ..records import Records
from ..tables.numbers import is_number
from .registry import FORMATS, Format, Stage

_SAMPLE_LINES = 2000  # The number of lines that are examined to recognise the format.


def recognise(source: Source) -> bool:
    """An edge list with comments looks similar. Without the suffix, some node must also occur as a neighbour."""
    if not source.head.startswith("#"):
        return False
    rows = [line.split() for line in source.head.split("\n")[:_SAMPLE_LINES]]
    node_rows = [row for row in rows if row[0] == "#"]
    neighbour_rows = [row for row in rows if row[0] != "#"]
    if rows[0][0] != "#" or not _are_well_formed(node_rows, neighbour_rows):
        return False
    return source.suffix == ".lgl" or _share_a_node(node_rows, neighbour_rows)


def _are_well_formed(node_rows: list[list[str]], neighbour_rows: list[list[str]]) -> bool:
    complete_node_rows = node_rows[:-1] or node_rows  # The last row of the sample may be cut off.
    if any(len(row) != 2 for row in complete_node_rows):
        return False
    return all(len(row) == 1 or (len(row) == 2 and is_number(row[1])) for row in neighbour_rows)


def _share_a_node(node_rows: list[list[str]], neighbour_rows: list[list[str]]) -> bool:
    nodes = {row[-1] for row in node_rows}
    return len(node_rows) > 1 and any(row[0] in nodes for row in neighbour_rows)


def read(source: Source) -> EdgeList:
    records = Records(source.options)
    node = None
    for number, line in source.lines(comment=()):
        first, *rest = line.split()
        if first == "#" and len(rest) == 1:
            node = rest[0]
            records.node(node, {})
        elif first != "#" and len(rest) <= 1 and node is not None:
            records.edge(node, first, False, {"weight": rest[0] if rest else None})
        else:
            raise InputError(f"line {number} must be '# node', or 'neighbour [weight]' below such a line.")
    return records.edge_list(False)


FORMATS.add("lgl", Format(read, recognise, stage=Stage.HEURISTIC, order=30, options=("weight",)))
