"""The null model of modularity, for every kind of network, as the `mass` and `form` of a `Quadratic`.

The edges are divided into parts by layer, by sign and, in a bipartite network, by direction. A part with the signed
fraction s of all weight expects the weight s·A·B inside a community. A and B are the community's fractions of the
part's strength at the sources and at the targets of its edges.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from ...framework.control.memory import require_memory
from ..compressed_edges import EdgeBlock
from ..kernels.communities import row_sums
from ..kernels.quadratic import DIAGONAL
from ..network import Network, Strata


class EdgeParts(NamedTuple):
    """A network's edges, divided into the parts that each have their own null model."""

    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray  # As fractions of the total absolute weight.
    masks: list[np.ndarray]  # For each part, a boolean array over the edges. A part may be empty.


def split_edges(network: Network, block: EdgeBlock | None = None) -> EdgeParts:
    """Divide the edges by sign and, in a directed bipartite network, by the node set that they start from.

    If a block of the network's edges is given, only those are divided.
    """
    sources, targets, weights = block or (network.sources, network.targets, network.weights)
    weights = network.normalise_weight(weights)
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


def self_loop_weights(network: Network) -> np.ndarray:
    """Return the weight of each node's self-loop, as a fraction of the total."""
    return np.bincount(network.edges.loop_nodes, network.normalise_weight(network.edges.loop_weights), len(network))


def null_model(network: Network) -> tuple[np.ndarray, np.ndarray]:
    """Return the `mass` and the `form` of modularity."""
    has_one_part = not (network.directed or network.bipartite or network.signed or network.strata)
    if network.uses_stored_weights and has_one_part:
        return _null_model_from_rows(network)
    return _null_model_from_parts(network)


def _null_model_from_rows(network: Network) -> tuple[np.ndarray, np.ndarray]:
    """A quick way for Newman's modularity, whose only mass is a node's share of the total strength."""
    graph, unit = network.compact_adjacency
    mass = row_sums(graph.indptr, graph.weights) * (unit / 2) + self_loop_weights(network)
    form = np.zeros((1, 3))
    form[0, DIAGONAL] = 2
    return mass[:, None], form


def _null_model_from_parts(network: Network) -> tuple[np.ndarray, np.ndarray]:
    # If the two ends of an edge are interchangeable, then A equals B and a part needs only one column.
    columns_per_part = 2 if network.directed or network.bipartite else 1
    # Time slices are not layers: their sum is used.
    if network.strata is None or network.timed:
        parts: Iterable[_PartSums] = _sums_of_parts(network)
        n_parts = len(list(parts))
    else:
        edges, selections = _parts_by_layer(network.strata)
        parts = (_PartSums.of_no_edges(len(network)).add(edges, selected) for selected in selections)
        n_parts = len(selections)

    n_columns = max(columns_per_part * n_parts, 1)
    _check_memory_for_layers(network, n_columns)
    mass = np.zeros((len(network), n_columns))
    form = np.zeros((n_columns, 3))
    for index, part in enumerate(parts):
        out_column = columns_per_part * index
        in_column = out_column + columns_per_part - 1
        mass[:, out_column] += part.out_strengths / part.weight * columns_per_part / 2
        mass[:, in_column] += part.in_strengths / part.weight * columns_per_part / 2
        form[out_column, DIAGONAL + in_column - out_column] += part.weight
        form[in_column, DIAGONAL + out_column - in_column] += part.weight
    return mass, form


@dataclass
class _PartSums:
    """The total weight of a part of the edges, and each node's strength as a source and as a target in it."""

    weight: float
    out_strengths: np.ndarray
    in_strengths: np.ndarray

    @classmethod
    def of_no_edges(cls, n_nodes: int) -> Self:
        return cls(0.0, np.zeros(n_nodes), np.zeros(n_nodes))

    def add(self, edges: EdgeParts, selected: np.ndarray | slice) -> Self:
        weights = edges.weights[selected]
        self.weight += weights.sum()
        np.add.at(self.out_strengths, edges.sources[selected], weights)
        np.add.at(self.in_strengths, edges.targets[selected], weights)
        return self


def _sums_of_parts(network: Network) -> list[_PartSums]:
    """Return the sums of each part that is not empty."""
    parts: dict[int, _PartSums] = defaultdict(lambda: _PartSums.of_no_edges(len(network)))
    for block in network.edge_blocks():
        edges = split_edges(network, block)
        for index, mask in enumerate(edges.masks):
            if mask.any():
                parts[index].add(edges, slice(None) if mask.all() else mask)  # A slice avoids copies.
    return [parts[index] for index in sorted(parts)]


def _parts_by_layer(layers: Strata) -> tuple[EdgeParts, list[np.ndarray]]:
    """Return the edges, and an index into them for each part of each layer that is not empty."""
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
