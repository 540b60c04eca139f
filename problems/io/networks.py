"""The one entry point for networks, from a file or from Python."""

import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import numpy as np

from ...framework.errors import InputError, MissingFile, Notice, issue_notices
from ..edge_list import EdgeList, make_bipartite
from ..network import Network
from ..reading import InputKind
from ..reading_rules import rules_in_use
from ..row_counts import DropReason
from ..transforms.derived import bipartite_double
from ..transforms.layers import build_with_strata
from .builtin import NETWORKS
from .files.errors import errors_in_file
from .files.source import Source
from .formats import read_network, unused_options
from .objects.graphs import edges_of_object
from .options import SAMPLE_OPTIONS, ReadOptions
from .tables.node_table import join_node_table
from .tables.samples import graph_of_sample_file, graph_of_samples
from .tables.sheets import is_frame


def load_network(source: Any, **options: Any) -> Network:
    """Read a network. The caller's object is not changed. A guess that could be wrong is reported as a `Notice`.

    Args:
        source: A path, the name of a built-in network, a networkx or igraph graph, a matrix, or a list or table of
            edges. A list of graphs is a network with one layer for each.
        **options: The reading options that `evocom list reading` shows. These are the most common:
            `directed`, `bipartite`, `unweighted`, `weight` and `columns` override what is detected.
            `weight=None` makes every edge of a networkx or igraph graph count 1.
            `knn=K` takes the source as a table of samples, and joins each sample to its K nearest neighbours.
            `layer` splits the edges into layers, and `time` with `window` splits them into time slices.
            `layer_weights` is a list, or a mapping by name, of factors on the edge weights of each layer.
            `nodes` is a table of node attributes, as a path or a data frame.

    Returns:
        The `Network`.

    >>> load_network([("a", "b"), ("b", "a"), ("b", "c")], directed=True)
    <Network: 3 nodes, 3 edges, directed>
    """
    network = read_quietly(source, ReadOptions.parse(options))
    if network is not source:
        issue_notices(network.notices)
    return network


def as_bipartite(graph: Any) -> Network:
    """Make the bipartite double of Zhan et al., in which node v becomes the two nodes ("out", v) and ("in", v).

    If a partition keeps both copies of each node together, its Barber modularity equals the original's modularity.

    Args:
        graph: Anything that `load_network` takes.

    Returns:
        A bipartite `Network`.

    >>> as_bipartite("karate")
    <Network: 68 nodes, 156 edges, undirected, bipartite>
    """
    return bipartite_double(load_network(graph))


def read_quietly(source: Any, options: ReadOptions) -> Network:
    """Do the work of `load_network`, for a caller that shows the network's `notices` itself."""
    if options.nodes is not None:
        _check_node_table(options.nodes)
        return _with_node_table(read_quietly(source, replace(options, nodes=None)), options.nodes)
    if not isinstance(source, Network):
        return _load(source, options)
    if options.changed().keys() - {"graph_weights"}:
        raise InputError("This network has already been read. Give the reading options to load_network instead.")
    return source


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def path_exists(path: Any) -> bool:
    """Return whether a path exists. "-" is standard input."""
    return str(path) == "-" or os.path.exists(path)


def builtin_name(source: Any) -> str | None:
    """Return the name of the built-in network that the source means, if any. A file of that name takes precedence."""
    if not isinstance(source, str):
        return None
    name = source.lower().replace("_", "-")
    return name if name in NETWORKS and not os.path.isfile(source) else None


def missing_file_error(path: Any, kind: str, others: Iterable[str]) -> MissingFile:
    """Make the error for a name that is neither a file nor one of `others`. It suggests the most similar name."""
    candidates = list(others)
    folder = Path(path).parent
    with suppress(OSError, ValueError):
        candidates += [str(folder / name) for name in os.listdir(folder)]
    nearest = get_close_matches(str(path), candidates, n=1, cutoff=0.75)
    suggestion = f" Did you mean '{nearest[0]}'?" if nearest else ""
    return MissingFile(f"There is no file or {kind} '{path}'.{suggestion}")


def _check_node_table(table: Any) -> None:
    if not (is_frame(table) or is_path(table)):
        raise InputError(f"nodes takes a path or a data frame, not a {type(table).__name__}.")
    if is_path(table) and not path_exists(table):
        raise missing_file_error(table, "table of nodes", ())


