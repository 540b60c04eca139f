"""Writing a network with its attributes and communities, as GraphML and GEXF. networkx takes six times as long."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from ...network import Network
from .written import Written

Data = dict[str, Mapping[int, Any]]
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'


def _node_data(network: Network, division: Written | None) -> Data:
    data: Data = {str(name): values for name, values in network.node_data.items()}
    if network.side is not None:
        data["bipartite"] = dict(enumerate(network.side.astype(int).tolist()))
    if division is None:
        return data
    cover, ours = division.cover, {"community": dict(enumerate(division.called(division.main)))}
    ours |= {name: dict(enumerate(column.tolist())) for name, column in division.more.items()}
    if cover.overlapping:
        parts = map(division.called, np.split(cover.groups, cover.starts[1:-1]))
        ours["communities"] = {v: " ".join(map(str, part)) for v, part in enumerate(parts)}
    return ours | {
        f"original_{name}" if name in (*ours, "communities") else name: values for name, values in data.items()
    }


def _kind(values: Mapping[int, Any]) -> str:
    kinds = {type(value.item() if isinstance(value, np.generic) else value) for value in values.values()}
    if kinds == {bool}:
        return "boolean"
    return "long" if kinds == {int} else "double" if kinds <= {int, float} else "string"


def _spelt(value: Any) -> str:
    if isinstance(value, bool | np.bool_ | list | dict):
        return json.dumps(bool(value) if isinstance(value, np.bool_) else value, default=str)
    return _NOT_XML.sub("\ufffd", str(value))


def _attribute(value: Any) -> str:
    return quoteattr(_spelt(value))


def _edges(network: Network) -> Iterator[tuple[int, str, float]]:
    """Each edge's position, its ends as XML attributes, and its weight."""
    names = [_attribute(name) for name in network.names()]
    for e, (u, v, w) in enumerate(zip(network.sources.tolist(), network.targets.tolist(), network.weights.tolist())):
        yield e, f"source={names[u]} target={names[v]}", w


def as_graphml(network: Network, division: Written | None) -> str:
    nodes = _node_data(network, division)
    edges: Data = {str(name): values for name, values in network.edge_data.items()}
    edges["weight"] = dict(enumerate(network.weights.tolist()))
    lines = [_DECLARATION, '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
    for owner, data in (("node", nodes), ("edge", edges)):
        for key, (name, values) in enumerate(data.items()):
            lines.append(
                f'<key id="{owner}{key}" for="{owner}" attr.name={_attribute(name)} attr.type="{_kind(values)}"/>'
            )

    def cells(owner: str, data: Data, at: int) -> str:
        given = [(key, _spelt(values[at])) for key, values in enumerate(data.values()) if at in values]
        return "".join(f'<data key="{owner}{key}">{escape(text)}</data>' for key, text in given)

    lines.append(f'<graph edgedefault="{"" if network.directed else "un"}directed">')
    lines += [f"<node id={_attribute(name)}>{cells('node', nodes, v)}</node>" for v, name in enumerate(network.names())]
    lines += [f"<edge {ends}>{cells('edge', edges, e)}</edge>" for e, ends, _ in _edges(network)]
    return "\n".join([*lines, "</graph>", "</graphml>", ""])


def as_gexf(network: Network, division: Written | None) -> str:
    nodes = _node_data(network, division)
    edges: Data = {str(name): values for name, values in network.edge_data.items() if name != "weight"}
    labels, edge_labels = nodes.pop("label", {}), edges.pop("label", {})
    lines = [
        _DECLARATION,
        '<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">',
        f'<graph defaultedgetype="{"" if network.directed else "un"}directed" mode="static">',
    ]
    for owner, data in (("node", nodes), ("edge", edges)):
        lines.append(f'<attributes class="{owner}">')
        for key, (name, values) in enumerate(data.items()):
            lines.append(f'<attribute id="{owner}{key}" title={_attribute(name)} type="{_kind(values)}"/>')
        lines.append("</attributes>")

    def cells(owner: str, data: Data, at: int) -> str:
        given = [(key, _attribute(values[at])) for key, values in enumerate(data.values()) if at in values]
        listed = "".join(f'<attvalue for="{owner}{key}" value={text}/>' for key, text in given)
        return f"<attvalues>{listed}</attvalues>" if listed else ""

    lines.append("<nodes>")
    for v, name in enumerate(network.names()):
        label = _attribute(labels.get(v, name))
        lines.append(f"<node id={_attribute(name)} label={label}>{cells('node', nodes, v)}{_looks(nodes, v)}</node>")
    lines += ["</nodes>", "<edges>"]
    for e, ends, weight in _edges(network):
        label = f" label={_attribute(edge_labels[e])}" if e in edge_labels else ""
        lines.append(f'<edge id="{e}" {ends} weight="{weight!r}"{label}>{cells("edge", edges, e)}</edge>')
    return "\n".join([*lines, "</edges>", "</graph>", "</gexf>", ""])


def _looks(nodes: Data, v: int) -> str:
    """Position, colour and size where the node has them, so that Gephi shows it as before."""
    have = {name: nodes[name][v] for name in (*"xyzrgb", "size") if isinstance(nodes.get(name, {}).get(v), int | float)}
    looks = f'<viz:size value="{have["size"]}"/>' if "size" in have else ""
    if {"x", "y"} <= have.keys():
        looks += f'<viz:position x="{have["x"]}" y="{have["y"]}" z="{have.get("z", 0.0)}"/>'
    if all(isinstance(have.get(name), int) for name in "rgb"):
        looks += f'<viz:color r="{have["r"]}" g="{have["g"]}" b="{have["b"]}"/>'
    return looks
