"""Adjacency lists, in which each row names a node and then its neighbours."""

from ...edge_list import EdgeList
from .numbering import NameIndex, order_nodes
from .splitting import Row, Table


def read_adjacency_list(table: Table) -> EdgeList:
    """Read rows such as `a b c`, `a: b c` or `a -> b c`."""
    index = NameIndex()
    sources: list[int] = []
    targets: list[int] = []
    for row in table.rows(1):
        node, *neighbours = index.add(_names_in(row)).tolist()
        sources += [node] * len(neighbours)
        targets += neighbours
    nodes, positions = order_nodes(index.names())
    return EdgeList(nodes, positions[sources], positions[targets])


def _names_in(row: Row) -> list[str]:
    """Return the node and its neighbours, without the colon or the arrow between them."""
    first, *rest = row.filled
    # If a row such as `a: b, c` is split at commas, its first cell holds two names.
    leading = first.split(": ", 1) if ": " in first else [first.removesuffix(":")]
    return leading + [cell for cell in rest if cell not in (":", "->")]
