"""The signed structural similarity of adjacent nodes (Liu, Liu and Jiang, 2014), and its sums over communities."""

from dataclasses import dataclass

import numpy as np

from ..compressed_edges import Adjacency
from ..cover import Cover, LabelsOrCover
from ..kernels.similarity import cover_sums, edge_similarities, mean_shares, partition_sums
from ..network import Network


@dataclass(frozen=True, eq=False)
class Similarity:
    """The similarities of a network's edges.

    Attributes:
        graph: The network's adjacency, with the similarities as its weights.
        nonzero: The same without the edges whose similarity is 0, which add nothing to any sum.
        totals: Shape (n, 2). For each node, the sum of its positive similarities and the sum of its negative ones.
    """

    graph: Adjacency
    nonzero: Adjacency
    totals: np.ndarray

    @classmethod
    def of(cls, network: Network, self_weight: float = 0.0, hybrid: bool = False) -> "Similarity":
        """Compute s(u, v) = Σ_x w(u, x)·w(v, x) / (‖w(u)‖·‖w(v)‖) for each edge, over the common neighbours x.

        Args:
            network: The network.
            self_weight: The weight w(u, u), as a multiple of the mean absolute weight.
            hybrid: Decides the term of an x to which both weights are negative. It is |w(u, v)|·w(u, v) if this is
                true, and 0 otherwise.
        """
        indptr, indices, weights = network.adjacency
        mean_weight = np.abs(weights).mean() if weights.any() else 1
        similarities = edge_similarities(indptr, indices, weights / mean_weight, float(self_weight), hybrid)
        graph = Adjacency(indptr, indices, similarities)
        rows = graph.rows()
        positive = np.bincount(rows, similarities.clip(min=0), len(network))
        negative = np.bincount(rows, similarities.clip(max=0), len(network))
        return cls(graph, graph.where(similarities != 0), np.column_stack([positive, negative]).astype(float))

    def sums(self, communities: LabelsOrCover) -> np.ndarray:
        """Return a row for each community: positive inside, positive outside, negative inside, negative outside, size.

        An edge inside a community counts twice.
        """
        if isinstance(communities, Cover):
            return cover_sums(*self.nonzero, self.totals, communities.starts, communities.groups, communities.count)
        return partition_sums(*self.nonzero, self.totals, communities)

    def mean_shares(self, communities: LabelsOrCover) -> tuple[float, float, float, float]:
        """Return the first four `sums`, each as a fraction of the total of its sign, averaged over the communities."""
        return mean_shares(self.sums(communities))
