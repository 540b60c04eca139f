"""XGMML, as Cytoscape writes it."""

import re
from typing import Any
from xml.etree.ElementTree import Element

from ...edge_list import EdgeList
from ..files.source import Source
from ..records import Records, named_by_label
from . import xmltree


def recognise(source: Source) -> bool:
    first = re.search(r"<(?![?!])(?:\w+:)?(\w+)", source.head)
    return source.head.startswith("<") and first is not None and first[1] == "graph"


def _attributes(element: Element, *own: str) -> dict[str, Any]:
    listed = {
        each.attrib["name"]: xmltree.typed(each.attrib["value"], each.get("type", "").replace("real", "double"))
        for each in element.findall("att[@name][@value]")
    }
    return {name: element.get(name) for name in own} | listed


def read(source: Source) -> EdgeList:
    graph, records = xmltree.parse(source), Records(source.options)
    default = graph.get("directed", "0")
    for node in graph.iter("node"):
        if "xlink:href" not in node.attrib:  # A group's pointer to one of its members.
            records.node(node.get("id") or xmltree.required(node, "label"), _attributes(node, "label"))
    for edge in graph.iter("edge"):
        if "xlink:href" not in edge.attrib:
            ends = xmltree.required(edge, "source"), xmltree.required(edge, "target")
            records.edge(*ends, edge.get("cy:directed", default) in ("1", "true"), _attributes(edge, "weight"))
    return named_by_label(records.edge_list(default in ("1", "true")), source)
