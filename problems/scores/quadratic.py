"""One quality function for every kind of network, so that no algorithm branches on the kind."""

from dataclasses import dataclass, replace

import numpy as np

from ...framework.deadline import ONE_THREAD, ThreadPool, thread_pool
from ..cover import Cover, Division
from ..kernels.graph import grouped
from ..kernels.quality import both_terms, community_masses, contract_rows, shared_weight
from ..network import Adjacency, Network

WORTH_SHARING = 400_000  # Entries of the adjacency from which threads share one sweep over a graph.


@dataclass(frozen=True, eq=False)
class Quality:
    """The score Σ over communities of [inner weight − ½ Mᵀ·form·M] + offset.

    M sums the `mass` rows of the community's members. Weights are shares of the whole, and each column of
    `mass` sums to 1, so that tolerances do not depend on the scale of the network.
    """

    graph: Adjacency
    mass: np.ndarray
    form: np.ndarray
    offset: float = 0.0  # What no partition changes: self-loops, and the weight inside contracted nodes.

    def __len__(self) -> int:
        return len(self.mass)

    @property
    def repels(self) -> bool:
        """Whether a node can gain in a community where it has no neighbour, as with negative edges."""
        return bool(self.form.min() < 0)

    def threads(self) -> ThreadPool:
        """The threads that a pass over this graph is worth."""
        return thread_pool() if len(self.graph.indices) >= WORTH_SHARING else ONE_THREAD

    def terms(self, labels: np.ndarray) -> tuple[float, float]:
        """The inner weight, and the negative of what is expected of it."""
        inner, expected = both_terms(*self.graph, self.mass, self.form, labels)
        return inner + self.offset, -expected

    def score(self, labels: np.ndarray) -> float:
        return sum(self.terms(labels))

    def at(self, resolution: float) -> "Quality":
        """With the expectation multiplied by `resolution`."""
        return replace(self, form=self.form * resolution)

    def contract(self, blocks: np.ndarray, count: int) -> "Quality":
        """The same function on the graph whose nodes are the blocks, numbered from 0 to `count` − 1."""
        starts, members = grouped(blocks, count)
        threads = self.threads()
        cuts = np.array([0, count])
        if threads.size > 1:
            load = np.cumsum(np.bincount(blocks, np.diff(self.graph.indptr), count))
            cuts = np.append(np.searchsorted(load, load[-1] * np.arange(threads.size) / threads.size), count)
        inside = np.empty(count)

        def rows(part: int) -> Adjacency:
            first, last = cuts[part : part + 2]
            room = len(self.graph.indices) + 1  # Memory that is never touched costs nothing.
            out = Adjacency(np.zeros(last - first + 1, np.uint32), np.empty(room, np.uint32), np.empty(room))
            contract_rows(*self.graph, blocks, starts, members, np.zeros(count), *out, inside, int(first))
            return Adjacency(out.indptr, out.indices[: out.indptr[-1]], out.weights[: out.indptr[-1]])

        mass = community_masses(self.mass, blocks, count)
        graph = _stacked(threads.share(rows))
        return Quality(graph, mass, self.form, self.offset + float(inside.sum()) / 2)


def _stacked(parts: list[Adjacency]) -> Adjacency:
    if len(parts) == 1:
        return parts[0]
    lengths = np.concatenate([[0], *(np.diff(part.indptr) for part in parts)])
    indices, weights = (np.concatenate([part[column] for part in parts]) for column in (1, 2))
    return Adjacency(np.cumsum(lengths).astype(np.uint32), indices, weights)


def modularity_of(network: Network) -> Quality:
    """Newman's, directed, Barber's or signed modularity, or a blend, as the network is.

    The edges fall into layers by sign and, between two sides, by direction. A layer with the share s of
    all weight adds the term ±s·A·B, where A and B sum the strengths at its edges' two ends.
    """
    n, shares = len(network), network.share_of(network.weights)
    tails, heads = network.sources, network.targets
    layers = [shares > 0, shares < 0]
    if network.side is not None:
        backward = network.side[tails]
        if network.directed:
            layers = [layer & way for layer in layers for way in (backward, ~backward)]
        else:
            tails, heads = np.where(backward, heads, tails), np.where(backward, tails, heads)
    width = 2 if network.directed or network.bipartite else 1
    layers = [layer for layer in layers if layer.any()]
    mass = np.zeros((n, max(width * len(layers), 1)))
    form = np.zeros((mass.shape[1], mass.shape[1]))
    for index, layer in enumerate(layers):
        part = slice(None) if layer.all() else layer
        total = shares[part].sum()
        out, into = (np.bincount(ends[part], shares[part], n) / total for ends in (tails, heads))
        a, b = width * index, width * index + width - 1
        mass[:, a] += out * width / 2
        mass[:, b] += into * width / 2
        form[a, b] += total
        form[b, a] += total
    return Quality(network.adjacency, mass, form, _loops(network).sum())


def potts_of(network: Network, resolution: float | None) -> Quality:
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
    return Quality(network.adjacency, sides / sizes, form, _loops(network).sum() + own_pairs)


def cover_terms(network: Network, quality: Quality, division: Division) -> tuple[float, float]:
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
