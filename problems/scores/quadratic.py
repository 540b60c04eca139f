"""Modularity and the constant Potts model as one quadratic form, so that no algorithm branches on the kind of graph."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..cover import Cover, LabelsOrCover
from ..kernels.communities import community_masses, cover_inner_weight, inner_weights
from ..kernels.quadratic import DIAGONAL, LEFT, RIGHT, QuadraticSums, expected_inner_weight
from ..kernels.sums import Sums
from ..network import Network
from .null_model import null_model, self_loop_weights
from .score import MAX_FAR_COMMUNITIES, Score, new_scratch


@dataclass(frozen=True, eq=False)
class Quadratic(Score):
    """The score Σ_c [weight inside c − ½ M_cᵀ·form·M_c] + offset, where M_c sums `mass` over the members of c.

    Weights are fractions of the total, and each column of `mass` sums to 1. Tolerances therefore do not depend on the
    scale of the network's weights.

    Attributes:
        form: Shape (k, 3) for k masses: the bands of a symmetric, tridiagonal matrix. See `kernels.quadratic`.
        offset: The part of the score that no partition changes: self-loops, and the weight inside contracted nodes.
    """

    form: np.ndarray
    offset: float = 0.0

    @property
    def has_far_moves(self) -> bool:
        return bool(self.form.min() < 0)

    def terms(self, labels: np.ndarray) -> tuple[float, float]:
        """Return the two terms of the score: the weight inside communities, and minus the weight expected there."""
        totals = community_masses(self.mass, labels, len(labels))
        return self._inner_weight(labels) + self.offset, -expected_inner_weight(totals, self.form)

    def value(self, labels: np.ndarray) -> float:
        return sum(self.terms(labels))

    def community_terms(self, labels: np.ndarray) -> np.ndarray:
        totals = community_masses(self.mass, labels, len(labels))
        # The form is symmetric and tridiagonal, so Mᵀ·form·M needs only its diagonal and twice the band above it.
        coefficients = totals * self.form[:, DIAGONAL]
        coefficients[:, 1:] += 2 * totals[:, :-1] * self.form[:-1, RIGHT]
        expected = np.einsum("ck,ck->c", coefficients, totals) / 2
        return self.unit * inner_weights(*self.graph, labels, len(labels)) - expected

    def sums(self, labels: np.ndarray) -> Sums:
        totals = community_masses(self.mass, labels, len(labels))
        return QuadraticSums(self.mass, self.form / self.unit, totals, new_scratch(len(self.form)))

    def at_resolution(self, resolution: float) -> Self:
        """Return the score with the expected weight multiplied by `resolution`."""
        return replace(self, form=self.form * resolution)

    def contract(self, blocks: np.ndarray, count: int) -> Self:
        graph, mass, inner = self._contract_graph(blocks, count)
        return replace(self, graph=graph, mass=mass, offset=self.offset + float(inner.sum()))

    def far_communities(self, sums: Sums, sizes: np.ndarray) -> np.ndarray:
        """Return the communities with the most negative strength. The null model rewards joining those most."""
        if not self.has_far_moves:
            return super().far_communities(sums, sizes)
        negative_columns = self.form.min(axis=1) < 0
        negative_mass = sums.totals[:, negative_columns].sum(axis=1)
        used_labels = np.flatnonzero(sizes)
        order = np.argsort(-negative_mass[used_labels], kind="stable")
        return used_labels[order[:MAX_FAR_COMMUNITIES]].astype(np.uint32)


def modularity_of(network: Network) -> Quadratic:
    """Return the modularity that suits the network: Newman's, directed, Barber's, signed, or a combination of these."""
    mass, form = null_model(network)
    graph, unit = network.compact_adjacency
    return Quadratic(graph, mass, form, self_loop_weights(network).sum(), unit=unit)


def potts_of(network: Network, resolution: float | None) -> Quadratic:
    """Return the constant Potts model: each pair of nodes in a community costs `resolution`, by default the density.

    In a bipartite network, only the pairs with one node in each set count.
    """
    n_nodes = len(network)
    graph, unit = network.compact_adjacency
    side = network.side
    in_set = np.ones((n_nodes, 1), bool) if side is None else np.column_stack([~side, side])
    set_sizes = np.maximum(in_set.sum(axis=0), 1).astype(float)

    if resolution is None:
        n_pairs = set_sizes.prod() if network.bipartite else n_nodes * (n_nodes - 1) / 2
        pair_cost = max(unit * graph.weights.sum(dtype=float) / 2, 0) / max(n_pairs, 1)
    else:
        pair_cost = network.normalise_weight(resolution) * (2 if network.directed else 1)

    form = np.zeros((len(set_sizes), 3))
    offset = self_loop_weights(network).sum()
    if network.bipartite:
        form[0, RIGHT] = form[1, LEFT] = pair_cost * set_sizes.prod()
    else:
        form[0, DIAGONAL] = pair_cost * set_sizes[0] ** 2
        offset += pair_cost * n_nodes / 2  # The form also pairs each node with itself, and this cancels that.
    return Quadratic(graph, in_set / set_sizes, form, offset, unit=unit)


def cover_terms(network: Network, quality: Quadratic, communities: LabelsOrCover) -> tuple[float, float]:
    """Return `quality.terms` of a partition or a cover. Their sum is the overlapping modularity Q_os.

    In a cover, each node is divided evenly among its communities.
    """
    if not isinstance(communities, Cover):
        return quality.terms(communities)
    nodes = communities.nodes
    fractions = 1 / communities.membership_counts
    totals = community_masses(quality.mass[nodes] * fractions[nodes, None], communities.groups, communities.count)
    inner = quality.unit * cover_inner_weight(*quality.graph, communities.starts, communities.groups)
    inner += self_loop_weights(network) @ fractions
    expected = float((_times_form(totals, quality.form) * totals).sum()) / 2
    return float(inner), -expected


def _times_form(totals: np.ndarray, form: np.ndarray) -> np.ndarray:
    """Return the matrix product of `totals` and the tridiagonal matrix whose bands are `form`."""
    product = totals * form[:, DIAGONAL]
    product[:, 1:] += totals[:, :-1] * form[:-1, RIGHT]
    product[:, :-1] += totals[:, 1:] * form[1:, LEFT]
    return np.asarray(product)
