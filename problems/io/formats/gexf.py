"""GEXF, the XML format of Gephi, in versions 1.1 to 1.3."""

from xml.etree.ElementTree import Element

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ..files.source import Source
from ..records import Attributes, Records
from . import xmltree
from .attribute_types import convert_value
from .gexf_times import DynamicEdges, changing_values
from .registry import FORMATS, Format


def recognise(source: Source) -> bool:
    return xmltree.has_root(source, "gexf")


def read(source: Source) -> EdgeList:
    graph = xmltree.parse(source).find("graph")
    if graph is None:
        raise InputError("the file holds no network: it has no <graph> element.")
    default_type = graph.get("defaultedgetype", "undirected")
    node_schema = _Schema(graph, "node")
    edge_schema = _Schema(graph, "edge")
    records = Records(source.options)
    for node in graph.iter("node"):
        records.node(xmltree.required(node, "id"), _visual_attributes(node) | node_schema.attributes_of(node))
    dynamic = DynamicEdges(graph, edge_schema.ids_of(source.options.weight or "weight"), source.options)
    for edge in graph.iter("edge"):
        times: Attributes = {name: edge.get(name) for name in ("start", "end", "timestamp")}
        attributes = times | edge_schema.attributes_of(edge)
        if "weight" in edge.attrib:
            attributes["weight"] = edge.get("weight")
        is_directed = edge.get("type", default_type) == "directed"
        for row in dynamic.rows_of(edge, attributes):
            records.edge(*xmltree.endpoints(edge), is_directed, row)
    edges = records.edge_list(default_type == "directed")
    dynamic.complete(edges)
    _report_changing_attributes(graph, node_schema, edge_schema, dynamic.weight_ids, edges.notices)
    return edges


def _report_changing_attributes(
    graph: Element, node_schema: "_Schema", edge_schema: "_Schema", weight_ids: set[str | None], notices: list[Notice]
) -> None:
    changing = {node_schema.title_of(key) for key in changing_values(graph, "node")}
    changing |= {edge_schema.title_of(key) for key in changing_values(graph, "edge") - weight_ids}
    if changing:
        message = f"The attribute {min(changing)!r} changes over time. Only the value that is listed last was kept."
        notices.append(Notice(message, "dynamic-attributes"))


def _visual_attributes(node: Element) -> Attributes:
    """Return a node's position (x, y, z), colour (r, g, b, a) and size in the drawing."""
    attributes = {}
    for position in node.findall("position"):
        for axis, text in position.attrib.items():
            attributes[axis] = convert_value(text, "double")
    for colour in node.findall("color"):
        for channel, text in colour.attrib.items():
            attributes[channel] = convert_value(text, "double" if channel == "a" else "int")
    for size in node.findall("size"):
        attributes["size"] = convert_value(size.get("value", ""), "double")
    return attributes


class _Schema:
    """The attributes that a graph declares for one class of element, which is "node" or "edge"."""

    def __init__(self, graph: Element, element_class: str) -> None:
        declarations = graph.findall(f"attributes[@class='{element_class}']/attribute")
        self._titles_and_types: dict[str | None, tuple[str, str]] = {}
        for declaration in declarations:
            title = declaration.get("title", declaration.get("id", ""))
            self._titles_and_types[declaration.get("id")] = (title, declaration.get("type", ""))
        self._defaults: Attributes = {}
        for declaration in declarations:
            default = declaration.findtext("default")
            if default:
                self._set(self._defaults, declaration.get("id"), default)

    def title_of(self, attribute_id: str | None) -> str:
        return self._titles_and_types.get(attribute_id, (attribute_id or "", ""))[0]

    def ids_of(self, title: str) -> set[str | None]:
        """Return the ids of the attributes that have this title in any case. GEXF 1.3 need not declare `weight`."""
        candidates = {*self._titles_and_types, title}
        return {key for key in candidates if self.title_of(key).casefold() == title.casefold()}

    def attributes_of(self, element: Element) -> Attributes:
        attributes = {"label": element.get("label")} | self._defaults
        for value in element.findall("attvalues/attvalue"):
            self._set(attributes, value.get("for", value.get("id")), value.get("value", ""))
        return attributes

    def _set(self, attributes: Attributes, attribute_id: str | None, text: str) -> None:
        """Store a value under its declared title. An undeclared attribute is stored as text under its id."""
        title, type_name = self._titles_and_types.get(attribute_id, (attribute_id or "", ""))
        attributes[title] = convert_value(text, type_name)


FORMATS.add("gexf", Format(read, recognise, order=20, options=("weight",)))
