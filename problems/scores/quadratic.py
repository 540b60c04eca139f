"""Modularity and the constant Potts model as one quadratic form, so that no algorithm branches on the kind of graph."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from ...framework.control.memory import require_memory
from ..cover import Cover, LabelsOrCover
from ..kernels.communities import community_masses, cover_inner_weight, inner_weights
from ..kernels.quadratic import DIAGONAL, LEFT, RIGHT, QuadraticSums, expected_inner_weight
from ..kernels.sums import Sums
from ..network import Network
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
        negative_columns = self.form.min(axis=1) < 0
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
    edges, parts = _parts_by_layer(network)

    # If the two ends of an edge are interchangeable, then A equals B and a part needs only one column.
    columns_per_part = 2 if network.directed or network.bipartite else 1
    n_columns = max(columns_per_part * len(parts), 1)
    _check_memory_for_layers(network, n_columns)
    mass = np.zeros((n_nodes, n_columns))
    form = np.zeros((n_columns, 3))
    for part, selected in enumerate(parts):
        weights = edges.weights[selected]
        part_weight = weights.sum()
        out_strengths = np.bincount(edges.sources[selected], weights, n_nodes) / part_weight
        in_strengths = np.bincount(edges.targets[selected], weights, n_nodes) / part_weight
        out_column = columns_per_part * part
        in_column = out_column + columns_per_part - 1
        mass[:, out_column] += out_strengths * columns_per_part / 2
        mass[:, in_column] += in_strengths * columns_per_part / 2
        form[out_column, DIAGONAL + in_column - out_column] += part_weight
        form[in_column, DIAGONAL + out_column - in_column] += part_weight
    return mass, form


def _parts_by_layer(network: Network) -> tuple[EdgeParts, list[np.ndarray | slice]]:
    """Return the edges, and an index into them for each part of each layer that is not empty.

    Time slices are not layers: their sum is used.
    """
    layers = network.strata
    if layers is None or network.timed:
        edges = split_edges(network)
        # A slice avoids copies.
        return edges, [slice(None) if mask.all() else mask for mask in edges.masks if mask.any()]

    sources, targets, weights, masks = split_edges(layers.expanded)
    # The edges are sorted by their node copies, and those by layer. So each layer is a range of edges.
    starts = np.searchsorted(layers.stratum[sources], np.arange(len(layers.names) + 1))
    parts = [start + np.flatnonzero(mask[start:stop]) for start, stop in pairwise(starts) for mask in masks]
    edges = EdgeParts(layers.node[sources], layers.node[targets], weights, masks)
    return edges, [part for part in parts if len(part)]


def _check_memory_for_layers(network: Network, n_columns: int) -> None:
    """Refuse a network with so many layers that the masses of its nodes cannot fit in memory."""
    if network.strata is None or network.timed:
        return
    require_memory(
        len(network) * n_columns * np.dtype(float).itemsize,
        f"The modularity of {len(network.strata.names):,} layers of {len(network):,} nodes",
        "Merge some layers, or leave out --layer to use their sum.",
    )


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

    form = np.zeros((len(set_sizes), 3))
    offset = _self_loop_weights(network).sum()
    if network.bipartite:
        form[0, RIGHT] = form[1, LEFT] = pair_cost * set_sizes.prod()
    else:
        form[0, DIAGONAL] = pair_cost * set_sizes[0] ** 2
        offset += pair_cost * n_nodes / 2  # The form also pairs each node with itself, and this cancels that.
    return Quadratic(network.adjacency, in_set / set_sizes, form, offset)


def cover_terms(network: Network, quality: Quadratic, communities: LabelsOrCover) -> tuple[float, float]:
    """Return `quality.terms` of a partition or a cover. Their sum is the overlapping modularity Q_os.

    In a cover, each node is divided evenly among its communities.
    """
    if not isinstance(communities, Cover):
        return quality.terms(communities)
    nodes = communities.nodes
    fractions = 1 / communities.membership_counts
    totals = community_masses(quality.mass[nodes] * fractions[nodes, None], communities.groups, communities.count)
    inner = cover_inner_weight(*quality.graph, communities.starts, communities.groups)
    inner += _self_loop_weights(network) @ fractions
    expected = float((_times_form(totals, quality.form) * totals).sum()) / 2
    return float(inner), -expected


def _times_form(totals: np.ndarray, form: np.ndarray) -> np.ndarray:
    """Return the matrix product of `totals` and the tridiagonal matrix whose bands are `form`."""
    product = totals * form[:, DIAGONAL]
    product[:, 1:] += totals[:, :-1] * form[:-1, RIGHT]
    product[:, :-1] += totals[:, 1:] * form[1:, LEFT]
    return np.asarray(product)


def _self_loop_weights(network: Network) -> np.ndarray:
    """Return the weight of each node's self-loop, as a fraction of the total."""
    is_loop = network.sources == network.targets
    return np.bincount(network.sources[is_loop], network.normalise_weight(network.weights[is_loop]), len(network))
