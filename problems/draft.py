"""A network as a file or an object lists it, and the rules that turn that into a `Network`."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..framework.errors import InputError
from .network import Network, pair_keys


@dataclass
class Draft:
    """Edges as they were listed: in any order, perhaps repeated, perhaps of zero weight."""

    nodes: Sequence[Hashable]
    sources: Any
    targets: Any
    weights: Any = None
    directed: bool = False
    side: Any = None
    listed_twice: bool = True  # Whether a pair, listed equally in each direction, is one undirected edge.
    node_data: dict[str, dict[int, Any]] = field(default_factory=dict)
    edge_data: dict[str, dict[int, Any]] = field(default_factory=dict)
    reading: dict[str, str] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)

    def with_arcs(self, is_arc: np.ndarray, directed: bool | None) -> "Draft":
        """Apply a direction that is declared edge by edge. Among arcs, an edge runs both ways."""
        self.directed = bool(is_arc.any())
        if self.directed and directed is not False and not is_arc.all():
            self.notices.append(f"The file mixes arcs and edges. {(~is_arc).sum():,} edge(s) became an arc each way.")
            return self.both_ways(~is_arc)
        return self

    def both_ways(self, chosen: np.ndarray | bool = True) -> "Draft":
        """Add the opposite of each chosen edge, for edges that are listed once and have no first end."""
        sources, targets = np.asarray(self.sources), np.asarray(self.targets)
        both = chosen & (sources != targets)
        self.sources, self.targets = np.append(sources, targets[both]), np.append(targets, sources[both])
        self.weights = np.append(self.weights, np.asarray(self.weights)[both])
        return self

    def build(self) -> Network:
        n = len(self.nodes)
        if n == 0:
            raise InputError("There is no network here: it has no nodes.")
        sources, targets = np.asarray(self.sources, np.int32), np.asarray(self.targets, np.int32)
        weights = np.ones(len(sources)) if self.weights is None else np.asarray(self.weights, float)
        self._refuse(~np.isfinite(weights), sources, targets, weights, "has the weight {}, which is not finite")
        side = None if self.side is None else np.array(self.side, bool)
        if side is not None:
            inside = (side[sources] == side[targets]) & (weights != 0)
            self._refuse(inside, sources, targets, weights, "joins two nodes of one side of a bipartite network")
        keys = sources.astype(np.int64) * n + targets if self.directed else pair_keys(sources, targets, n)
        order = np.argsort(keys)
        keys = keys[order]
        if (keys[1:] != keys[:-1]).all():
            sums = weights[order]
        else:
            firsts = np.flatnonzero(np.diff(keys, prepend=-1))
            # Equal keys in the order of the file: sums must not depend on how this machine sorts.
            order = order[np.argsort(np.cumsum(np.diff(keys, prepend=-1) > 0) * len(keys) + order)]
            sums = self._merge(firsts, weights[order], (sources < targets)[order])
            order = order[firsts]
            self._refuse(np.isinf(sums), sources[order], targets[order], sums, "has weights that add up to {}")
        kept = sums != 0
        order = order[kept]
        tails, heads = sources[order], targets[order]
        lows, highs = (tails, heads) if self.directed else (np.minimum(tails, heads), np.maximum(tails, heads))
        return Network(
            self.nodes, lows, highs, sums[kept], self.directed, side,
            self.node_data, self._edge_data(order), self.reading, tuple(self.notices),
        )  # fmt: skip

    def _merge(self, firsts: np.ndarray, weights: np.ndarray, forward: np.ndarray) -> np.ndarray:
        counts = np.diff(firsts, append=len(weights))
        with np.errstate(over="ignore"):
            sums = np.add.reduceat(weights, firsts)
        if self.listed_twice and not self.directed:
            twice = np.flatnonzero(counts == 2)
            one, other = firsts[twice], firsts[twice] + 1
            mirrored = twice[(forward[one] != forward[other]) & (weights[one] == weights[other])]
            sums[mirrored], counts[mirrored] = weights[firsts[mirrored]], 1
            if len(mirrored):
                self.reading["both directions"] = f"{len(mirrored):,} pairs, each read as one edge"
        if repeats := int((counts - 1).sum()):
            hint = " If they are arcs, use --directed." if self.listed_twice and not self.directed else ""
            self.notices.append(f"{repeats:,} repeated edge(s) were added to the weight of the first.{hint}")
        return sums

    def _edge_data(self, listed: np.ndarray) -> dict[str, dict[int, Any]]:
        """Attributes by edge of the network, each from the edge's first listing."""
        positions = listed.tolist() if self.edge_data else []
        return {
            name: {edge: values[at] for edge, at in enumerate(positions) if at in values}
            for name, values in self.edge_data.items()
        }

    def _refuse(self, bad: np.ndarray, sources: np.ndarray, targets: np.ndarray, weights: np.ndarray, why: str) -> None:
        if bad.any():
            e = int(bad.argmax())
            ends = f"{self.nodes[sources[e]]!r} to {self.nodes[targets[e]]!r}"
            raise InputError(f"The edge from {ends} {why.format(weights[e])}.")


