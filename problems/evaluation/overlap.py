"""Turn a partition into a cover by a statistical test, and a cover back into a partition."""

import numpy as np

from ..cover import Cover
from ..network import Network
from .overlap_rule import OVERLAP_RULE, OverlapRule


def with_overlap(network: Network, labels: np.ndarray, significance: float, rule: OverlapRule = OVERLAP_RULE) -> Cover:
    """Add each node to the further communities to which it is connected like a member.

    Its positive weight towards such a community must pass three tests:

    1. It is more than chance would give.
    2. It is more than is usual in the node's own community. Where two communities are merely close, many nodes pass the
       first test.
    3. It is not much less than the node's weight inside its own community.

    `significance` is the probability that a node gets a false membership, over all communities.
    """
    graph = network.adjacency
    crosses = labels[graph.rows()] != labels[graph.indices]
    if not (graph.weights[crosses] > 0).any():
        return Cover.of(labels)
    candidates = _Candidates(network, labels, crosses)
    joins = (
        candidates.exceeds_chance(significance, rule)
        & candidates.exceeds_own_community(significance)
        & candidates.is_comparable_to_own_weight(rule)
    )
    nodes = np.append(np.arange(len(network)), candidates.nodes[joins])
    communities = np.append(labels, candidates.communities[joins])
    return Cover.from_pairs(nodes, communities, len(network))


class _Candidates:
    """The possible further memberships: each pair of a node and another community to which it has an edge.

    Each test returns one boolean for each pair.
    """

    def __init__(self, network: Network, labels: np.ndarray, crosses: np.ndarray) -> None:
        """`crosses` says for each entry of the adjacency matrix whether it joins two communities."""
        graph = network.adjacency
        sources = graph.rows()
        self._labels = labels
        self._community_count = int(labels.max()) + 1
        self._strengths = np.bincount(sources, np.abs(graph.weights), len(network))
        self._volumes = np.bincount(labels, self._strengths, self._community_count)
        self._own_weights = np.bincount(sources, graph.weights.clip(min=0) * ~crosses, len(network))

        # The edges between communities.
        weights = graph.weights[crosses]
        self._edge_targets = graph.indices[crosses]
        self._edge_weights = weights.clip(min=0)
        self._typical_weight = (self._edge_weights**2).sum() / self._edge_weights.sum()

        keys = sources[crosses].astype(np.int64) * self._community_count + labels[self._edge_targets]
        distinct_keys, self._pair_of_edge = np.unique(keys, return_inverse=True)
        self.nodes, self.communities = np.divmod(distinct_keys, self._community_count)
        self._positive_weights = np.bincount(self._pair_of_edge, self._edge_weights)
        self._net_weights = np.bincount(self._pair_of_edge, weights)

    def exceeds_chance(self, significance: float, rule: OverlapRule) -> np.ndarray:
        """Test against a model that spreads the weight between communities in proportion to the strengths.

        The edges of overlapping nodes are not due to chance. So each round estimates the rate of chance edges without
        the memberships that the round before found.
        """
        is_eligible = self._net_weights > 0
        volume_elsewhere = self._volumes.sum() - self._volumes[self._labels[self.nodes]]
        exposure = self._strengths[self.nodes] * self._volumes[self.communities] / volume_elsewhere
        level_per_community = significance / (self._community_count - 1)
        joins = np.zeros(len(self.nodes), bool)
        for _ in range(rule.test_rounds):
            joins = is_eligible & (self._p_values(self._chance_rate(joins) * exposure) < level_per_community)
        return joins

    def exceeds_own_community(self, significance: float) -> np.ndarray:
        """Test against the node's share, by strength, of the weight between its own community and the other one."""
        own = self._labels[self.nodes]
        keys = own.astype(np.int64) * self._community_count + self.communities
        _, community_pair = np.unique(keys, return_inverse=True)
        weight_between = np.bincount(community_pair, self._positive_weights)[community_pair]
        return self._p_values(weight_between * self._strengths[self.nodes] / self._volumes[own]) < significance

    def is_comparable_to_own_weight(self, rule: OverlapRule) -> np.ndarray:
        return np.asarray(self._positive_weights >= rule.min_share_of_own_weight * self._own_weights[self.nodes])

    def _chance_rate(self, joins: np.ndarray) -> float:
        """The share of a node's strength that leads to other communities by chance, given the memberships `joins`."""
        is_overlapping = np.zeros(len(self._labels), bool)
        is_overlapping[self.nodes[joins]] = True
        is_explained = joins[self._pair_of_edge] | is_overlapping[self._edge_targets]
        chance_weight = self._edge_weights[~is_explained].sum()
        total_weight = self._strengths.sum() * (1 - is_overlapping.mean())
        return float(max(chance_weight, self._typical_weight) / max(total_weight, self._typical_weight))

    def _p_values(self, expected_weights: np.ndarray) -> np.ndarray:
        """The probability of at least each observed weight, if edges of the typical weight follow a Poisson process."""
        from scipy.special import gammainc

        observed_edges = self._positive_weights / self._typical_weight
        return np.asarray(gammainc(observed_edges, expected_weights / self._typical_weight))


def main_communities(network: Network, cover: Cover) -> np.ndarray:
    """Reduce a cover to a partition: each node keeps the community to which it has the most weight.

    A neighbour's weight is shared equally among its communities. A tie goes to the largest community.
    """
    if not cover.overlapping:
        return cover.labels
    from scipy.sparse import csr_array

    indptr, indices, weights = network.adjacency
    adjacency = csr_array((weights, indices, indptr), shape=(len(network), len(network)))
    nodes = cover.nodes
    membership_shares = csr_array((1 / cover.membership_counts[nodes], cover.groups, cover.starts))
    membership_weights = (adjacency @ membership_shares)[nodes, cover.groups]
    heaviest_first = np.lexsort((-membership_weights, nodes))
    return Cover.of(cover.groups[heaviest_first[cover.starts[:-1]]]).labels
