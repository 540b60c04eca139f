"""Reading the given communities of a network, from a file or from a Python object."""

import re
from collections.abc import Hashable, Iterable, Sequence
from numbers import Real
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
from .named import NamedCommunities, read_own_result
from .objects import read_object
from .tables import Memberships, Request, labelled

# A label that can become an int without losing anything: it has no leading zero, and it fits in 64 bits.
_INTEGER_LABEL = re.compile(r"0|-?[1-9]\d{0,17}")


class _MatchedMemberships(NamedTuple):
    """Memberships after their node names have been matched with the network."""

    nodes: np.ndarray  # For each membership, the position of the node.
    communities: np.ndarray  # For each membership, an index into `labels`.
    labels: list[Hashable]  # The source's labels. Those that only unknown nodes have come last.
    unknown_nodes: list[Hashable]  # The source's nodes that are not in the network.
    departed: list[int]  # The indices of the labels that those nodes have.
    tree: Sequence["_MatchedMemberships"] = ()  # The levels of a tree below these communities.


class CommunityReader:
    """Reads partitions and covers of one network.

    A source of communities is one of these:

    - the path of a file;
    - the name of a node attribute, or of a built-in network that has known communities;
    - a list of sets of nodes;
    - a mapping or a pandas series from nodes to communities, or the reverse;
    - a data frame, which is read like a table in a file;
    - a clustering of igraph;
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

    def take_column(self, headings: Sequence[str]) -> int | None:
        """Return the index of the requested column in a table that is read elsewhere, if the table has it."""
        for index, heading in enumerate(headings):
            if self._column is not None and self._column.casefold() in (heading.casefold(), str(index + 1)):
                self._column_found = True
                return index
        return None

    def load(self, source: Any) -> tuple[Cover, list[Hashable]]:
        """Return the communities, and the source's nodes that are not in the network.

        A node that the source leaves out is in no community.
        """
        matched, _ = self._read(source)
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

    def named(self, source: Any) -> NamedCommunities:
        """Return the memberships together with the names that the source gives its communities."""
        if own_result := read_own_result(source, self._network):
            return own_result
        matched, request = self._read(source)
        return _named(matched, request)

    def _read(self, source: Any) -> tuple[_MatchedMemberships, Request]:
        network = self._network
        names = network.names()
        namings = [_positions(name.strip() for name in names) | _positions(names)]
        for aliases in alternative_names(network):
            namings.append({str(alias): position for position, alias in aliases.items()})
        request = Request(names, set().union(*namings), self._column, network.nodes, network.node_data.keys())
        memberships = self._read_source(source, request)
        self._column_found |= request.column_found
        notices = request.notices

        if not is_path(source):
            namings[0] |= _positions(network.nodes)
        index = _best_index(namings, memberships)
        matched = _match_nodes(memberships, index)._replace(tree=_match_tree(memberships, request.tree, index))
        if not len(matched.nodes):
            raise self._no_common_nodes(source, memberships)

        used_labels = matched.labels[: matched.communities.max() + 1]
        similar = find_similar_names([label for label in used_labels if isinstance(label, str)])
        if similar:
            message = f"The similar labels {similar[0]!r} and {similar[1]!r} count as different communities."
            notices.append(Notice(message, "similar-labels"))
        issue_notices(notices)
        return matched, request

    def _read_source(self, source: Any, request: Request) -> Memberships:
        network = self._network
        if not is_path(source):
            return read_object(source, request)
        if str(source) in network.node_data and not path_exists(source):
            values = network.node_data[str(source)].items()
            return labelled([(request.names[node], _as_label(value)) for node, value in values], True, request.notices)
        builtin = builtin_name(source)
        if builtin and NETWORKS[builtin].truth:
            return list(NETWORKS[builtin].graph().nodes(data=NETWORKS[builtin].truth))
        if not path_exists(source):
            raise missing_file_error(source, "node attribute", map(str, network.node_data))
        return self._read_file(source, request)

    def _read_file(self, path: Any, request: Request) -> Memberships:
        with errors_in_file(path):
            source = Source(path, ReadOptions())
            source.fallback_encoding = self._network.reading.encoding
            memberships = read_memberships(source, request)
        request.notices = [Notice(f"{path}: {notice}", notice.code) for notice in (*source.notices, *request.notices)]
        return memberships

    def _no_common_nodes(self, source: Any, memberships: Memberships) -> InputError:
        subject = source if is_path(source) else "The partition"
        if memberships:
            detail = f"It has names like {memberships[0][0]!r}, but the network has {self._network.names()[0]!r}."
        else:
            detail = "It is empty, or all its labels are missing."
        return InputError(f"{subject} shares no node with the network. {detail}")


def nodes_named_by(source: Any) -> list[Hashable]:
    """Return the nodes that a source of communities names. This serves to compare partitions without a network."""
    if not is_path(source):
        memberships = read_object(source, Request([], set()))
    elif not path_exists(source):
        raise missing_file_error(source, "result", ())
    else:
        with errors_in_file(source):
            memberships = read_memberships(Source(source, ReadOptions()), Request([], set(), None))
    return list(dict.fromkeys(node for node, _ in memberships))


def _positions(nodes: Iterable[Hashable]) -> dict[Any, int]:
    return {node: position for position, node in enumerate(nodes)}


def _as_label(value: Any) -> Any:
    """A node attribute holds one label, even if it is a set, as in the benchmark graphs of networkx."""
    return value if isinstance(value, Real) else str(value)


def _best_index(namings: list[dict[Any, int]], memberships: Memberships) -> NodeIndex:
    """A source may refer to the nodes by name, id or label. Return the naming that finds the most of them."""
    indexes = [NodeIndex(naming, fold_width=True) for naming in namings]
    if len(indexes) == 1:
        return indexes[0]
    names = {node for node, _ in memberships}
    return max(indexes, key=lambda index: sum(index.find(name) is not None for name in names))


def _named(matched: _MatchedMemberships, request: Request) -> NamedCommunities:
    names = [int(text) if _INTEGER_LABEL.fullmatch(text) else text for text in map(str, matched.labels)]
    tree = [_named(level, request) for level in matched.tree]
    return NamedCommunities(
        matched.nodes, matched.communities, names, matched.departed, request.first_unused, request.origin, tree
    )


def _match_tree(top: Memberships, levels: dict[int, Memberships], index: NodeIndex) -> list[_MatchedMemberships]:
    """A table repeats a leaf in the columns of the later levels. Here each community is in its own level only."""
    matched = []
    seen = {str(label) for _, label in top} if levels else set()
    for _, memberships in sorted(levels.items()):
        matched.append(_match_nodes([pair for pair in memberships if str(pair[1]) not in seen], index))
        seen.update(map(str, matched[-1].labels))
    return matched


def _match_nodes(memberships: Memberships, index: NodeIndex) -> _MatchedMemberships:
    """Replace node names by positions, and number the communities in order of first appearance."""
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
    departed = sorted({number_of_label.setdefault(label, len(number_of_label)) for _, label in unmatched})
    unknown_nodes = dict.fromkeys(name for name, _ in unmatched)
    return _MatchedMemberships(
        np.array(nodes, int), np.array(communities, int), list(number_of_label), list(unknown_nodes), departed
    )
