"""The edges of a network in compressed sparse row (CSR) form, which is the only form that a `Network` stores."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from ..framework.errors import InputError
from .kernels.graph import fill_rows

# NumPy works on about this many edges at a time, so that its temporary arrays stay small.
BLOCK_SIZE = 1 << 20
# From this many edges on, memory matters more than the time to compile the kernels for a further type of weight.
MIN_LARGE_EDGES = 2_000_000

_MAX_ENTRIES = 2**32 - 1  # `indptr` has 32 bits.


class EdgeBlock(NamedTuple):
    """Edges that are sorted by source and then by target. The source of an undirected edge is its lower end."""

    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray


class Adjacency(NamedTuple):
    """A symmetric adjacency matrix in CSR form, without self-loops. Kernels take the three arrays one by one."""

    indptr: np.ndarray
    indices: np.ndarray
    weights: np.ndarray

    def rows(self) -> np.ndarray:
        """Return the row index of each stored entry."""
        n_nodes = len(self.indptr) - 1
        return np.repeat(np.arange(n_nodes, dtype=np.int32), np.diff(self.indptr))

    def where(self, keep: np.ndarray) -> "Adjacency":
        """Return the matrix with only the entries for which the mask `keep` is true."""
        if keep.all():
            return self
        kept_before = np.concatenate([[0], np.cumsum(keep)])
        indptr = kept_before[self.indptr].astype(np.uint32)
        return Adjacency(indptr, self.indices[keep], self.weights[keep])


@dataclass(frozen=True, eq=False)
class CompressedEdges:
    """Edges in CSR form, with sorted rows. No pair of nodes is repeated, and no weight is zero.

    Attributes:
        indptr, indices: uint32. A directed edge is in the row of its source, and an undirected one in both rows.
        weights: The weight of each entry, as float64, float32 or uint8. None if all are 1.
        loop_nodes, loop_weights: The self-loops, sorted by node. They are not in the rows.
    """

    indptr: np.ndarray
    indices: np.ndarray
    weights: np.ndarray | None
    directed: bool
    loop_nodes: np.ndarray = field(default_factory=lambda: np.empty(0, np.int32))
    loop_weights: np.ndarray = field(default_factory=lambda: np.empty(0))

    @classmethod
    def from_blocks(cls, n_nodes: int, blocks: Iterable[EdgeBlock], capacity: int) -> Self:
        """Store consecutive blocks of at most `capacity` edges in all, as directed edges."""
        row_lengths = np.zeros(n_nodes, np.uint32)
        indices = np.empty(capacity, np.uint32)  # Memory that is never touched costs nothing.
        weights = None
        loops = [(np.empty(0, np.int32), np.empty(0))]
        end = 0
        for block in blocks:
            is_loop = block.sources == block.targets
            if is_loop.any():
                loops.append((block.sources[is_loop], block.weights[is_loop]))
                block = EdgeBlock(*(column[~is_loop] for column in block))
            start = end
            end += len(block.sources)
            if start == end:
                continue
            counts = np.bincount(block.sources - block.sources[0])
            row_lengths[block.sources[0] : block.sources[-1] + 1] += counts.astype(np.uint32)
            indices[start:end] = block.targets
            weights = _store_weights(weights, start, block.weights, capacity)
        loop_nodes, loop_weights = map(np.concatenate, zip(*loops))
        weights = None if weights is None else weights[:end]
        return cls(as_index_pointers(row_lengths), indices[:end], weights, True, loop_nodes, loop_weights)

    def __len__(self) -> int:
        return len(self.indices) // (1 if self.directed else 2) + len(self.loop_nodes)

    @property
    def n_nodes(self) -> int:
        return len(self.indptr) - 1

    @property
    def is_large(self) -> bool:
        return len(self) >= MIN_LARGE_EDGES

    @property
    def entry_weights(self) -> np.ndarray:
        """The weight of each entry. If all are 1, this array takes no memory."""
        return np.broadcast_to(np.float32(1), len(self.indices)) if self.weights is None else self.weights

    @cached_property
    def weight_range(self) -> tuple[float, float]:
        """The lowest and the highest weight, or two ones if there are no edges."""
        in_rows = self.entry_weights[:1] if self.weights is None else self.weights
        extremes = [extreme(part) for part in (in_rows, self.loop_weights) if len(part) for extreme in (np.min, np.max)]
        return (float(np.min(extremes)), float(np.max(extremes))) if extremes else (1.0, 1.0)

    def total_weight(self) -> float:
        in_rows = len(self.indices) if self.weights is None else self.weights.sum(dtype=float)
        return float(in_rows / (1 if self.directed else 2) + self.loop_weights.sum())

    def as_undirected(self) -> Self:
        """Enter each edge in the row of its target too. Each source must be lower than its target."""
        in_degrees = np.zeros(self.n_nodes, np.int64)
        for start in range(0, len(self.indices), BLOCK_SIZE):
            np.add.at(in_degrees, self.indices[start : start + BLOCK_SIZE], 1)
        indptr = as_index_pointers(in_degrees + np.diff(self.indptr))
        indices = np.empty(indptr[-1], np.uint32)
        half_weights = np.empty(0) if self.weights is None else self.weights
        weights = np.empty(2 * len(half_weights), half_weights.dtype)
        fill_rows(self.indptr, self.indices, half_weights, indptr.copy(), indices, weights)
        return replace(self, indptr=indptr, indices=indices, weights=weights if len(weights) else None, directed=False)

    def with_isolated_nodes(self, count: int) -> Self:
        return replace(self, indptr=np.pad(self.indptr, (0, count), mode="edge"))

    def signs(self) -> Self:
        """Return the same edges with the weights 1 and -1."""
        has_negative = self.weights is not None and self.weight_range[0] < 0
        weights = np.sign(self.entry_weights) if has_negative else None
        return replace(self, weights=weights, loop_weights=np.sign(self.loop_weights))

    def blocks(self) -> Iterator[EdgeBlock]:
        """Yield each edge once, self-loops too, with int32 ends and float64 weights. A small graph is one block."""
        n_entries = len(self.indices) if self.is_large else 0
        inner_bounds = np.searchsorted(self.indptr, np.arange(BLOCK_SIZE, n_entries, BLOCK_SIZE, dtype=np.uint32))
        for first_node, end_node in pairwise([0, *inner_bounds.tolist(), self.n_nodes]):
            yield self._with_loops(self._edges_in_rows(first_node, end_node), first_node, end_node)

    def edge_ends_at(self, is_wanted: np.ndarray) -> Iterator[EdgeBlock]:
        """Yield the rows of some nodes of an undirected graph. Their self-loops come last, once for each end."""
        nodes = np.flatnonzero(is_wanted)
        degrees = np.diff(self.indptr)[nodes].astype(np.int64)
        for part in np.array_split(np.arange(len(nodes)), degrees.sum() // BLOCK_SIZE + 1):
            ends = np.cumsum(degrees[part])
            offsets = np.repeat(self.indptr[nodes[part] + 1] - ends, degrees[part])
            entries = offsets + np.arange(len(offsets))
            sources = np.repeat(nodes[part], degrees[part])
            yield EdgeBlock(sources, self.indices[entries].view(np.int32), self.entry_weights[entries].astype(float))
        loops = np.repeat(np.flatnonzero(is_wanted[self.loop_nodes]), 2)
        yield EdgeBlock(self.loop_nodes[loops], self.loop_nodes[loops], self.loop_weights[loops])

    def first_block(self, n_edges: int) -> EdgeBlock:
        """Return the edges of as many of the first rows as it takes to have `n_edges` entries."""
        end_node = min(int(np.searchsorted(self.indptr, np.uint32(n_edges))), self.n_nodes)
        return self._with_loops(self._edges_in_rows(0, end_node), 0, end_node)

    def adjacency(self) -> Adjacency:
        """Return the symmetric adjacency matrix, with the weights as they are stored. Opposite edges are added up."""
        if not self.directed:
            return Adjacency(self.indptr, self.indices, self.entry_weights)
        from scipy.sparse import csr_array

        weights = self.entry_weights.astype(np.float32 if self.weights is None else float, copy=False)
        matrix = csr_array((weights, self.indices.view(np.int32), self.indptr), shape=(self.n_nodes, self.n_nodes))
        total = matrix + matrix.T
        return Adjacency(as_index_pointers(np.diff(total.indptr)), as_unsigned(total.indices), total.data)

    def _edges_in_rows(self, first_node: int, end_node: int) -> EdgeBlock:
        bounds = self.indptr[first_node : end_node + 1]
        entries = slice(int(bounds[0]), int(bounds[-1]))
        sources = np.repeat(np.arange(first_node, end_node, dtype=np.int32), np.diff(bounds))
        targets = self.indices[entries].view(np.int32)
        kept = slice(None) if self.directed else np.flatnonzero(sources < targets)
        return EdgeBlock(sources[kept], targets[kept], self.entry_weights[entries][kept].astype(float))

    def _with_loops(self, block: EdgeBlock, first_node: int, end_node: int) -> EdgeBlock:
        """Insert the self-loops of a range of nodes at their places in the sorted order."""
        loops = slice(*np.searchsorted(self.loop_nodes, [first_node, end_node]))
        nodes = self.loop_nodes[loops]
        if not len(nodes):
            return block
        keys = block.sources.astype(np.int64) * self.n_nodes + block.targets
        places = np.searchsorted(keys, nodes.astype(np.int64) * (self.n_nodes + 1))
        inserted = (nodes, nodes, self.loop_weights[loops])
        return EdgeBlock(*(np.insert(column, places, values) for column, values in zip(block, inserted)))


def as_unsigned(indices: np.ndarray) -> np.ndarray:
    """Convert non-negative indices to uint32, without a copy if they have 32 bits already."""
    return indices.view(np.uint32) if indices.dtype == np.int32 else indices.astype(np.uint32, copy=False)


def as_index_pointers(row_lengths: np.ndarray) -> np.ndarray:
    if row_lengths.sum(dtype=np.int64) > _MAX_ENTRIES:
        raise InputError(f"The network has more than {_MAX_ENTRIES // 2:,} edges, which is the most that evocom holds.")
    indptr = np.zeros(len(row_lengths) + 1, np.uint32)
    np.cumsum(row_lengths, dtype=np.uint32, out=indptr[1:])
    return indptr


def _store_weights(stored: np.ndarray | None, start: int, weights: np.ndarray, capacity: int) -> np.ndarray | None:
    """Write weights from a position on, and return the array that now holds all weights so far.

    That is None while all weights are 1. In a large graph, it has the smallest type that holds every weight exactly.
    """
    if stored is None and (weights == 1).all():
        return None
    needed = _smallest_type(weights) if capacity >= MIN_LARGE_EDGES else np.float64
    if stored is None or not np.can_cast(needed, stored.dtype):
        earlier = 1 if stored is None else stored[:start]
        stored = np.empty(capacity, needed)
        stored[:start] = earlier
    stored[start : start + len(weights)] = weights
    return stored


def _smallest_type(weights: np.ndarray) -> type:
    """Counts, such as those of repeated edges, usually fit in one byte."""
    with np.errstate(over="ignore", invalid="ignore"):
        exact = (dtype for dtype in (np.uint8, np.float32) if (weights.astype(dtype) == weights).all())
        return next(exact, np.float64)
