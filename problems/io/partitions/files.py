"""Files of communities, in any format: tables, JSON, Pajek's `.clu`, arrays, and graph files with an attribute."""

from typing import Any

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ..files.archives import members
from ..files.source import NotText, Source
from ..formats import FORMATS, arrays, detect_format, json_text, nodelink, pajek, parquet, xlsx
from ..tables import headings
from ..tables.profiles import Column
from ..tables.splitting import Table, spelt, table_of
from .tables import Memberships, Request, labelled, read_table


def read_memberships(source: Source, request: Request) -> Memberships:
    """Pairs of a node's name and a community."""
    try:
        kind = detect_format(source, faint=False)
    except NotText:
        raise InputError("this is no file of communities.") from None
    source.reading["format"] = kind
    if kind == "zip":
        if len(files := members(source.data, source.options)) != 1:
            raise InputError("the archive holds several files, or none. Unpack the one of communities.")
        name, data = files.popitem()
        return read_memberships(Source(name, source.options, data), request)
    if kind == "json":
        return _from_json(json_text.parse(source), source, request)
    if kind == "pajek" and not any(mark in source.text.lower() for mark in ("*edges", "*arcs", "*matrix", "*links")):
        return request.in_turn(pajek.read_partition(source))
    if kind == "npy":
        if (array := arrays.load_array(source.data)) is None or array.squeeze().ndim != 1:
            raise InputError("an array of communities holds one number or text for each node.")
        return request.in_turn([spelt(each) for each in array.ravel().tolist()])
    if kind == "xlsx":
        return read_table(table_of(source, _sheet(xlsx.read_sheets(source), request)), request)
    if kind in ("csv", "konect", "parquet"):
        return read_table(parquet.table_in(source) if kind == "parquet" else Table(source), request)
    return _from_attribute(FORMATS[kind].read(source), request)


def _sheet(sheets: dict[str, xlsx.Rows], request: Request) -> xlsx.Rows:
    """The sheet whose headings speak of communities, or else the only one."""

    def headed(rows: xlsx.Rows) -> bool:
        cells = [cell for row in rows[:5] for cell in row if headings.plain(cell) not in ("label", "value")]
        return request.column in cells or any(headings.names_community(cell) is not None for cell in cells)

    for candidates in (list(sheets), [name for name, rows in sheets.items() if headed(rows)]):
        if len(candidates) == 1:
            return sheets[candidates[0]]
    raise InputError(f"it is not plain which sheet holds the communities ({', '.join(sheets)}). Save it by itself.")


def _from_attribute(edges: EdgeList, request: Request) -> Memberships:
    names = [name for name in edges.node_data if name != "label"]
    ranked = sorted((rank, name) for name in names if (rank := headings.names_community(name)) is not None)
    chosen = request.chosen([Column(at, name, ()) for at, name in enumerate(names)])
    if chosen is None and not ranked:
        raise InputError(f"no attribute of its nodes is called community. Name one with --column: {', '.join(names)}.")
    name = chosen.heading if chosen else ranked[0][1]
    if not chosen and name != "community" and len(ranked) > 1:
        request.notices.append(
            Notice(f"The communities were read from the attribute {name!r}. For another, use --column.")
        )
    several = edges.node_data.get("communities", {}) if name == "community" else {}
    pairs = [
        (str(edges.nodes[node]), spelt(group))
        for node, value in edges.node_data[name].items()
        for group in (str(several[node]).split() if node in several else value if isinstance(value, list) else [value])
    ]
    return labelled(pairs, True, request.notices)


def _from_json(document: Any, source: Source, request: Request) -> Memberships:
    if isinstance(document, dict):
        solution = document.get("best", document)
        if isinstance(solution, dict) and isinstance(solution.get("communities"), list):
            document = solution["communities"]
            if isinstance(names := solution.get("names"), list) and len(names) == len(document):
                return [(spelt(node), spelt(name)) for name, group in zip(names, document) for node in group]
    if isinstance(document, list) and all(isinstance(each, list) and all(map(_is_scalar, each)) for each in document):
        rows = len(document) > 2 and all(len(each) == 2 for each in document)
        if not rows or len({spelt(each[1]) for each in document}) == len(document):  # Not [node, community].
            return [(spelt(node), at) for at, group in enumerate(document) for node in group]
    if isinstance(document, list) and all(map(_is_scalar, document)):
        return request.in_turn(list(map(spelt, document)))
    if isinstance(document, dict) and (pairs := _from_mapping(document, request)) is not None:
        return pairs
    if nodelink.holds_network(document):
        return _from_attribute(nodelink.read_document(document, source), request)
    if (table := json_text.as_table(document, source)) is None:
        raise InputError("its JSON is no result of evocom, no list of communities, and no map from nodes to them.")
    return read_table(table, request)


def _is_scalar(value: Any) -> bool:
    return not isinstance(value, list | dict)


def _from_mapping(document: dict[str, Any], request: Request) -> Memberships | None:
    """From nodes to communities or from communities to nodes, whichever names more nodes."""
    lists = {key: value if isinstance(value, list) else [value] for key, value in document.items()}
    if not all(_is_scalar(each) for values in lists.values() for each in values):
        return None
    if any(headings.plain(key) in headings.NODES and not request.knows(key) for key in lists):
        return None  # The columns of a table, or a network.
    pairs = [(key, spelt(each)) for key, values in lists.items() for each in values]
    keys, values = (sum(map(request.knows, {pair[side] for pair in pairs})) for side in (0, 1))
    return labelled([(node, key) for key, node in pairs] if values > keys else pairs, True, request.notices)
