"""Overlap after the fact: a node also joins the communities that it is tied to as a member is."""

import numpy as np

from ..cover import Cover
from ..network import Network

_HALF = 0.5  # A second membership has at least this much of the weight of the first.


def with_overlap(network: Network, labels: np.ndarray, significance: float) -> Cover:
    """A node joins a community to which it has more positive weight than strays there, and half as much as at home.

    Chance spreads the weight between communities in proportion to strengths, as a compound Poisson process. Where two
    communities are merely close, many nodes beat that. So the node must also stand out from its own community.
    `significance` is the chance of one false membership for a node, over all communities.
    """
    from scipy.special import gammainc

    graph, n, count = network.adjacency, len(network), int(labels.max()) + 1
    rows, groups = graph.rows(), labels[graph.indices]
    strengths = np.bincount(rows, np.abs(graph.weights), n)
    volumes = np.bincount(labels, strengths, count)
    outside = labels[rows] != groups
    weights = graph.weights[outside]
    positive = weights.clip(min=0)
    if not positive.any():
        return Cover.of(labels)
    keys, pair = np.unique(rows[outside].astype(np.int64) * count + groups[outside], return_inverse=True)
    nodes, others = np.divmod(keys, count)
    observed, unit = np.bincount(pair, positive), (positive**2).sum() / positive.sum()
    possible = (np.bincount(pair, weights) > 0) & (observed > 1.5 * unit)  # One tie alone is no membership.
    exposure = strengths[nodes] * volumes[others] / (volumes.sum() - volumes[labels[nodes]])
    joins = np.zeros(len(keys), bool)
    for _ in range(5):  # The ties of overlapping nodes are no strays: take them out, and test again.
        members = np.zeros(n, bool)
        members[nodes[joins]] = True
        explained = joins[pair] | members[graph.indices[outside]]
        rate = max(positive[~explained].sum(), unit) / max(strengths.sum() * (1 - members.mean()), unit)
        joins = possible & (gammainc(observed / unit, rate * exposure / unit) < significance / (count - 1))
    between = np.unique(labels[nodes].astype(np.int64) * count + others, return_inverse=True)[1]
    usual = np.bincount(between, observed)[between] * strengths[nodes] / volumes[labels[nodes]]
    joins &= gammainc(observed / unit, usual / unit) < significance
    joins &= observed >= _HALF * np.bincount(rows, graph.weights.clip(min=0) * ~outside, n)[nodes]
    return Cover.from_pairs(np.append(np.arange(n), nodes[joins]), np.append(labels, others[joins]), n)


def main_homes(network: Network, cover: Cover) -> np.ndarray:
    """For each node, the one of its communities to which it has the most weight. Ties go to the largest."""
    if not cover.overlapping:
        return cover.labels
    from scipy.sparse import csr_array

    (indptr, indices, weights), n, nodes = network.adjacency, len(network), cover.nodes
    members = csr_array((1 / cover.memberships[nodes], cover.groups, cover.starts))
    links = (csr_array((weights, indices, indptr), shape=(n, n)) @ members)[nodes, cover.groups]
    return Cover.of(cover.groups[np.lexsort((-links, nodes))[cover.starts[:-1]]]).labels
