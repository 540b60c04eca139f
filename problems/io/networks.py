"""The one way in for networks, from a file or from Python."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from difflib import get_close_matches
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from ...framework.errors import InputError, MissingFile, issue_notices, unknown
from ...framework.parameters.declaration import declared
from ..edge_list import EdgeList, split_sides
from ..network import Network
from ..transforms.derived import bipartite_double
from ..transforms.layers import stratified
from .builtin import NETWORKS
from .files.source import Source, blaming
from .formats import read_network, unused_options
from .objects.graphs import edges_of_object
from .options import ReadOptions
from .tables.node_table import with_attributes
from .tables.samples import samples_in, samples_in_file
from .tables.sheets import is_frame


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def is_there(path: Any) -> bool:
    return str(path) == "-" or os.path.exists(path)


def builtin_name(source: Any) -> str | None:
    """The built-in network that is meant. A file of the same name comes first."""
    name = source.lower().replace("_", "-") if isinstance(source, str) else None
    return name if name in NETWORKS and not os.path.isfile(source) else None


def load_network(source: Any, **options: Any) -> Network:
    """Read a network. The caller's object is left as it is. What was guessed comes as a `Notice`.

    Args:
        source: A path, a built-in name, a networkx or igraph graph, a matrix, or a list or table of edges.
        **options: Those of `evocom list reading`. The usual ones override what is detected: `directed`, `bipartite`,
            `weight` for the column or attribute of the weights, `unweighted`, and `columns` for those of the two ends.
            For a networkx or igraph graph, `weight=None` makes every edge count 1. With `neighbours=K`, the source
            is a table or array of samples by features, and each sample is joined to its K nearest. `layer`, or `time`
            and `window`, cut the edges into layers or slices. A list of graphs is a network of layers too.
            `nodes` is a table of the nodes' attributes, as a path or a data frame.

    Returns:
        The `Network`.

    >>> load_network([("a", "b"), ("b", "a"), ("b", "c")], directed=True)
    <Network: 3 nodes, 3 edges, directed>
    """
    network = read_quietly(source, **options)
    if network is not source:
        issue_notices(network.notices)
    return network


def read_quietly(source: Any, **options: Any) -> Network:
    """`load_network`, for a caller that shows the network's `notices` itself."""
    options = _under_own_names(options)
    options |= {name: as_text(options[name]) for name in options.keys() & {"layer", "time", "window"}}
    for name in options.keys() - declared(ReadOptions).keys():
        raise unknown("reading option", name, declared(ReadOptions))
    if (table := options.pop("nodes", None)) is not None:
        if not (is_frame(table) or is_path(table)):
            raise InputError(f"nodes takes a path or a data frame, not a {type(table).__name__}.")
        if is_path(table) and not is_there(table):
            raise no_such(table, "table of nodes", ())
        return with_attributes(read_quietly(source, **options), table)
    read = ReadOptions(**options)
    if not isinstance(source, Network):
        return _load(source, read, read.repeats, weightless=options.get("weight", "") is None)
    if read != ReadOptions():
        raise InputError("This network is read already. Give the reading options to load_network.")
    return source


def as_bipartite(graph: Any) -> Network:
    """Zhan et al.'s bipartite double, in which node v becomes ("out", v) and ("in", v).

    Where both copies of each node stay together, its Barber's modularity is the modularity of the original.

    Args:
        graph: Anything that `load_network` takes.

    Returns:
        A bipartite `Network`.

    >>> as_bipartite("karate")
    <Network: 68 nodes, 156 edges, undirected, bipartite>
    """
    return bipartite_double(load_network(graph))


def earlier_readings(source: Any, options: dict[str, Any]) -> Iterator[Network]:
    """The networks that the release of format 1 may have made of a source, for the sake of its checkpoints.

    It merged mirrored pairs one by one, kept every diagonal, and gave columns their roles by position.
    """
    for guess in ({}, {"weight": "3"}, {"columns": "1,2", "weight": "3"}, {"columns": "1,2"}, {"bipartite": True}):
        with suppress(InputError):
            yield _load(source, ReadOptions(**{"loops": True, **guess, **options}), "pairwise")


