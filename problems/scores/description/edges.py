"""The part of the description length that encodes where the edges are.

A stub is one end of an edge, so a node has as many stubs as its degree. Given the degrees, a network is a pairing of
the stubs. A partition saves information because few pairings put so many edges inside its communities.
"""

from typing import Any, NamedTuple

import numpy as np

from .combinatorics import log_beta, log_binomial, log_factorial, log_pairings

# The concentrations of the beta prior that are tried. The higher it is, the more alike are the communities' fractions
# of inner edges. The code is a mixture over all of them, so the steps can be wide.
_CONCENTRATIONS = (2, 8, 32, 128, 1024)


class EdgeSet(NamedTuple):
    """Edges that are all directed or all undirected."""

    n_edges: int
    stubs: tuple[np.ndarray, ...]  # The nodes' out-degrees and in-degrees if directed, and otherwise their degrees.

    @property
    def directed(self) -> bool:
        return len(self.stubs) == 2


class _Pairings(NamedTuple):
    """What follows from the numbers of stubs and of inner edges of each community."""

    nats_saved: float  # The logarithm of the number of all pairings over the number of those with these inner edges.
    collision_probability: float  # The chance that two random outer stubs belong to the same community.
    max_inner: np.ndarray  # The most inner edges that the stubs of each community allow.


def edge_nats_saved(edges: EdgeSet, labels: np.ndarray, inner: np.ndarray) -> float:
    """Return the nats that a partition saves in encoding these edges, of which `inner` lie inside each community.

    The labels must have no gaps.
    """
    n_communities = len(inner)
    moments = _degree_moments(edges, labels, n_communities)
    stubs = moments[1, :, :-1]
    n_edges = edges.n_edges
    n_outer = n_edges - inner.sum()
    if edges.directed:
        pairings = _directed_pairings(stubs[0], stubs[1], inner, n_edges, n_outer)
    else:
        pairings = _undirected_pairings(stubs[0], inner, n_edges, n_outer)

    # The count above lets outer stubs pair in any way, but an outer edge must join two different communities.
    if n_communities == 2:
        # All that leaves one community enters the other. So the valid pairings can be counted exactly, and one number
        # of inner edges determines both.
        if edges.directed:
            log_valid_fraction = log_factorial(stubs[0] - inner).sum() - log_factorial(n_outer)
        else:
            log_valid_fraction = log_factorial(n_outer) - log_pairings(n_outer)
        counts_cost = np.log1p(pairings.max_inner.min())
    else:
        log_valid_fraction = n_outer * np.log1p(-pairings.collision_probability)
        counts_cost = _inner_counts_cost(inner, pairings.max_inner)

    saved = pairings.nats_saved - (log_valid_fraction + counts_cost)
    return float(saved + _simple_graph_saving(edges, moments, inner))


