"""GraphML, as Gephi, yEd, networkx and igraph write it."""

from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ...reading_rules import ReadingRule, is_on
from ..files.source import Source
from ..records import Attributes, Records
from . import xmltree
from .attribute_types import convert_value
from .registry import FORMATS, Format

Keys = dict[str | None, Element]  # The <key> elements, which declare the attributes, by their ids.


def recognise(source: Source) -> bool:
    return xmltree.has_root(source, "graphml")


def read(source: Source) -> EdgeList:
    root = xmltree.parse(source)
    graph = _first_graph(root, source)
    keys = {key.get("id"): key for key in root.findall("key")}
    node_defaults = _defaults(keys, "node")
    edge_defaults = _defaults(keys, "edge")
    directed_by_default = graph.get("edgedefault") == "directed"
    records = Records(source.options)
    for node in graph.iter("node"):
        records.node(xmltree.required(node, "id"), _yed_label(node) | node_defaults | _attributes(node, keys))
    for edge, default in _edges(graph, directed_by_default):
        directed = edge.get("directed", str(default)).lower() in ("true", "1")
        records.edge(*xmltree.endpoints(edge), directed, edge_defaults | _attributes(edge, keys))
    return records.edge_list(directed_by_default)


def _edges(graph: Element, directed: bool) -> Iterator[tuple[Element, bool]]:
    """Yield the edges in the order of the file, each with the default direction of the graph that declares it."""
    defaults = {}
    if is_on(ReadingRule.SUBGRAPH_SCOPES):
        for nested in graph.iterfind(".//graph[@edgedefault]"):  # An inner graph comes later, and so overrides.
            defaults.update(dict.fromkeys(nested.iter("edge"), nested.get("edgedefault") == "directed"))
    for edge in graph.iter("edge"):
        yield edge, defaults.get(edge, directed)


def _first_graph(root: Element, source: Source) -> Element:
    graphs = root.findall("graph")
    if not graphs:
        raise InputError("the file holds no network: it has no <graph> element.")
    if len(graphs) > 1:
        source.notices.append(Notice(f"The file holds {len(graphs)} graphs. The first was read.", "several-networks"))
    if graphs[0].find(".//hyperedge") is not None:
        raise InputError("the graph has hyperedges, which evocom does not support.")
    return graphs[0]


def _yed_label(node: Element) -> Attributes:
    """yEd stores a node's label among its drawing instructions."""
    label = (node.findtext("data//NodeLabel") or "").strip()
    return {"label": label} if label else {}


def _defaults(keys: Keys, tag: str) -> Attributes:
    """Return the default attributes for the elements with this tag, which is "node" or "edge"."""
    defaults = []
    for key in keys.values():
        text = key.findtext("default")
        if text and key.get("for", "all") in (tag, "all"):
            defaults.append(_name_and_value(key, text))
    return dict(defaults)


def _attributes(element: Element, keys: Keys) -> Attributes:
    """Return the values of the <data> children that hold plain text. An undeclared key gives a text attribute."""
    attributes = []
    for data in element.findall("data"):
        if not data.text or len(data) > 0:
            continue
        key = keys.get(data.get("key"))
        if key is None:
            attributes.append((data.get("key", ""), data.text))
        else:
            attributes.append(_name_and_value(key, data.text))
    return dict(attributes)


def _name_and_value(key: Element, text: str) -> tuple[str, Any]:
    return key.get("attr.name", key.get("id", "")), convert_value(text, key.get("attr.type", ""))


FORMATS.add("graphml", Format(read, recognise, order=10, options=("weight",)))
