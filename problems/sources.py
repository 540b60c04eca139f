"""The one way in for networks and for communities, from a file or from Python."""

import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any
from unicodedata import normalize

import numpy as np

from ..framework.errors import InputError, unknown
from ..framework.parameters import declared
from .builtin import NETWORKS
from .cover import Cover
from .draft import Draft, split_sides
from .formats import read_file
from .formats.communities import Memberships, read_memberships
from .formats.options import ReadOptions
from .formats.source import blaming
from .network import Network
from .objects import draft_of


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def _is_there(path: Any) -> bool:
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
    if not _is_there(source):
        raise _missing(source, "built-in network", NETWORKS)
    with blaming(source):
        return _settle(read_file(source, read), read)


def _missing(path: Any, kind: str, others: Iterable[str]) -> InputError:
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


def load_communities(source: Any, network: Network) -> tuple[Cover, list[Hashable]]:
    """The given communities of the network's nodes, and the given nodes that the network lacks.

    `source` is a path, the name of a node attribute, a list of sets of nodes, a mapping from nodes to
    communities, a label for each node in turn, or a solution. Nodes that it leaves out have no community.
    """
    names = network.names()
    known: dict[Any, int] = {name.strip(): at for at, name in enumerate(names)} | dict(zip(names, range(len(names))))
    if not is_path(source):
        known |= dict(zip(network.nodes, range(len(names))))
        pairs = _memberships(source, network)
    elif str(source) in network.node_data and not _is_there(source):
        pairs = [(names[node], str(group)) for node, group in network.node_data[str(source)].items()]
    elif (name := builtin_name(source)) and NETWORKS[name].truth:
        pairs = list(NETWORKS[name].graph().nodes(data=NETWORKS[name].truth))
    elif _is_there(source):
        aliases = [{str(alias): at for at, alias in network.node_data.get(key, {}).items()} for key in ("id", "label")]
        with blaming(source):
            pairs = read_memberships(source, aliases[0] | aliases[1] | known, names)
        known = max([known, *aliases], key=lambda naming: sum(node in naming for node, _ in pairs))
    else:
        raise _missing(source, "node attribute", map(str, network.node_data))
    if missing := [node for node, _ in pairs if node not in known and isinstance(node, str)]:
        # Systems differ in how they compose accents, so the same name may come in other code points.
        composed = {normalize("NFKC", name): at for at, name in enumerate(names)}
        known |= {node: composed[key] for node in missing if (key := normalize("NFKC", node)) in composed}
    numbers: dict[Hashable, int] = {}
    shared = [(known[node], numbers.setdefault(group, len(numbers))) for node, group in pairs if node in known]
    if not shared:
        example = f"It has names like {pairs[0][0]!r}, and the network like {names[0]!r}." if pairs else "It is empty."
        raise InputError(f"{source if is_path(source) else 'The division'} shares no node with the network. {example}")
    nodes, groups = np.array(shared).T
    strangers = list(dict.fromkeys(node for node, _ in pairs if node not in known))
    return Cover.from_pairs(nodes, groups, len(network)), strangers


def _memberships(source: Any, network: Network) -> Memberships:
    source = getattr(getattr(source, "best", source), "communities", source)
    several = (set, frozenset, list)
    if isinstance(source, Mapping) or hasattr(source, "iloc"):
        return [
            (node, each)
            for node, group in source.items()
            for each in (group if isinstance(group, several) else [group])
        ]
    if not isinstance(source, Iterable):
        raise InputError(f"Communities are a list of sets of nodes, a mapping or a path, not {source!r}.")
    listed = list(source)
    if all(isinstance(each, Iterable) and not isinstance(each, str) for each in listed):
        return [(node, at) for at, members in enumerate(listed) for node in members]
    if len(listed) != len(network):
        raise InputError(f"There are {len(listed):,} labels for {len(network):,} nodes.")
    return list(zip(network.nodes, listed))
