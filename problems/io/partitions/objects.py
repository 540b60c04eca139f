"""Reading communities from a Python object, by the same rules as the same content in a file."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ....framework.errors import InputError, Notice
from ..files.errors import errors_in_file, quote_value
from ..files.source import Source
from ..objects.graphs import is_igraph
from ..options import ReadOptions
from ..tables import headings
from ..tables.sheets import is_frame, sheet_from_frame, with_index_as_columns
from ..tables.splitting import cell_text, table_from_rows
from .tables import Memberships, Request, are_node_label_rows, labelled, read_table

# A value of one of these types holds several labels of one node. Any other value is a single label, even a tuple.
_SEVERAL = (set, frozenset, list, np.ndarray, range)
# The vertex attributes in which igraph keeps the names of a graph that came from networkx or from a file.
_FORMER_NAMES = ("_nx_name", "label", "id")


def read_object(source: Any, request: Request) -> Memberships:
    """Convert a Python object to (node, community) pairs."""
    if is_frame(source):
        return _from_frame(source, request)
    if hasattr(source, "iloc"):
        return _from_series(source, request)
    if is_clustering(source):
        return _from_groups(enumerate(_named_clusters(source, request)))
    solution = getattr(source, "best", source)  # A result stands for its best solution.
    communities = getattr(solution, "communities", solution)
    if communities is not solution:
        names = getattr(solution, "names", None)
        request.first_unused = getattr(solution, "first_unused", None) or 0
        request.origin = getattr(solution, "network", None)
        request.note_tree(getattr(source, "tree", None))
        return _from_groups(zip(names, communities) if names else enumerate(communities))
    if isinstance(source, Mapping):
        return _from_mapping(source.items(), request)
    return _from_sequence(source, request)


def is_clustering(source: Any) -> bool:
    """Whether this is a `VertexClustering` or a `VertexCover` of igraph, or a partition of leidenalg."""
    return isinstance(source, Iterable) and hasattr(type(source), "sizes") and is_igraph(getattr(source, "graph", None))


def has_default_index(series: Any) -> bool:
    """Whether the index of a pandas object only numbers the rows from 0, and has no name."""
    index = series.index
    return index.name is None and index.dtype.kind in "iu" and bool((index == np.arange(len(index))).all())


def as_list(values: Any) -> list[Any]:
    """Convert an iterable to a list. The arrays of NumPy and Arrow give Python values, and None for a masked one."""
    if hasattr(values, "to_pylist"):
        return list(values.to_pylist())
    if isinstance(values, np.ndarray) and values.dtype.kind in "biufU":
        return list(values.tolist())
    return list(values)


def _from_sequence(source: Any, request: Request) -> Memberships:
    """Read a list of communities, a list of (node, community) pairs, or one label for each node."""
    if not isinstance(source, Iterable) or getattr(source, "ndim", 1) == 0:
        raise InputError(
            f"Communities must be a list of sets of nodes, a mapping, a table or a path, not {quote_value(source)}."
        )
    if isinstance(source, np.ndarray) and source.shape == (len(request.nodes), 1):
        source = source[:, 0]
    items = as_list(source)
    if all(isinstance(item, list | tuple) for item in items) and are_node_label_rows(items):
        return _from_rows(None, items, request, "The list of pairs")
    if all(isinstance(item, Iterable) and not isinstance(item, str | bytes) for item in items):
        return _from_groups(enumerate(items))
    if len(items) != len(request.nodes):
        raise InputError(
            f"There are {len(items):,} labels for {len(request.nodes):,} nodes. Give one label for each node."
        )
    return _cleaned(_pairs(zip(request.nodes, items)), request)


def _from_groups(groups: Iterable[tuple[Hashable, Iterable[Hashable]]]) -> Memberships:
    memberships = [(node, label) for label, members in groups for node in members]
    _check_hashable(memberships)
    return memberships


def _from_mapping(items: Iterable[tuple[Hashable, Any]], request: Request) -> Memberships:
    """Read a mapping from nodes to communities, or from communities to their nodes."""
    items = list(items)
    pairs = _pairs(items)
    if any(isinstance(value, _SEVERAL) for _, value in items) and request.names_more_nodes_second(pairs):
        pairs = [(value, key) for key, value in pairs]
    return _cleaned(pairs, request)


def _from_series(series: Any, request: Request) -> Memberships:
    keys = series.index.tolist()
    if has_default_index(series):
        _report_index_taken_as_names(len(series), request)
        keys = request.nodes_of_row_numbers(keys)
    return _from_mapping(zip(keys, series.tolist()), request)


def _report_index_taken_as_names(n_rows: int, request: Request) -> None:
    """If the nodes are 0 to n − 1 in another order, pandas' default index could mean their names or their positions."""
    row_numbers = [str(number) for number in range(n_rows)]
    if request.names != row_numbers and sorted(request.names) == sorted(row_numbers):
        message = (
            "The index 0, 1, 2, ... was taken as the names of the nodes, which the network has in another order. If "
            "the labels are in the order of network.nodes, pass .to_numpy() instead. If not, give the index a name."
        )
        request.notices.append(Notice(message, "index-taken-as-names"))


