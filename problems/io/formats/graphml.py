"""GraphML, as Gephi, yEd, networkx and igraph write it."""

from typing import Any
from xml.etree.ElementTree import Element

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ..files.source import Source
from ..records import Records
from . import xmltree


def recognise(source: Source) -> bool:
    return xmltree.has_root(source, "graphml")


def read(source: Source) -> EdgeList:
    root = xmltree.parse(source)
    graphs = root.findall("graph")
    if not graphs:
        raise InputError("the file holds no network: it has no <graph>.")
    if len(graphs) > 1:
        source.notices.append(Notice(f"The file holds {len(graphs)} graphs. The first was read."))
    if graphs[0].find(".//hyperedge") is not None:
        raise InputError("the graph has hyperedges, which evocom cannot take.")
    keys = {key.get("id"): key for key in root.findall("key")}
    node_defaults, edge_defaults = (_defaults(keys, owner) for owner in ("node", "edge"))
    directed, records = graphs[0].get("edgedefault") == "directed", Records(source.options)
    for node in graphs[0].iter("node"):
        drawn = (node.findtext("data//NodeLabel") or "").strip()  # yEd's.
        attributes = ({"label": drawn} if drawn else {}) | node_defaults | _attributes(node, keys)
        records.node(xmltree.required(node, "id"), attributes)
    for edge in graphs[0].iter("edge"):
        arc = edge.get("directed", str(directed)).lower() in ("true", "1")
        ends = xmltree.required(edge, "source"), xmltree.required(edge, "target")
        records.edge(*ends, arc, edge_defaults | _attributes(edge, keys))
    return records.edge_list(directed)


def _pair(key: Element, text: str) -> tuple[str, Any]:
    return key.get("attr.name", key.get("id", "")), xmltree.typed(text, key.get("attr.type", ""))


def _defaults(keys: dict[str | None, Element], owner: str) -> dict[str, Any]:
    applying = [key for key in keys.values() if key.get("for", "all") in (owner, "all")]
    return dict(_pair(key, text) for key in applying if (text := key.findtext("default")))


def _attributes(element: Element, keys: dict[str | None, Element]) -> dict[str, Any]:
    plain = [data for data in element.findall("data") if data.text and not len(data)]
    return dict(
        _pair(keys.get(data.get("key"), Element("key", id=data.get("key", ""))), data.text or "") for data in plain
    )
