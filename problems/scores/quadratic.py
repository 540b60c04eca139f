"""One quality function for every kind of network, so that no algorithm branches on the kind."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..cover import Cover, Division
from ..kernels.communities import community_masses, inner_weights, shared_weight
from ..kernels.quadratic import QuadraticSums, expected_weight
from ..kernels.sums import Sums
from ..network import Adjacency, Network
from .score import Score, scratch_of

_FAR_COMMUNITIES = 12


@dataclass(frozen=True, eq=False)
class Quadratic(Score):
    """The score Σ over communities of [inner weight − ½ Mᵀ·form·M] + offset.

    M sums the `mass` rows of the community's members. Weights are shares of the whole, and each column of
    `mass` sums to 1, so that tolerances do not depend on the scale of the network.
    """

    form: np.ndarray
    offset: float = 0.0  # What no partition changes: self-loops, and the weight inside contracted nodes.

    @property
    def repels(self) -> bool:
        return bool(self.form.min() < 0)

    def terms(self, labels: np.ndarray) -> tuple[float, float]:
        """The inner weight, and the negative of what is expected of it."""
        totals = community_masses(self.mass, labels, len(labels))
        return self.inner(labels) + self.offset, -expected_weight(totals, self.form)

    def value(self, labels: np.ndarray) -> float:
        return sum(self.terms(labels))

    def worths(self, labels: np.ndarray) -> np.ndarray:
        totals = community_masses(self.mass, labels, len(labels))
        return inner_weights(*self.graph, labels, len(labels)) - np.einsum("ct,ct->c", self._pulls(totals), totals) / 2

    def _pulls(self, totals: np.ndarray) -> np.ndarray:
        """What gives the quadratic form in a product with the totals. The form has three diagonals."""
        pulls = totals * self.form.diagonal()
        pulls[:, 1:] += 2 * totals[:, :-1] * self.form.diagonal(1)
        return np.asarray(pulls)

    def sums(self, labels: np.ndarray) -> Sums:
        totals = community_masses(self.mass, labels, len(labels))
        return QuadraticSums(self.mass, self.form, totals, scratch_of(len(self.form)))

    def at(self, resolution: float) -> Self:
        """With the expectation multiplied by `resolution`."""
        return replace(self, form=self.form * resolution)

    def on_blocks(self, graph: Adjacency, mass: np.ndarray, inside: np.ndarray) -> Self:
        return type(self)(graph, mass, self.form, self.offset + float(inside.sum()))

    def far_communities(self, sums: Sums, sizes: np.ndarray) -> np.ndarray:
        """Those with the most negative weight."""
        if not self.repels:
            return super().far_communities(sums, sizes)
        negative, used = sums.totals[:, self.form.min(axis=0) < 0].sum(axis=1), np.flatnonzero(sizes)
        return used[np.argsort(-negative[used], kind="stable")[:_FAR_COMMUNITIES]].astype(np.uint32)


def modularity_of(network: Network) -> Quadratic:
    """Newman's, directed, Barber's or signed modularity, or a blend, as the network is. A layer has its own null model.

    The edges fall into parts by layer, by sign and, between two sides, by direction. A part with the share s of
    all weight adds the term ±s·A·B, where A and B sum the strengths at its edges' two ends.
    """
    strata, n = None if network.timed else network.strata, len(network)
    tails, heads, shares, kinds = parts_of(strata.apart if strata else network)
    if strata:
        layers = strata.stratum[tails]
        tails, heads = strata.node[tails], strata.node[heads]
        kinds = [kind & (layers == layer) for layer in range(len(strata.names)) for kind in kinds]
    width = 2 if network.directed or network.bipartite else 1
    kinds = [kind for kind in kinds if kind.any()]
    mass = np.zeros((n, max(width * len(kinds), 1)))
    form = np.zeros((mass.shape[1], mass.shape[1]))
    for index, kind in enumerate(kinds):
        part = slice(None) if kind.all() else kind
        total = shares[part].sum()
        out, into = (np.bincount(ends[part], shares[part], n) / total for ends in (tails, heads))
        a, b = width * index, width * index + width - 1
        mass[:, a] += out * width / 2
        mass[:, b] += into * width / 2
        form[a, b] += total
        form[b, a] += total
    del shares, kinds  # Room for the adjacency.
    return Quadratic(network.adjacency, mass, form, _loops(network).sum())


def parts_of(network: Network) -> tuple[np.ndarray, np.ndarray, np.ndarray, list[np.ndarray]]:
    """The edges' first and second ends, their shares, and the masks of those that have a null model in common."""
    tails, heads, shares = network.sources, network.targets, network.share_of(network.weights)
    kinds = [shares > 0, shares < 0]
    if network.side is not None:
        backward = network.side[tails]
        if network.directed:
            kinds = [kind & way for kind in kinds for way in (backward, ~backward)]
        else:
            tails, heads = np.where(backward, heads, tails), np.where(backward, tails, heads)
    return tails, heads, shares, kinds


def potts_of(network: Network, resolution: float | None) -> Quadratic:
    """The constant Potts model: each pair in a community costs `resolution`, by default the density."""
    n = len(network)
    sides = np.ones((n, 1), bool) if network.side is None else np.column_stack([~network.side, network.side])
    sizes = np.maximum(sides.sum(axis=0), 1).astype(float)
    pairs = sizes.prod() if network.bipartite else n * (n - 1) / 2
    if resolution is None:
        cost = max(network.adjacency.weights.sum() / 2, 0) / max(pairs, 1)
    else:
        cost = network.share_of(resolution) * (2 if network.directed else 1)
    form = cost * np.outer(sizes, sizes) * (1 - np.eye(2) if network.bipartite else 1)
    own_pairs = 0 if network.bipartite else cost * n / 2  # The form counts each node with itself.
    return Quadratic(network.adjacency, sides / sizes, form, _loops(network).sum() + own_pairs)


def cover_terms(network: Network, quality: Quadratic, division: Division) -> tuple[float, float]:
    """`quality.terms`, with each node's part split evenly among its communities: their sum is Q_os."""
    if not isinstance(division, Cover):
        return quality.terms(division)
    nodes, share = division.nodes, 1 / division.memberships
    totals = community_masses(quality.mass[nodes] * share[nodes, None], division.groups, division.count)
    inner = shared_weight(*quality.graph, division.starts, division.groups) + _loops(network) @ share
    return float(inner), -float(((totals @ quality.form) * totals).sum()) / 2


def _loops(network: Network) -> np.ndarray:
    loop = network.sources == network.targets
    return np.bincount(network.sources[loop], network.share_of(network.weights[loop]), len(network))
