"""The public measures of agreement. They take two partitions in any form, and align their nodes."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from ...framework.errors import InputError, warn
from ..edge_list import EdgeList
from ..io.networks import is_path
from ..io.partitions.objects import as_list, has_default_index, is_clustering, vertex_names
from ..io.partitions.reader import CommunityReader, nodes_named_by
from ..io.partitions.tables import Request
from ..io.tables.sheets import is_frame
from ..io.tables.splitting import cell_text
from ..network import Network
from . import agreement


def nmi(first: Any, second: Any) -> float:
    """The normalised mutual information: 2·I / (H₁ + H₂), after Danon et al. (2005).

    Args:
        first, second: Two partitions, each in any form that `score` takes: labels, sets of nodes, a mapping, a data
            frame, a result or a path. They are compared on the nodes that have a community in both.

    Returns:
        From 0 for independent partitions to 1 for equal ones.

    >>> nmi([{"a", "b"}, {"c", "d"}], {"a": 0, "b": 1, "c": 0, "d": 1})
    0.0
    """
    return agreement.nmi(*_aligned_labels(first, second))


def ari(first: Any, second: Any) -> float:
    """The adjusted Rand index.

    Args:
        first, second: Two partitions, as for `nmi`.

    Returns:
        1 for equal partitions, and about 0 for independent ones.

    >>> ari([0, 0, 1, 1], ["y", "y", "x", "x"])
    1.0
    """
    return agreement.ari(*_aligned_labels(first, second))


def nme(first: Any, second: Any) -> float:
    """The normalised mismatch error.

    Args:
        first, second: Two partitions, as for `nmi`.

    Returns:
        The share of the nodes that the best pairing of communities leaves out.

    >>> nme([{1, 2}, {3, 4}], [{1, 2, 3}, {4}])
    0.25
    """
    return agreement.nme(*_aligned_labels(first, second))


def _aligned_labels(first: Any, second: Any) -> tuple[np.ndarray, np.ndarray]:
    """Turn two partitions into two label vectors over the nodes that both have, in the same order."""
    first = _rereadable(first)
    second = _rereadable(second)
    if not _are_aligned_by_position(first, second):
        return _labels_of_shared_nodes(first, second)
    if len(first) != len(second) or not len(first):
        raise InputError(
            f"The two partitions have {len(first):,} and {len(second):,} labels. Each needs one label for every node."
        )
    if _holds_only_integers(first) and _holds_only_integers(second):
        return np.asarray(first), np.asarray(second)
    return _labels_of_shared_nodes(as_list(first), as_list(second))


def _holds_only_integers(labels: Any) -> bool:
    """Such a vector has no missing label, so it can be used as it is, which is much faster."""
    dtype = getattr(labels, "dtype", None)
    if isinstance(dtype, np.dtype):
        return dtype.kind in "iu" and not np.ma.is_masked(labels)
    return all(type(label) is int for label in labels)


def _labels_of_shared_nodes(first: Any, second: Any) -> tuple[np.ndarray, np.ndarray]:
    """Align two partitions by the names of their nodes. Warn if some nodes are in only one of them."""
    reader = CommunityReader(_network_of_nodes(first, second))
    first_cover, unknown_in_first = reader.load(first)
    second_cover, unknown_in_second = reader.load(second)
    if first_cover.overlapping or second_cover.overlapping:
        raise InputError(
            "This measure is for communities that do not overlap. "
            "For overlapping ones, score(..., truth=...) gives the generalised NMI (GNMI)."
        )
    in_first = first_cover.membership_counts > 0
    in_second = second_cover.membership_counts > 0
    in_both = in_first & in_second
    left_out = int((in_first != in_second).sum()) + len(unknown_in_first) + len(unknown_in_second)
    if left_out:
        warn(
            f"{left_out:,} node(s) are in only one of the two partitions. "
            f"The partitions are compared on the other {in_both.sum():,}.",
            "partitions-differ-in-nodes",
        )
    if not in_both.any():
        raise InputError("The two partitions share no node. Check that they name their nodes in the same way.")
    return first_cover.restricted(in_both).labels, second_cover.restricted(in_both).labels


def _rereadable(partition: Any) -> Any:
    """Turn a generator, which some functions of networkx return, into a list that can be read more than once."""
    if isinstance(partition, Iterable) and not hasattr(partition, "__len__") and not is_frame(partition):
        return list(partition)
    return partition


def _is_label_vector(partition: Any) -> bool:
    """Whether this is a sequence of labels, as opposed to a path, a mapping, a result or a list of node sets."""
    if is_path(partition) or isinstance(partition, Mapping) or not hasattr(partition, "__len__"):
        return False
    if is_frame(partition) or getattr(partition, "ndim", 1) == 0:
        return False
    first_item = next(iter(partition), None)
    return isinstance(first_item, str | bytes) or not isinstance(first_item, Iterable)


def _is_pandas(partition: Any) -> bool:
    return hasattr(partition, "iloc")


def _are_aligned_by_position(first: Any, second: Any) -> bool:
    """Whether the i-th labels of both belong to the same node.

    That holds for two label vectors. Two pandas series must have the same index, or else one must only number its rows
    and share no node with the other.
    """
    if not _is_label_vector(first) or not _is_label_vector(second):
        return False
    if not _is_pandas(first) or not _is_pandas(second) or first.index.equals(second.index):
        return True
    share_nodes = not set(map(cell_text, first.index)).isdisjoint(map(cell_text, second.index))
    return not share_nodes and (has_default_index(first) or has_default_index(second))


def _network_of_nodes(first: Any, second: Any) -> Network:
    """Find a network that has the partitions' nodes: that of a result, or else a new one without edges."""
    for partition in (first, second):
        network = getattr(partition, "network", None)
        if isinstance(network, Network):
            return network
    return EdgeList(list(_nodes_of(first, second)), [], []).build()


def _nodes_of(first: Any, second: Any) -> Iterable[Hashable]:
    """Take the nodes from the partition that shows them most clearly.

    The order of igraph's vertices comes first, because a plain label vector beside it follows that order.
    """
    for partition in (first, second):
        if is_clustering(partition):
            return vertex_names(partition.graph, Request([], set()))
    for partition in (first, second):
        if _is_label_vector(partition) and not _is_pandas(partition):
            return range(len(partition))
    return nodes_named_by(second if _needs_known_nodes(first) and not _needs_known_nodes(second) else first)


def _needs_known_nodes(partition: Any) -> bool:
    """In a table, or in a mapping to collections, the nodes are found most safely by comparing with known ones."""
    if isinstance(partition, Mapping):
        return any(isinstance(value, set | frozenset | list) for value in partition.values())
    return is_path(partition) or is_frame(partition)
