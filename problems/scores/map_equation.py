"""The two-level map equation: the bits a step that it takes to describe a random walk, given the communities."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..kernels.communities import community_masses, inner_weights
from ..kernels.map_equation import ENTRY, EXIT, FLOW, SCRATCH, MapSums
from ..kernels.sums import Sums
from ..network import Adjacency, Network
from .score import Score, scratch_of

_TELEPORTATION = 0.15
_MOST_STEPS = 200  # The error falls by 0.85 in each.


@dataclass(frozen=True, eq=False)
class MapEquation(Score):
    """Minus the code length. `graph` has the flow between two nodes, both ways together."""

    entropy: float  # Of the first graph's nodes, which no partition changes.
    time: float = 1.0  # Markov time: the steps that the walk takes between two looks at it.

    separable = False

    def value(self, labels: np.ndarray) -> float:
        totals = self._totals(labels, int(labels.max()) + 1)
        leaving, entering = self.time * totals[:, EXIT], self.time * totals[:, ENTRY]
        index = _entropy(entering) - _entropy(entering.sum(keepdims=True))
        return _entropy(leaving + totals[:, FLOW]) - _entropy(leaving) - index - self.entropy

    def worths(self, labels: np.ndarray) -> np.ndarray:
        """With the index's term taken as a straight line in the flow that enters communities."""
        totals = self._totals(labels, len(labels))
        leaving, entering = self.time * totals[:, EXIT], self.time * totals[:, ENTRY]
        slope = np.log2(np.e * max(entering.sum(), 1e-9))
        return _plogp(leaving) + _plogp(entering) - _plogp(leaving + totals[:, FLOW]) - slope * entering

    def sums(self, labels: np.ndarray) -> Sums:
        totals = self._totals(labels, len(labels))
        return MapSums(self.mass, self.time, totals, totals[:, ENTRY].sum(keepdims=True), scratch_of(SCRATCH))

    def at(self, resolution: float) -> Self:
        return replace(self, time=self.time / resolution)

    def on_blocks(self, graph: Adjacency, mass: np.ndarray, inside: np.ndarray) -> Self:
        mass[:, EXIT:] -= inside[:, None]
        return type(self)(graph, mass, self.entropy, self.time)

    def _totals(self, labels: np.ndarray, count: int) -> np.ndarray:
        totals = community_masses(self.mass, labels, count)
        totals[:, EXIT:] -= inner_weights(*self.graph, labels, count)[:, None]
        return totals


def _plogp(shares: np.ndarray) -> np.ndarray:
    return shares * np.log2(np.where(shares > 0, shares, 1))


def _entropy(shares: np.ndarray) -> float:
    positive = shares[shares > 0]
    return -float((positive * np.log2(positive)).sum())


def map_equation_of(network: Network) -> MapEquation:
    """With Infomap's flows: a self-loop counts once, and among arcs the walk's teleportation is not recorded."""
    n, tails, heads = len(network), network.sources, network.targets
    flows, proper = network.share_of(network.weights), tails != heads
    if network.directed:
        flows = _arc_flows(tails, heads, flows, n)
        visits = np.bincount(heads, flows, n)
        leaving, entering = (np.bincount(ends, flows * proper, n) for ends in (tails, heads))
    else:
        flows = flows / ((flows * (1 + proper)).sum() or 1)
        leaving = entering = np.bincount(tails, flows * proper, n) + np.bincount(heads, flows * proper, n)
        visits, flows = leaving + np.bincount(tails, flows * ~proper, n), 2 * flows
    mass = np.column_stack([visits, leaving, entering]).astype(float)
    return MapEquation(network.adjacency_of(flows), mass, _entropy(visits))


def _arc_flows(tails: np.ndarray, heads: np.ndarray, shares: np.ndarray, n: int) -> np.ndarray:
    """PageRank that teleports to nodes by their out-strength, and then one step along the arcs."""
    ranks = starts = np.bincount(tails, shares, n)
    steps = shares / starts[tails]
    for _ in range(_MOST_STEPS):
        walked = (1 - _TELEPORTATION) * np.bincount(heads, ranks[tails] * steps, n)
        ranks, before = walked + (1 - walked.sum()) * starts, ranks
        if np.abs(ranks - before).sum() < 1e-14:
            break
    flows = ranks[tails] * steps
    return flows / (flows.sum() or 1)
