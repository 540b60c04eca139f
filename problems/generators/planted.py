"""Generators of networks whose communities all have the same size."""

from dataclasses import dataclass

import numpy as np

from ...framework.parameters.declaration import parameter, probability
from ..cover import Cover
from ..edge_list import EdgeList
from .model import Model
from .wiring import pair_stubs


@dataclass(frozen=True)
class GirvanNewman(Model):
    """The Girvan-Newman benchmark: communities of equal size, and nodes of equal degree.

    Every node has z edges, and z_out of them lead to other communities.
    """

    nodes: int = parameter(128, "The number of nodes.", minimum=2)
    communities: int = parameter(4, "The number of communities.", minimum=1)
    z: int | None = parameter(None, "The degree of every node. By default, half the size of a community.", minimum=1)
    z_out: int = parameter(0, "The number of a node's edges that lead to other communities.", minimum=0)

    name = "girvan-newman"

    def draw(self, rng: np.random.Generator) -> tuple[EdgeList, Cover]:
        n = self.nodes
        size = n // self.communities
        degree = self.z or size // 2
        self.require(n % self.communities == 0, "nodes must be a multiple of communities")
        self.require(0 <= degree - self.z_out < size, f"z - z_out must be between 0 and {size - 1}")
        self.require(self.z_out <= n - size, f"z_out must be at most {n - size}")
        self.require_size(n * degree // 2)
        nodes = np.arange(n)
        labels = nodes // size
        internal = _regular_edges(degree - self.z_out, rng, within=labels, between=nodes)
        external = _regular_edges(self.z_out, rng, within=np.zeros_like(nodes), between=labels)
        return EdgeList(range(n), *np.hstack([internal, external])), Cover.of(labels)


@dataclass(frozen=True)
class CompleteWeighted(GirvanNewman):
    """A complete directed network whose noisy weights hide a Girvan-Newman network (Grappiolo et al.).

    The mean weight of an edge is 0.2. It is 0.2 higher inside a community, and 0.4 higher on an edge of the hidden
    network. Normal noise is added, and the weights are then clipped to the range from 0 to 1.
    """

    sigma: float = parameter(0.2, "The standard deviation of the noise in the weights.", minimum=0)

    name = "complete-weighted"

    def draw(self, rng: np.random.Generator) -> tuple[EdgeList, Cover]:
        self.require_size(self.nodes**2, "directed edges")
        hidden, truth = super().draw(rng)
        means = 0.2 + 0.2 * np.equal.outer(truth.labels, truth.labels)
        means[hidden.sources, hidden.targets] += 0.4
        means[hidden.targets, hidden.sources] += 0.4
        sources, targets = np.nonzero(~np.eye(self.nodes, dtype=bool))
        weights = rng.normal(means[sources, targets], self.sigma).clip(0, 1)
        return EdgeList(hidden.nodes, sources, targets, weights, directed=True), truth


@dataclass(frozen=True)
class Bipartite(Model):
    """A bipartite network with communities of equal size and independent random edges (Barber).

    Each community has nodes in both node sets.
    """

    communities: int = parameter(5, "The number of communities.", minimum=1)
    left: int = parameter(12, "The number of nodes that each community has in the first node set.", minimum=1)
    right: int = parameter(8, "The number of nodes that each community has in the second node set.", minimum=1)
    p_in: float = probability(0.9, "The probability of an edge between two nodes of the same community.")
    p_out: float = probability(0.09, "The probability of an edge between two nodes of different communities.")

    name = "bipartite"

    def draw(self, rng: np.random.Generator) -> tuple[EdgeList, Cover]:
        left_total = self.communities * self.left
        right_total = self.communities * self.right
        right_outside = right_total - self.right
        expected_edges = left_total * self.right * self.p_in + left_total * right_outside * self.p_out
        self.require_size(max(expected_edges, left_total + right_total), "edges or nodes")

        internal = self._draw_edges(self.p_in, rng, offset=0, candidates=self.right)
        external = self._draw_edges(self.p_out, rng, offset=self.right, candidates=right_outside)
        sources, targets = np.hstack([internal, external])
        communities = np.arange(self.communities)
        labels = np.append(np.repeat(communities, self.left), np.repeat(communities, self.right))
        in_second_set = np.arange(len(labels)) >= left_total
        return EdgeList(range(len(labels)), sources, targets, side=in_second_set), Cover.of(labels)

    def _draw_edges(
        self, edge_probability: float, rng: np.random.Generator, offset: int, candidates: int
    ) -> tuple[np.ndarray, np.ndarray]:
        """Join each node of the first set to each of its `candidates` with the given probability.

        A node's candidates are consecutive nodes of the second set. They begin `offset` places after the first node
        that its own community has there, and wrap around the end of the set.
        """
        left_total = self.communities * self.left
        right_total = self.communities * self.right
        pair_count = left_total * candidates
        chosen_pairs = rng.choice(pair_count, rng.binomial(pair_count, edge_probability), replace=False)
        sources, positions = np.divmod(chosen_pairs, max(candidates, 1))
        community_starts = sources // self.left * self.right
        return sources, left_total + (community_starts + offset + positions) % right_total


@dataclass(frozen=True)
class H134(Model):
    """A hierarchy of 256 nodes, in which each of 4 large communities consists of 4 small ones.

    Every node has 13 edges inside its small community, 4 edges to the rest of its large community, and 1 edge to
    another large community.
    """

    signed: bool = parameter(
        False, "Make all edges between large communities negative, and 40% of the other edges between small ones."
    )
    level: int = parameter(16, "Whether the 4 large or the 16 small communities are the ground truth: 4 or 16.")

    name = "h13-4"

    def draw(self, rng: np.random.Generator) -> tuple[EdgeList, Cover]:
        self.require(self.level in (4, 16), "level must be 4 or 16")
        nodes = np.arange(256)
        small = nodes // 16
        large = nodes // 64
        edges_by_level = [
            _regular_edges(13, rng, within=small, between=nodes),
            _regular_edges(4, rng, within=large, between=small),
            _regular_edges(1, rng, within=np.zeros_like(nodes), between=large),
        ]
        negative_probabilities = [0, 0.4, 1] if self.signed else [0, 0, 0]
        edge_counts = [edges.shape[1] for edges in edges_by_level]
        negative = rng.random(sum(edge_counts)) < np.repeat(negative_probabilities, edge_counts)
        sources, targets = np.hstack(edges_by_level)
        truth = Cover.of(small if self.level == 16 else large)
        return EdgeList(range(len(nodes)), sources, targets, np.where(negative, -1, 1)), truth


def _regular_edges(degree: int, rng: np.random.Generator, within: np.ndarray, between: np.ndarray) -> np.ndarray:
    """Give every node `degree` random edges, and return them as two rows of nodes.

    The two ends of an edge have the same label in `within`, and different labels in `between`.
    """
    node_count = len(within)
    stubs = np.repeat(np.arange(node_count), degree)
    return np.array(pair_stubs(stubs, within[stubs], node_count, rng, lambda u, v: between[u] == between[v]))
