"""Networks in JSON, as networkx, D3, Cytoscape.js, graphology, Kumu and VOSviewer write them.

This module registers the format "json". It passes CX documents on to `cx`, Neo4j's to `neo4j`, and
tables on to the table reader.
"""

from typing import Any

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ...reading_rules import ReadingRule, is_on
from ..files.errors import quote_value, recursion_guard
from ..files.source import Source
from ..records import DEFAULT_WEIGHT_NAMES, Records, choose_node_names, name_nodes_by_label
from ..tables import headings
from ..tables.shapes import read_table
from . import cx, json_text, neo4j
from .json_text import JsonObject, flatten
from .nodelink_layouts import JsonGraph, edge_attributes, find_graph, node_name
from .registry import FORMATS, Format

# The fields that may name a node, in order of preference.
_USUAL_NAME_FIELDS = ("id", "key", "name", "label")
_NAME_FIELDS = (*_USUAL_NAME_FIELDS, "_id", "Id", "ID", "Label", "Name")
_TITLE_FIELDS = ("title", "Title")  # These name the nodes only if nothing else does.


def read(source: Source) -> EdgeList:
    return read_document(json_text.parse(source), source)


def holds_network(document: Any, source: Source) -> bool:
    """Return whether a parsed JSON document holds a network, and not just a table."""
    return cx.is_cx(document) or (neo4j.find_graph(document, source) or find_graph(document)) is not None


def read_document(document: Any, source: Source) -> EdgeList:
    """Read the network in a parsed JSON document."""
    if cx.is_cx(document):
        return cx.read_document(document, source)
    if isinstance(document, dict) and {"format_version", "best"} <= document.keys():
        raise InputError("this is a result that evocom saved, not a network. To draw it, use evocom report.")
    with recursion_guard():
        database = None if source.options.columns else neo4j.find_graph(document, source)
        if database is not None:
            return neo4j.read_graph(database, source)
        graph = find_graph(document, is_json_lines=source.reading.format == "jsonl")
    if graph is not None:
        return _read_graph(graph, source)
    table = json_text.as_table(document, source)
    if table is None:
        raise InputError("the file holds no network: its JSON has no list of links or edges.")
    return read_table(table)


def _read_graph(graph: JsonGraph, source: Source) -> EdgeList:
    nodes = list(map(flatten, graph.nodes))
    links = list(map(_link_fields, graph.edges))
    source.reading.used_options.add("columns")
    endpoints = _pop_endpoints(links, source)
    name_fields = _common_name_fields(nodes)
    ids = _find_node_ids(nodes, name_fields, endpoints, source)
    names = _pop_names(nodes, name_fields, ids)

    is_vosviewer = "items" in graph.fields and "network" in graph.fields
    weight_names = (*DEFAULT_WEIGHT_NAMES, "strength") if is_vosviewer else DEFAULT_WEIGHT_NAMES
    directed_by_default = _is_directed(graph)
    records = Records(source.options, weight_names)
    for node_id, node in zip(ids, nodes):
        records.node(node_id, node)
    for (source_id, target_id), link in zip(endpoints, links):
        records.edge(source_id, target_id, _pop_direction(link, directed_by_default), link)
    edges = records.edge_list(directed_by_default)

    unlisted = []
    if is_on(ReadingRule.JSON_NODE_IDS) and len(set(ids)) == len(ids):
        unlisted = list(map(str, edges.nodes[len(ids) :]))
    if names != ids and len(edges.nodes) == len(names) + len(unlisted):
        edges.nodes = choose_node_names(names + unlisted, ids + unlisted, edges.node_data, source)
    edges.mirrored = False if _lists_parallel_edges(graph) else None
    return name_nodes_by_label(edges, source) if is_vosviewer else edges


def _graphology_option(graph: JsonGraph, name: str) -> Any:
    options = graph.fields.get("options")
    return options.get(name) if isinstance(options, dict) and is_on(ReadingRule.JSON_DIALECTS) else None


def _is_directed(graph: JsonGraph) -> bool:
    return graph.fields.get("directed") is True or _graphology_option(graph, "type") in ("directed", "mixed")


def _lists_parallel_edges(graph: JsonGraph) -> bool:
    """Return whether a repeated pair is a second edge. In adjacency lists it is the same edge from its other end."""
    is_multigraph = graph.fields.get("multigraph") is True or _graphology_option(graph, "multi") is True
    return is_multigraph and "adjacency" not in graph.fields


def _link_fields(entry: Any) -> JsonObject:
    """Return the fields of a link, which is an object or a list such as [source, target, weight]."""
    if not isinstance(entry, list):
        return flatten(entry)
    attributes = edge_attributes(entry[2]) if len(entry) > 2 else {}
    return attributes | dict(zip(("source", "target"), entry))


def _pop_endpoints(links: list[JsonObject], source: Source) -> list[tuple[str, str]]:
    """Remove the source and the target from each link, and return them."""
    if not links:
        return []
    source_field, target_field = _endpoint_fields(list(links[0]), source.options.columns)
    endpoints = []
    for number, link in enumerate(links, 1):
        if link.get(source_field) is None or link.get(target_field) is None:
            raise InputError(f"link {number} lacks its {source_field} or its {target_field}.")
        endpoints.append((node_name(link.pop(source_field)), node_name(link.pop(target_field))))
    return endpoints


