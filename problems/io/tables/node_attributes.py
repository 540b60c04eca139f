"""Make node attributes from the columns of an edge list that describe the ends, like `source_age` and `target_age`."""

from operator import itemgetter

import numpy as np

from ...columns import CategoricalColumn
from ...edge_list import EdgeList
from . import headings
from .profiles import Column, ColumnPair
from .roles import Roles, attribute_name


def add_node_attributes(edges: EdgeList, roles: Roles) -> None:
    """Add a node attribute for each pair of columns that gives every node a single value.

    The pairs were found in a sample, so they are checked here against all rows. A column that has a heading also
    remains an attribute of the edges.
    """
    for pair in roles.node_attributes:
        if values := _values_by_node(edges, pair):
            edges.node_data.setdefault(_shared_name(pair), values)
    for pair in roles.node_attributes:
        for column in pair:
            if not column.heading:
                edges.edge_data.pop(attribute_name(column), None)


def node_attribute_columns(edges: EdgeList, roles: Roles) -> list[Column]:
    """Return the columns that `add_node_attributes` has made into attributes of the nodes."""
    return [column for pair in roles.node_attributes if _shared_name(pair) in edges.node_data for column in pair]


def _values_by_node(edges: EdgeList, pair: ColumnPair) -> dict[int, object] | None:
    """Return the value of each node, or None if some node has two different values."""
    assignments: set[tuple[int, object]] = set()
    for nodes, column in zip((edges.sources, edges.targets), pair):
        values = edges.edge_data.get(attribute_name(column))
        if isinstance(values, CategoricalColumn):
            # A node and the code of its value are packed into one integer, so that NumPy can remove the repeats.
            packed = np.asarray(nodes, np.int64) << 32 | values.codes
            distinct = np.unique(packed[values.codes >= 0]).tolist()
            assignments |= {(key >> 32, values.categories[key & 0xFFFFFFFF]) for key in distinct}
    by_node = dict(sorted(assignments, key=itemgetter(0)))
    return by_node if len(by_node) == len(assignments) else None


def _shared_name(pair: ColumnPair) -> str:
    """Name an attribute by the words that both headings have, or else by its first column."""
    first, second = pair
    shared = [word for word in headings.tokens(first.heading) if word in headings.tokens(second.heading)]
    return "_".join(shared) or attribute_name(first)
