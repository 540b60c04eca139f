"""Writing communities as CSV, `.clu`, GraphML and GEXF, and networks as edge lists."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from ...framework.errors import InputError
from ..cover import Cover
from ..network import Network
from .cells import guarded

Data = dict[str, Mapping[int, Any]]
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'


def csv_text(rows: Any) -> str:
    """Rows as CSV. Text that a spreadsheet would run stays text, and none passes for a comment."""
    text = io.StringIO()
    plain, quoting = (
        csv.writer(text, lineterminator="\n", quoting=how) for how in (csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC)
    )
    for row in rows:
        cells = [guarded(cell) if isinstance(cell, str) else cell for cell in row]
        awkward = any(isinstance(cell, str) and re.search(r"^\s*[#%/{\[<*]|[;|\t\r]", cell) for cell in cells)
        (quoting if awkward else plain).writerow(cells)
    return text.getvalue()


def as_csv(network: Network, cover: Cover) -> str:
    """One row for each membership."""
    names = network.names()
    return csv_text([("node", "community"), *zip((names[v] for v in cover.nodes.tolist()), cover.groups.tolist())])


def as_clu(network: Network, cover: Cover) -> str:
    """Pajek's partition, in the order of the nodes. A node in several communities gets its largest."""
    return "\n".join([f"*Vertices {len(network)}", *map(str, (cover.labels + 1).tolist()), ""])


def _node_data(network: Network, cover: Cover | None) -> Data:
    data: Data = {str(name): values for name, values in network.node_data.items()}
    if network.side is not None:
        data["bipartite"] = dict(enumerate(network.side.astype(int).tolist()))
    if cover is None:
        return data
    ours: Data = {"community": dict(enumerate(cover.labels.tolist()))}
    if cover.overlapping:
        ours["communities"] = {
            v: " ".join(map(str, part)) for v, part in enumerate(np.split(cover.groups, cover.starts[1:-1]))
        }
    return ours | {
        f"original_{name}" if name in ("community", "communities") else name: values for name, values in data.items()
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


def as_graphml(network: Network, cover: Cover | None) -> str:
    nodes = _node_data(network, cover)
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


def as_gexf(network: Network, cover: Cover | None) -> str:
    nodes = _node_data(network, cover)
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


WRITERS: dict[str, Callable[[Network, Cover], str]] = {
    ".csv": as_csv,
    ".clu": as_clu,
    ".graphml": as_graphml,
    ".gexf": as_gexf,
}


def truth_text(network: Network, cover: Cover, suffix: str) -> str:
    """Lines of `node community [community ...]`, unless the suffix asks for another form."""
    if suffix in WRITERS:
        return WRITERS[suffix](network, cover)
    groups, starts = list(map(str, cover.groups.tolist())), cover.starts.tolist()
    return "".join(
        f"{name} {' '.join(groups[start:end])}\n" for name, start, end in zip(network.names(), starts, starts[1:])
    )


def check_network_suffix(suffix: str) -> str:
    if suffix in (".gml", ".net", ".paj", ".json", ".mtx", ".xlsx", ".gz", ".bz2", ".xz", ".dl", ".graph"):
        raise InputError(f"Networks are written as edge lists, .csv, .graphml or .gexf, not as {suffix}.")
    return suffix


def network_text(network: Network, suffix: str) -> str:
    """A generated network, whose nodes are numbers, in a form that reads back as the same kind."""
    if suffix in (".graphml", ".gexf"):
        return (as_graphml if suffix == ".graphml" else as_gexf)(network, None)
    names = np.array(network.names())
    columns = [names[network.sources].tolist(), names[network.targets].tolist()]
    if network.weighted or network.signed:
        columns.append([repr(weight).removesuffix(".0") for weight in network.weights.tolist()])
    mark = "," if suffix == ".csv" else " "
    head = [",".join(["source", "target", "weight"][: len(columns)])] if suffix == ".csv" else []
    if network.directed or network.bipartite:
        head = [f"% {'bip' if network.bipartite else 'asym'}"]  # KONECT's way to declare it.
    lone = [name + mark.strip() for name in names[np.setdiff1d(network.isolated, network.sources)].tolist()]
    return "\n".join([*head, *map(mark.join, zip(*columns)), *lone, ""])
