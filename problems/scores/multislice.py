"""Multislice modularity (Mucha, Richardson, Macon, Porter and Onnela, 2010).

The graph has a copy of each node for each time slice in which the node has an edge. A coupling edge joins each copy to
the node's next copy.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from ...framework.control.effort import count_effort
from ..edge_list import EdgeList
from ..kernels.communities import inner_weights
from ..kernels.graph import group_by_label
from ..kernels.multislice import IN, KEY, MEMBERS, N_COLUMNS, OUT, MultisliceSums, fill_table
from ..kernels.sums import Sums
from ..kernels.viterbi import MAX_CANDIDATES, relabel_chains
from ..network import Network, Strata
from .null_model import split_edges
from .score import MAX_FAR_COMMUNITIES, Score, new_scratch

# The limit on the Viterbi passes in one call of `apply_special_moves`. They end earlier if a pass changes nothing.
_MAX_VITERBI_PASSES = 3

# Estimates of work, in edge visits: of a Viterbi pass for each CSR entry, and of adding one entry to the hash table.
_VITERBI_EFFORT = 4
_TABLE_EFFORT = 4


class Chains(NamedTuple):
    """The copies of each node in time order, as `copies[starts[node]:starts[node + 1]]`."""

    starts: np.ndarray
    copies: np.ndarray
    coupling: float  # The weight of the graph's edge between two successive copies.


@dataclass(frozen=True, eq=False)
class Multislice(Score):
    """The weight inside communities, couplings included, minus resolution·Σ_c Σ_p out(c, p)·in(c, p) / weight(p).

    A part p consists of the edges of one slice, sign and direction, and has its own null model. out(c, p) and in(c, p)
    are the strengths of community c in that part. An undirected edge counts as half an edge in each direction. The
    masses are sparse, so `mass` has no columns.

    Attributes:
        starts, entries: The masses of a node are the rows `entries[starts[node]:starts[node + 1]]`. Each row holds a
            part (numbered from 1), the node's out-strength there, and its in-strength divided by the part's weight.
        n_parts: The number of parts.
        offset: The part of the score that no partition changes: self-loops, and the weight inside contracted nodes.
        resolution: The factor on the expected weight.
        chains: The copies of each original node, or None once the graph has been contracted.
    """

    starts: np.ndarray
    entries: np.ndarray
    n_parts: int
    offset: float
    resolution: float = 1.0
    chains: Chains | None = None

    def value(self, labels: np.ndarray) -> float:
        table = self._table(labels)
        expected = float((table[:, OUT] * table[:, IN]).sum())
        return self._inner_weight(labels) + self.offset - self.resolution * expected

    def community_terms(self, labels: np.ndarray) -> np.ndarray:
        rows = self._used_rows(labels)
        expected = np.bincount(self._communities_of(rows), rows[:, OUT] * rows[:, IN], len(labels))
        return np.asarray(inner_weights(*self.graph, labels, len(labels)) - self.resolution * expected)

    def sums(self, labels: np.ndarray) -> Sums:
        table = self._table(labels)
        return MultisliceSums(self.starts, self.entries, self.n_parts, self.resolution, table, new_scratch(1))

    def at_resolution(self, resolution: float) -> Self:
        return replace(self, resolution=self.resolution * resolution)

    def contract(self, blocks: np.ndarray, count: int) -> Self:
        # The table rows of the blocks become the entries of the new nodes.
        rows = self._used_rows(blocks)
        starts, order = group_by_label(self._communities_of(rows), count)
        entries = np.ascontiguousarray(rows[order, :MEMBERS])
        entries[:, KEY] = (entries[:, KEY] - 1) % self.n_parts + 1
        graph, mass, inner = self._contract_graph(blocks, count)
        offset = self.offset + float(inner.sum())
        return replace(self, graph=graph, mass=mass, starts=starts, entries=entries, offset=offset, chains=None)

    @property
    def has_far_moves(self) -> bool:
        return bool(self.entries[:, OUT].min(initial=0) < 0)

    def far_communities(self, sums: Sums, sizes: np.ndarray) -> np.ndarray:
        """Return the largest communities, if there are negative edges."""
        if not self.has_far_moves:
            return super().far_communities(sums, sizes)
        n_far = min(MAX_FAR_COMMUNITIES, np.count_nonzero(sizes))
        return np.argsort(-sizes, kind="stable")[:n_far].astype(np.uint32)

    def apply_special_moves(self, labels: np.ndarray) -> bool:
        """Give each node its best sequence of communities over time, and return whether `labels` changed."""
        if self.chains is None:
            return False
        sums = self.sums(labels)
        shape = (int(np.diff(self.chains.starts).max()), MAX_CANDIDATES + 1)
        weight_to = np.zeros(len(labels))
        candidates = np.zeros(shape, np.int64)
        path_gains = np.zeros(shape)
        predecessors = np.zeros(shape, np.int64)
        for n_passes in range(_MAX_VITERBI_PASSES):
            count_effort(_VITERBI_EFFORT * len(self.graph.indices))
            n_changed = relabel_chains(
                *self.graph, sums, *self.chains, labels, weight_to, candidates, path_gains, predecessors
            )
            if not n_changed:
                return n_passes > 0
        return True

    def _table(self, labels: np.ndarray) -> np.ndarray:
        """Return the hash table of the communities' masses. `kernels.multislice` describes its columns."""
        count_effort(_TABLE_EFFORT * len(self.entries))
        min_rows = 3 * len(self.entries) // 2 + 1  # The table is never more than two thirds full.
        table = np.zeros((1 << min_rows.bit_length(), N_COLUMNS))
        fill_table(self.starts, self.entries, self.n_parts, labels, table)
        return table

    def _used_rows(self, labels: np.ndarray) -> np.ndarray:
        table = self._table(labels)
        return np.asarray(table[table[:, KEY] > 0])

    def _communities_of(self, rows: np.ndarray) -> np.ndarray:
        return np.asarray((rows[:, KEY] - 1) // self.n_parts, np.int32)


def coupling_edges(strata: Strata) -> tuple[np.ndarray, np.ndarray]:
    """Return the ends of the coupling edges: each copy that has a later copy of the same node, and the next one."""
    order = np.argsort(strata.node, kind="stable")
    same_node = np.diff(strata.node[order]) == 0
    return order[:-1][same_node], order[1:][same_node]


def coupled_network(strata: Strata, coupling: float) -> Network:
    """Return all slices as one network, with an edge of weight `coupling` from each copy to the next.

    In a directed network, there is such an edge in each direction.
    """
    slices = strata.expanded
    earlier, later = coupling_edges(strata)
    sources = np.append(slices.sources, earlier)
    targets = np.append(slices.targets, later)
    weights = np.append(slices.weights, np.full(len(earlier), coupling))
    edges = EdgeList(slices.nodes, sources, targets, weights, slices.directed, mirrored=False)
    is_coupling = np.arange(len(sources)) >= len(slices.weights)
    return edges.add_reverse_edges(is_coupling & slices.directed).build("add")


def multislice_of(strata: Strata, coupled_network: Network, coupling: float) -> Multislice:
    """Return the multislice modularity of `coupled(strata, coupling)`, by whose total weight all terms are divided."""
    slices = strata.expanded
    weights = coupled_network.normalise_weight(slices.weights)
    starts, entries, n_parts = _sparse_masses(strata, weights)
    self_loops = float(weights[slices.sources == slices.targets].sum())

    chain_starts, copies = group_by_label(strata.node.astype(np.int32), int(strata.node.max()) + 1)
    n_directions = 2 if slices.directed else 1
    chains = Chains(chain_starts, copies, float(coupled_network.normalise_weight(coupling) * n_directions))

    no_mass = np.zeros((len(strata.node), 0))
    return Multislice(coupled_network.adjacency, no_mass, starts, entries, n_parts, self_loops, chains=chains)


def _sparse_masses(strata: Strata, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray, int]:
    """Return the `starts`, `entries` and `n_parts` of `Multislice`, given the normalised weights of the edges."""
    slices = strata.expanded
    n_copies = len(strata.node)
    sources, targets, _, masks = split_edges(slices)
    rows_by_mask = []
    for mask_number, mask in enumerate(masks):
        out_strengths = np.bincount(sources[mask], weights[mask], n_copies)
        in_strengths = np.bincount(targets[mask], weights[mask], n_copies)
        if not (slices.directed or slices.bipartite):
            out_strengths = in_strengths = (out_strengths + in_strengths) / 2
        slice_weights = np.bincount(strata.stratum, out_strengths)
        copies = np.flatnonzero((out_strengths != 0) | (in_strengths != 0))
        copy_slices = strata.stratum[copies]
        parts = 1 + copy_slices * len(masks) + mask_number
        in_fractions = in_strengths[copies] / slice_weights[copy_slices]
        rows_by_mask.append(np.column_stack([copies, parts, out_strengths[copies], in_fractions]))

    # Sort the rows by their first column, the copy, and replace that column by `starts`.
    rows = np.concatenate(rows_by_mask)
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    starts = np.searchsorted(rows[:, 0], np.arange(n_copies + 1)).astype(np.uint32)
    return starts, np.ascontiguousarray(rows[:, 1:]), len(strata.names) * len(masks)
