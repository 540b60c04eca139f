"""Networks in JSON: lists of nodes and links, as networkx, D3, Cytoscape.js, graphology, Kumu and VOSviewer write."""

import json
from typing import Any

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ..files.source import Source, shown
from ..records import FILE_WEIGHTS, Records, distinct, named_by_label
from ..tables import headings
from ..tables.shapes import read_table
from ..tables.splitting import spelt
from . import cx
from .json_text import as_table, flattened, parse

Fields = dict[str, Any]
_LINKS, _NODES = ("links", "edges", "connections", "relationships", "arcs"), ("nodes", "items", "elements", "vertices")
_IDS = ("id", "key", "name", "label", "_id", "Id", "ID", "Label", "Name")


def read(source: Source) -> EdgeList:
    return read_document(parse(source), source)


def holds_network(document: Any) -> bool:
    return cx.holds_aspects(document) or _find_lists(document, False) is not None


def read_document(document: Any, source: Source) -> EdgeList:
    if cx.holds_aspects(document):
        return cx.read_aspects(document, source)
    if isinstance(document, dict) and {"format_version", "best"} <= document.keys():
        raise InputError("this is a result of evocom's, and no network. To draw it, use evocom report.")
    lines = source.reading["format"] == "jsonl"
    if found := _find_lists(document, lines):
        return _read_lists(*found, source)
    if (table := as_table(document, source)) is None:
        raise InputError("the file holds no network: its JSON has no list of links or edges.")
    name, edges = source.reading["format"], read_table(table)
    source.reading["format"] = f"{name}, {source.reading['format']}"
    return edges


def _find_lists(document: Any, lines: bool, outer: Fields | None = None) -> tuple[Fields, list[Any], list[Any]] | None:
    """What is said of the whole graph, its nodes and its links."""
    if isinstance(document, list):
        entries = list(map(flattened, document))
        links = [each for each in entries if {"source", "target"} <= each.keys() or {"from", "to"} <= each.keys()]
        nodes = [each for each in entries if not {"source", "from"} & each.keys()]
        whole = links and len(links) + len(nodes) == len(entries)
        return (outer or {}, nodes, links) if whole and (nodes or not lines) else None
    if not isinstance(document, dict):
        return None
    about = (outer or {}) | document
    nodes = next((document[key] for key in _NODES if isinstance(document.get(key), list | dict)), [])
    if isinstance(nodes, dict):
        nodes = [{"id": name} | flattened(each if isinstance(each, dict) else {}) for name, each in nodes.items()]
    if isinstance(lists := document.get("adjacency"), list) and all(isinstance(each, list) for each in lists):
        pairs = ((flattened(node), flattened(link)) for node, each in zip(nodes, lists) for link in each)
        return about, nodes, [link | {"source": node.get("id"), "target": link.pop("id", None)} for node, link in pairs]
    for key in _LINKS:
        if isinstance(document.get(key), list):
            return about, nodes, document[key]
    for key in ("elements", "network", "graph", "graphs", "data"):
        inner = document.get(key)
        inner = inner[0] if key == "graphs" and isinstance(inner, list) and len(inner) == 1 else inner
        if inner is not None and (found := _find_lists(inner, False, about)):
            return found
    return _neighbours(document) if outer is None else None


def _neighbours(document: Fields) -> tuple[Fields, list[Any], list[Any]] | None:
    """A map from each node to a list or a map of its neighbours, most of which are its keys too."""
    if not all(isinstance(each, list | dict) for each in document.values()):
        return None
    links = [
        (each[other] if isinstance(each[other], dict) else {"weight": each[other]}) | {"source": node, "target": other}
        if isinstance(each, dict)
        else {"source": node, "target": other}
        for node, each in document.items()
        for other in each
    ]
    named = sum(_name(link["target"]) in document for link in links)
    return ({}, list(document), links) if 2 * named > len(links) else None


