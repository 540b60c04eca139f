"""The description length as a whole: the savings on edges and weights, minus the cost of the partition."""

from functools import cached_property

import numpy as np

from ...compressed_edges import BLOCK_SIZE, Adjacency
from ...cover import common_blocks
from ...kernels.graph import connected_components, inner_entry_counts
from ...network import Network
from .combinatorics import log_binomial, log_factorial
from .edges import EdgeSet, edge_nats_saved
from .weights import MAX_NATS_LOST, WeightClasses

_NO_EDGES = EdgeSet(0, ())


class Description:
    """Measures the bits that partitions of one network save. The network is prepared only once.

    What is encoded are the pairs of neighbours. So self-loops are dropped, and two opposite edges become one undirected
    edge, because they are seldom independent evidence. The edges of a bipartite network count as directed from the
    first node set to the second.
    """

    def __init__(self, network: Network) -> None:
        self._network = network

    @cached_property
    def undivided(self) -> np.ndarray:
        """The partition that stands for "no communities": each connected component is one community."""
        return connected_components(self._pairs.indptr, self._pairs.indices, np.zeros(len(self._network), np.int32))

    def bits_saved(self, labels: np.ndarray) -> float:
        """Return the bits that a partition saves. This is positive if the network supports its communities.

        Communities are first split along the network's connected components, and that split is free of cost.
        """
        return float((self._nats_saved(self._split_by_component(labels)) - self._baseline) / np.log(2))

    def least_bits_saved(self, labels: np.ndarray) -> float:
        """Return a lower bound on `bits_saved`. It is much faster to compute, because it reads no weights."""
        nats = self._nats_saved(self._split_by_component(labels), with_weights=False)
        return float((nats - MAX_NATS_LOST) / np.log(2))

    @cached_property
    def _pairs(self) -> Adjacency:
        network = self._network
        # Only the full adjacency matrix is sure to keep a pair whose opposite edges cancel out.
        return network.adjacency if network.directed and network.signed else network.compact_adjacency.graph

    @cached_property
    def _isolated(self) -> np.ndarray:
        return np.flatnonzero(np.diff(self._pairs.indptr) == 0)

    @cached_property
    def _edge_sets(self) -> tuple[EdgeSet, EdgeSet]:
        """The undirected and the directed edges."""
        network = self._network
        degrees = np.diff(self._pairs.indptr).astype(float)
        n_pairs = len(self._pairs.indices) // 2
        if network.side is not None:
            return _NO_EDGES, EdgeSet(n_pairs, (degrees * ~network.side, degrees * network.side))
        if not network.directed:
            return EdgeSet(n_pairs, (degrees,)), _NO_EDGES
        # A pair of opposite edges counts twice among the directed edges, and once among the pairs.
        targets = network.edges.indices
        out_degrees = np.diff(network.edges.indptr)
        in_degrees = np.zeros(len(network))
        for start in range(0, len(targets), BLOCK_SIZE):
            np.add.at(in_degrees, targets[start : start + BLOCK_SIZE], 1.0)
        mutual_degrees = out_degrees + in_degrees - degrees
        n_mutual = len(targets) - n_pairs
        one_way = EdgeSet(n_pairs - n_mutual, (out_degrees - mutual_degrees, in_degrees - mutual_degrees))
        return EdgeSet(n_mutual, (mutual_degrees,)), one_way

    @cached_property
    def _weight_classes(self) -> WeightClasses | None:
        """None if all pairs have the same weight. In a directed network, a pair has the sum of its edges."""
        network = self._network
        may_differ = network.weighted or network.signed or network.directed
        return WeightClasses(self._pairs) if may_differ and len(self._pairs.indices) else None

    @cached_property
    def _baseline(self) -> float:
        """What the split into components loses, as a negative saving. It is 0 if that split saves something."""
        return min(self._nats_saved(self.undivided), 0.0)

    def _split_by_component(self, labels: np.ndarray) -> np.ndarray:
        return common_blocks(self.undivided, labels) if self.undivided.any() else labels

    def _nats_saved(self, labels: np.ndarray, with_weights: bool = True) -> float:
        # Isolated nodes are ignored, and the communities of the other nodes are renumbered without gaps.
        sizes = np.bincount(labels)
        np.subtract.at(sizes, labels[self._isolated], 1)
        is_used = sizes > 0
        n_communities = int(is_used.sum())
        if n_communities < 2:
            return 0.0
        labels = (np.cumsum(is_used) - 1).clip(min=0).astype(np.int32).take(labels)

        edges_and_inner = zip(self._edge_sets, self._inner_edge_counts(labels, n_communities))
        saved = sum(edge_nats_saved(edges, labels, inner) for edges, inner in edges_and_inner if edges.n_edges)
        if with_weights and self._weight_classes is not None:
            saved += self._weight_classes.nats_saved(labels)
        return float(saved - _partition_cost(sizes[is_used]))

    def _inner_edge_counts(self, labels: np.ndarray, n_communities: int) -> tuple[np.ndarray, np.ndarray]:
        """Count the edges inside each community, for each of the `_edge_sets`."""
        network = self._network
        pairs = inner_entry_counts(self._pairs.indptr, self._pairs.indices, labels, n_communities) // 2
        if network.bipartite:
            return np.zeros_like(pairs), pairs
        if not network.directed:
            return pairs, np.zeros_like(pairs)
        mutual = inner_entry_counts(network.edges.indptr, network.edges.indices, labels, n_communities) - pairs
        return mutual, pairs - mutual


def _partition_cost(sizes: np.ndarray) -> float:
    """Return the nats that encode the number of communities, their sizes and their members, but not their order."""
    n_nodes = sizes.sum()
    n_communities = len(sizes)
    number_cost = np.log(n_communities * (n_communities + 1) / 2)
    sizes_cost = log_binomial(n_nodes - 1, n_communities - 1)
    members_cost = log_factorial(n_nodes) - log_factorial(sizes).sum() - log_factorial(n_communities)
    return float(number_cost + sizes_cost + members_cost)