def two_sided(lefts: Sequence[Hashable], rights: Sequence[Hashable], rows: Any, columns: Any, weights: Any) -> Draft:
    """A bipartite draft from two lists of nodes. Where a name is in both, all names get their side."""
    notices = []
    if not set(lefts).isdisjoint(rights):
        lefts, rights = [f"left:{name}" for name in lefts], [f"right:{name}" for name in rights]
        notices.append("Both sides use the same names, so the nodes are called left:NAME and right:NAME.")
    side = np.arange(len(lefts) + len(rights)) >= len(lefts)
    return Draft([*lefts, *rights], rows, np.asarray(columns) + len(lefts), weights, side=side, notices=notices)


def split_sides(draft: Draft) -> Draft:
    """Take the first end of every edge as one side, and the second as the other."""
    lefts, rows = np.unique(draft.sources, return_inverse=True)
    rights, columns = np.unique(draft.targets, return_inverse=True)
    if not len(np.intersect1d(lefts, rights)):
        draft.side = np.isin(np.arange(len(draft.nodes)), rights)
        return draft
    lefts = np.concatenate([lefts, np.setdiff1d(np.arange(len(draft.nodes)), np.union1d(lefts, rights))])
    names = [[draft.nodes[node] for node in side.astype(int).tolist()] for side in (lefts, rights)]
    split = two_sided(names[0], names[1], rows, columns, draft.weights)
    split.directed, split.edge_data, split.reading = draft.directed, draft.edge_data, draft.reading
    split.notices += draft.notices
    return split


def from_matrix(names: Sequence[Hashable], rows: np.ndarray, columns: np.ndarray, weights: np.ndarray) -> Draft:
    """The entries of a square matrix, which is directed unless it is symmetric."""
    n, kept = len(names), weights != 0
    rows, columns, weights = rows[kept].astype(np.int64), columns[kept].astype(np.int64), weights[kept]
    keys, mirrored = rows * n + columns, columns * n + rows
    order, mirror_order = np.argsort(keys), np.argsort(mirrored)
    symmetric = np.array_equal(keys[order], mirrored[mirror_order])
    if symmetric and not np.array_equal(weights[order], weights[mirror_order]):
        # A computed matrix, such as one of correlations, is often symmetric only up to rounding.
        symmetric = np.allclose(weights[order], weights[mirror_order], rtol=1e-12, atol=0)
        if symmetric:
            lower = (rows > columns)[order]
            weights[order[lower]] = weights[mirror_order[lower]]
    reading = {"matrix": "symmetric" if symmetric else "not symmetric"}
    return Draft(names, rows, columns, weights, directed=not symmetric, reading=reading)
