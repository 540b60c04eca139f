"""Networks made from other networks."""

from dataclasses import replace

import numpy as np

from ..edge_list import EdgeList, two_sided
from ..network import Network, pair_keys


def bipartite_double(network: Network) -> Network:
    """Node v becomes ("out", v) and ("in", v), and an arc joins out to in. An undirected edge is an arc each way."""
    tails, heads, weights = network.sources, network.targets, network.weights
    if not network.directed:
        tails, heads, weights = np.append(tails, heads), np.append(heads, tails), np.tile(weights, 2)
    outs, ins = ([(side, node) for node in network.nodes] for side in ("out", "in"))
    return two_sided(outs, ins, tails, heads, weights).build()


def reduced(network: Network, rng: np.random.Generator) -> Network:
    """Grappiolo et al.'s reduced approach: keep, undirected and unweighted, the pairs heavier than the mean pair.

    A pair that equals the mean is kept by the toss of a coin. A pair with no edge is never kept.
    """
    n, proper = len(network), network.sources != network.targets
    keys, pair = np.unique(pair_keys(network.sources, network.targets, n)[proper], return_inverse=True)
    weights = np.bincount(pair, network.share_of(network.weights[proper]), len(keys))
    pairs = n * (n - 1) / 2 if network.side is None else network.side.sum() * (~network.side).sum()
    mean = weights.sum() / max(pairs, 1)
    kept = np.where(np.isclose(weights, mean, rtol=1e-12, atol=0), rng.random(len(keys)) < 0.5, weights > mean)
    return EdgeList(network.nodes, *np.divmod(keys[kept], n), side=network.side).build()


def unsigned(network: Network) -> Network:
    """With the magnitudes of the weights, in each layer too."""
    if not (strata := network.strata):
        return replace(network, weights=np.abs(network.weights))
    apart = unsigned(strata.apart)
    tails, heads = strata.node[apart.sources], strata.node[apart.targets]
    summed = EdgeList(network.nodes, tails, heads, apart.weights, network.directed, network.side, mirrored=False)
    return replace(summed.build("add"), strata=strata._replace(apart=apart))
