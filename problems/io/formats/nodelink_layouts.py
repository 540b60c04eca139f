"""Find the lists of nodes and edges in a JSON document, whichever program's layout it has."""

import json
from typing import Any, NamedTuple

from ...reading_rules import ReadingRule, is_on
from ..tables.splitting import cell_text
from .json_text import JsonObject, flatten

# In each tuple, the keys are in order of preference.
_NODE_KEYS = ("nodes", "items", "elements", "vertices")
_EDGE_KEYS = ("links", "edges", "connections", "relationships", "arcs")
_WRAPPER_KEYS = ("elements", "network", "graph", "graphs", "data")


class JsonGraph(NamedTuple):
    """A graph in a JSON document. `fields` are those of the object that holds it, and of the objects around that."""

    fields: JsonObject
    nodes: list[Any]
    edges: list[Any]


def find_graph(document: Any, is_json_lines: bool = False) -> JsonGraph | None:
    """Return the graph in a parsed document, or None if it has none."""
    graph = _search(document, outer_fields={})
    if graph is None:
        return _from_neighbour_map(document) if isinstance(document, dict) else None
    if is_json_lines and not graph.nodes:
        # JSON Lines with edges alone are a table, such as a log. The table reader is better at finding its columns.
        return None
    return graph


def node_name(value: Any) -> str:
    """Return the name for a JSON value that refers to a node. D3 may put the whole node in place of its id."""
    if isinstance(value, dict):
        value = value.get("id", value.get("name"))
    if type(value) is float and not is_on(ReadingRule.ONE_SPELLING_PER_NODE):
        return json.dumps(value)
    return cell_text(value) if type(value) in (str, int, float) else json.dumps(value)


def _search(value: Any, outer_fields: JsonObject) -> JsonGraph | None:
    if isinstance(value, list):
        return _from_mixed_list(value, outer_fields)
    if not isinstance(value, dict):
        return None
    fields = outer_fields | value
    nodes = _listed_nodes(value)
    edges = _listed_edges(value, nodes)
    if edges is not None:
        return JsonGraph(fields, nodes, edges)
    for key in _WRAPPER_KEYS:
        inner = value.get(key)
        if key == "graphs" and isinstance(inner, list) and len(inner) == 1:
            inner = inner[0]
        graph = _search(inner, fields)
        if graph is not None:
            return graph
    return None


def _from_mixed_list(entries: list[Any], fields: JsonObject) -> JsonGraph | None:
    """Split one list of nodes and edges. Return None if it has no edge, or has an entry that is neither."""
    nodes = []
    edges = []
    for entry in map(flatten, entries):
        if {"source", "target"} <= entry.keys() or {"from", "to"} <= entry.keys():
            edges.append(entry)
        elif "source" in entry or "from" in entry:
            return None
        else:
            nodes.append(entry)
    return JsonGraph(fields, nodes, edges) if edges else None


def _listed_nodes(graph: JsonObject) -> list[Any]:
    """Return the nodes, which are stored as a list or as an object that maps each id to its attributes."""
    for key in _NODE_KEYS:
        nodes = graph.get(key)
        if isinstance(nodes, list):
            return nodes
        if isinstance(nodes, dict):
            return [{"id": name} | (flatten(node) if isinstance(node, dict) else {}) for name, node in nodes.items()]
    return []


def _listed_edges(graph: JsonObject, nodes: list[Any]) -> list[Any] | None:
    adjacency = graph.get("adjacency")
    if isinstance(adjacency, list) and all(isinstance(neighbours, list) for neighbours in adjacency):
        return _edges_of_adjacency(nodes, adjacency)
    for key in _EDGE_KEYS:
        if isinstance(graph.get(key), list):
            return list(graph[key])
    return None


def _edges_of_adjacency(nodes: list[Any], adjacency: list[list[Any]]) -> list[JsonObject]:
    """Convert the output of `networkx.adjacency_data`, which has one list of neighbours for each node."""
    edges = []
    for node, neighbours in zip(nodes, adjacency):
        source = flatten(node).get("id")
        for neighbour in map(flatten, neighbours):
            target = neighbour.pop("id", None)
            edges.append(neighbour | {"source": source, "target": target})
    return edges


def _from_neighbour_map(document: JsonObject) -> JsonGraph | None:
    """Read an object that maps each node to its neighbours. Most of the neighbours must be among its keys."""
    if not all(isinstance(neighbours, list | dict) for neighbours in document.values()):
        return None
    edges = []
    for node, neighbours in document.items():
        for neighbour in neighbours:
            attributes = edge_attributes(neighbours[neighbour]) if isinstance(neighbours, dict) else {}
            edges.append(attributes | {"source": node, "target": neighbour})
    n_known_targets = sum(node_name(edge["target"]) in document for edge in edges)
    return JsonGraph({}, list(document), edges) if 2 * n_known_targets > len(edges) else None


def edge_attributes(value: Any) -> JsonObject:
    """Interpret a value that accompanies an edge: an object holds its attributes, and anything else is its weight."""
    return value if isinstance(value, dict) else {"weight": value}
