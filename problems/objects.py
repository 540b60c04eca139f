"""Networks from Python objects. pandas and igraph are told by their looks, and never imported."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from ..framework.errors import InputError, unknown
from .draft import Draft, from_matrix, two_sided
from .formats import headers
from .formats.numbers import weight_of
from .formats.options import ReadOptions
from .formats.records import Records


def draft_of(graph: Any, options: ReadOptions) -> Draft:
    if hasattr(graph, "is_multigraph"):
        return _from_networkx(graph, options)
    if hasattr(graph, "get_edgelist"):
        return _from_igraph(graph, options)
    if hasattr(graph, "tocoo"):
        return _from_sparse(graph.tocoo(copy=True), options)
    if hasattr(graph, "iloc") and hasattr(graph, "columns"):
        return _from_frame(graph, options)
    if isinstance(graph, np.ndarray):
        return _from_array(np.asarray(graph), options)
    if isinstance(graph, Iterable) and not isinstance(graph, bytes | dict):
        return _from_rows(graph, options)
    raise InputError(
        f"A {type(graph).__name__} is no network. Give a networkx or igraph graph, a matrix, edges, or a path."
    )


def _from_networkx(graph: Any, options: ReadOptions) -> Draft:
    records, directed = Records(options, ("weight",)), graph.is_directed()
    for node, attributes in graph.nodes(data=True):
        records.node(node, attributes)
    for source, target, attributes in graph.edges(data=True):
        records.edge(source, target, directed, attributes)
    draft = records.draft(directed)
    draft.listed_twice = directed
    return draft.both_ways(bool(options.directed) and not directed)


def _from_igraph(graph: Any, options: ReadOptions) -> Draft:
    names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
    names = names if len(set(names)) == len(names) else range(graph.vcount())
    records = Records(options, ("weight",))
    for name, vertex in zip(names, graph.vs):
        records.node(name, vertex.attributes())
    for edge in graph.es:
        records.edge(names[edge.source], names[edge.target], graph.is_directed(), edge.attributes())
    draft = records.draft(graph.is_directed())
    draft.listed_twice = graph.is_directed()
    return draft


def _real(values: np.ndarray) -> np.ndarray:
    try:
        if values.dtype.kind != "c":
            return values.astype(float)
    except (TypeError, ValueError):
        pass
    raise InputError("The weights are not all real numbers.")


def _from_entries(shape: tuple[int, ...], rows: Any, columns: Any, values: Any, options: ReadOptions) -> Draft:
    """A rectangular matrix joins its rows, which come first, to its columns."""
    if shape[0] != shape[1] or options.bipartite or options.format == "biadjacency":
        return two_sided(range(shape[0]), range(shape[0], sum(shape)), rows, columns, _real(values))
    return from_matrix(range(shape[0]), rows, columns, _real(values))


def _from_sparse(matrix: Any, options: ReadOptions) -> Draft:
    matrix.sum_duplicates()
    return _from_entries(matrix.shape, matrix.row, matrix.col, matrix.data, options)


def _from_array(array: np.ndarray, options: ReadOptions) -> Draft:
    if array.ndim != 2:
        raise InputError(f"An array of the shape {array.shape} is neither a matrix nor a list of edges.")
    rows, width = array.shape
    numbers = array.dtype.kind in "biufc"
    whole_ends = (
        numbers
        and bool((np.isfinite(ends := array[:, :2].real) & (np.floor(ends) == ends)).all())
        and array.dtype.kind != "b"
    )
    listing = width in (2, 3) and (whole_ends or not numbers)
    if options.format is not None:
        listing = options.format in ("edgelist", "edges")
    elif listing and numbers and rows == width:
        listing = not (array == array.T).all()
        if listing and not array.diagonal().any():
            raise InputError("So small an array may be either: give format='adjacency' or format='edgelist'.")
    elif numbers and rows == 2 and width > 3 and not options.bipartite:
        raise InputError("An array of two rows may be either: give its transpose for edges, or bipartite=True.")
    if not listing:
        tails, heads = np.nonzero(array)
        return _from_entries(array.shape, tails, heads, array[tails, heads], options)
    if not numbers:
        return _from_rows(array.tolist(), options)
    nodes, positions = np.unique(array[:, :2].astype(np.int64), return_inverse=True)
    tails, heads = positions.reshape(-1, 2).T
    return Draft(nodes.tolist(), tails, heads, _real(array[:, 2]) if width > 2 else None)


def _from_rows(rows: Iterable[Any], options: ReadOptions) -> Draft:
    records = Records(options, ("weight",))
    for number, row in enumerate(rows, 1):
        if isinstance(row, str) or not hasattr(row, "__len__") or len(row) not in (2, 3):
            raise InputError(f"Edge {number} is {row!r}, not (u, v) or (u, v, weight). Give a matrix as an array.")
        source, target, *rest = row
        if not isinstance(source, Hashable) or not isinstance(target, Hashable):
            raise InputError(f"Edge {number} has an end that cannot be a node: {row!r}.")
        attributes = {} if not rest else rest[0] if isinstance(rest[0], dict) else {"weight": rest[0]}
        records.edge(source, target, False, attributes)
    return records.draft(False)


def _from_frame(frame: Any, options: ReadOptions) -> Draft:
    labels, columns = frame.index.tolist(), frame.columns.tolist()
    names = [str(column) for column in columns]
    if (labels == columns and len(labels) > 3) or (labels == columns and isinstance(labels[0], str)):
        draft = _from_array(frame.to_numpy(), ReadOptions(format="adjacency"))
        draft.nodes = labels
        return draft
    if options.format == "biadjacency":
        values = _real(frame.to_numpy())
        tails, heads = np.nonzero(values)
        return two_sided(labels, columns, tails, heads, values[tails, heads])
    if len(columns) < 2:
        raise InputError("A table of edges needs two columns for their ends.")

    def position(name: str) -> int:
        if name not in names:
            raise unknown("column", name, names)
        return names.index(name)

    given = options.columns and [position(name.strip()) for name in options.columns.split(",")]
    ends = given or headers.named_ends(names) or headers.paired_ends(names) or (0, 1)
    others = [at for at in range(len(names)) if at not in ends and frame.dtypes.iloc[at].kind in "iuf"]
    others = [at for at in others if headers.plain(names[at]) not in headers.NO_WEIGHTS]
    weight = position(options.weight) if options.weight else headers.named_weight(names)
    if weight is None and others and not options.unweighted:
        if len(others) > 1:
            raise InputError(
                f"Any of {[names[at] for at in others]} may hold the weights. Give weight= or unweighted=True."
            )
        weight = others[0]
    pairs = frame.iloc[:, list(ends)]
    if pairs.isna().any(axis=None):
        raise InputError(f"Row {pairs.isna().any(axis=1).idxmax()!r} of the table lacks an end of its edge.")
    draft = _from_rows(zip(pairs.iloc[:, 0].tolist(), pairs.iloc[:, 1].tolist()), ReadOptions())
    if weight is not None and weight not in ends:
        draft.weights = [weight_of(value, f"Row {label!r}") for label, value in zip(labels, frame.iloc[:, weight])]
        draft.reading["weights"] = f"the column {names[weight]}"
    return draft
