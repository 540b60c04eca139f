"""Modularity and the constant Potts model as one quadratic form, so that no algorithm branches on the kind of graph."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from ..cover import Cover, LabelsOrCover
from ..kernels.communities import community_masses, cover_inner_weight, inner_weights
from ..kernels.quadratic import QuadraticSums, expected_inner_weight
from ..kernels.sums import Sums
from ..network import Network
from .score import MAX_FAR_COMMUNITIES, Score, new_scratch


@dataclass(frozen=True, eq=False)
class Quadratic(Score):
    """The score Σ_c [weight inside c − ½ M_cᵀ·form·M_c] + offset, where M_c sums `mass` over the members of c.

    Weights are fractions of the total, and each column of `mass` sums to 1. Tolerances therefore do not depend on the
    scale of the network's weights.

    Attributes:
        form: Shape (k, k) for k masses. It must be symmetric and tridiagonal.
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
        coefficients = totals * self.form.diagonal()
        coefficients[:, 1:] += 2 * totals[:, :-1] * self.form.diagonal(1)
        expected = np.einsum("ck,ck->c", coefficients, totals) / 2
        return inner_weights(*self.graph, labels, len(labels)) - expected

    def sums(self, labels: np.ndarray) -> Sums:
        totals = community_masses(self.mass, labels, len(labels))
        return QuadraticSums(self.mass, self.form, totals, new_scratch(len(self.form)))

    def at_resolution(self, resolution: float) -> Self:
        """Return the score with the expected weight multiplied by `resolution`."""
        return replace(self, form=self.form * resolution)

    def contract(self, blocks: np.ndarray, count: int) -> Self:
        graph, mass, inner = self._contract_graph(blocks, count)
        return type(self)(graph, mass, self.form, self.offset + float(inner.sum()))

    def far_communities(self, sums: Sums, sizes: np.ndarray) -> np.ndarray:
        """Return the communities with the most negative strength. The null model rewards joining those most."""
        if not self.has_far_moves:
            return super().far_communities(sums, sizes)
        negative_columns = self.form.min(axis=0) < 0
        negative_mass = sums.totals[:, negative_columns].sum(axis=1)
        used_labels = np.flatnonzero(sizes)
        order = np.argsort(-negative_mass[used_labels], kind="stable")
        return used_labels[order[:MAX_FAR_COMMUNITIES]].astype(np.uint32)


class EdgeParts(NamedTuple):
    """A network's edges, divided into the parts that each have their own null model."""

    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray  # As fractions of the total absolute weight.
    masks: list[np.ndarray]  # For each part, a boolean array over the edges. A part may be empty.


def split_edges(network: Network) -> EdgeParts:
    """Divide the edges by sign and, in a directed bipartite network, by the node set that they start from."""
    sources = network.sources
    targets = network.targets
    weights = network.normalise_weight(network.weights)
    masks = [weights > 0, weights < 0]
    if network.side is not None and network.directed:
        from_second_set = network.side[sources]
        masks = [sign & direction for sign in masks for direction in (from_second_set, ~from_second_set)]
    elif network.side is not None:
        sources, targets = orient_from_first_set(sources, targets, network.side)
    return EdgeParts(sources, targets, weights, masks)


