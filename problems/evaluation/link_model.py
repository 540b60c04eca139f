"""Groups that mostly overlap, by the model of Ball, Karrer and Newman (2011), with edges that stray.

Node u has k[u, c] of its edges in community c, and two nodes meet there at the rate k[u, c]·k[v, c] / Σ k[:, c].
"""

from typing import Any

import numpy as np

from ..cover import Cover
from ..network import Network

_STEPS, _PRUNINGS = 15, 4
_TINY = 1e-12


class LinkModel:
    """Of the positive edges, whose weights are counted in typical edges."""

    def __init__(self, network: Network) -> None:
        from scipy.sparse import csr_array

        indptr, indices, weights = network.friends
        weights = weights * weights.sum() / (weights @ weights)
        self._graph: Any = csr_array((weights, indices, indptr), shape=(len(network),) * 2)
        self._tails, self._heads, self._weights = network.friends.rows(), indices, weights
        self._strengths = self._graph.sum(axis=1)
        self._chance = self._strengths[self._tails] * self._strengths[indices] / weights.sum()

    def partition_saves(self, labels: np.ndarray) -> float:
        """The nats that the model saves where no node has two communities."""
        return self._saved(*self._fitted(np.eye(labels.max() + 1)[labels] * self._strengths[:, None], 0.1))

    def cover_from(self, labels: np.ndarray) -> tuple[Cover, float]:
        """Let each node share in its neighbours' communities, and drop each membership that does not pay."""
        own = np.eye(labels.max() + 1)[labels]
        edges, stray = self._fitted(self._graph @ own + own * self._strengths[:, None] / 2, 0.1)
        for _ in range(_PRUNINGS):
            edges, stray = self._fitted(edges, stray)
            parts, rates = self._parts(edges, stray)
            lost = -np.log1p(_TINY - parts / rates[:, None]) * self._weights[:, None]
            gains = np.add.reduceat(np.vstack([lost, 0 * lost[0]]), self._graph.indptr[:-1]) - edges
            edges = edges * ((gains > self._costs(edges)) | (edges == edges.max(axis=1, keepdims=True)))
        edges, stray = self._fitted(edges, stray)
        nodes, groups = np.nonzero(edges > _TINY)
        return Cover.from_pairs(nodes, groups, len(labels)).completed(), self._saved(edges, stray)

    def _parts(self, edges: np.ndarray, stray: float) -> tuple[np.ndarray, np.ndarray]:
        """For each edge, the rate of each community, and the whole rate."""
        shares = edges / np.sqrt(edges.sum(axis=0) + _TINY)
        parts = shares[self._tails] * shares[self._heads]
        return parts, parts.sum(axis=1) + stray * self._chance

    def _fitted(self, edges: np.ndarray, stray: float) -> tuple[np.ndarray, float]:
        """By expectation and maximisation. A share that is zero stays so."""
        ratios = self._graph.copy()
        for _ in range(_STEPS):
            ratios.data = self._weights / self._parts(edges, stray)[1]
            stray = max(stray * (ratios.data @ self._chance) / self._weights.sum(), _TINY)
            edges = edges * (ratios @ edges) / (edges.sum(axis=0) + _TINY)
        return edges, stray

    def _costs(self, edges: np.ndarray) -> np.ndarray:
        """Of a membership: to name it, and to say how many of the node's edges it has."""
        sizes = np.minimum(edges, 1).sum(axis=0).clip(min=1)
        return np.asarray(1 + np.log(len(edges) / sizes) + np.log1p(edges) / 2)

    def _saved(self, edges: np.ndarray, stray: float) -> float:
        likelihood = self._weights @ np.log(self._parts(edges, stray)[1] / self._chance) / 2
        return float(likelihood - self._costs(edges)[edges > _TINY].sum())
