"""Contracting a large network into fine blocks, which every useful resolution keeps together.

The blocks are the nodes of a much smaller network. The weight inside a block becomes a self-loop, so a partition of the
blocks has the same modularity as the partition of the nodes that it stands for.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...framework.control.deadline import thread_pool
from ..compressed_edges import Adjacency
from ..cover import common_blocks
from ..edge_list import EdgeList
from ..kernels.graph import renumber
from ..network import Network
from ..scores.contraction import contract_graph
from ..scores.quadratic import modularity_of
from .multilevel import fine_blocks

# Blocks are communities at this resolution or a higher one. So none has more than about 1/64 of the total weight.
_MIN_RESOLUTION = 64
# Blocks of blocks are made at a resolution at which two blocks merge only if they share about this fraction of their
# weight. A group that is better separated than that stays a block of its own, however small it is.
_MIN_SHARED_FRACTION = 1 / 64
# Contraction ends when the graph has this few entries, or when a step leaves more than this fraction of the nodes.
_ENOUGH_ENTRIES = 100_000
_MAX_REMAINING_NODES = 0.8
# If more than this fraction of the entries is left, the network has no local structure to contract.
_MAX_REMAINING_ENTRIES = 0.5


class Contraction(NamedTuple):
    """A network of blocks, and the block of each original node."""

    network: Network
    blocks: np.ndarray


def contract_network(network: Network, rng: np.random.Generator) -> Contraction | None:
    """Contract a network that has no negative edges. Return None if that would not make it much smaller."""
    whole = modularity_of(network)
    blocks, count = fine_blocks(whole.at_resolution(_MIN_RESOLUTION), rng)
    score = whole.contract(blocks, count)
    while len(score.graph.indices) > _ENOUGH_ENTRIES:
        resolution = max(len(score) * _MIN_SHARED_FRACTION, _MIN_RESOLUTION)
        merged, count = fine_blocks(score.at_resolution(resolution), rng)
        if count > _MAX_REMAINING_NODES * len(score):
            break
        blocks = merged.take(blocks)
        score = score.contract(merged, count)
    if len(score.graph.indices) > _MAX_REMAINING_ENTRIES * len(whole.graph.indices):
        return None
    if network.side is not None:
        blocks = common_blocks(blocks, network.side.astype(np.int32))  # The network of blocks is bipartite too.
    return Contraction(_network_of_blocks(network, blocks, renumber(blocks)), blocks)


def _network_of_blocks(network: Network, blocks: np.ndarray, count: int) -> Network:
    edges = network.edges
    rows = Adjacency(edges.indptr, edges.indices, edges.entry_weights)
    between, half_inner = contract_graph(rows, blocks, count, thread_pool())
    # A directed edge is in one row, and an undirected edge in two.
    is_listed = np.full(len(between.indices), True) if network.directed else between.rows() < between.indices
    loops = half_inner * (2 if network.directed else 1) + np.bincount(
        blocks[edges.loop_nodes], edges.loop_weights, count
    )
    side = None if network.side is None else np.bincount(blocks, network.side, count) > 0
    contracted = EdgeList(
        range(count),
        np.append(between.rows()[is_listed], np.arange(count)),
        np.append(between.indices[is_listed], np.arange(count)),
        np.append(between.weights[is_listed], loops),
        network.directed,
        side,
        mirrored=False,
    ).build("add")
    if network.strata is None:
        return contracted

    # Each block has a copy in each layer in which one of its members has a copy.
    layers = network.strata
    keys, block_copies = np.unique(layers.stratum.astype(np.int64) * count + blocks[layers.node], return_inverse=True)
    stratum, node = np.divmod(keys, count)
    expanded = _network_of_blocks(layers.expanded, block_copies.astype(np.int32), len(keys))
    return replace(contracted, strata=layers._replace(expanded=expanded, node=node, stratum=stratum))
