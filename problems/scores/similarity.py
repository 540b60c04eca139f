"""The signed structural similarity of adjacent nodes, and what communities make of it."""

from dataclasses import dataclass

import numpy as np

from ..cover import Cover, Division
from ..kernels.similarity import cover_sums, mean_shares, partition_sums, similarities
from ..network import Adjacency, Network


@dataclass(frozen=True, eq=False)
class Similarity:
    graph: Adjacency  # The network's adjacency, with similarities for weights.
    nonzero: Adjacency  # Its part that any sum needs.
    totals: np.ndarray  # For each node, the sum of its positive similarities and that of its negative ones.

    @classmethod
    def of(cls, network: Network, self_weight: float = 0.0, hybrid: bool = False) -> "Similarity":
        """Σ over common neighbours x of w(u, x)·w(v, x), over the norms of both nodes' weights.

        A common foe adds nothing or, in the hybrid, |w(u, v)|·w(u, v).
        """
        indptr, indices, weights = network.adjacency
        scaled = weights / (np.abs(weights).mean() if weights.any() else 1)
        graph = Adjacency(indptr, indices, similarities(indptr, indices, scaled, float(self_weight), hybrid))
        rows, values = graph.rows(), graph.weights
        totals = [np.bincount(rows, part, len(network)) for part in (values.clip(min=0), values.clip(max=0))]
        return cls(graph, graph.where(values != 0), np.column_stack(totals).astype(float))

    def sums(self, division: Division) -> np.ndarray:
        """For each community: positive inside, positive outside, negative inside, negative outside, and size.

        An inner edge counts twice.
        """
        if isinstance(division, Cover):
            return cover_sums(*self.nonzero, self.totals, division.starts, division.groups, division.count)
        return partition_sums(*self.nonzero, self.totals, division)

    def mean_shares(self, division: Division) -> tuple[float, float, float, float]:
        """The first four of `sums`, each as a share of its sign, averaged over the communities."""
        return mean_shares(self.sums(division))
