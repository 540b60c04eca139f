"""A table of any shape: a list of edges, an adjacency matrix or a biadjacency matrix."""

import re

import numpy as np

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList, two_sided
from ..files.source import Source, ends_early
from ..objects.matrices import numbered
from .edges import read_adjacency_list, read_edges
from .headings import named_ends
from .matrix import holds_matrix, read_matrix, without_attributes
from .preamble import below_titles
from .splitting import HEAD, Table, table_of, usual_width

SHAPES = ("edgelist", "adjacency", "biadjacency", "adjacency-list")
_EDGE_NAME = re.compile(r"(.{1,500}?) \([^()]*\) (.+)")


def read_text(source: Source, shape: str | None = None) -> EdgeList:
    return read_table(Table(source), shape)


def read_table(table: Table, shape: str | None = None) -> EdgeList:
    source = table.source
    if not table.head:
        raise InputError("the file holds no network.")
    if shape == "adjacency-list":
        return read_adjacency_list(table)
    if declared := _sizes(table):
        source.reading["format"] = "edgelist"
        return _read_below_sizes(table, *declared)
    table = _without_edge_names(table)
    rows = below_titles(table)
    if shape != "edgelist" and source.options.columns is None and (square := without_attributes(table, rows)):
        table, rows = square, square.head
    if shape in ("adjacency", "biadjacency"):
        return read_matrix(table, rows, shape == "biadjacency")
    stratified = source.options.layer or source.options.time or source.options.window
    if shape is None and not stratified and holds_matrix(table, rows):
        return read_matrix(table, rows, source.options.bipartite or None)
    source.reading["format"] = "edgelist"
    return read_edges(table, rows)


def _without_edge_names(table: Table) -> Table:
    """Cytoscape's table of edges has their ends only inside a name, as `a (interacts with) b`."""
    header, *rows = (row.cells for row in table.head)
    at = next((header.index(name) for name in ("name", "shared name") if name in header), None)
    if (
        at is None
        or not rows
        or named_ends(header)
        or not all(_EDGE_NAME.fullmatch("".join(row[at : at + 1])) for row in rows)
    ):
        return table
    split = [["source", "target", *header]]
    for line, cells in table.rows(table.head[1].line):
        if not (name := _EDGE_NAME.fullmatch("".join(cells[at : at + 1]))):
            raise InputError(f"line {line} has no name like `a (relation) b`, as the other edges have.")
        split.append([name[1], name[2], *cells])
    return table_of(table.source, split)


def _sizes(table: Table) -> tuple[list[int], int] | None:
    """`nodes`, `nodes edges` or `rows columns entries` at the top, if the rest bears them out, and their rows."""
    head = table.head
    top = 2 if len(head) > 2 and len(head[0].cells) == len(head[1].cells) == 1 else 1
    cells, below, line = [cell for row in head[:top] for cell in row.cells], head[top:], head[top - 1].line
    if table.source.options.header is False or len(cells) > 3 or usual_width(below) < 2:
        return None
    if not all(cell.isascii() and cell.isdecimal() and len(cell) < 19 and int(cell) for cell in cells):
        return None
    sizes, apart = list(map(int, cells)), usual_width(below) != len(head[0].cells)
    numbers = [int(cell) for row in below for cell in row.cells[:2] if cell.isdecimal() and len(cell) < 19]
    within = len(numbers) == 2 * len(below) and max(numbers) <= max(sizes[:-1] or sizes)
    if len(sizes) == 1:
        return (sizes, top) if within and (len(head) == HEAD or 2 * len(set(numbers)) > sizes[0]) else None
    if len(sizes) == 3 and not within:
        return None
    surely = len(sizes) == 3 and sizes[0] == sizes[1] and (apart or table.source.suffix == ".mtx")
    if not surely and len(table.text) > 1000 * (sizes[-1] + 10):
        return None  # Plainly not, with no need to count.
    rows = table.text.rstrip().count("\n") + 1 - line
    if surely and rows < sizes[-1]:
        raise ends_early(f"{rows:,} of the {sizes[-1]:,} edges that line {line} declares are there")
    if rows != sizes[-1] and not surely:
        return None
    if len(sizes) == 3:
        fits = apart or sizes[0] == sizes[1] or (rows > 5 and table.source.suffix == ".mtx")
    else:
        fits = within and (apart or sizes[1] > sizes[0] + 1)
        fits = fits or sizes[0] == len({cell for row in table.rows(line + 1) for cell in row.cells[:2]})
    return (sizes, top) if fits else None


def _read_below_sizes(table: Table, sizes: list[int], top: int) -> EdgeList:
    source, rows, n = table.source, table.head[top:], max(sizes[:-1] or sizes)
    source.declare(n)
    source.notices.append(Notice(f"Line {table.head[0].line} was read as the size of the network, not as an edge."))
    edges = read_edges(table, rows)
    names = list(map(str, edges.nodes))
    if not all(name.isdecimal() and len(name) < 19 and name == str(int(name)) for name in names):
        return edges
    numbers = np.array(names).astype(np.int64)
    first = min(int(numbers.min()), 1)
    if numbers.max() >= n + first:
        return edges
    tails, heads = numbers[edges.sources] - first, numbers[edges.targets] - first
    if len(sizes) == 3 and sizes[0] != sizes[1] and tails.max() < sizes[0] and heads.max() < sizes[1]:
        return two_sided(numbered(sizes[0], first), numbered(sizes[1], first), tails, heads, edges.weights)
    edges.nodes, edges.sources, edges.targets = numbered(n, first), tails, heads
    return edges