def _endpoint_fields(fields: list[str], columns: str | None) -> list[str]:
    """Return the two fields that hold a link's endpoints: those of `--columns`, or else those with usual names."""
    if columns:
        names = [name.strip() for name in columns.split(",")]
        if len(names) != 2 or names[0] == names[1]:
            raise InputError("--columns must name two different fields of the links, as SOURCE,TARGET.")
        return names
    pairs = headings.end_pairs(fields)
    if not pairs:
        raise InputError(
            f"the links have the fields {quote_value(fields)}. Name the two endpoints with --columns SOURCE,TARGET."
        )
    return [fields[index] for index in pairs[0][1:]]


def _pop_direction(link: JsonObject, default: bool) -> bool:
    """Return whether a link is directed. A boolean field that says so is removed from its attributes."""
    if not is_on(ReadingRule.JSON_DIALECTS):
        return default
    if isinstance(link.get("undirected"), bool):
        return not link.pop("undirected")
    if isinstance(link.get("directed"), bool):
        return bool(link.pop("directed"))
    directed = headings.means_directed(str(link.get("direction", "")))
    return default if directed is None else directed


def _common_name_fields(nodes: list[JsonObject]) -> list[str]:
    if not nodes:
        return []
    fields = _NAME_FIELDS if is_on(ReadingRule.JSON_DIALECTS) else _USUAL_NAME_FIELDS
    return [field for field in fields if all(field in node for node in nodes)]


def _find_node_ids(
    nodes: list[JsonObject], name_fields: list[str], endpoints: list[tuple[str, str]], source: Source
) -> list[str]:
    """Return the id by which the links refer to each node. It is a field of the node, or the node's position."""
    if not nodes:
        return []
    usual_ids = _field_values(nodes, name_fields[0]) if name_fields else _positions(nodes, first=0)
    if not is_on(ReadingRule.JSON_IDS_FROM_LINKS):
        return usual_ids
    referenced = {node for pair in endpoints for node in pair}
    for ids in _candidate_ids(nodes, name_fields):
        if referenced <= set(ids):
            return ids
    if is_on(ReadingRule.JSON_NODE_IDS):
        best = max([usual_ids, *_unique_fields(nodes).values()], key=lambda ids: len(referenced.intersection(ids)))
        if 2 * len(referenced.intersection(best)) > len(referenced):  # Fewer may match by chance.
            usual_ids = best
    unlisted = referenced - set(usual_ids)
    example = quote_value(min(unlisted))
    if unlisted == referenced:
        raise InputError(
            f"no link refers to a listed node. The links use ids such as {example}, "
            f"but the nodes have ids such as {quote_value(usual_ids[0])}."
        )
    message = f"The links refer to {len(unlisted):,} node(s) that are not in the list of nodes, such as {example}."
    source.notices.append(Notice(message, "unlisted-nodes"))
    return usual_ids


def _candidate_ids(nodes: list[JsonObject], name_fields: list[str]) -> list[list[str]]:
    """Return the ways in which links may refer to the nodes, with the most likely first."""
    candidates = [_field_values(nodes, field) for field in name_fields]
    # D3 refers to nodes by position. Only an explicit id or key is more likely than that.
    has_explicit_id = name_fields[:1] in (["id"], ["key"])
    candidates.insert(1 if has_explicit_id else 0, _positions(nodes, first=0))
    candidates.append(_positions(nodes, first=1))
    if is_on(ReadingRule.JSON_NODE_IDS):
        others = {field: values for field, values in _unique_fields(nodes).items() if field not in name_fields}
        # A field such as "node_id" is an explicit id too.
        id_fields = [field for field in others if headings.last_word(field) == "id" or headings.names_node(field)]
        position = 1 if has_explicit_id else 0
        candidates[position:position] = [others.pop(field) for field in id_fields]
        candidates += others.values()
    if not name_fields:
        candidates += [_field_values(nodes, field) for field in nodes[0]]
    return candidates


def _unique_fields(nodes: list[JsonObject]) -> dict[str, list[str]]:
    """Return the values of the fields that hold text or a whole number for every node, and never the same twice."""
    fields = [field for field in nodes[0] if all(type(node.get(field)) in (str, int) for node in nodes)]
    columns = {field: _field_values(nodes, field) for field in fields}
    return {field: values for field, values in columns.items() if len(set(values)) == len(nodes)}


def _pop_names(nodes: list[JsonObject], name_fields: list[str], ids: list[str]) -> list[str]:
    """Return the names of the nodes. A field that gives them is removed from the attributes."""
    if nodes and is_on(ReadingRule.JSON_NODE_IDS):
        fields = _unique_fields(nodes)
        title = next((field for field in _TITLE_FIELDS if field in fields), None)
        is_numbered = all(map(str.isdecimal, ids))
        if title and (fields[title] == ids or (is_numbered and not name_fields)):
            name_fields = [title]
    return [node_name(node.pop(name_fields[0])) for node in nodes] if name_fields else ids


def _field_values(nodes: list[JsonObject], field: str) -> list[str]:
    return [node_name(node.get(field)) for node in nodes]


def _positions(nodes: list[JsonObject], first: int) -> list[str]:
    return [str(first + position) for position in range(len(nodes))]


FORMATS.add(
    "json",
    Format(
        read,
        json_text.recognise,
        order=50,
        aliases=("cx", "cx2", "cyjs", "jsonl", "vosviewer", "graphology", "kumu"),
    ),
)
