"""Reading the given communities of a network, from a file or from a Python object."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple
from unicodedata import normalize

import numpy as np

from ....framework.errors import InputError, Notice, issue_notices, warn
from ...cover import Cover
from ...network import Network
from ..builtin import NETWORKS
from ..files.errors import errors_in_file
from ..files.source import Source
from ..networks import builtin_name, is_path, missing_file_error, path_exists
from ..options import ReadOptions
from ..tables.identifiers import find_similar_names
from ..tables.node_names import NodeIndex, alternative_names
from .files import read_memberships
from .tables import Memberships, Request, loosely

# A label that can become an int without losing anything: it has no leading zero, and it fits in 64 bits.
_INTEGER_LABEL = re.compile(r"0|-?[1-9]\d{0,17}")


class _MatchedMemberships(NamedTuple):
    """Memberships after their node names have been matched with the network."""

    nodes: np.ndarray  # For each membership, the position of the node.
    communities: np.ndarray  # For each membership, an index into `labels`.
    labels: list[Hashable]  # The source's labels. Those that only unknown nodes have come last.
    unknown_nodes: list[Hashable]  # The source's nodes that are not in the network.


class CommunityReader:
    """Reads partitions and covers of one network.

    A source of communities is one of these:

    - the path of a file;
    - the name of a node attribute, or of a built-in network that has known communities;
    - a list of sets of nodes;
    - a mapping or a pandas series from nodes to communities;
    - a sequence with one label per node;
    - a solution or a result.

    Args:
        network: The network whose nodes the communities refer to.
        column: The column that holds the communities. It applies to every file that has such a column. Call
            `check_column_found` after the last file to check that at least one had it.
    """

    def __init__(self, network: Network, column: str | int | None = None) -> None:
        self._network = network
        self._column = None if column is None else str(column)
        self._column_found = False

    def check_column_found(self) -> None:
        """Raise an error if a column was requested that none of the files had."""
        if self._column is not None and not self._column_found:
            raise InputError(f"No file of communities has a column '{self._column}'. Check the value of --column.")

    def load(self, source: Any) -> tuple[Cover, list[Hashable]]:
        """Return the communities, and the source's nodes that are not in the network.

        A node that the source leaves out is in no community.
        """
        matched = self._read(source)
        return Cover.from_pairs(matched.nodes, matched.communities, len(self._network)), matched.unknown_nodes

    def read(self, source: Any, subject: str, consequence: str) -> Cover:
        """Return the communities, and issue notices if the source and the network have different nodes.

        Args:
            source: The source of the communities.
            subject: What the notices call the source, such as "The truth".
            consequence: A sentence that says what happens if the source leaves nodes out.
        """
        cover, unknown_nodes = self.load(source)
        n_nodes = len(self._network)
        n_covered = int((cover.membership_counts > 0).sum())
        if n_covered < n_nodes:
            warn(f"{subject} covers {n_covered:,} of the {n_nodes:,} nodes. {consequence}", "incomplete-partition")
        if unknown_nodes:
            warn(
                f"{subject} names {len(unknown_nodes):,} node(s) that are not in the network, "
                f"such as {unknown_nodes[0]!r}.",
                "unknown-nodes",
            )
        return cover

    def named(self, source: Any) -> tuple[np.ndarray, np.ndarray, list[int | str]]:
        """Return the memberships together with the names that the source gives its communities.

        Returns:
            The node of each membership, its community as an index into the names, and the names as integers or text.
        """
        matched = self._read(source)
        names = [int(text) if _INTEGER_LABEL.fullmatch(text) else text for text in map(str, matched.labels)]
        return matched.nodes, matched.communities, names

    def _read(self, source: Any) -> _MatchedMemberships:
        notices: list[Notice] = []
        memberships, parse_node_number = self._read_source(source, notices)
        matched = _match_nodes(memberships, parse_node_number)
        if not len(matched.nodes):
            raise self._no_common_nodes(source, memberships)

        used_labels = matched.labels[: matched.communities.max() + 1]
        similar = find_similar_names(label for label in used_labels if isinstance(label, str))
        if similar:
            message = f"The similar labels {similar[0]!r} and {similar[1]!r} count as different communities."
            notices.append(Notice(message, "similar-labels"))
        issue_notices(notices)
        return matched

    def _read_source(self, source: Any, notices: list[Notice]) -> tuple[Memberships, dict[Any, int]]:
        """Return the (node, community) pairs, and the position of the node for each name that they may use."""
        network = self._network
        names = network.names()
        parse_node_number = _positions(name.strip() for name in names) | _positions(names)
        if not is_path(source):
            return _memberships_of_object(source, network.nodes), parse_node_number | _positions(network.nodes)
        if str(source) in network.node_data and not path_exists(source):
            labels = network.node_data[str(source)]
            return [(names[node], str(label)) for node, label in labels.items()], parse_node_number
        builtin = builtin_name(source)
        if builtin and NETWORKS[builtin].truth:
            return list(NETWORKS[builtin].graph().nodes(data=NETWORKS[builtin].truth)), parse_node_number
        if not path_exists(source):
            raise missing_file_error(source, "node attribute", map(str, network.node_data))
        return self._read_file(source, parse_node_number, notices)

    def _read_file(
        self, path: Any, parse_node_number: dict[Any, int], notices: list[Notice]
    ) -> tuple[Memberships, dict[Any, int]]:
        """A file may refer to the nodes by name, id or label. The naming that matches the most nodes is returned."""
        namings = [parse_node_number]
        for aliases in alternative_names(self._network):
            namings.append({str(alias): position for position, alias in aliases.items()})

        request = Request(self._network.names(), set().union(*namings), self._column)
        with errors_in_file(path):
            source = Source(path, ReadOptions())
            source.fallback_encoding = self._network.reading.encoding
            memberships = read_memberships(source, request)
        self._column_found |= request.column_found
        notices += [Notice(f"{path}: {notice}", notice.code) for notice in (*source.notices, *request.notices)]

        names_in_file = {node for node, _ in memberships}
        return memberships, max(namings, key=lambda naming: len(names_in_file & naming.keys()))

    def _no_common_nodes(self, source: Any, memberships: Memberships) -> InputError:
        subject = source if is_path(source) else "The partition"
        if memberships:
            detail = f"It has names like {memberships[0][0]!r}, but the network has {self._network.names()[0]!r}."
        else:
            detail = "It is empty."
        return InputError(f"{subject} shares no node with the network. {detail}")


def nodes_named_by(source: Any) -> list[Hashable]:
    """Return the nodes that a source of communities names. This serves to compare partitions without a network."""
    if not is_path(source):
        memberships = _memberships_of_object(source, ())
    elif not path_exists(source):
        raise missing_file_error(source, "result", ())
    else:
        with errors_in_file(source):
            memberships = read_memberships(Source(source, ReadOptions()), Request([], set(), None))
    return list(dict.fromkeys(node for node, _ in memberships))


def _positions(nodes: Iterable[Hashable]) -> dict[Any, int]:
    return {node: position for position, node in enumerate(nodes)}


def _match_nodes(memberships: Memberships, parse_node_number: dict[Any, int]) -> _MatchedMemberships:
    """Replace node names by positions, and number the communities in order of first appearance."""
    spellings = ((name, position) for name, position in parse_node_number.items() if isinstance(name, str))
    index = NodeIndex(parse_node_number, spellings, _normalise_name)
    number_of_label: dict[Hashable, int] = {}
    nodes = []
    communities = []
    unmatched = []
    for name, label in memberships:
        position = index.find(name)
        if isinstance(label, str):
            label = normalize("NFKC", label)  # Unicode has several ways to encode an accented letter.
        if position is None:
            unmatched.append((name, label))
        else:
            nodes.append(position)
            communities.append(number_of_label.setdefault(label, len(number_of_label)))
    labels = dict.fromkeys([*number_of_label, *(label for _, label in unmatched)])
    unknown_nodes = dict.fromkeys(name for name, _ in unmatched)
    return _MatchedMemberships(np.array(nodes), np.array(communities), list(labels), list(unknown_nodes))


def _normalise_name(name: str) -> str:
    return loosely(normalize("NFKC", name))


def _memberships_of_object(source: Any, nodes: Sequence[Hashable]) -> Memberships:
    """Convert a Python object to (node, community) pairs. `nodes` is needed only for a sequence of labels."""
    solution = getattr(source, "best", source)  # A result stands for its best solution.
    communities = getattr(solution, "communities", solution)
    if communities is not solution and getattr(solution, "names", None):
        return _memberships_of_groups(zip(solution.names, communities))
    if isinstance(communities, Mapping) or hasattr(communities, "iloc"):
        return _memberships_of_mapping(communities.items())
    if not isinstance(communities, Iterable):
        raise InputError(f"Communities must be a list of sets of nodes, a mapping or a path, not {communities!r}.")

    items = list(communities)
    if all(map(_is_group_of_nodes, items)):
        return _memberships_of_groups(enumerate(items))
    if len(items) != len(nodes):
        raise InputError(f"There are {len(items):,} labels for {len(nodes):,} nodes. Give one label for each node.")
    return list(zip(nodes, items))


def _is_group_of_nodes(item: object) -> bool:
    return isinstance(item, Iterable) and not isinstance(item, str)


def _memberships_of_groups(groups: Iterable[tuple[Hashable, Iterable[Hashable]]]) -> Memberships:
    return [(node, label) for label, members in groups for node in members]


def _memberships_of_mapping(items: Iterable[tuple[Hashable, Any]]) -> Memberships:
    """A set or a list holds several labels of one node. Any other value is a single label, even a tuple."""
    memberships: Memberships = []
    for node, value in items:
        if isinstance(value, set | frozenset | list):
            memberships += [(node, label) for label in value]
        else:
            memberships.append((node, value))
    return memberships