def _undirected_pairings(stubs: np.ndarray, inner: np.ndarray, n_edges: int, n_outer: int) -> _Pairings:
    """Each community chooses its inner stubs and pairs them. Then all outer stubs are paired."""
    log_ways = (log_binomial(stubs, 2 * inner) + log_pairings(inner)).sum() + log_pairings(n_outer)
    outer_fractions = (stubs - 2 * inner) / max(2 * n_outer, 1)
    return _Pairings(log_pairings(n_edges) - log_ways, outer_fractions @ outer_fractions, stubs // 2)


def _directed_pairings(
    out_stubs: np.ndarray, in_stubs: np.ndarray, inner: np.ndarray, n_edges: int, n_outer: int
) -> _Pairings:
    """As `_undirected_pairings`, where each out-stub is paired with an in-stub."""
    log_inner_ways = log_binomial(out_stubs, inner) + log_binomial(in_stubs, inner) + log_factorial(inner)
    log_ways = log_inner_ways.sum() + log_factorial(n_outer)
    collision_probability = (out_stubs - inner) @ (in_stubs - inner) / max(n_outer, 1) ** 2
    return _Pairings(log_factorial(n_edges) - log_ways, collision_probability, np.minimum(out_stubs, in_stubs))


def _inner_counts_cost(inner: np.ndarray, max_inner: np.ndarray) -> float:
    """Return the nats that encode the number of edges inside each community.

    The code is an equal mixture of several. In the first, every possible number is equally likely. In the others, the
    numbers are beta-binomial around a common fraction of `max_inner`, and that fraction has to be encoded too.
    """
    common_fraction = (inner.sum() + 0.5) / (max_inner.sum() + 1)
    costs = [np.log1p(max_inner).sum()]
    for concentration in _CONCENTRATIONS:
        a = concentration * common_fraction
        b = concentration * (1 - common_fraction)
        log_likelihoods = log_binomial(max_inner, inner) + log_beta(inner + a, max_inner - inner + b) - log_beta(a, b)
        fraction_cost = np.log1p(min(max_inner.sum(), concentration * len(max_inner))) / 2
        costs.append(fraction_cost - log_likelihoods.sum())
    return float(np.log(len(costs)) - np.logaddexp.reduce(-np.array(costs)))


def _simple_graph_saving(edges: EdgeSet, moments: np.ndarray, inner: np.ndarray) -> float:
    """Return the nats saved by knowing that there are no repeated edges and no self-loops.

    That rules out most pairings of a dense community. The saving is minus the logarithm of the chance that a random
    pairing is simple, with the partition, less the same without it.
    """
    n_edges = edges.n_edges

    # The rows of these arrays are the kinds of stub. The columns are the communities, and then the whole network.
    sizes, degree_sums, squared_degree_sums = moments
    edge_counts = np.append(inner, n_edges)

    # A repeat or a loop needs a second stub of the same node. This factor is Σ d·(d − 1) / Σ d² over the degrees d.
    second_stub = 1 - degree_sums / np.maximum(squared_degree_sums, 1)

    n_pairs = sizes[0] * sizes[1] if edges.directed else sizes[0] * (sizes[0] - 1) / 2
    savings = _no_repeat_nats(edge_counts, n_pairs) * second_stub[0] * second_stub[-1]
    if not edges.directed:
        no_loop_nats = -edge_counts * np.log1p(-1 / np.maximum(sizes[0], 2))
        savings += no_loop_nats * second_stub[0]

    n_outer_pairs = n_pairs[-1] - n_pairs[:-1].sum()
    outer_saving = _no_repeat_nats(n_edges - inner.sum(), n_outer_pairs) * second_stub[0, -1] * second_stub[-1, -1]
    return float(savings[:-1].sum() + outer_saving - savings[-1])


def _degree_moments(edges: EdgeSet, labels: np.ndarray, n_communities: int) -> np.ndarray:
    """Return the number of nodes with a stub, the sum of the degrees, and the sum of their squares.

    The shape is (3, kinds of stub, n_communities + 1). The last column is for the whole network.
    """
    moments = np.empty((len(edges.stubs), 3, n_communities))
    labels = labels.astype(np.intp)  # Otherwise each `bincount` would convert them.
    for kind, degrees in enumerate(edges.stubs):
        for power, values in enumerate((degrees > 0, degrees, degrees**2)):
            moments[kind, power] = np.bincount(labels, values, n_communities)
    with_totals = np.concatenate([moments, moments.sum(axis=2, keepdims=True)], axis=2)
    return with_totals.transpose(1, 0, 2)


def _no_repeat_nats(n_edges: Any, n_pairs: Any) -> Any:
    """Return minus the logarithm of the chance that edges placed at random on `n_pairs` pairs all hit distinct ones."""
    n_pairs = np.maximum(np.maximum(n_pairs, n_edges), 1)
    return n_edges * np.log(n_pairs) - log_factorial(n_pairs) + log_factorial(n_pairs - n_edges)
