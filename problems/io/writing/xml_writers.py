"""Writing a network with its attributes and communities as GraphML or GEXF.

The XML is assembled as text, because the writers of networkx take six times as long.
"""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from ...network import Network
from .written import CommunityOutput

# The attributes of the nodes or of the edges, as `attributes[name][position]`.
_Attributes = dict[str, Mapping[int, Any]]

_XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
# XML 1.0 cannot represent these characters, even as escapes.
_INVALID_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# The node attributes that GEXF also stores as a position, colour and size.
_VISUAL_ATTRIBUTES = ("x", "y", "z", "r", "g", "b", "size")


def as_graphml(network: Network, communities: CommunityOutput | None) -> str:
    """Write GraphML. The communities, if given, become node attributes."""
    node_attributes = _node_attributes(network, communities)
    edge_attributes = _with_text_keys(network.edge_data)
    edge_attributes["weight"] = dict(enumerate(network.weights.tolist()))
    lines = [
        _XML_DECLARATION,
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *_graphml_keys("node", node_attributes),
        *_graphml_keys("edge", edge_attributes),
        f'<graph edgedefault="{_edge_type(network)}">',
    ]
    for node, name in enumerate(network.names()):
        lines.append(f"<node id={_quoted(name)}>{_graphml_data('node', node_attributes, node)}</node>")
    for edge, endpoints in enumerate(_edge_endpoints(network)):
        lines.append(f"<edge {endpoints}>{_graphml_data('edge', edge_attributes, edge)}</edge>")
    return "\n".join([*lines, "</graph>", "</graphml>", ""])


def _graphml_keys(element: str, attributes: _Attributes) -> list[str]:
    """Declare the attributes of the element "node" or "edge"."""
    return [
        f'<key id="{element}{index}" for="{element}" attr.name={_quoted(name)} attr.type="{_xml_type(values)}"/>'
        for index, (name, values) in enumerate(attributes.items())
    ]


def _graphml_data(element: str, attributes: _Attributes, position: int) -> str:
    tags = [
        f'<data key="{element}{index}">{escape(_as_text(values[position]))}</data>'
        for index, values in enumerate(attributes.values())
        if position in values
    ]
    return "".join(tags)


def as_gexf(network: Network, communities: CommunityOutput | None) -> str:
    """Write GEXF 1.2, the format of Gephi. The communities, if given, become node attributes."""
    node_attributes = _node_attributes(network, communities)
    edge_attributes = _with_text_keys(network.edge_data)
    # GEXF has XML attributes of its own for labels and weights.
    node_labels = node_attributes.pop("label", {})
    edge_labels = edge_attributes.pop("label", {})
    edge_attributes.pop("weight", None)
    lines = [
        _XML_DECLARATION,
        '<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">',
        f'<graph defaultedgetype="{_edge_type(network)}" mode="static">',
        *_gexf_declarations("node", node_attributes),
        *_gexf_declarations("edge", edge_attributes),
        "<nodes>",
    ]
    for node, name in enumerate(network.names()):
        content = _gexf_values("node", node_attributes, node) + _gexf_appearance(node_attributes, node)
        lines.append(f"<node id={_quoted(name)} label={_quoted(node_labels.get(node, name))}>{content}</node>")
    lines += ["</nodes>", "<edges>"]
    for edge, (endpoints, weight) in enumerate(zip(_edge_endpoints(network), network.weights.tolist())):
        label = f" label={_quoted(edge_labels[edge])}" if edge in edge_labels else ""
        content = _gexf_values("edge", edge_attributes, edge)
        lines.append(f'<edge id="{edge}" {endpoints} weight="{weight!r}"{label}>{content}</edge>')
    return "\n".join([*lines, "</edges>", "</graph>", "</gexf>", ""])


def _gexf_declarations(element: str, attributes: _Attributes) -> list[str]:
    """Declare the attributes of the element "node" or "edge"."""
    declarations = [
        f'<attribute id="{element}{index}" title={_quoted(name)} type="{_xml_type(values)}"/>'
        for index, (name, values) in enumerate(attributes.items())
    ]
    return [f'<attributes class="{element}">', *declarations, "</attributes>"]


