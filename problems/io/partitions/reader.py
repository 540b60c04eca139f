"""The one way in for communities, from a file or from Python."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any
from unicodedata import normalize

import numpy as np

from ....framework.errors import InputError, Notice, issue_notices, warn
from ...cover import Cover
from ...network import NAME_ATTRIBUTES, Network
from ..builtin import NETWORKS
from ..files.source import Source, blaming
from ..networks import builtin_name, is_path, is_there, no_such
from ..options import ReadOptions
from ..tables.identifiers import near_twins
from .files import read_memberships
from .tables import Memberships, Request, loosely


class CommunityReader:
    """Reads divisions of one network. `column` applies to each file that has it, and `finish` checks that one had."""

    def __init__(self, network: Network, column: str | int | None = None) -> None:
        self._network, self._column = network, None if column is None else str(column)
        self._column_found = column is None

    def finish(self) -> None:
        if not self._column_found:
            raise InputError(f"No file of communities has a column '{self._column}'. Check --column.")

    def division(self, source: Any, role: str, rest: str) -> Cover:
        """`load`, with a warning where the nodes do not match up."""
        (cover, strangers), nodes = self.load(source), len(self._network)
        if (covered := int((cover.memberships > 0).sum())) < nodes:
            warn(f"{role} covers {covered:,} of the {nodes:,} nodes. {rest}")
        if strangers:
            lacking = f"{role} names {len(strangers):,} node(s) that the network lacks, such as {strangers[0]!r}."
            warn(lacking)
        return cover

    def load(self, source: Any) -> tuple[Cover, list[Hashable]]:
        """The given communities of the network's nodes, and the given nodes that the network lacks.

        `source` is a path, the name of a node attribute, a list of sets of nodes, a mapping from nodes to
        communities, a label for each node in turn, or a solution. Nodes that it leaves out have no community.
        """
        nodes, groups, _, strangers = self._read(source)
        return Cover.from_pairs(nodes, groups, len(self._network)), strangers

    def named(self, source: Any) -> tuple[np.ndarray, np.ndarray, list[int | str]]:
        """The memberships as nodes and places among the communities' own names, which are whole numbers or text."""
        nodes, groups, labels, _ = self._read(source)
        return (
            nodes,
            groups,
            [int(text) if re.fullmatch(r"0|-?[1-9]\d{0,17}", text) else text for text in map(str, labels)],
        )

    def _read(self, source: Any) -> tuple[np.ndarray, np.ndarray, list[Hashable], list[Hashable]]:
        network, names = self._network, self._network.names()
        known: dict[Any, int] = _positions([name.strip() for name in names]) | _positions(names)
        notices: list[Notice] = []
        if not is_path(source):
            known |= _positions(network.nodes)
            pairs = _memberships(source, network.nodes)
        elif str(source) in network.node_data and not is_there(source):
            pairs = [(names[node], str(group)) for node, group in network.node_data[str(source)].items()]
        elif (name := builtin_name(source)) and NETWORKS[name].truth:
            pairs = list(NETWORKS[name].graph().nodes(data=NETWORKS[name].truth))
        elif is_there(source):
            pairs, known = self._from_file(source, known, notices)
        else:
            raise no_such(source, "node attribute", map(str, network.node_data))
        known |= _near_matches([node for node, _ in pairs if node not in known], known)
        numbers: dict[Hashable, int] = {}
        shared = [
            (known[node], numbers.setdefault(_composed(group), len(numbers))) for node, group in pairs if node in known
        ]
        if not shared:
            like = f"It has names like {pairs[0][0]!r}, and the network like {names[0]!r}." if pairs else "It is empty."
            raise InputError(f"{source if is_path(source) else 'The division'} shares no node with the network. {like}")
        if twins := near_twins(group for group in numbers if isinstance(group, str)):
            notices.append(Notice(f"The labels {twins[0]!r} and {twins[1]!r} count as different communities."))
        issue_notices(notices)
        nodes, groups = np.array(shared).T
        labels = dict.fromkeys([*numbers, *(_composed(group) for _, group in pairs)])
        return nodes, groups, list(labels), list(dict.fromkeys(node for node, _ in pairs if node not in known))

    def _from_file(self, path: Any, known: dict[Any, int], notices: list[Notice]) -> tuple[Memberships, dict[Any, int]]:
        """Its memberships, and the naming that it uses: the nodes' names, their ids or their labels."""
        data = self._network.node_data
        namings = [
            known,
            *({str(alias): at for at, alias in data.get(key, {}).items()} for key in ("id", *NAME_ATTRIBUTES)),
        ]
        request = Request(self._network.names(), set().union(*namings), self._column)
        with blaming(path):
            source = Source(path, ReadOptions())
            source.fallback_encoding = self._network.reading.get("encoding")
            pairs = read_memberships(source, request)
        self._column_found |= request.column_found
        notices += [Notice(f"{path}: {notice}", notice.code) for notice in (*source.notices, *request.notices)]
        given = {node for node, _ in pairs}
        return pairs, max(filter(None, namings), key=lambda naming: len(given & naming.keys()))


def nodes_named_by(source: Any) -> list[Hashable]:
    """The nodes of a division that names them, where there is no network to go by."""
    if not is_path(source):
        pairs = _memberships(source, ())
    elif not is_there(source):
        raise no_such(source, "result", ())
    else:
        with blaming(source):
            pairs = read_memberships(Source(source, ReadOptions()), Request([], set(), None))
    return list(dict.fromkeys(node for node, _ in pairs))


def _positions(nodes: Iterable[Hashable]) -> dict[Any, int]:
    return {node: at for at, node in enumerate(nodes)}


def _near_matches(missing: list[Hashable], known: dict[Any, int]) -> dict[Hashable, int]:
    """Programs differ in how they write blanks, accents and whole numbers."""
    if not (texts := [node for node in missing if isinstance(node, str)]):
        return {}
    loose = {loosely(normalize("NFKC", name)): at for name, at in known.items() if isinstance(name, str)}
    return {node: loose[key] for node in texts if (key := loosely(normalize("NFKC", node))) in loose}


def _composed(label: Hashable) -> Hashable:
    return normalize("NFKC", label) if isinstance(label, str) else label


def _memberships(source: Any, nodes: Sequence[Hashable]) -> Memberships:
    solution = getattr(source, "best", source)
    source = getattr(solution, "communities", source)
    if source is not solution and getattr(solution, "names", None):
        return [(node, name) for name, members in zip(solution.names, source) for node in members]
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
    if len(listed) != len(nodes):
        raise InputError(f"There are {len(listed):,} labels for {len(nodes):,} nodes.")
    return list(zip(nodes, listed))
