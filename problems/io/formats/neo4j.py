"""The JSON of Neo4j: the exports of APOC and of the browser, and the replies of the HTTP interface.

They differ in how they wrap the nodes and relationships, and repeat them in every record that mentions them. So the
whole document is searched, and each one counts once.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...edge_list import EdgeList
from ...reading_rules import ReadingRule, is_on
from ..files.source import Source
from ..records import Attributes, Records
from .json_text import JsonObject
from .nodelink_layouts import node_name

_SIGNATURE = re.compile(r'"(labels|identity|startNodeElementId)"\s*:|"type"\s*:\s*"relationship"')
# In each tuple, the fields are in order of preference.
_ID_FIELDS = ("identity", "id", "elementId")
_END_FIELDS = (("start", "end"), ("startNode", "endNode"), ("startNodeElementId", "endNodeElementId"))


class Neo4jGraph(NamedTuple):
    nodes: list[JsonObject]
    relationships: list[JsonObject]


def find_graph(document: Any, source: Source) -> Neo4jGraph | None:
    """Return the nodes and relationships in a parsed document, or None if Neo4j did not write it."""
    if not is_on(ReadingRule.JSON_NODE_IDS) or not _SIGNATURE.search(source.text):
        return None
    graph = Neo4jGraph([], [])
    for entry in _objects_with_ids(document):
        if _is_relationship(entry):
            graph.relationships.append(entry)
        elif entry.get("type") == "node" or isinstance(entry.get("labels"), list):
            graph.nodes.append(entry)
    return graph if graph.relationships else None


def read_graph(graph: Neo4jGraph, source: Source) -> EdgeList:
    """Every relationship is directed. The nodes are named by their ids, and their properties become attributes."""
    records = Records(source.options)
    by_element_id = {}
    for node in graph.nodes:
        records.node(_id(node), _properties(node) | {"labels": _labels(node)})
        if "elementId" in node:
            by_element_id[_id(node["elementId"])] = _id(node)
    for relationship in {_id(entry): entry for entry in graph.relationships}.values():
        start, end = (by_element_id.get(end, end) for end in _ends(relationship))
        kind = relationship.get("label", relationship.get("type"))
        records.edge(start, end, True, {"type": kind} | _properties(relationship))
    return records.edge_list(True)


def _objects_with_ids(value: Any) -> Iterator[JsonObject]:
    """Yield the objects in the order of the document. Properties are the user's data, and are not searched."""
    if isinstance(value, dict):
        if any(field in value for field in _ID_FIELDS):
            yield value
        value = [inner for key, inner in value.items() if key != "properties"]
    if isinstance(value, list):
        for inner in value:
            if isinstance(inner, dict | list):
                yield from _objects_with_ids(inner)


def _is_relationship(entry: JsonObject) -> bool:
    """Beside a source and a target, as other programs write them, a start and an end are times."""
    if "source" in entry or "from" in entry or not _ends(entry):
        return False
    return entry.get("type") == "relationship" or ("type" in entry and isinstance(entry.get("properties"), dict))


def _ends(relationship: JsonObject) -> list[str]:
    for fields in _END_FIELDS:
        if all(relationship.get(field) is not None for field in fields):
            return [_id(relationship[field]) for field in fields]
    return []


def _id(value: Any) -> str:
    """Return an id as text. It may be inside a node, and the JavaScript driver splits it into two 32-bit halves."""
    if not isinstance(value, dict):
        return node_name(value)
    for field in _ID_FIELDS:
        if field in value:
            return _id(value[field])
    return node_name(_plain(value))


def _plain(value: Any) -> Any:
    if isinstance(value, dict) and value.keys() == {"low", "high"} and set(map(type, value.values())) == {int}:
        return (value["high"] << 32) + value["low"] % 2**32
    return value


def _properties(entry: JsonObject) -> Attributes:
    properties = entry.get("properties")
    return {name: _plain(value) for name, value in properties.items()} if isinstance(properties, dict) else {}


def _labels(node: JsonObject) -> str | None:
    labels = node.get("labels")
    return ":".join(map(str, labels)) if labels and isinstance(labels, list) else None
