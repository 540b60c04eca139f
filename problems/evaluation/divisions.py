"""The agreement of two divisions in whatever form a caller has them."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from ...framework.errors import InputError, warn
from ..edge_list import EdgeList
from ..io.networks import is_path
from ..io.partitions.reader import CommunityReader, nodes_named_by
from ..network import Network
from . import agreement


def nmi(first: Any, second: Any) -> float:
    """Normalised mutual information: 2·I / (H₁ + H₂), after Danon et al. (2005).

    Args:
        first, second: Two partitions, each in any form that `score` takes: labels, sets of nodes, a mapping, a
            result or a path. They are compared on the nodes that they share.

    Returns:
        From 0 for independent partitions to 1 for equal ones.

    >>> nmi([{"a", "b"}, {"c", "d"}], {"a": 0, "b": 1, "c": 0, "d": 1})
    0.0
    """
    return agreement.nmi(*_aligned(first, second))


def ari(first: Any, second: Any) -> float:
    """The adjusted Rand index.

    Args:
        first, second: Two partitions, as for `nmi`.

    Returns:
        1 for equal partitions, and about 0 for independent ones.

    >>> ari([0, 0, 1, 1], ["y", "y", "x", "x"])
    1.0
    """
    return agreement.ari(*_aligned(first, second))


def nme(first: Any, second: Any) -> float:
    """The normalised mismatch error.

    Args:
        first, second: Two partitions, as for `nmi`.

    Returns:
        The share of the nodes that the best pairing of communities leaves out.

    >>> nme([{1, 2}, {3, 4}], [{1, 2, 3}, {4}])
    0.25
    """
    return agreement.nme(*_aligned(first, second))


def _aligned(first: Any, second: Any) -> tuple[np.ndarray, np.ndarray]:
    """A label of each for every node that both have."""
    first, second = (_settled(each) for each in (first, second))
    if _by_position(first, second):
        if len(first) != len(second) or not len(first):
            raise InputError(f"The two divisions have {len(first):,} and {len(second):,} labels.")
        return np.asarray(first), np.asarray(second)
    reader = CommunityReader(_nodes_of(first, second))
    (one, strangers), (other, more) = reader.load(first), reader.load(second)
    if one.overlapping or other.overlapping:
        raise InputError("This measure is for communities that do not overlap. score(..., truth=...) gives GNMI.")
    shared = (one.memberships > 0) & (other.memberships > 0)
    if left := int(((one.memberships > 0) != (other.memberships > 0)).sum()) + len(strangers) + len(more):
        warn(f"{left:,} node(s) are in only one of the two divisions. They are compared on the other {shared.sum():,}.")
    if not shared.any():
        raise InputError("The two divisions share no node.")
    return one.restricted(shared).labels, other.restricted(shared).labels


def _settled(division: Any) -> Any:
    """A generator, as some of networkx's functions give, can be read only once."""
    return list(division) if isinstance(division, Iterable) and not hasattr(division, "__len__") else division


def _is_labels(division: Any) -> bool:
    if is_path(division) or isinstance(division, Mapping) or not hasattr(division, "__len__"):
        return False
    first = next(iter(division), None)
    return isinstance(first, str) or not isinstance(first, Iterable)


def _by_position(first: Any, second: Any) -> bool:
    """Two of pandas' series go by their index, if that is what they share."""
    indexed = all(hasattr(each, "iloc") for each in (first, second)) and first.index.isin(second.index).any()
    return _is_labels(first) and _is_labels(second) and not (indexed and not first.index.equals(second.index))


def _nodes_of(first: Any, second: Any) -> Network:
    for division in (first, second):
        if isinstance(network := getattr(division, "network", None), Network):
            return network
    nodes: Iterable[Hashable]
    if bare := [each for each in (first, second) if _is_labels(each) and not hasattr(each, "iloc")]:
        nodes = range(len(bare[0]))
    else:
        nodes = nodes_named_by(second if is_path(first) else first)
    return EdgeList(list(nodes), [], []).build()