def orient_from_first_set(sources: np.ndarray, targets: np.ndarray, side: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the ends of a bipartite network's edges, swapped where needed so that each starts in the first set."""
    is_reversed = side[sources]
    return np.where(is_reversed, targets, sources), np.where(is_reversed, sources, targets)


def modularity_of(network: Network) -> Quadratic:
    """Return the modularity that suits the network: Newman's, directed, Barber's, signed, or a combination of these.

    The edges are divided into parts by layer, by sign and, in a bipartite network, by direction. A part with the signed
    fraction s of all weight expects the weight s·A·B inside a community. A and B are the community's fractions of the
    part's strength at the sources and at the targets of its edges.
    """
    # The edge parts are freed before the adjacency is built, which lowers the peak memory.
    mass, form = _null_model(network)
    return Quadratic(network.adjacency, mass, form, _self_loop_weights(network).sum())


def _null_model(network: Network) -> tuple[np.ndarray, np.ndarray]:
    """Return the `mass` and the `form` of modularity."""
    n_nodes = len(network)
    sources, targets, weights, masks = _split_edges_by_layer(network)
    masks = [mask for mask in masks if mask.any()]

    # If the two ends of an edge are interchangeable, then A equals B and a part needs only one column.
    columns_per_part = 2 if network.directed or network.bipartite else 1
    n_columns = max(columns_per_part * len(masks), 1)
    mass = np.zeros((n_nodes, n_columns))
    form = np.zeros((n_columns, n_columns))
    for part, mask in enumerate(masks):
        edges = slice(None) if mask.all() else mask  # A slice avoids copies.
        part_weight = weights[edges].sum()
        out_strengths = np.bincount(sources[edges], weights[edges], n_nodes) / part_weight
        in_strengths = np.bincount(targets[edges], weights[edges], n_nodes) / part_weight
        out_column = columns_per_part * part
        in_column = out_column + columns_per_part - 1
        mass[:, out_column] += out_strengths * columns_per_part / 2
        mass[:, in_column] += in_strengths * columns_per_part / 2
        form[out_column, in_column] += part_weight
        form[in_column, out_column] += part_weight
    return mass, form


def _split_edges_by_layer(network: Network) -> EdgeParts:
    """Like `split_edges`, with separate parts for each layer. Time slices are not layers: their sum is used."""
    layers = network.strata
    if layers is None or network.timed:
        return split_edges(network)
    sources, targets, weights, masks = split_edges(layers.expanded)
    edge_layers = layers.stratum[sources]
    masks = [mask & (edge_layers == layer) for layer in range(len(layers.names)) for mask in masks]
    return EdgeParts(layers.node[sources], layers.node[targets], weights, masks)


def potts_of(network: Network, resolution: float | None) -> Quadratic:
    """Return the constant Potts model: each pair of nodes in a community costs `resolution`, by default the density.

    In a bipartite network, only the pairs with one node in each set count.
    """
    n_nodes = len(network)
    side = network.side
    in_set = np.ones((n_nodes, 1), bool) if side is None else np.column_stack([~side, side])
    set_sizes = np.maximum(in_set.sum(axis=0), 1).astype(float)

    if resolution is None:
        n_pairs = set_sizes.prod() if network.bipartite else n_nodes * (n_nodes - 1) / 2
        pair_cost = max(network.adjacency.weights.sum() / 2, 0) / max(n_pairs, 1)
    else:
        pair_cost = network.normalise_weight(resolution) * (2 if network.directed else 1)

    form = pair_cost * np.outer(set_sizes, set_sizes)
    offset = _self_loop_weights(network).sum()
    if network.bipartite:
        form *= 1 - np.eye(2)
    else:
        offset += pair_cost * n_nodes / 2  # The form also pairs each node with itself, and this cancels that.
    return Quadratic(network.adjacency, in_set / set_sizes, form, offset)


def cover_terms(network: Network, quality: Quadratic, division: LabelsOrCover) -> tuple[float, float]:
    """Return `quality.terms` of a partition or a cover. Their sum is the overlapping modularity Q_os.

    In a cover, each node is divided evenly among its communities.
    """
    if not isinstance(division, Cover):
        return quality.terms(division)
    nodes = division.nodes
    fractions = 1 / division.membership_counts
    totals = community_masses(quality.mass[nodes] * fractions[nodes, None], division.groups, division.count)
    inner = cover_inner_weight(*quality.graph, division.starts, division.groups)
    inner += _self_loop_weights(network) @ fractions
    expected = float(((totals @ quality.form) * totals).sum()) / 2
    return float(inner), -expected


def _self_loop_weights(network: Network) -> np.ndarray:
    """Return the weight of each node's self-loop, as a fraction of the total."""
    is_loop = network.sources == network.targets
    return np.bincount(network.sources[is_loop], network.normalise_weight(network.weights[is_loop]), len(network))
