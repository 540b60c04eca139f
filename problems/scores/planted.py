"""The part of the description length that local search can climb: a planted partition's likelihood, less its cost."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..kernels.communities import community_masses, inner_weights
from ..kernels.planted import IN, INNER, OUT, SCRATCH, SIZE, TINY, PlantedSums
from ..kernels.sums import Sums
from ..network import Adjacency, Network
from .score import Score, scratch_of


@dataclass(frozen=True, eq=False)
class Planted(Score):
    """Nats a tie: Σ e·log(e / x) over each community's inside and over all between them, less the cost of naming.

    e is a share of the weight, and x what the strengths lead one to expect of it. A dense community saves more, since
    no pair has two ties. To name one costs the entropy of its members, and half the logarithm of its edges' ends.
    """

    ties: float
    price: float = 1.0  # Of the naming.

    separable = False

    def value(self, labels: np.ndarray) -> float:
        totals = self._totals(labels)
        (inner, expected), nodes = _whole(totals), totals[:, SIZE].sum()
        between = _surprise(np.array(1 - inner), np.array(1 - expected))
        return float(self._worths(totals).sum() + between - self.price * nodes * np.log(nodes) / self.ties)

    @property
    def repels(self) -> bool:
        """Parts that are not connected may be cheaper to name as one."""
        return True

    def worths(self, labels: np.ndarray) -> np.ndarray:
        """With the term of the weight between communities taken as a plane."""
        totals = self._totals(labels)
        inner, expected = _whole(totals)
        rate = max(1 - inner, TINY) / max(1 - expected, TINY)
        return np.asarray(
            self._worths(totals) - (1 + np.log(rate)) * totals[:, INNER] + rate * totals[:, OUT] * totals[:, IN]
        )

    def sums(self, labels: np.ndarray) -> Sums:
        totals = self._totals(labels)
        return PlantedSums(self.mass, self.ties, self.price, totals, _whole(totals), scratch_of(SCRATCH))

    def at(self, resolution: float) -> Self:
        return replace(self, price=self.price / resolution**2)

    def on_blocks(self, graph: Adjacency, mass: np.ndarray, inside: np.ndarray) -> Self:
        mass[:, INNER] += inside
        return type(self)(graph, mass, self.ties, self.price)

    def _totals(self, labels: np.ndarray) -> np.ndarray:
        totals = community_masses(self.mass, labels, len(labels))
        totals[:, INNER] += inner_weights(*self.graph, labels, len(labels))
        return totals

    def _worths(self, totals: np.ndarray) -> np.ndarray:
        sizes, out, into, inner = totals.T
        naming = sizes * np.log(sizes.clip(min=1)) - np.log1p(self.ties * (out + into)) / 2
        pairs = sizes * (sizes - 1) / (2 * self.ties)
        crowding = np.minimum(inner, pairs) + _surprise(pairs - inner, pairs)
        return np.asarray(_surprise(inner, out * into) + crowding + self.price * naming / self.ties)


def _whole(totals: np.ndarray) -> np.ndarray:
    return np.array([totals[:, INNER].sum(), (totals[:, OUT] * totals[:, IN]).sum()])


def _surprise(seen: np.ndarray, expected: np.ndarray) -> np.ndarray:
    counts = (seen > TINY) & (expected > TINY**2)
    return np.asarray(counts * seen * np.log(np.where(counts, seen, 1) / np.where(counts, expected, 1)))


def planted_of(network: Network) -> Planted:
    """Of an unsigned network, without its self-loops."""
    n, tails, heads = len(network), network.sources, network.targets
    shares = network.share_of(network.weights) * (tails != heads)
    shares /= shares.sum() or 1
    if network.side is not None:
        tails, heads = np.where(network.side[tails], heads, tails), np.where(network.side[tails], tails, heads)
    out, into = (np.bincount(ends, shares, n) for ends in (tails, heads))
    if not (network.directed or network.bipartite):
        out = into = (out + into) / 2
    mass = np.column_stack([np.ones(n), out, into, np.zeros(n)])
    graph = network.adjacency_of(shares)
    return Planted(graph, mass, len(graph.indices) / 2 or 1.0)
