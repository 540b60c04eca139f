"""Record what became of each column of an edge list."""

from collections.abc import Sequence

from ...edge_list import EdgeList
from ...reading import Fate
from ..options import ReadOptions
from .node_attributes import node_attribute_columns
from .profiles import Column
from .roles import Roles, attribute_name, holds_signs


def record_columns(edges: EdgeList, columns: Sequence[Column], roles: Roles, options: ReadOptions) -> None:
    """Fill in the columns of `edges.reading`. Call this once the edges have their weights and attributes."""
    # A column with several roles gets the last of them.
    fates = dict.fromkeys(columns, Fate.IGNORED)
    fates |= {column: Fate.ATTRIBUTE for column in columns if attribute_name(column) in edges.edge_data}
    fates |= dict.fromkeys(node_attribute_columns(edges, roles), Fate.ATTRIBUTE)
    fates |= dict.fromkeys(roles.times, Fate.TIME)
    if roles.direction:
        fates[roles.direction] = Fate.DIRECTION
    if roles.strata:
        fates[roles.strata] = Fate.LAYER if options.layer else Fate.TIME
    if roles.interval_end:
        fates[roles.interval_end] = Fate.TIME
    if roles.weight and edges.weights is not None:
        edges.reading.weight = roles.weight.name
        is_sign = options.unweighted or (not roles.weight.numeric and holds_signs(roles.weight))
        fates[roles.weight] = Fate.SIGN if is_sign else Fate.WEIGHT
    fates |= dict.fromkeys((roles.source, roles.target), Fate.END)
    edges.reading.ends = (roles.source.name, roles.target.name)
    edges.reading.columns = tuple({column.name: fate for column, fate in fates.items()}.items())
