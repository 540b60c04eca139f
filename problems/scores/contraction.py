"""Contraction of a graph, in which each block of nodes becomes one node."""

import numpy as np

from ...framework.control.deadline import ThreadPool
from ..compressed_edges import Adjacency
from ..kernels.communities import contract_rows
from ..kernels.graph import group_by_label

# The threads' work is balanced on a sample of about this many nodes, which costs little beside the contraction.
_SAMPLE_SIZE = 50_000
# From this size on, the contracted graph has 32-bit weights, unless the graph has 64. Each is summed in 64 bits, and
# then rounded once. That can only sway a move whose gain is a ten-millionth of its weight.
_MIN_ENTRIES_FOR_32_BITS = 20_000_000


def contract_graph(
    graph: Adjacency, blocks: np.ndarray, n_blocks: int, threads: ThreadPool
) -> tuple[Adjacency, np.ndarray]:
    """Return the graph between the blocks, and the weight inside each block.

    Each thread builds a range of rows. The result does not depend on the number of threads.
    """
    starts, members = group_by_label(blocks, n_blocks)
    boundaries = _balanced_ranges(graph, blocks, n_blocks, members, threads.size)
    twice_inner = np.empty(n_blocks)
    saves_memory = len(graph.indices) >= _MIN_ENTRIES_FOR_32_BITS and graph.weights.dtype != np.float64
    weight_type = np.float32 if saves_memory else np.float64

    def build_rows(thread: int) -> Adjacency:
        first_block, end_block = boundaries[thread : thread + 2]
        capacity = len(graph.indices) + 1  # Memory that is never touched costs nothing.
        indptr = np.zeros(end_block - first_block + 1, np.uint32)
        rows = Adjacency(indptr, np.empty(capacity, np.uint32), np.empty(capacity, weight_type))
        weight_to = np.zeros(n_blocks)
        contract_rows(*graph, blocks, starts, members, weight_to, *rows, twice_inner, int(first_block))
        return rows

    contracted = _concatenate_rows(threads.run_on_all(build_rows))
    return contracted, twice_inner / 2


def _balanced_ranges(
    graph: Adjacency, blocks: np.ndarray, n_blocks: int, members: np.ndarray, n_ranges: int
) -> np.ndarray:
    """Return the boundaries of ranges of blocks that have about equally many edges. `members` is sorted by block."""
    if n_ranges == 1:
        return np.array([0, n_blocks])
    sample = members[:: 1 + len(members) // _SAMPLE_SIZE]
    cumulative_degree = np.cumsum(graph.indptr[sample + 1] - graph.indptr[sample])
    quantiles = cumulative_degree[-1] * np.arange(1, n_ranges) / n_ranges
    boundary_nodes = sample[np.searchsorted(cumulative_degree, quantiles)]
    return np.array([0, *blocks[boundary_nodes], n_blocks])


def _concatenate_rows(parts: list[Adjacency]) -> Adjacency:
    """Join the rows of the parts. The result reuses the arrays of the first part, which have room for all."""
    indptr, indices, weights = parts[0]
    for part in parts[1:]:
        start = indptr[-1]
        length = part.indptr[-1]
        indices[start : start + length] = part.indices[:length]
        weights[start : start + length] = part.weights[:length]
        indptr = np.concatenate([indptr, part.indptr[1:] + start])
    return Adjacency(indptr, indices[: indptr[-1]], weights[: indptr[-1]])
