"""Reading communities from a file: a table, JSON, a Pajek partition, an array, or a graph with a node attribute."""

import json
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ..files.archives import data_files
from ..files.errors import NotText
from ..files.source import Source
from ..formats import FORMATS, detect_format, infomap, json_text, nodelink, pajek, parquet, xlsx
from ..formats import numpy_files as arrays
from ..tables import headings
from ..tables.profiles import Column
from ..tables.splitting import Table, cell_text, table_from_rows
from ..writing.written import COMMENT_MARK, FIRST_UNUSED
from .tables import Memberships, Request, are_node_label_rows, labelled, read_table

# A Pajek file that has one of these sections is a network. One that has none is a partition (.clu).
_PAJEK_EDGE_SECTIONS = ("*edges", "*arcs", "*matrix", "*links")
# The number of rows in which a worksheet's headings are looked for, since a title may come before them.
_MAX_HEADING_ROWS = 5


def read_memberships(source: Source, request: Request) -> Memberships:
    """Detect the format of a file, and return its (node name, community) pairs."""
    try:
        file_format = detect_format(source, faint=False)
    except NotText:
        raise InputError("This is a binary file in an unknown format, and not a file of communities.") from None
    source.reading.format = file_format
    if file_format in ("csv", "pajek") and infomap.is_tree(source):
        infomap.remove_sections(source)
        return _read_text_table(source, request)
    if file_format in _READERS:
        return _READERS[file_format](source, request)
    edges = FORMATS[file_format].read(source)
    if file_format in ("graphml", "gexf"):
        request.origin = _record_in_comment(source) or None
    return _from_node_attribute(edges, request)


def _read_archive(source: Source, request: Request) -> Memberships:
    files = data_files(source.data, source.options)
    if len(files) != 1:
        raise InputError(f"The archive holds {len(files):,} files instead of one. Unpack the file of communities.")
    name, data = files.popitem()
    return read_memberships(Source(name, source.options, data), request)


def _read_pajek(source: Source, request: Request) -> Memberships:
    text = source.text.lower()
    if any(section in text for section in _PAJEK_EDGE_SECTIONS):
        return _from_node_attribute(FORMATS["pajek"].read(source), request)
    record = _record_in_comment(source)
    request.note_first_unused([record.get(FIRST_UNUSED)])
    names = _names_in_partition(pajek.read_partition(source), record.get("names"))
    return request.assign_by_position(names, quoted="names" in record)


def _names_in_partition(labels: list[str], names: Any) -> list[str]:
    """Pajek numbers communities from 1, and evocom from 0. Undo that shift, and look up any `names`."""
    if not all(label.isdecimal() and int(label) > 0 for label in labels):
        return labels
    numbers = [int(label) - 1 for label in labels]
    if _is_flat_list(names) and max(numbers, default=0) < len(names):
        return [cell_text(names[number]) for number in numbers]
    return list(map(str, numbers))


def _record_in_comment(source: Source) -> dict[str, Any]:
    """Return what evocom has written in a comment on the last line of a file."""
    last_line = source.text.rstrip().rpartition("\n")[2]
    record = _parsed(last_line.partition(COMMENT_MARK)[2].removesuffix("-->"))
    return record if isinstance(record, dict) else {}


def _parsed(text: str) -> Any:
    """Return the value of a JSON text, or None if it is not JSON."""
    with suppress(ValueError, RecursionError):
        return json.loads(text)
    return None


def _read_array(source: Source, request: Request) -> Memberships:
    array = arrays.load_array(source.data)
    if array is None or array.squeeze().ndim != 1:
        raise InputError("An array of communities must have one dimension, with a number or a string for each node.")
    return request.assign_by_position([cell_text(label) for label in array.ravel().tolist()])


def _read_text_table(source: Source, request: Request) -> Memberships:
    return read_table(Table(source), request)


def _read_parquet(source: Source, request: Request) -> Memberships:
    return read_table(parquet.load_table(source), request)


def _read_workbook(source: Source, request: Request) -> Memberships:
    """Read the only worksheet, or else the only one that has a heading for communities."""
    sheets = xlsx.read_sheets(source)
    candidates = list(sheets.values())
    if len(candidates) > 1:
        candidates = [rows for rows in candidates if _has_community_heading(rows, request.column)]
    if len(candidates) != 1:
        raise InputError(
            f"It is not clear which sheet holds the communities ({', '.join(sheets)}). "
            "Save that sheet as a file of its own."
        )
    return read_table(table_from_rows(source, candidates[0]), request)


def _has_community_heading(rows: xlsx.Rows, requested_column: str | None) -> bool:
    # "Label" and "value" can mean a community, but sheets of nodes and of edges have these headings too.
    cells = [
        cell for row in rows[:_MAX_HEADING_ROWS] for cell in row if headings.normalise(cell) not in ("label", "value")
    ]
    return requested_column in cells or any(headings.community_rank(cell) is not None for cell in cells)


