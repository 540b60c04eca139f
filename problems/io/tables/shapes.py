"""Read a network from a table of any shape: an edge list, an adjacency list or a matrix."""

from typing import NamedTuple

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ...reading_rules import ReadingRule, is_on
from ..files.source import Source
from ..options import TABLE_OPTIONS
from .adjacency_list import read_adjacency_list
from .cytoscape import expand_edge_names
from .edges import read_edges
from .matrix.attributes import extract_square_matrix
from .matrix.detection import is_matrix
from .matrix.reader import read_matrix
from .node_headings import names_related_nodes
from .profiles import make_columns
from .roles.evidence import MAX_COLUMNS_COMPARED
from .roles.rosters import find_roster
from .rules import decide
from .size_line import find_size_line, read_below_size_line
from .splitting import Row, Table
from .titles import skip_titles

SHAPES = ("edgelist", "adjacency", "biadjacency", "adjacency-list")  # These are values of --format.
# Whether each kind of matrix is bipartite. For "matrix", which only a rule can answer, its labels decide.
_IS_BIPARTITE = {"adjacency": False, "biadjacency": True, "matrix": None}


class ShapeEvidence(NamedTuple):
    table: Table
    rows: list[Row]  # The head of the table without its titles.
    requested: str | None  # One of `SHAPES`.


def requested_shape(evidence: ShapeEvidence) -> str | None:
    """The user has named the shape."""
    return evidence.requested


def layers_or_times_requested(evidence: ShapeEvidence) -> str | None:
    """The user asks for layers or time slices, and only an edge list has a column for those."""
    options = evidence.table.source.options
    return "edgelist" if options.layer or options.time or options.window else None


def roster(evidence: ShapeEvidence) -> str | None:
    """The header is like `id,friend1,friend2`, above the ids of the rows. The reader of edge lists explains that."""
    header, *rows = (row.cells for row in evidence.rows)
    if not is_on(ReadingRule.NOT_AN_EDGE_LIST) or not any(map(names_related_nodes, header[:MAX_COLUMNS_COMPARED])):
        return None
    return "edgelist" if find_roster(make_columns(header, rows, len(header))) else None


def matrix_content(evidence: ShapeEvidence) -> str | None:
    """The rules in `matrix.detection` find that the table is a matrix."""
    if not is_matrix(evidence.table, evidence.rows):
        return None
    return "biadjacency" if evidence.table.source.options.bipartite else "matrix"


# If no rule answers, the table is an edge list.
SHAPE_RULES = (requested_shape, layers_or_times_requested, roster, matrix_content)


def read_text(source: Source, shape: str | None = None) -> EdgeList:
    """Read a network from delimited text."""
    return read_table(Table(source), shape)


def read_table(table: Table, shape: str | None = None) -> EdgeList:
    """Read a network from a table. `shape` is one of `SHAPES`, or None to detect it."""
    source = table.source
    if not table.head:
        raise InputError("the file holds no network: it has no rows.")
    source.reading.used_options.update(TABLE_OPTIONS)
    if source.reading.separator is None:  # The cells came from a workbook, JSON or Parquet.
        source.reading.used_options.remove("separator")
    if shape == "adjacency-list":
        source.reading.shape = shape
        return read_adjacency_list(table)
    if size_line := find_size_line(table):
        source.reading.shape = "edgelist"
        source.reading.has_size_line = True
        return read_below_size_line(size_line)

    table = expand_edge_names(table)
    rows = skip_titles(table)
    may_be_matrix = shape != "edgelist" and source.options.columns is None
    if may_be_matrix and (matrix := extract_square_matrix(table, rows)):
        table = matrix
        rows = matrix.head

    shape = decide(SHAPE_RULES, ShapeEvidence(table, rows, shape), default="edgelist")
    if shape in _IS_BIPARTITE:
        return read_matrix(table, rows, bipartite=_IS_BIPARTITE[shape])
    source.reading.shape = "edgelist"
    return read_edges(table, rows)
