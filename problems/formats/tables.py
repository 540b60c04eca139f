"""A table of any shape: an edge list, an adjacency matrix or a biadjacency matrix."""

from ...framework.errors import InputError
from ..draft import Draft
from .edgelist import read_adjacency_list, read_edges
from .headers import below_titles
from .matrix import holds_matrix, read_matrix
from .source import Source
from .table import Row, Table


def read_table(source: Source, shape: str | None = None) -> Draft:
    table = Table(source)
    if not table.head:
        raise InputError("the file holds no network.")
    if shape == "adjacency-list":
        return read_adjacency_list(table)
    rows = below_titles(table)
    if shape in ("adjacency", "biadjacency"):
        return read_matrix(table, rows, shape == "biadjacency")
    if shape is None and holds_matrix(table, rows):
        return read_matrix(table, rows, source.options.bipartite or None)
    source.reading["format"] = "edgelist"
    if _gives_sizes(table, rows[0]):
        source.notices.append(f"Line {rows[0].line} was read as the numbers of nodes and edges, not as an edge.")
        rows = rows[1:]
    return read_edges(table, rows)


def _gives_sizes(table: Table, row: Row) -> bool:
    """Whether the first row is `nodes edges`, and the rest bears that out."""
    if table.source.options.header is False or len(row.cells) != 2 or not "".join(row.cells).isdecimal():
        return False
    if len(row.cells[1]) > 18 or len(table.text) > 1000 * (int(row.cells[1]) + 10) or row.cells[0] == "0":
        return False  # Plainly not, with no need to count.
    if row.cells[1] != str(table.text.rstrip().count("\n") + 1 - row.line):
        return False
    return row.cells[0] == str(len({cell for below in table.rows(row.line + 1) for cell in below.cells[:2]}))
