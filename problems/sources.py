"""The one way in for networks, from a file or from Python."""

import os
from collections.abc import Iterable
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import numpy as np

from ..framework.errors import InputError, unknown
from ..framework.parameters import declared
from .builtin import NETWORKS
from .draft import Draft, split_sides
from .formats import read_file
from .formats.options import ReadOptions
from .formats.source import blaming
from .network import Network
from .objects import draft_of


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def is_there(path: Any) -> bool:
    return str(path) == "-" or os.path.exists(path)


def builtin_name(source: Any) -> str | None:
    """The built-in network that is meant. A file of the same name comes first."""
    name = source.lower().replace("_", "-") if isinstance(source, str) else None
    return name if name in NETWORKS and not os.path.isfile(source) else None


def load_network(source: Any, **options: Any) -> Network:
    """A network from a path, a built-in name, a networkx or igraph graph, a matrix, or a table of edges.

    The options are those of `evocom list reading`: `directed`, `bipartite`, `weight`, `unweighted` and so
    on. The caller's object is left as it is.
    """
    for name in options.keys() - declared(ReadOptions).keys():
        raise unknown("reading option", name, declared(ReadOptions))
    read = ReadOptions(**options)
    if isinstance(source, Network):
        if read != ReadOptions():
            raise InputError("This network is read already. Give the reading options to load_network.")
        return source
    if builtin := builtin_name(source):
        draft = draft_of(NETWORKS[builtin].graph(), read)
        draft.reading = {"format": "built in", "source": NETWORKS[builtin].source}
        return _settle(draft, read)
    if not is_path(source):
        return _settle(draft_of(source, read), read)
    if not is_there(source):
        raise no_such(source, "built-in network", NETWORKS)
    with blaming(source):
        return _settle(read_file(source, read), read)


def no_such(path: Any, kind: str, others: Iterable[str]) -> InputError:
    folder = Path(path).parent
    beside = (
        [str(folder / name) for name in os.listdir(folder)]
        if os.access(folder, os.R_OK | os.X_OK) and folder.is_dir()
        else []
    )
    nearest = get_close_matches(str(path), [*others, *beside], n=1, cutoff=0.75)
    return InputError(f"There is no file or {kind} '{path}'." + (f" Did you mean '{nearest[0]}'?" if nearest else ""))


def _settle(draft: Draft, options: ReadOptions) -> Network:
    """Apply what the user overrides."""
    if options.directed is not None:
        draft.directed = options.directed
    if options.bipartite and draft.side is None:
        draft = split_sides(draft)
    elif options.bipartite is False:
        draft.side = None
    network = draft.build()
    if not options.unweighted:
        return network
    notices = [notice for notice in network.notices if "repeated" not in notice]
    reading = {**network.reading, "weights": "ignored"}
    return replace(network, weights=np.sign(network.weights), reading=reading, notices=notices)


def split_reading(settings: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The settings that say how to read a network, and the others."""
    reading = {name: value for name, value in settings.items() if name in declared(ReadOptions)}
    return reading, {name: value for name, value in settings.items() if name not in reading}
