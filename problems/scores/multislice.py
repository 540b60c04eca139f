"""Multislice modularity (Mucha, Richardson, Macon, Porter and Onnela, 2010)."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...framework.control.effort import spend
from ..edge_list import EdgeList
from ..kernels.communities import inner_weights
from ..kernels.graph import grouped
from ..kernels.slices import IN, KEY, OUT, PATHS, SliceSums, fill_table, retrace
from ..kernels.sums import Sums
from ..network import Adjacency, Network, Strata
from .quadratic import parts_of
from .score import Score, scratch_of

_FAR_COMMUNITIES = 12
_MOST_RETRACINGS = 3


@dataclass(frozen=True, eq=False)
class Multislice(Score):
    """Inner weight, couplings included, less Σ A·B over each community's parts: by slice, sign and direction."""

    starts: np.ndarray
    entries: np.ndarray
    parts: int
    offset: float
    resolution: float = 1.0
    chains: tuple[np.ndarray, np.ndarray, float] | None = (
        None  # Each node's copies, and the coupling; until contracted.
    )

    def value(self, labels: np.ndarray) -> float:
        table = self._table(labels)
        return self.inner(labels) + self.offset - self.resolution * float((table[:, OUT] * table[:, IN]).sum())

    def worths(self, labels: np.ndarray) -> np.ndarray:
        rows = self._rows(labels)
        expected = np.bincount(self._community(rows), rows[:, OUT] * rows[:, IN], len(labels))
        return np.asarray(inner_weights(*self.graph, labels, len(labels)) - self.resolution * expected)

    def sums(self, labels: np.ndarray) -> Sums:
        return SliceSums(self.starts, self.entries, self.parts, self.resolution, self._table(labels), scratch_of(1))

    def at(self, resolution: float) -> Self:
        return replace(self, resolution=self.resolution * resolution)

    def contract(self, blocks: np.ndarray, count: int) -> Self:
        rows = self._rows(blocks)
        starts, order = grouped(self._community(rows), count)
        entries = rows[order, :3]
        entries[:, KEY] = (entries[:, KEY] - 1) % self.parts + 1
        return replace(super().contract(blocks, count), starts=starts, entries=np.ascontiguousarray(entries))

    def on_blocks(self, graph: Adjacency, mass: np.ndarray, inside: np.ndarray) -> Self:
        return replace(self, graph=graph, mass=mass, offset=self.offset + float(inside.sum()), chains=None)

    @property
    def repels(self) -> bool:
        return bool(self.entries[:, OUT].min(initial=0) < 0)

    def far_communities(self, sums: Sums, sizes: np.ndarray) -> np.ndarray:
        if not self.repels:
            return super().far_communities(sums, sizes)
        return np.argsort(-sizes, kind="stable")[: min(_FAR_COMMUNITIES, np.count_nonzero(sizes))].astype(np.uint32)

    def further_moves(self, labels: np.ndarray) -> bool:
        if self.chains is None:
            return False
        sums, shape = self.sums(labels), (int(np.diff(self.chains[0]).max()), PATHS + 1)
        room = np.zeros(len(labels)), np.zeros(shape, np.int64), np.zeros(shape), np.zeros(shape, np.int64)
        for done in range(_MOST_RETRACINGS):
            spend(4 * len(self.graph.indices))
            if not retrace(*self.graph, sums, *self.chains, labels, *room):
                return done > 0
        return True

    def _table(self, labels: np.ndarray) -> np.ndarray:
        spend(4 * len(self.entries))
        table = np.zeros((1 << (3 * len(self.entries) // 2 + 1).bit_length(), 4))
        fill_table(self.starts, self.entries, self.parts, labels, table)
        return table

    def _rows(self, labels: np.ndarray) -> np.ndarray:
        table = self._table(labels)
        return np.asarray(table[table[:, KEY] > 0])

    def _community(self, rows: np.ndarray) -> np.ndarray:
        return np.asarray((rows[:, KEY] - 1) // self.parts, np.int32)


def successions(strata: Strata) -> tuple[np.ndarray, np.ndarray]:
    """Each copy of a node, and its copy in the next slice in which the node has an edge."""
    order = np.argsort(strata.node, kind="stable")
    same = np.diff(strata.node[order]) == 0
    return order[:-1][same], order[1:][same]


def coupled(strata: Strata, coupling: float) -> Network:
    """All slices as one network, with an edge of that weight from each copy to the next. Among arcs, one each way."""
    apart, (earlier, later) = strata.apart, successions(strata)
    ties = np.full(len(earlier), coupling)
    ends = np.append(apart.sources, earlier), np.append(apart.targets, later)
    edges = EdgeList(apart.nodes, *ends, np.append(apart.weights, ties), apart.directed, mirrored=False)
    return edges.both_ways((np.arange(len(ends[0])) >= len(apart.weights)) & apart.directed).build("add")


def multislice_of(strata: Strata, whole: Network, coupling: float) -> Multislice:
    """`whole` is the coupled network, by whose weight all is divided."""
    apart, n = strata.apart, len(strata.node)
    tails, heads, _, kinds = parts_of(apart)
    shares, blocks = whole.share_of(apart.weights), []
    for index, kind in enumerate(kinds):
        out, into = (np.bincount(ends[kind], shares[kind], n) for ends in (tails, heads))
        if not (apart.directed or apart.bipartite):
            out = into = (out + into) / 2
        totals, nodes = np.bincount(strata.stratum, out), np.flatnonzero((out != 0) | (into != 0))
        part = 1 + strata.stratum[nodes] * len(kinds) + index
        blocks.append(np.column_stack([nodes, part, out[nodes], into[nodes] / totals[strata.stratum[nodes]]]))
    rows = np.concatenate(blocks)
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    starts = np.searchsorted(rows[:, 0], np.arange(n + 1)).astype(np.uint32)
    chains = (
        *grouped(strata.node.astype(np.int32), int(strata.node.max()) + 1),
        float(whole.share_of(coupling) * (1 + apart.directed)),
    )
    loops = float(shares[apart.sources == apart.targets].sum())
    entries, parts = np.ascontiguousarray(rows[:, 1:]), len(strata.names) * len(kinds)
    return Multislice(whole.adjacency, np.zeros((n, 0)), starts, entries, parts, loops, chains=chains)