def _pairs(items: Iterable[tuple[Hashable, Any]]) -> Memberships:
    return [(key, value) for key, values in items for value in _values_of(values)]


def _values_of(cell: Any) -> Iterable[Any]:
    return cell if isinstance(cell, _SEVERAL) else (cell,)


def _cleaned(pairs: Memberships, request: Request) -> Memberships:
    _check_hashable(pairs)
    return labelled(pairs, True, request.notices)


def _check_hashable(pairs: Memberships) -> None:
    for pair in pairs:
        try:
            hash(pair)
        except TypeError as error:
            raise InputError(
                f"The partition puts {quote_value(pair[0])} in the community {quote_value(pair[1])}, "
                f"but nodes and labels must be hashable ({error})."
            ) from None


def vertex_names(graph: Any, request: Request) -> Sequence[Hashable]:
    """Return the node that each vertex of an igraph graph stands for."""
    n_vertices = graph.vcount()
    attributes = {name: graph.vs[name] for name in ("name", *_FORMER_NAMES) if name in graph.vs.attributes()}
    unique = {name: values for name, values in attributes.items() if len(set(map(repr, values))) == n_vertices}
    if "name" in unique:
        return list(unique["name"])
    # A network that was made from this very graph has the indices as its nodes, and the same attributes.
    if not all(name in request.attributes for name in unique):
        for values in unique.values():
            if all(request.knows(cell_text(value)) for value in values):
                return list(values)
    return request.nodes_of_row_numbers(range(n_vertices))


def _named_clusters(clustering: Any, request: Request) -> list[list[Hashable]]:
    """igraph lists the members of a community by their indices, even if the vertices have names."""
    names = vertex_names(clustering.graph, request)
    return [[names[index] for index in members] for members in clustering]


def _from_frame(frame: Any, request: Request) -> Memberships:
    sheet = sheet_from_frame(frame)
    if not len(sheet):
        raise InputError("The data frame of communities is empty.")
    if hasattr(frame, "iloc") and len(sheet.cells) == 1 and has_default_index(frame):
        _report_index_taken_as_names(len(frame), request)
    if hasattr(frame, "iloc") and _index_may_name_nodes(frame, sheet.headings, sheet.cells, request):
        sheet = with_index_as_columns(sheet, frame.index, split_levels=not request.knows(cell_text(frame.index[0])))
    if len(sheet.cells) == 1:
        request.chosen(sheet.columns)
        return _from_sequence(sheet.cells[0], request)

    if {"community", "communities"} <= set(sheet.headings) and request.column is None:
        # For overlapping communities, `to_frame` has the main one in "community" and all of them in "communities".
        main = sheet.headings.index("community")
        del sheet.headings[main], sheet.cells[main]
    header = sheet.headings if any(sheet.headings) else None
    return _from_rows(header, zip(*sheet.cells), request, "The data frame")


def _index_may_name_nodes(frame: Any, header: list[str], columns: list[Sequence[Any]], request: Request) -> bool:
    """Integers in an unnamed index match numbered nodes by accident. So a column that names nodes comes first."""
    if frame.index.name is not None or frame.index.dtype.kind not in "iu" or len(columns) == 1:
        return True
    for heading, cells in zip(header, columns):
        if headings.community_rank(heading) is not None and not headings.names_node(heading):
            continue
        n_nodes = sum(map(request.knows, set(map(cell_text, cells))))
        has_node_heading = headings.names_node(heading) and headings.community_rank(heading) is None
        if 2 * n_nodes > len(cells) or (has_node_heading and (n_nodes or not request.nodes)):
            return False
    return True


def _from_rows(header: list[str] | None, rows: Iterable[Sequence[Any]], request: Request, subject: str) -> Memberships:
    """Read rows as the table of a file. A row with a list of communities is repeated for each of them."""
    name_of_node = dict(zip(request.nodes, request.names))
    listed = _columns_with_lists(header, request)

    def text_of(cell: Any) -> str:
        # A node that is not text has the name under which evocom would write it to a file.
        is_object = isinstance(cell, Hashable) and not isinstance(cell, str | float | tuple)
        return name_of_node[cell] if is_object and cell in name_of_node else cell_text(cell)

    lines = [] if header is None else [header]
    for row in rows:
        lines += [list(map(text_of, cells)) for cells in _one_row_per_label(row, listed)]
    with errors_in_file(subject):
        source = Source("", ReadOptions(header=header is not None), data=b"")
        return read_table(table_from_rows(source, lines), request)


def _columns_with_lists(header: list[str] | None, request: Request) -> list[int]:
    """Return the columns in which a list can only be a list of communities, or of the members of one."""
    if header is None or len(header) == 2:
        return [1, 0]
    if request.column in header:
        return [header.index(request.column)]
    return [index for index, heading in enumerate(header) if headings.community_rank(heading) is not None]


def _one_row_per_label(row: Sequence[Any], listed: list[int]) -> list[Sequence[Any]]:
    for index in listed:
        if isinstance(row[index], _SEVERAL):
            return [[*row[:index], value, *row[index + 1 :]] for value in row[index]]
    return [row]