def _name(value: Any) -> str:
    value = value.get("id", value.get("name")) if isinstance(value, dict) else value
    return spelt(value) if type(value) in (str, int, float) else json.dumps(value)


def _link(entry: Any) -> Fields:
    if not isinstance(entry, list):
        return flattened(entry)
    rest = entry[2] if len(entry) > 2 else {}
    return (rest if isinstance(rest, dict) else {"weight": rest}) | dict(zip(("source", "target"), entry))


def _ends(links: list[Fields], source: Source) -> list[tuple[str, str]]:
    """Take the ends out of the links."""
    if not links:
        return []
    keys = list(links[0])
    if source.options.columns:
        names = [name.strip() for name in source.options.columns.split(",")]
    elif pairs := headings.end_pairs(keys):
        names = [keys[at] for at in pairs[0][1:]]
    else:
        raise InputError(f"the links have the fields {shown(keys)}. Name their ends with --columns SOURCE,TARGET.")
    for at, link in enumerate(links, 1):
        if len(names) != 2 or any(link.get(name) is None for name in names):
            raise InputError(f"link {at} lacks its {' or its '.join(names)}.")
    return [(_name(link.pop(names[0])), _name(link.pop(names[-1]))) for link in links]


def _naming(nodes: list[Fields], used: set[str], source: Source) -> tuple[str | None, list[str]]:
    """The field that names the nodes, and what the links call each: that, another field, or its place."""
    keys = [key for key in _IDS if nodes and all(key in node for node in nodes)]
    places = list(map(str, range(len(nodes))))
    namings = [[_name(node[key]) for node in nodes] for key in keys]
    by_id = keys[:1] in (["id"], ["key"])
    order = [*namings[:by_id], places, *namings[by_id:], [str(at + 1) for at in range(len(nodes))]]
    if not keys and nodes:
        order += [[_name(node.get(key)) for node in nodes] for key in nodes[0]]
    calls = next((naming for naming in order if used <= set(naming)), namings[0] if namings else places)
    if nodes and (strangers := used - set(calls)):
        if strangers == used:
            raise InputError(f"no link names a listed node: they have {shown(min(used))}, and it {shown(calls[0])}.")
        source.notices.append(
            Notice(f"{len(strangers):,} end(s) are not in the list of nodes, such as {shown(min(strangers))}.")
        )
    return (keys[0] if keys else None), calls


def _is_arc(link: Fields, directed: bool) -> bool:
    if isinstance(link.get("undirected"), bool):
        return not link.pop("undirected")
    if isinstance(link.get("directed"), bool):
        return bool(link.pop("directed"))
    said = headings.direction_in(str(link.get("direction", "")))
    return directed if said is None else said


def _read_lists(about: Fields, listed_nodes: list[Any], listed_links: list[Any], source: Source) -> EdgeList:
    nodes, links = list(map(flattened, listed_nodes)), list(map(_link, listed_links))
    options = about["options"] if isinstance(about.get("options"), dict) else {}
    directed = about.get("directed") is True or options.get("type") in ("directed", "mixed")
    vosviewer = "items" in about and "network" in about
    records = Records(source.options, (*FILE_WEIGHTS, "strength") if vosviewer else FILE_WEIGHTS)
    ends = _ends(links, source)
    key, calls = _naming(nodes, {end for pair in ends for end in pair}, source)
    names = [_name(node.pop(key)) for node in nodes] if key else calls
    for call, node in zip(calls, nodes):
        records.node(call, node)
    for (tail, head), link in zip(ends, links):
        records.edge(tail, head, _is_arc(link, directed), link)
    edges = records.edge_list(directed)
    if names != calls and len(edges.nodes) == len(names):
        edges.nodes = distinct(names, calls, edges.node_data, source)
    multigraph = about.get("multigraph") is True or options.get("multi") is True
    edges.mirrored = False if multigraph and "adjacency" not in about else None
    return named_by_label(edges, source) if vosviewer else edges