def _gexf_values(element: str, attributes: _Attributes, position: int) -> str:
    tags = [
        f'<attvalue for="{element}{index}" value={_quoted(values[position])}/>'
        for index, values in enumerate(attributes.values())
        if position in values
    ]
    return f"<attvalues>{''.join(tags)}</attvalues>" if tags else ""


def _gexf_appearance(attributes: _Attributes, node: int) -> str:
    """Write the size, position and colour of a node that has them, so that Gephi shows it as in the input file."""
    visual = {}
    for name in _VISUAL_ATTRIBUTES:
        value = attributes.get(name, {}).get(node)
        if isinstance(value, int | float):
            visual[name] = value

    tags = ""
    if "size" in visual:
        tags += f'<viz:size value="{visual["size"]}"/>'
    if "x" in visual and "y" in visual:
        tags += f'<viz:position x="{visual["x"]}" y="{visual["y"]}" z="{visual.get("z", 0.0)}"/>'
    if all(isinstance(visual.get(channel), int) for channel in ("r", "g", "b")):
        tags += f'<viz:color r="{visual["r"]}" g="{visual["g"]}" b="{visual["b"]}"/>'
    return tags


def _node_attributes(network: Network, communities: CommunityOutput | None) -> _Attributes:
    """Combine the communities with the network's own attributes. On a clash, the latter get the prefix "original_"."""
    original = _with_text_keys(network.node_data)
    if network.side is not None:
        original["bipartite"] = dict(enumerate(network.side.astype(int).tolist()))
    if communities is None:
        return original

    attributes = _community_attributes(communities)
    # "communities" is reserved even without overlap, because it would be read back as overlapping communities.
    reserved = {*attributes, "communities"}
    for name, values in original.items():
        attributes[f"original_{name}" if name in reserved else name] = values
    return attributes


def _community_attributes(communities: CommunityOutput) -> _Attributes:
    """Put each node's main community in "community". If any overlap, list all of them in "communities"."""
    attributes: _Attributes = {"community": dict(enumerate(communities.names_of(communities.labels)))}
    for name, column in communities.extra_columns.items():
        attributes[name] = dict(enumerate(column.tolist()))
    cover = communities.cover
    if cover.overlapping:
        names_by_node = map(communities.names_of, np.split(cover.groups, cover.starts[1:-1]))
        attributes["communities"] = dict(enumerate(map(_listed, names_by_node)))
    return attributes


def _listed(names: list[int | str]) -> str:
    """Join names by spaces or, if that could not be undone, write them as a JSON list."""
    text = " ".join(map(str, names))
    return text if text.split() == list(map(str, names)) and not text.startswith("[") else json.dumps(names)


def _with_text_keys(attributes: Mapping[str, Mapping[int, Any]]) -> _Attributes:
    """The attributes of a graph object may have names of any type."""
    return {str(name): values for name, values in attributes.items()}


def _edge_type(network: Network) -> str:
    return "directed" if network.directed else "undirected"


def _edge_endpoints(network: Network) -> Iterator[str]:
    """Yield the XML attributes `source` and `target` of each edge."""
    names = [_quoted(name) for name in network.names()]
    for source, target in zip(network.sources.tolist(), network.targets.tolist()):
        yield f"source={names[source]} target={names[target]}"


def _xml_type(values: Mapping[int, Any]) -> str:
    """Return the narrowest type that holds all the values. GraphML and GEXF use the same names for types."""
    types = {type(value.item() if isinstance(value, np.generic) else value) for value in values.values()}
    if types == {bool}:
        return "boolean"
    if types == {int}:
        return "long"
    if types <= {int, float}:
        return "double"
    return "string"


def _as_text(value: object) -> str:
    """Format a value as text that XML can hold. Booleans, lists and dicts are written as JSON."""
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, list | dict):
        return json.dumps(value, default=str)
    return _INVALID_IN_XML.sub("\N{REPLACEMENT CHARACTER}", str(value))


def _quoted(value: object) -> str:
    """Format a value as an XML attribute, with its quotes."""
    return quoteattr(_as_text(value))
