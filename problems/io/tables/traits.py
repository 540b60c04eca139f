"""Columns of a list of edges that describe its ends, and so the nodes."""

import numpy as np

from ...columns import Coded
from ...edge_list import EdgeList
from . import headings
from .roles import Roles, name_for


def traits_to_nodes(edges: EdgeList, roles: Roles) -> None:
    """Two columns that give each node one value become its attribute, under the words that their headings share."""
    for pair in roles.traits:
        columns = [edges.edge_data.get(name_for(each)) for each in pair]
        values: set[tuple[int, object]] = set()
        for ends, column in zip((edges.sources, edges.targets), columns):
            if isinstance(column, Coded):
                keys = np.unique((np.asarray(ends, np.int64) << 32 | column.codes)[column.codes >= 0]).tolist()
                values |= {(key >> 32, column.listed[key & 0xFFFFFFFF]) for key in keys}
        if values and len(by_node := dict(sorted(values, key=lambda each: each[0]))) == len(values):
            shared = [word for word in headings.tokens(pair[0].heading) if word in headings.tokens(pair[1].heading)]
            edges.node_data.setdefault("_".join(shared) or name_for(pair[0]), by_node)
    for each in (each for pair in roles.traits for each in pair if not each.heading):
        edges.edge_data.pop(name_for(each), None)