def _from_node_attribute(edges: EdgeList, request: Request) -> Memberships:
    """Read the communities from a node attribute of a graph file."""
    attribute = _choose_attribute(edges, request)
    # For a node in several communities, evocom writes the main one to "community" and all of them to "communities".
    overlapping = edges.node_data.get("communities", {}) if attribute == "community" else {}
    request.note_first_unused(edges.node_data.get(FIRST_UNUSED, {}).values())
    for name, values in edges.node_data.items():
        request.note_tree_column(name, ((str(edges.nodes[node]), value) for node, value in values.items()))
    pairs = []
    for node, value in edges.node_data[attribute].items():
        labels = _listed_names(str(overlapping[node])) if node in overlapping else _as_list(value)
        pairs += [(str(edges.nodes[node]), cell_text(label)) for label in labels]
    return labelled(pairs, True, request.notices)


def _listed_names(text: str) -> list[Any]:
    """Names are separated by spaces. Those that contain spaces come as a JSON list."""
    names: Any = _parsed(text) if text.startswith("[") else None
    return names if _is_flat_list(names) else text.split()


def _choose_attribute(edges: EdgeList, request: Request) -> str:
    """Return the attribute that the user asked for, or else the one whose name most clearly means a community."""
    attributes = [name for name in edges.node_data if name != "label"]  # In a graph file, "label" is a node's name.
    requested = request.chosen([Column(index, name, ()) for index, name in enumerate(attributes)])
    if requested is not None:
        return requested.heading

    ranks = {name: headings.community_rank(name) for name in attributes}
    candidates = [(rank, name) for name, rank in ranks.items() if rank is not None]
    if not candidates:
        raise InputError(
            "No node attribute has a name like 'community'. "
            f"Choose the one that holds the communities with --column: {', '.join(attributes)}."
        )
    _, best = min(candidates)
    if best != "community" and len(candidates) > 1:
        message = f"The communities were read from the attribute {best!r}. To choose another, use --column."
        request.notices.append(Notice(message, "guessed-column"))
    return best


def _read_json(source: Source, request: Request) -> Memberships:
    document = json_text.parse(source)
    solution = _saved_solution(document)
    if solution is not None:
        request.origin = document
        request.note_tree(document.get("tree"))
        request.note_first_unused([solution.get(FIRST_UNUSED)])
        document = solution["communities"]
        names = solution.get("names")
        if isinstance(names, list) and len(names) == len(document) and all(map(_is_flat_list, document)):
            return _from_named_communities(names, document)

    memberships = None
    if isinstance(document, list):
        memberships = _from_json_list(document, request)
    elif isinstance(document, dict):
        memberships = _from_json_mapping(document, request)
    if memberships is not None:
        return memberships

    if nodelink.holds_network(document, source):
        return _from_node_attribute(nodelink.read_document(document, source), request)
    table = json_text.as_table(document, source)
    if table is None:
        raise InputError(
            "The JSON must be a result of evocom, a list of communities, or a mapping from nodes to communities."
        )
    return read_table(table, request)


def _saved_solution(document: Any) -> dict[str, Any] | None:
    """Return the best solution of a saved result, or the document itself if it is a solution. Otherwise None."""
    if not isinstance(document, dict):
        return None
    solution = document.get("best", document)
    if isinstance(solution, dict) and isinstance(solution.get("communities"), list):
        return solution
    return None


def _from_named_communities(names: list[Any], communities: list[Any]) -> Memberships:
    return [(cell_text(node), cell_text(name)) for name, nodes in zip(names, communities) for node in nodes]


def _from_json_list(items: list[Any], request: Request) -> Memberships | None:
    """Read a list of communities, or a list with one label per node. Return None for any other list."""
    if all(map(_is_flat_list, items)) and not are_node_label_rows(items):
        return [(cell_text(node), number) for number, nodes in enumerate(items) for node in nodes]
    if _is_flat_list(items):
        return request.assign_by_position(list(map(cell_text, items)))
    return None


def _from_json_mapping(document: dict[str, Any], request: Request) -> Memberships | None:
    """Read a mapping from nodes to communities, or from communities to nodes. Return None for any other mapping."""
    values_by_key = {key: _as_list(value) for key, value in document.items()}
    if not all(map(_is_flat_list, values_by_key.values())):
        return None
    if any(_is_node_heading(key, request) for key in document):
        return None  # This is a table that is stored by column, or a network.

    pairs = [(key, cell_text(value)) for key, values in values_by_key.items() for value in values]
    if request.names_more_nodes_second(pairs):
        pairs = [(value, key) for key, value in pairs]
    return labelled(pairs, True, request.notices)


def _is_node_heading(key: str, request: Request) -> bool:
    return headings.normalise(key) in headings.NODES and not request.knows(key)


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _is_flat_list(value: Any) -> bool:
    return isinstance(value, list) and not any(isinstance(item, list | dict) for item in value)


# A file in any other format is read as a network that has its communities in a node attribute.
_READERS: dict[str, Callable[[Source, Request], Memberships]] = {
    "csv": _read_text_table,
    "json": _read_json,
    "konect": _read_text_table,
    "npy": _read_array,
    "pajek": _read_pajek,
    "parquet": _read_parquet,
    "xlsx": _read_workbook,
    "zip": _read_archive,
}
