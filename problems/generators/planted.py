"""Models with communities of equal size."""

from dataclasses import dataclass

import numpy as np

from ...framework.parameters.declaration import parameter, probability
from ..cover import Cover
from ..edge_list import EdgeList
from .model import MOST_EDGES, Model
from .wiring import wire


def _regular(degree: int, pools: np.ndarray, apart: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Edges inside pools, `degree` for each node, between nodes that differ in `apart`."""
    stubs = np.repeat(np.arange(len(pools)), degree)
    return np.array(wire(stubs, pools[stubs], len(pools), rng, lambda u, v: apart[u] == apart[v]))


@dataclass(frozen=True)
class GirvanNewman(Model):
    """Equal communities, in which every node has z edges, z_out of them to other communities."""

    nodes: int = parameter(128, "The number of nodes.", minimum=2)
    communities: int = parameter(4, "The number of communities.", minimum=1)
    z: int | None = parameter(None, "Each node's degree; by default half a community's size.", minimum=1)
    z_out: int = parameter(0, "Its edges to other communities.", minimum=0)

    name = "girvan-newman"

    def draw(self, rng: np.random.Generator) -> tuple[EdgeList, Cover]:
        n, size = self.nodes, self.nodes // self.communities
        z = self.z or size // 2
        self.insist(n % self.communities == 0, "communities must divide nodes")
        self.insist(0 <= z - self.z_out < size, f"z - z_out must lie from 0 to {size - 1}")
        self.insist(self.z_out <= n - size, f"z_out can be {n - size} at most")
        self.insist(n * z <= 2 * MOST_EDGES, f"it would have over {MOST_EDGES:,} edges")
        labels = np.arange(n) // size
        inner, outer = (
            _regular(z - self.z_out, labels, np.arange(n), rng),
            _regular(self.z_out, 0 * labels, labels, rng),
        )
        return EdgeList(range(n), *np.hstack([inner, outer])), Cover.of(labels)


@dataclass(frozen=True)
class CompleteWeighted(GirvanNewman):
    """Grappiolo et al.'s complete digraph: noisy weights in [0, 1] around a hidden girvan-newman network.

    The mean weight is 0.2, plus 0.2 inside a community, plus 0.4 on a hidden edge.
    """

    sigma: float = parameter(0.2, "The standard deviation of the weights.", minimum=0)

    name = "complete-weighted"

    def draw(self, rng: np.random.Generator) -> tuple[EdgeList, Cover]:
        self.insist(self.nodes**2 <= MOST_EDGES, f"it would have over {MOST_EDGES:,} arcs")
        hidden, truth = super().draw(rng)
        means = 0.2 + 0.2 * np.equal.outer(truth.labels, truth.labels)
        means[hidden.sources, hidden.targets] += 0.4
        means[hidden.targets, hidden.sources] += 0.4
        tails, heads = np.nonzero(~np.eye(self.nodes, dtype=bool))
        weights = rng.normal(means[tails, heads], self.sigma).clip(0, 1)
        return EdgeList(hidden.nodes, tails, heads, weights, directed=True), truth


@dataclass(frozen=True)
class Bipartite(Model):
    """Barber's model: equal communities with nodes on both sides, and independent edges."""

    communities: int = parameter(5, "The number of communities.", minimum=1)
    left: int = parameter(12, "A community's nodes on the first side.", minimum=1)
    right: int = parameter(8, "A community's nodes on the second side.", minimum=1)
    p_in: float = probability(0.9, "The chance of an edge inside a community.")
    p_out: float = probability(0.09, "The chance of an edge between two.")

    name = "bipartite"

    def draw(self, rng: np.random.Generator) -> tuple[EdgeList, Cover]:
        k, lefts, rights = self.communities, self.communities * self.left, self.communities * self.right
        inside, outside = lefts * self.right, lefts * (rights - self.right)
        edges = inside * self.p_in + outside * self.p_out
        self.insist(max(edges, lefts + rights) <= MOST_EDGES, f"it would have over {MOST_EDGES:,} edges or nodes")
        ends = []
        for pairs, chance, skip in ((inside, self.p_in, 0), (outside, self.p_out, self.right)):
            tails, places = np.divmod(
                rng.choice(pairs, rng.binomial(pairs, chance), replace=False), max(pairs // lefts, 1)
            )
            ends.append((tails, lefts + (tails // self.left * self.right + skip + places) % rights))
        labels = np.append(np.repeat(np.arange(k), self.left), np.repeat(np.arange(k), self.right))
        tails, heads = np.hstack(ends)
        return EdgeList(range(len(labels)), tails, heads, side=np.arange(len(labels)) >= lefts), Cover.of(labels)


@dataclass(frozen=True)
class H134(Model):
    """256 nodes in 16 groups inside 4. A node has 13 edges in its group, 4 more in its large one, and 1 outside."""

    signed: bool = parameter(False, "Make the edges between large groups negative, and 40% of those between small.")
    level: int = parameter(16, "Which groups are the truth: 4 or 16.")

    name = "h13-4"

    def draw(self, rng: np.random.Generator) -> tuple[EdgeList, Cover]:
        self.insist(self.level in (4, 16), "level is 4 or 16")
        nodes = np.arange(256)
        small, large = nodes // 16, nodes // 64
        layers = [
            _regular(13, small, nodes, rng),
            _regular(4, large, small, rng),
            _regular(1, 0 * nodes, large, rng),
        ]
        chances = np.repeat([0, 0.4, 1] if self.signed else [0, 0, 0], [layer.shape[1] for layer in layers])
        signs = np.where(rng.random(len(chances)) < chances, -1, 1)
        tails, heads = np.hstack(layers)
        return EdgeList(range(256), tails, heads, signs), Cover.of(small if self.level == 16 else large)
