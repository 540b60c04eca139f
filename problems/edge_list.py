"""A network as a file or an object lists it, and the rules that turn that into a `Network`."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..framework.errors import InputError, Notice
from .columns import Coded
from .network import Network, pair_keys

_FIRST_EDGES = 5


@dataclass
class EdgeList:
    """Edges as they were listed: in any order, perhaps repeated, perhaps of zero weight."""

    nodes: Sequence[Hashable]
    sources: Any
    targets: Any
    weights: Any = None  # None where the file has none, which bears on repeated pairs.
    directed: bool = False
    side: Any = None
    mirrored: bool | None = None  # Whether each edge is listed from both ends, where the format says.
    declared: bool = False  # Whether the nodes stand apart from the edges, so that no name is two nodes.
    timed: bool = False  # Whether the rows are events with times.
    node_data: dict[str, dict[int, Any]] = field(default_factory=dict)
    edge_data: dict[str, Mapping[int, Any]] = field(default_factory=dict)
    strata: str | None = None  # The entry of `edge_data` that has the layers or the times, if a table chose it.
    reading: dict[str, str] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)

    def with_arcs(self, is_arc: np.ndarray, directed: bool | None) -> "EdgeList":
        """Apply a direction that is declared edge by edge. Among arcs, an edge runs both ways."""
        self.directed = bool(is_arc.any())
        if self.directed and directed is not False and not is_arc.all():
            self.notices.append(
                Notice(f"The file mixes arcs and edges. {(~is_arc).sum():,} edge(s) became an arc each way.")
            )
            return self.both_ways(~is_arc)
        return self

    def both_ways(self, chosen: np.ndarray | bool = True) -> "EdgeList":
        """Add the opposite of each chosen edge, for edges that are listed once and have no first end."""
        sources, targets = np.asarray(self.sources), np.asarray(self.targets)
        both = chosen & (sources != targets)
        self.sources, self.targets = np.append(sources, targets[both]), np.append(targets, sources[both])
        if self.weights is not None:
            self.weights = np.append(self.weights, np.asarray(self.weights)[both])
        self.edge_data = _taken(self.edge_data, np.append(np.arange(len(sources)), np.flatnonzero(both)))
        return self

    def without_loops(self) -> "EdgeList":
        proper = np.flatnonzero(np.asarray(self.sources) != np.asarray(self.targets))
        self.sources, self.targets = np.asarray(self.sources)[proper], np.asarray(self.targets)[proper]
        self.weights = None if self.weights is None else np.asarray(self.weights)[proper]
        self.edge_data = _taken(self.edge_data, proper)
        return self

    def build(self, repeats: str | None = None) -> Network:
        """`repeats` is `add` or `once`, or None for what the rows suggest.

        `pairwise` is how the networks of checkpoints of format 1 were read, and is not offered to users.
        """
        n = len(self.nodes)
        if n == 0:
            raise InputError("There is no network here: it has no nodes.")
        sources, targets = np.asarray(self.sources, np.int32), np.asarray(self.targets, np.int32)
        weights = np.broadcast_to(1.0, len(sources)) if self.weights is None else np.asarray(self.weights, float)
        self._refuse(~np.isfinite(weights), sources, targets, weights, "has the weight {}, which is not finite")
        side = None if self.side is None else np.array(self.side, bool)
        if side is not None:
            inside = (side[sources] == side[targets]) & (weights != 0)
            self._refuse(inside, sources, targets, weights, "joins two nodes of one side of a bipartite network")
        (order, firsts), data = _by_pair(sources, targets, n, self.directed), self.edge_data
        if firsts is None:
            sums = weights[order]
        else:
            with np.errstate(over="ignore", invalid="ignore"):
                sums = self._merge(firsts, weights[order], np.sign(targets - sources).astype(np.int8)[order], repeats)
            data = {
                name: each.agreed(order, firsts) if isinstance(each, Coded) else each for name, each in data.items()
            }
            order = order[firsts]
            self._refuse(~np.isfinite(sums), sources[order], targets[order], sums, "has weights that add up to {}")
        kept = sums != 0
        order = order[kept]
        tails, heads = sources[order], targets[order]
        lows, highs = (tails, heads) if self.directed else (np.minimum(tails, heads), np.maximum(tails, heads))
        first = tuple(zip(*(column[:_FIRST_EDGES].tolist() for column in (sources, targets, weights))))
        return Network(
            self.nodes, lows, highs, sums[kept], self.directed, side,
            self.node_data, _taken(data, order), self.reading, tuple(self.notices), first,
        )  # fmt: skip

    def _merge(self, firsts: np.ndarray, weights: np.ndarray, ways: np.ndarray, repeats: str | None) -> np.ndarray:
        """The weight of each pair, by one rule for all. A row's way is 1 or -1 by its first end, and 0 for a loop."""

        def by_pair(values: np.ndarray) -> np.ndarray:
            return np.add.reduceat(values, firsts, dtype=float)

        if repeats == "once":
            return self._heaviest(firsts, weights)
        sums, rows = by_pair(weights), np.diff(firsts, append=len(weights)).astype(np.int32)
        if repeats == "pairwise":
            twice = (rows == 2) & (by_pair(ways) == 0) & (ways[firsts] != 0) & (sums == 2 * weights[firsts])
            return np.where(twice & (not self.directed and self.mirrored is not False), weights[firsts], sums)
        if not self.directed and (self.mirrored or (self.mirrored is None and repeats is None)):
            balance, loops = by_pair(ways * (weights != 0)).astype(np.int32), ways[firsts] == 0
            ahead, back = (by_pair(weights * (ways == way)) if not balance.any() else np.zeros(0) for way in (1, -1))
            if ahead.any() and np.allclose(ahead, back, rtol=1e-9, atol=0):
                self.reading["both directions"] = "every edge is listed from both ends, and is read once"
                sums, rows = np.where(loops, sums, ahead), np.where(loops, rows, (rows + 1) // 2)
            elif self.weights is None and not self.timed and (rows <= np.where(loops, 1, 2 - abs(balance) // 2)).all():
                self.notices.append(
                    Notice(
                        f"{(rows == 2).sum():,} pair(s) are listed from both ends, and each was read as one edge. "
                        "To count every row, use --repeats add; if they are arcs, --directed.",
                        "repeated-pairs",
                    )
                )
                return weights[firsts]
        if repeats is None and (repeated := int((rows - 1).sum())):
            arcs = "; if they are arcs, --directed" if not self.directed and self.mirrored is None else ""
            self.notices.append(
                Notice(
                    f"{repeated:,} repeated edge(s) were added to the weight of their pair. "
                    f"To count each pair once, use --repeats once{arcs}.",
                    "repeated-pairs",
                )
            )
        return sums

    def _heaviest(self, firsts: np.ndarray, weights: np.ndarray) -> np.ndarray:
        most, least = np.maximum.reduceat(weights, firsts), np.minimum.reduceat(weights, firsts)
        if differing := int((most != least).sum()):
            self.notices.append(
                Notice(
                    f"{differing:,} repeated pair(s) have differing weights. Each keeps its heaviest.", "repeated-pairs"
                )
            )
        return np.where(most >= -least, most, least)

    def _refuse(self, bad: np.ndarray, sources: np.ndarray, targets: np.ndarray, weights: np.ndarray, why: str) -> None:
        if bad.any():
            e = int(bad.argmax())
            ends = f"{self.nodes[sources[e]]!r} to {self.nodes[targets[e]]!r}"
            raise InputError(f"The edge from {ends} {why.format(weights[e])}.")


def _by_pair(sources: np.ndarray, targets: np.ndarray, n: int, directed: bool) -> tuple[np.ndarray, np.ndarray | None]:
    """The rows in the order of their pairs and, if any pair repeats, where each begins."""
    keys = sources.astype(np.int64) * n + targets if directed else pair_keys(sources, targets, n)
    order = np.argsort(keys)
    keys = keys[order]
    if (fresh := np.append(True, keys[1:] != keys[:-1])).all():
        return order, None
    # Equal keys in the order of the file: sums must not depend on how this machine sorts.
    np.cumsum(fresh, out=keys)
    keys *= len(keys)
    keys += order
    keys.sort()
    return np.remainder(keys, len(keys), out=keys), np.flatnonzero(fresh)


def _taken(data: Mapping[str, Mapping[int, Any]], rows: np.ndarray) -> dict[str, Mapping[int, Any]]:
    """The attributes of these rows, by their new positions."""

    def take(values: Mapping[int, Any]) -> Mapping[int, Any]:
        if isinstance(values, Coded):
            return values.take(rows)
        return {edge: values[at] for edge, at in enumerate(rows.tolist()) if at in values}

    taken = {name: take(values) for name, values in data.items()}
    return {name: values for name, values in taken.items() if len(values) or not isinstance(values, Coded)}


def two_sided(lefts: Sequence[Hashable], rights: Sequence[Hashable], rows: Any, columns: Any, weights: Any) -> EdgeList:
    """Bipartite edges from two lists of nodes. Where a name is in both, all names get their side."""
    notices = []
    if not set(lefts).isdisjoint(rights):
        lefts, rights = [f"left:{name}" for name in lefts], [f"right:{name}" for name in rights]
        notices.append(Notice("Both sides use the same names, so the nodes are called left:NAME and right:NAME."))
    side = np.arange(len(lefts) + len(rights)) >= len(lefts)
    targets = np.asarray(columns) + len(lefts)
    return EdgeList([*lefts, *rights], rows, targets, weights, side=side, mirrored=False, notices=notices)


def split_sides(edges: EdgeList) -> EdgeList:
    """Take the first end of every edge as one side, and the second as the other; or two-colour declared nodes."""
    lefts, rows = np.unique(edges.sources, return_inverse=True)
    rights, columns = np.unique(edges.targets, return_inverse=True)
    if not len(np.intersect1d(lefts, rights)):
        edges.side, edges.mirrored = np.isin(np.arange(len(edges.nodes)), rights), False
        return edges
    if edges.declared:
        return _two_coloured(edges)
    lefts = np.concatenate([lefts, np.setdiff1d(np.arange(len(edges.nodes)), np.union1d(lefts, rights))])
    names = [[edges.nodes[node] for node in side.astype(int).tolist()] for side in (lefts, rights)]
    split = two_sided(names[0], names[1], rows, columns, edges.weights)
    split.directed, split.edge_data, split.reading = edges.directed, edges.edge_data, edges.reading
    split.strata, split.timed = edges.strata, edges.timed
    split.notices += edges.notices
    return split


def _two_coloured(edges: EdgeList) -> EdgeList:
    """In the double cover, a node and its twin are apart exactly where no cycle is odd."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    n, sources, targets = len(edges.nodes), np.asarray(edges.sources), np.asarray(edges.targets)
    ends = np.append(sources, sources + n), np.append(targets + n, targets)
    _, piece = connected_components(coo_array((np.ones(len(ends[0])), ends), shape=(2 * n, 2 * n)), directed=False)
    if (odd := piece[:n] == piece[n:]).any():
        raise InputError(
            f"The network has no two sides: {edges.nodes[int(odd.argmax())]!r} is connected to a cycle of odd length."
        )
    edges.side = piece[:n] > piece[n:]
    if (parts := len(np.unique(np.minimum(piece[:n], piece[n:])[sources]))) > 1:
        edges.notices.append(
            Notice(
                f"The network has {parts:,} parts, and the first node of each was put on the first side. "
                "To say otherwise, give the nodes the attribute 'bipartite'."
            )
        )
    return edges
