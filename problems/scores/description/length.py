"""The description length as a whole: the savings on edges and weights, minus the cost of the partition."""

from functools import cached_property

import numpy as np

from ...cover import common_blocks
from ...kernels.graph import connected_components
from ...network import Network, pair_keys
from ..null_model import orient_from_first_set
from .combinatorics import log_binomial, log_factorial
from .edges import EdgeSet, edge_nats_saved
from .weights import weight_classes, weight_nats_saved


class Description:
    """Measures the bits that partitions of one network save. The network is prepared only once."""

    def __init__(self, network: Network) -> None:
        n_nodes = len(network)
        sources, targets, weights, is_directed = _simple_edges(network)
        self._network = network
        self._sources = sources
        self._targets = targets
        self._edge_sets = []
        for directed in (False, True):
            mask = is_directed == directed
            if mask.any():
                chosen = _mask_or_slice(mask)
                self._edge_sets.append(EdgeSet.of(sources[chosen], targets[chosen], n_nodes, directed))
        self._weight_classes = weight_classes(sources, targets, weights, n_nodes)
        self._has_neighbour = np.diff(network.adjacency.indptr) > 0

    @cached_property
    def undivided(self) -> np.ndarray:
        """The partition that stands for "no communities": each connected component is one community."""
        indptr, indices, _ = self._network.adjacency
        return connected_components(indptr, indices, np.zeros(len(self._network), np.int32))

    def bits_saved(self, labels: np.ndarray) -> float:
        """Return the bits that a partition saves. This is positive if the network supports its communities.

        Communities are first split along the network's connected components, and that split is free of cost.
        """
        if self.undivided.any():
            labels = common_blocks(self.undivided, labels)
        return float((self._nats_saved(labels) - self._baseline) / np.log(2))

    @cached_property
    def _baseline(self) -> float:
        """What the split into components loses, as a negative saving. It is 0 if that split saves something."""
        return min(self._nats_saved(self.undivided), 0.0)

    def _nats_saved(self, labels: np.ndarray) -> float:
        # Isolated nodes are ignored, and the communities of the other nodes are renumbered without gaps.
        sizes = np.bincount(labels[self._has_neighbour], minlength=labels.max() + 1)
        is_used = sizes > 0
        n_communities = int(is_used.sum())
        if n_communities < 2:
            return 0.0
        labels = (np.cumsum(is_used) - 1).clip(min=0).astype(np.int32)[labels]

        saved = sum(edge_nats_saved(edges, labels, n_communities) for edges in self._edge_sets)
        if self._weight_classes is not None:
            is_inner = labels[self._sources] == labels[self._targets]
            saved += weight_nats_saved(self._weight_classes, is_inner)
        return float(saved - _partition_cost(sizes[is_used]))


def _simple_edges(network: Network) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Return the sources, targets and weights of the edges to encode, and whether each counts as directed.

    Self-loops are dropped. Two opposite edges become one undirected edge, because they are seldom independent evidence.
    The edges of a bipartite network count as directed from the first node set to the second.
    """
    not_loop = _mask_or_slice(network.sources != network.targets)
    sources = network.sources[not_loop]
    targets = network.targets[not_loop]
    weights = network.normalise_weight(network.weights[not_loop])
    is_directed = np.zeros(len(sources), bool)
    if network.directed:
        _, first_edges, pair_of_edge, edges_per_pair = np.unique(
            pair_keys(sources, targets, len(network)), return_index=True, return_inverse=True, return_counts=True
        )
        sources = sources[first_edges]
        targets = targets[first_edges]
        weights = np.bincount(pair_of_edge, weights)
        is_directed = edges_per_pair == 1
    if network.side is not None:
        sources, targets = orient_from_first_set(sources, targets, network.side)
        is_directed = np.ones(len(sources), bool)
    return sources, targets, weights, is_directed


def _mask_or_slice(mask: np.ndarray) -> np.ndarray | slice:
    """Return an index that selects the same items as `mask`. If that is all of them, a slice avoids a copy."""
    return slice(None) if mask.all() else mask


def _partition_cost(sizes: np.ndarray) -> float:
    """Return the nats that encode the number of communities, their sizes and their members, but not their order."""
    n_nodes = sizes.sum()
    n_communities = len(sizes)
    number_cost = np.log(n_communities * (n_communities + 1) / 2)
    sizes_cost = log_binomial(n_nodes - 1, n_communities - 1)
    members_cost = log_factorial(n_nodes) - log_factorial(sizes).sum() - log_factorial(n_communities)
    return float(number_cost + sizes_cost + members_cost)
