"""The one way in for communities, from a file or from Python."""

import warnings
from collections.abc import Hashable, Iterable, Mapping
from typing import Any
from unicodedata import normalize

import numpy as np

from ..framework.errors import InputError
from .builtin import NETWORKS
from .cover import Cover
from .formats.communities import Memberships, read_memberships
from .formats.source import blaming
from .network import Network
from .sources import builtin_name, is_path, is_there, no_such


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
    elif str(source) in network.node_data and not is_there(source):
        pairs = [(names[node], str(group)) for node, group in network.node_data[str(source)].items()]
    elif (name := builtin_name(source)) and NETWORKS[name].truth:
        pairs = list(NETWORKS[name].graph().nodes(data=NETWORKS[name].truth))
    elif is_there(source):
        aliases = [{str(alias): at for at, alias in network.node_data.get(key, {}).items()} for key in ("id", "label")]
        with blaming(source):
            pairs = read_memberships(source, aliases[0] | aliases[1] | known, names)
        known = max([known, *aliases], key=lambda naming: sum(node in naming for node, _ in pairs))
    else:
        raise no_such(source, "node attribute", map(str, network.node_data))
    if missing := [node for node, _ in pairs if node not in known and isinstance(node, str)]:
        # Systems differ in how they compose accents, so the same name may come in other code points.
        composed = {normalize("NFKC", name): at for at, name in enumerate(names)}
        known |= {node: composed[key] for node in missing if (key := normalize("NFKC", node)) in composed}
    numbers: dict[Hashable, int] = {}
    shared = [
        (known[node], numbers.setdefault(_composed(group), len(numbers))) for node, group in pairs if node in known
    ]
    _warn_of_twins(group for group in numbers if isinstance(group, str))
    if not shared:
        example = f"It has names like {pairs[0][0]!r}, and the network like {names[0]!r}." if pairs else "It is empty."
        raise InputError(f"{source if is_path(source) else 'The division'} shares no node with the network. {example}")
    nodes, groups = np.array(shared).T
    strangers = list(dict.fromkeys(node for node, _ in pairs if node not in known))
    return Cover.from_pairs(nodes, groups, len(network)), strangers


def _composed(label: Hashable) -> Hashable:
    return normalize("NFKC", label) if isinstance(label, str) else label


def _warn_of_twins(labels: Iterable[str]) -> None:
    """Labels that differ only in case or in a last stop are more often a slip than two communities."""
    seen: dict[str, str] = {}
    for label in labels:
        if (twin := seen.setdefault(label.casefold().rstrip(". "), label)) != label:
            warnings.warn(f"The labels {twin!r} and {label!r} count as different communities.", stacklevel=3)
            return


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


def read_division(source: Any, network: Network, role: str, rest: str) -> Cover:
    """`load_communities`, with a warning where the nodes do not match up."""
    cover, strangers = load_communities(source, network)
    covered = int((cover.memberships > 0).sum())
    if covered < len(network):
        warnings.warn(f"{role} covers {covered:,} of the {len(network):,} nodes. {rest}", stacklevel=3)
    if strangers:
        warnings.warn(
            f"{role} names {len(strangers):,} node(s) that the network lacks, such as {strangers[0]!r}.",
            stacklevel=3,
        )
    return cover


def read_truth(source: Any, network: Network) -> Cover | None:
    return None if source is None else read_division(source, network, "The truth", "Agreement is measured on those.")