def _load(source: Any, options: ReadOptions, repeats: str | None, weightless: bool = False) -> Network:
    if options.nearest and not is_path(source):
        return _settle(samples_in(source, options), options, repeats)
    if builtin := builtin_name(source):
        if options.nearest:
            raise InputError(f"{source} is a network already. --neighbours is for a table of samples.")
        edges = edges_of_object(NETWORKS[builtin].graph(), options)
        edges.reading = {"format": "built in", "source": NETWORKS[builtin].source}
        return _settle(edges, options, repeats)
    if not is_path(source):
        return _settle(edges_of_object(source, options, weightless), options, repeats)
    if not is_there(source):
        raise no_such(source, "built-in network", NETWORKS)
    with blaming(source):
        read = samples_in_file if options.nearest else read_network
        return _settle(read(Source(source, options)), options, repeats)


def no_such(path: Any, kind: str, others: Iterable[str]) -> InputError:
    folder = Path(path).parent
    beside = (
        [str(folder / name) for name in os.listdir(folder)]
        if os.access(folder, os.R_OK | os.X_OK) and folder.is_dir()
        else []
    )
    nearest = get_close_matches(str(path), [*others, *beside], n=1, cutoff=0.75)
    return MissingFile(f"There is no file or {kind} '{path}'." + (f" Did you mean '{nearest[0]}'?" if nearest else ""))


def _settle(edges: EdgeList, options: ReadOptions, repeats: str | None) -> Network:
    """Apply what the user overrides."""
    edges.notices += unused_options(options, edges.reading)
    edges.declared &= repeats != "pairwise"
    if options.directed is not None:
        edges.directed = options.directed
    if options.bipartite and edges.side is None:
        edges = split_sides(edges)
    elif options.bipartite is False:
        edges.side = None
    if options.loops is False:
        edges = edges.without_loops()
    if edges.strata or options.layer or options.time or options.window:
        return stratified(
            edges, lambda copies: _built(copies, options, repeats), options.layer, options.time, options.window
        )
    return _built(edges, options, repeats)


def _built(edges: EdgeList, options: ReadOptions, repeats: str | None) -> Network:
    if not options.unweighted:
        return edges.build(repeats)
    edges.reading["weights"] = "ignored"
    if repeats == "add":
        edges.weights = None if edges.weights is None else np.sign(edges.weights)
        return edges.build(repeats)
    network = edges.build(repeats)
    notices = [notice for notice in network.notices if notice.code != "repeated-pairs"]
    first = [(tail, head, float(np.sign(weight))) for tail, head, weight in network.first_edges]
    return replace(network, weights=np.sign(network.weights), notices=notices, first_edges=first)


def holds_samples(source: Any, reading: dict[str, Any]) -> bool:
    """Whether a source is no network as it stands, or only a rectangle of numbers other than 0 and 1."""
    if reading.get("bipartite") or not (is_path(source) or is_frame(source) or isinstance(source, np.ndarray)):
        return False
    try:
        network = str(source) != "-" and read_quietly(source, **reading)
    except InputError:
        return True
    rectangle = isinstance(source, np.ndarray) or (network and "biadjacency" in network.reading.get("format", ""))
    return bool(network and network.bipartite and network.weighted and rectangle)


def as_text(value: Any) -> Any:
    if isinstance(value, timedelta):
        return f"{value.total_seconds()}s"
    return str(value) if isinstance(value, Real) else value


def _under_own_names(settings: dict[str, Any]) -> dict[str, Any]:
    """MOEA/D has a parameter `neighbours` too, so the reading option is kept as `nearest`."""
    return {"nearest" if name == "neighbours" else name: value for name, value in settings.items()}


def split_reading(settings: dict[str, Any], samples: bool = False) -> tuple[dict[str, Any], dict[str, Any]]:
    """The settings that say how to read a network, and the others. `neighbours` is one if there are `samples`."""
    settings = _under_own_names(settings) if samples else settings
    reading = {name: value for name, value in settings.items() if name in declared(ReadOptions)}
    return reading, {name: value for name, value in settings.items() if name not in reading}
