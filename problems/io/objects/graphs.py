"""Converting Python objects to edge lists.

The objects of other libraries are recognised by their attributes, so that those libraries need not be imported.
"""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ...transforms.layers import stack_layers
from ..options import ReadOptions
from ..records import Records
from ..tables.sheets import is_frame
from .frames import edges_of_frame, edges_of_series
from .matrices import EDGE_LIST_FORMATS, as_floats, check_diagonal, from_array
from .sparse import Borrowed, edges_of_sparse_matrix

_WEIGHT_ATTRIBUTES = ("weight",)  # The only edge attribute that networkx and igraph treat as a weight by convention.


def edges_of_object(graph: Any, options: ReadOptions, weightless: bool = False, as_layer: bool = False) -> EdgeList:
    """Convert a graph, matrix, data frame or iterable of edges. A list or dict of graphs is read as layers.

    Args:
        graph: The object. It is not changed.
        options: The user's reading options.
        weightless: Give every edge of a networkx or igraph graph the weight 1, as `weight=None` does in networkx.
        as_layer: Whether the object is one of several layers.
    """
    layers = _as_layers(graph)
    if layers:
        edges = {name: edges_of_object(layer, options, weightless, as_layer=True) for name, layer in layers.items()}
        return stack_layers(edges, as_directed=bool(options.directed))
    if _is_networkx(graph):
        return _from_networkx(graph, options, weightless)
    if is_igraph(graph):
        return _from_igraph(graph, options, weightless)
    if _is_sparse_matrix(graph):
        return check_diagonal(edges_of_sparse_matrix(graph, options, as_layer), options, drop=False)
    if is_frame(graph):
        return edges_of_frame(graph, options)
    if hasattr(graph, "iloc") and graph.index.nlevels > 1 and graph.dtype.kind in "biuf":
        return edges_of_series(graph, options)
    if isinstance(graph, np.ndarray):
        return _from_numpy(np.asarray(graph), options)
    if isinstance(graph, Iterable) and not isinstance(graph, bytes | dict):
        return _from_edge_tuples(graph, options)
    raise InputError(
        f"An object of type {type(graph).__name__} is not a network. "
        "Pass a networkx or igraph graph, a matrix, a list or table of edges, or the path of a file."
    )


def _is_networkx(graph: object) -> bool:
    return hasattr(graph, "is_multigraph")


def is_igraph(graph: object) -> bool:
    return hasattr(graph, "get_edgelist")


def _is_sparse_matrix(graph: object) -> bool:
    return hasattr(graph, "tocoo") or isinstance(graph, Borrowed)


def _can_be_layer(graph: object) -> bool:
    return _is_networkx(graph) or is_igraph(graph) or _is_sparse_matrix(graph) or getattr(graph, "ndim", 0) == 2


def _as_layers(source: object) -> dict[Any, Any]:
    """Return the graphs by layer name if `source` is a collection of graphs, and otherwise an empty dict."""
    if isinstance(source, dict) and all(map(_can_be_layer, source.values())):
        return dict(source)
    if isinstance(source, list | tuple) and all(map(_can_be_layer, source)):
        return dict(enumerate(source))
    return {}


def _new_records(options: ReadOptions, weightless: bool) -> Records:
    if weightless:
        return Records(replace(options, unweighted=True), ())
    return Records(options, _WEIGHT_ATTRIBUTES)


def _finish_graph(records: Records, directed: bool) -> EdgeList:
    edges = records.edge_list(directed)
    # An undirected graph object lists each edge once, so two rows of one pair are parallel edges.
    edges.mirrored = None if directed else False
    return edges


def _from_networkx(graph: Any, options: ReadOptions, weightless: bool) -> EdgeList:
    directed = graph.is_directed()
    records = _new_records(options, weightless)
    for node, attributes in graph.nodes(data=True):
        records.node(node, attributes)
    for source, target, attributes in graph.edges(data=True):
        records.edge(source, target, directed, attributes)
    needs_both_directions = bool(options.directed) and not directed
    return _finish_graph(records, directed).add_reverse_edges(needs_both_directions)


def _from_igraph(graph: Any, options: ReadOptions, weightless: bool) -> EdgeList:
    """The nodes are the vertex names if those are unique, and otherwise the vertex indices."""
    names = range(graph.vcount())
    if "name" in graph.vs.attributes() and len(set(graph.vs["name"])) == graph.vcount():
        names = graph.vs["name"]
    directed = graph.is_directed()
    records = _new_records(options, weightless)
    for name, vertex in zip(names, graph.vs):
        records.node(name, vertex.attributes())
    for edge in graph.es:
        records.edge(names[edge.source], names[edge.target], directed, edge.attributes())
    return _finish_graph(records, directed)


def _from_numpy(array: np.ndarray, options: ReadOptions) -> EdgeList:
    """An array of strings or objects is a list of edges if it has that shape, and otherwise must hold numbers."""
    is_numeric = array.dtype.kind in "biufc"
    if not is_numeric and array.ndim == 2:
        if options.format in EDGE_LIST_FORMATS or (options.format is None and array.shape[1] in (2, 3)):
            return _from_edge_tuples(array.tolist(), options)
        array = as_floats(array)
    return check_diagonal(from_array(array, options), options, drop=False)


def _from_edge_tuples(rows: Iterable[Any], options: ReadOptions) -> EdgeList:
    """Convert edges of the form (u, v), (u, v, weight) or (u, v, attributes)."""
    records = Records(options, _WEIGHT_ATTRIBUTES)
    for number, row in enumerate(rows, 1):
        if isinstance(row, str) or not hasattr(row, "__len__") or len(row) not in (2, 3):
            raise InputError(
                f"Edge {number} is {row!r}, but an edge must be (u, v) or (u, v, weight). "
                "If this is a matrix, pass it as a NumPy array."
            )
        source, target, *extra = row
        if not isinstance(source, Hashable) or not isinstance(target, Hashable):
            raise InputError(f"Edge {number} is {row!r}, but its two nodes must be hashable.")
        attributes = extra[0] if extra else {}
        if not isinstance(attributes, dict):
            attributes = {"weight": attributes}
        records.edge(source, target, False, attributes)
    return records.edge_list(False)
