"""XGMML, as Cytoscape writes it."""

import re
from xml.etree.ElementTree import Element

from ...edge_list import EdgeList
from ..files.source import Source
from ..records import Attributes, Records, name_nodes_by_label
from . import xmltree
from .attribute_types import convert_value
from .registry import FORMATS, Format

# An opening tag that is neither a processing instruction nor a comment. The group is its name without a prefix.
_TAG = re.compile(r"<(?![?!])(?:\w+:)?(\w+)")
_TRUE = ("1", "true")


def recognise(source: Source) -> bool:
    """GraphML and GEXF have a <graph> too, but only in XGMML is it the root."""
    first_tag = _TAG.search(source.head)
    return source.head.startswith("<") and first_tag is not None and first_tag[1] == "graph"


def read(source: Source) -> EdgeList:
    graph = xmltree.parse(source)
    default_direction = graph.get("directed", "0")
    records = Records(source.options)
    for node in _definitions(graph, "node"):
        records.node(node.get("id") or xmltree.required(node, "label"), _attributes(node, "label"))
    for edge in _definitions(graph, "edge"):
        directed = edge.get("cy:directed", default_direction) in _TRUE
        records.edge(*xmltree.endpoints(edge), directed, _attributes(edge, "weight"))
    return name_nodes_by_label(records.edge_list(default_direction in _TRUE), source)


def _definitions(graph: Element, tag: str) -> list[Element]:
    """Return the elements with this tag, except the references by which a group points to its members."""
    return [element for element in graph.iter(tag) if "xlink:href" not in element.attrib]


def _attributes(element: Element, xml_attribute: str) -> Attributes:
    """Return one XML attribute of the element itself, and the values of its <att> children."""
    attributes: Attributes = {xml_attribute: element.get(xml_attribute)}
    for child in element.findall("att[@name][@value]"):
        type_name = child.get("type", "").replace("real", "double")
        attributes[child.attrib["name"]] = convert_value(child.attrib["value"], type_name)
    return attributes


FORMATS.add("xgmml", Format(read, recognise, order=30, options=("weight",)))
