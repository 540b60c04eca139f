"""Edge lists that start with the size of the network: `nodes`, `nodes edges` or `rows columns entries`."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....framework.errors import Notice
from ...edge_list import EdgeList, bipartite_edges
from ...node_names import integer_names
from ..files.errors import truncated_file_error
from ..objects.matrices import numbered_names
from .edges import read_edges
from .numbering import plain_node_numbers, renumber
from .numbers import is_small_integer
from .rules import decide
from .splitting import Row, Table, usual_width

_MAX_ROW_LENGTH = 1000  # In characters. It gives an upper bound for the length of a file with the declared edges.


@dataclass
class SizeLine:
    """One to three positive numbers at the top of a table, which may be the size of the network or its first edge."""

    table: Table
    sizes: list[int]
    n_rows: int  # The numbers are in one row, or in two rows of one number each.

    @property
    def line(self) -> int:
        return self.table.head[self.n_rows - 1].line

    @property
    def below(self) -> list[Row]:
        return self.table.head[self.n_rows :]

    @property
    def n_nodes(self) -> int:
        return max(self.sizes[:-1] or self.sizes)

    @property
    def n_edges(self) -> int:
        """The last number. It only counts edges if there are several numbers."""
        return self.sizes[-1]

    @property
    def differs_in_width(self) -> bool:
        """Whether the first row has a different number of cells than the edges."""
        return usual_width(self.below) != len(self.table.head[0].cells)

    @cached_property
    def node_numbers(self) -> list[int]:
        """The whole numbers in the first two cells of the rows below."""
        return [int(cell) for row in self.below for cell in row.cells[:2] if is_small_integer(cell)]

    @property
    def bounds_nodes(self) -> bool:
        """Whether all nodes are numbers, and none is larger than the declared number of nodes."""
        return len(self.node_numbers) == 2 * len(self.below) and max(self.node_numbers) <= self.n_nodes

    @cached_property
    def n_lines_below(self) -> int:
        return self.table.n_lines - self.line


def find_size_line(table: Table) -> SizeLine | None:
    """Return the size at the top of a table, if there is one and the rest of the table agrees with it."""
    candidate = leading_numbers(table)
    if candidate is not None and decide(SIZE_LINE_RULES, candidate, default=False):
        return candidate
    return None


def leading_numbers(table: Table) -> SizeLine | None:
    """Return the numbers at the top of a table if they have the form of a size."""
    head = table.head
    on_two_lines = len(head) > 2 and len(head[0].cells) == len(head[1].cells) == 1
    n_rows = 2 if on_two_lines else 1
    cells = [cell for row in head[:n_rows] for cell in row.cells]
    if table.source.options.header is False or len(cells) > 3 or usual_width(head[n_rows:]) < 2:
        return None
    if not all(map(_is_positive_integer, cells)):
        return None
    return SizeLine(table, list(map(int, cells)), n_rows)


def _is_positive_integer(cell: str) -> bool:
    return cell.isascii() and is_small_integer(cell) and int(cell) > 0


def node_count_alone(size: SizeLine) -> bool | None:
    """A single number is the size if no node exceeds it. In a short table, most of those nodes must also occur."""
    if len(size.sizes) != 1:
        return None
    return size.bounds_nodes and (size.table.fills_head or 2 * len(set(size.node_numbers)) > size.n_nodes)


def nodes_outside_matrix(size: SizeLine) -> bool | None:
    """Three numbers are not the size of a matrix if some node is not a row or column number within it."""
    return False if len(size.sizes) == 3 and not size.bounds_nodes else None


def square_matrix_size(size: SizeLine) -> bool | None:
    """`n n entries` in a `.mtx` file or above rows of another width is certain. Too few rows are then an error."""
    is_square = len(size.sizes) == 3 and size.sizes[0] == size.sizes[1]
    if not (is_square and (size.differs_in_width or size.table.source.suffix == ".mtx")):
        return None
    if size.n_lines_below < size.n_edges:
        raise truncated_file_error(
            f"it has {size.n_lines_below:,} of the {size.n_edges:,} edges that line {size.line} declares"
        )
    return True


def wrong_edge_count(size: SizeLine) -> bool | None:
    """The last number is not the number of lines that follow."""
    if size.table.n_characters > _MAX_ROW_LENGTH * (size.n_edges + 10):
        return False  # The text is far too long, so its lines need not be counted.
    return False if size.n_lines_below != size.n_edges else None


def matrix_size(size: SizeLine) -> bool | None:
    """Three numbers could be a weighted edge. They need another width, a square size or a longer `.mtx` file."""
    if len(size.sizes) != 3:
        return None
    is_long_mtx = size.n_lines_below > 5 and size.table.source.suffix == ".mtx"
    return size.differs_in_width or size.sizes[0] == size.sizes[1] or is_long_mtx


def impossible_as_edge(size: SizeLine) -> bool | None:
    """The first number bounds the nodes, and the row has another width or its second number is too large for a node."""
    if size.bounds_nodes and (size.differs_in_width or size.n_edges > size.n_nodes + 1):
        return True
    return None


def exact_node_count(size: SizeLine) -> bool | None:
    """The first number is exactly the number of distinct nodes in the rows."""
    nodes = {cell for row in size.table.rows(size.line + 1) for cell in row.cells[:2]}
    return True if len(nodes) == size.n_nodes else None


# If no rule answers, the numbers are an edge.
SIZE_LINE_RULES = (
    node_count_alone,
    nodes_outside_matrix,
    square_matrix_size,
    wrong_edge_count,
    matrix_size,
    impossible_as_edge,
    exact_node_count,
)


def read_below_size_line(size: SizeLine) -> EdgeList:
    """Read the edges. If their nodes are numbers within the declared size, the nodes without edges are added."""
    table = size.table
    table.source.declare(size.n_nodes)
    message = f"Line {table.head[0].line} was read as the size of the network, not as an edge."
    table.source.notices.append(Notice(message, "size-line"))
    edges = read_edges(table, size.below)

    numbers = plain_node_numbers(edges.nodes)
    if numbers is None:
        return edges
    first_number = min(int(numbers.min()), 1)
    if numbers.max() >= size.n_nodes + first_number:
        return edges
    sources, targets = edges.sources, edges.targets
    renumber((sources, targets), numbers - first_number)
    if len(size.sizes) == 3:
        n_rows, n_columns, _ = size.sizes
        if n_rows != n_columns and sources.max() < n_rows and targets.max() < n_columns:
            rows = numbered_names(n_rows, first_number)
            columns = numbered_names(n_columns, first_number)
            return replace(bipartite_edges(rows, columns, sources, targets, edges.weights), reading=edges.reading)
    edges.nodes = integer_names(np.arange(size.n_nodes) + first_number, as_text=True)
    return edges