def _with_node_table(network: Network, table: Any) -> Network:
    joined = join_node_table(network, table)
    reading = joined.reading
    if is_path(table) and str(table) != "-":
        return replace(joined, reading=replace(reading, options=reading.options | {"nodes": os.path.abspath(table)}))
    return replace(joined, reading=replace(reading, path=None))


def _load(source: Any, options: ReadOptions) -> Network:
    if not is_path(source):
        return _build_network(_edges_of_object(source, options), options)
    if name := builtin_name(source):
        return _build_network(_edges_of_builtin(name, options), options)
    if not path_exists(source):
        raise missing_file_error(source, "built-in network", NETWORKS)
    with errors_in_file(source):
        read = graph_of_sample_file if options.knn else read_network
        edges = read(Source(source, options))
        edges.reading.path = None if str(source) == "-" else os.path.abspath(source)
        return _build_network(edges, options)


def _edges_of_object(source: Any, options: ReadOptions) -> EdgeList:
    if options.knn:
        return graph_of_samples(source, options)
    return edges_of_object(source, options, not options.graph_weights)


def _edges_of_builtin(name: str, options: ReadOptions) -> EdgeList:
    if options.knn:
        raise InputError(f"{name} is already a network. --knn and --neighbours are for a table of samples.")
    edges = edges_of_object(NETWORKS[name].graph(), options)
    edges.reading.kind = InputKind.BUILT_IN
    edges.reading.credit = NETWORKS[name].source
    return edges


def _build_network(edges: EdgeList, options: ReadOptions) -> Network:
    """Apply the options that override what was detected, and merge the listed edges into a network."""
    edges.reading.options = options.changed()
    edges.reading.rules = rules_in_use()
    if options.knn:
        edges.reading.used_options.update(SAMPLE_OPTIONS)
    edges.notices += unused_options(options, edges.reading)
    if options.directed is not None:
        edges.directed = options.directed
    if options.bipartite and edges.side is None:
        edges = make_bipartite(edges)
    elif options.bipartite is False:
        edges.side = None
    if options.loops is False:
        edges = edges.remove_self_loops()
    _check_layer_weights_apply(edges, options)
    if edges.strata or options.layer or options.time or options.window:
        return build_with_strata(
            edges,
            lambda copies: _with_drop_notices(_merge_edges(copies, options)),
            options.layer,
            options.time,
            options.window,
            options.date_order,
            options.layer_weights,
        )
    return _with_drop_notices(_merge_edges(edges, options))


def _check_layer_weights_apply(edges: EdgeList, options: ReadOptions) -> None:
    has_layers = (edges.strata or options.layer) and not (options.time or options.window)
    if options.layer_weights is not None and not has_layers:
        raise InputError(
            "Layer weights need a network with layers. Name the column of the layers with --layer or, in Python, pass "
            "a list of graphs. Time slices cannot have weights."
        )


def _with_drop_notices(network: Network) -> Network:
    """Add notices for the rows that merging has dropped. A reader reports the rows that it drops itself."""
    reading = network.reading
    notices = list(network.notices)
    n_zeros = reading.rows.dropped[DropReason.ZERO_WEIGHT]
    if n_zeros and reading.matrix is None:  # In a matrix, a zero is the usual way to say that there is no edge.
        message = f"{n_zeros:,} edge(s) have a weight of zero, and were left out. Their nodes were kept."
        notices.append(Notice(message, "zero-weights"))
    if n_cancelled := reading.rows.dropped[DropReason.CANCELLED]:
        message = (
            f"{n_cancelled:,} edge(s) were left out, because the positive and negative weights of their pair of nodes "
            "add up to zero. To keep the heaviest edge of each pair, use --repeats once."
        )
        notices.append(Notice(message, "cancelled-weights"))
    return replace(network, notices=tuple(notices))


def _merge_edges(edges: EdgeList, options: ReadOptions) -> Network:
    """Merge repeated pairs. With `unweighted`, a pair counts once unless the user asked to add its rows."""
    if not options.unweighted:
        return edges.build(options.repeats, consume=True)
    edges.reading.weights_ignored = True
    if options.repeats == "add":
        edges.weights = None if edges.weights is None else np.sign(edges.weights)
        return edges.build(options.repeats, consume=True)
    network = edges.build(options.repeats, consume=True)
    return replace(
        network,
        edges=network.edges.signs(),
        notices=[notice for notice in network.notices if notice.code != "repeated-pairs"],
        first_edges=[(source, target, float(np.sign(weight))) for source, target, weight in network.first_edges],
    )
