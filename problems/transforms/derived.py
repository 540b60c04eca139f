"""Networks that are derived from another network."""

from dataclasses import replace

import numpy as np

from ..compressed_edges import CompressedEdges, EdgeBlock
from ..edge_list import EdgeList, bipartite_edges
from ..network import Network, Strata, pair_keys

_MEAN_TOLERANCE = 1e-12  # The relative difference up to which a weight equals the mean. It allows for rounding.


def bipartite_double(network: Network) -> Network:
    """Split each node v into ("out", v) and ("in", v). An edge from u to v then joins ("out", u) and ("in", v).

    An undirected edge counts as one edge in each direction.
    """
    sources = network.sources
    targets = network.targets
    weights = network.weights
    if not network.directed:
        sources = np.append(network.sources, network.targets)
        targets = np.append(network.targets, network.sources)
        weights = np.tile(network.weights, 2)
    out_nodes = [("out", node) for node in network.nodes]
    in_nodes = [("in", node) for node in network.nodes]
    return bipartite_edges(out_nodes, in_nodes, sources, targets, weights).build()


def reduced(network: Network, rng: np.random.Generator) -> Network:
    """Keep only the pairs of nodes whose weight is above the mean, as in Grappiolo et al.'s "reduced" approach.

    The mean is taken over all possible pairs, but a pair without an edge is never kept. A pair whose weight equals the
    mean is kept with probability 1/2. The result is undirected and unweighted.
    """
    n_nodes = len(network)
    not_loop = network.sources != network.targets
    edge_keys = pair_keys(network.sources, network.targets, n_nodes)[not_loop]
    keys, pair_of_edge = np.unique(edge_keys, return_inverse=True)
    weights = np.bincount(pair_of_edge, network.normalise_weight(network.weights[not_loop]), len(keys))

    mean = weights.sum() / max(_count_possible_pairs(network), 1)
    equals_mean = np.isclose(weights, mean, rtol=_MEAN_TOLERANCE, atol=0)
    kept = np.where(equals_mean, rng.random(len(keys)) < 0.5, weights > mean)
    sources, targets = np.divmod(keys[kept], n_nodes)
    return EdgeList(network.nodes, sources, targets, side=network.side).build()


def _count_possible_pairs(network: Network) -> int:
    n_nodes = len(network)
    if network.side is None:
        return n_nodes * (n_nodes - 1) // 2
    n_right = int(network.side.sum())
    return n_right * (n_nodes - n_right)


def unsigned(network: Network) -> Network:
    """Replace each weight by its absolute value. Layers and time slices are converted first, and then added up."""
    strata = network.strata
    if strata is None:
        return network.with_weights(np.abs(network.weights))
    return _sum_of_strata(network, strata._replace(expanded=unsigned(strata.expanded)))


def edge_sample(network: Network, share: float, rng: np.random.Generator) -> Network:
    """Keep each edge with the probability `share`. The edges of each layer or time slice are drawn separately."""
    strata = network.strata
    if strata is not None:
        return _sum_of_strata(network, strata._replace(expanded=edge_sample(strata.expanded, share, rng)))

    def sample_of(block: EdgeBlock) -> EdgeBlock:
        kept = np.flatnonzero(rng.random(len(block.weights)) < share)
        return EdgeBlock(*(column.take(kept) for column in block))

    edges = CompressedEdges.from_blocks(len(network), map(sample_of, network.edge_blocks()), network.n_edges)
    return Network(network.nodes, edges if network.directed else edges.as_undirected(), network.side)


def _sum_of_strata(network: Network, strata: Strata) -> Network:
    """Return the network that has the nodes of `network`, and other layers or time slices."""
    expanded = strata.expanded
    sources = strata.node[expanded.sources]
    targets = strata.node[expanded.targets]
    summed = EdgeList(network.nodes, sources, targets, expanded.weights, network.directed, network.side, mirrored=False)
    return replace(summed.build("add"), strata=strata)
