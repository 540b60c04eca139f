"""GEXF 1.1 to 1.3."""

from typing import Any
from xml.etree.ElementTree import Element

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.source import Source
from ..records import Records
from . import xmltree


def recognise(source: Source) -> bool:
    return xmltree.has_root(source, "gexf")


class _Columns:
    """The attributes that are declared for nodes or for edges."""

    def __init__(self, graph: Element, owner: str) -> None:
        declared = graph.findall(f"attributes[@class='{owner}']/attribute")
        self._kinds = {
            each.get("id"): (each.get("title", each.get("id", "")), each.get("type", "")) for each in declared
        }
        self._defaults = dict(
            self._pair(each.get("id"), text) for each in declared if (text := each.findtext("default"))
        )

    def _pair(self, key: str | None, text: str) -> tuple[str, Any]:
        title, kind = self._kinds.get(key, (key or "", ""))
        return title, xmltree.typed(text, kind)

    def of(self, element: Element) -> dict[str, Any]:
        values = element.findall("attvalues/attvalue")
        given = dict(self._pair(each.get("for", each.get("id")), each.get("value", "")) for each in values)
        return {"label": element.get("label")} | self._defaults | given


def read(source: Source) -> EdgeList:
    graph = xmltree.parse(source).find("graph")
    if graph is None:
        raise InputError("the file holds no network: it has no <graph>.")
    default, records = graph.get("defaultedgetype", "undirected"), Records(source.options)
    node_columns, edge_columns = _Columns(graph, "node"), _Columns(graph, "edge")
    for node in graph.iter("node"):
        drawn = {
            name: xmltree.typed(value, "int" if tag == "color" and name != "a" else "double")
            for tag in ("position", "color", "size")
            for element in node.findall(tag)
            for name, value in ({"size": element.get("value", "")} if tag == "size" else element.attrib).items()
        }
        records.node(xmltree.required(node, "id"), drawn | node_columns.of(node))
    for edge in graph.iter("edge"):
        ends = xmltree.required(edge, "source"), xmltree.required(edge, "target")
        weight = {"weight": edge.get("weight")} if "weight" in edge.attrib else {}
        times = {name: edge.get(name) for name in ("start", "end", "timestamp")}
        records.edge(*ends, edge.get("type", default) == "directed", times | edge_columns.of(edge) | weight)
    return records.edge_list(default == "directed")
