"""Networks from Python objects. pandas and igraph are told by their looks, and never imported."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ...transforms.layers import stacked
from ..options import ReadOptions
from ..records import Records
from ..tables.sheets import is_frame
from .frames import edges_of_frame
from .matrices import from_array, from_entries, judge_diagonal, real


def edges_of_object(graph: Any, options: ReadOptions, weightless: bool = False) -> EdgeList:
    """`weightless` is networkx's `weight=None`: every edge of a graph counts 1."""
    records = Records(replace(options, unweighted=True), ()) if weightless else Records(options, ("weight",))
    if layers := _layers_in(graph):
        return stacked({name: edges_of_object(each, options, weightless) for name, each in layers.items()})
    if hasattr(graph, "is_multigraph"):
        return _from_networkx(graph, records, options)
    if hasattr(graph, "get_edgelist"):
        return _from_igraph(graph, records)
    if hasattr(graph, "tocoo"):
        (matrix := graph.tocoo(copy=True)).sum_duplicates()
        edges = from_entries(matrix.shape, matrix.row, matrix.col, matrix.data, options)
        return judge_diagonal(edges, options, drop=False)
    if is_frame(graph):
        return edges_of_frame(graph, options)
    if isinstance(graph, np.ndarray):
        return _from_array(np.asarray(graph), options)
    if isinstance(graph, Iterable) and not isinstance(graph, bytes | dict):
        return _from_rows(graph, options)
    raise InputError(
        f"A {type(graph).__name__} is no network. Give a networkx or igraph graph, a matrix, edges, or a path."
    )


def _layers_in(graphs: Any) -> dict[Any, Any]:
    """A list of graphs, or a dictionary of them, by their names."""
    if not isinstance(graphs, list | tuple | dict) or not graphs:
        return {}
    marks = ("is_multigraph", "get_edgelist", "tocoo")
    every = graphs.values() if isinstance(graphs, dict) else graphs
    if not all(any(hasattr(each, mark) for mark in marks) or getattr(each, "ndim", 0) == 2 for each in every):
        return {}
    return dict(graphs) if isinstance(graphs, dict) else dict(enumerate(graphs))


def _from_networkx(graph: Any, records: Records, options: ReadOptions) -> EdgeList:
    directed = graph.is_directed()
    for node, attributes in graph.nodes(data=True):
        records.node(node, attributes)
    for source, target, attributes in graph.edges(data=True):
        records.edge(source, target, directed, attributes)
    edges = records.edge_list(directed)
    edges.mirrored = None if directed else False
    return edges.both_ways(bool(options.directed) and not directed)


def _from_igraph(graph: Any, records: Records) -> EdgeList:
    names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
    names = names if len(set(names)) == len(names) else range(graph.vcount())
    for name, vertex in zip(names, graph.vs):
        records.node(name, vertex.attributes())
    for edge in graph.es:
        records.edge(names[edge.source], names[edge.target], graph.is_directed(), edge.attributes())
    edges = records.edge_list(graph.is_directed())
    edges.mirrored = None if graph.is_directed() else False
    return edges


def _from_array(array: np.ndarray, options: ReadOptions) -> EdgeList:
    if array.dtype.kind not in "biufc" and array.ndim == 2:
        listing = array.shape[1] in (2, 3) if options.format is None else options.format in ("edgelist", "edges")
        if listing:
            return _from_rows(array.tolist(), options)
        array = real(array)
    return judge_diagonal(from_array(array, options), options, drop=False)


def _from_rows(rows: Iterable[Any], options: ReadOptions) -> EdgeList:
    records = Records(options, ("weight",))
    for number, row in enumerate(rows, 1):
        if isinstance(row, str) or not hasattr(row, "__len__") or len(row) not in (2, 3):
            raise InputError(f"Edge {number} is {row!r}, not (u, v) or (u, v, weight). Give a matrix as an array.")
        source, target, *rest = row
        if not isinstance(source, Hashable) or not isinstance(target, Hashable):
            raise InputError(f"Edge {number} has an end that cannot be a node: {row!r}.")
        attributes = {} if not rest else rest[0] if isinstance(rest[0], dict) else {"weight": rest[0]}
        records.edge(source, target, False, attributes)
    return records.edge_list(False)
