"""The edges as a file or an object lists them, and the rules that turn them into a `Network`."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ..framework.errors import InputError, Notice
from .columns import CategoricalColumn, select_rows
from .network import Network
from .reading import Reading
from .reading_rules import ReadingRule, is_on
from .repeated_edges import RowsByPair, sort_by_pair
from .row_counts import DropReason, RowCounts

_N_PREVIEW_EDGES = 5  # The length of `Network.first_edges`: enough to see whether a file was read as intended.


class _Pairs(NamedTuple):
    """The distinct pairs of nodes of an edge list, in sorted order."""

    first_rows: np.ndarray
    weights: np.ndarray
    edge_data: Mapping[str, Mapping[int, Any]]  # By row, and not by pair.
    dropped_weights: np.ndarray  # The weight of each row whose pair has a merged weight of zero.


@dataclass
class EdgeList:
    """Edges as they were listed. The rows may be in any order, repeat a pair of nodes, or have a weight of zero.

    Every reader returns one. The attributes that are not described here are the same as in `Network`.

    Attributes:
        sources, targets: For each row, the positions of its two nodes, as lists or arrays.
        weights: The weight of each row, or None if the source has no weights. This affects how repeats are merged.
        mirrored: Whether each edge is listed in both directions, or None if the format does not say.
        nodes_declared: Whether the source lists the nodes separately from the edges. One name is then always one node.
        has_timestamps: Whether the rows are events with a time. Two rows of the same pair are then two events.
        strata: The key in `edge_data` of the layers or times, if the reader has already chosen that column.
        interval_end: The key of the times at which the edges end, if those in `strata` are their starts.
    """

    nodes: Sequence[Hashable]
    sources: Any
    targets: Any
    weights: Any = None
    directed: bool = False
    side: Any = None
    mirrored: bool | None = None
    nodes_declared: bool = False
    has_timestamps: bool = False
    node_data: dict[str, dict[int, Any]] = field(default_factory=dict)
    edge_data: dict[str, Mapping[int, Any]] = field(default_factory=dict)
    strata: str | None = None
    interval_end: str | None = None
    reading: Reading = field(default_factory=Reading)
    notices: list[Notice] = field(default_factory=list)

    def set_directions(self, is_directed: np.ndarray, directed: bool | None) -> "EdgeList":
        """Set the direction in place, for a format that marks each edge as directed or undirected.

        If both kinds occur, each undirected edge becomes two directed edges. That is skipped if `directed`, the user's
        option, is False.
        """
        self.directed = bool(is_directed.any())
        if not self.directed or is_directed.all() or directed is False:
            return self
        message = (
            f"The file has both directed and undirected edges. Each of the {(~is_directed).sum():,} undirected "
            "edge(s) was read as two directed edges, one in each direction."
        )
        self.notices.append(Notice(message, "mixed-directions"))
        return self.add_reverse_edges(~is_directed)

    def add_reverse_edges(self, selected: np.ndarray | bool = True) -> "EdgeList":
        """Append the reverse of the selected rows in place, so that undirected edges can be read as directed ones."""
        sources = np.asarray(self.sources)
        targets = np.asarray(self.targets)
        to_reverse = selected & (sources != targets)
        self.reading.rows.copied += int(np.count_nonzero(to_reverse))
        self.sources = np.append(sources, targets[to_reverse])
        self.targets = np.append(targets, sources[to_reverse])
        if self.weights is not None:
            self.weights = np.append(self.weights, np.asarray(self.weights)[to_reverse])
        self.edge_data = select_rows(self.edge_data, np.append(np.arange(len(sources)), np.flatnonzero(to_reverse)))
        return self

    def remove_self_loops(self, reason: DropReason = DropReason.SELF_LOOP) -> "EdgeList":
        """Remove the self-loops in place."""
        kept = np.flatnonzero(np.asarray(self.sources) != np.asarray(self.targets))
        self.reading.rows.drop(reason, len(self.sources) - len(kept))
        self.sources = np.asarray(self.sources)[kept]
        self.targets = np.asarray(self.targets)[kept]
        if self.weights is not None:
            self.weights = np.asarray(self.weights)[kept]
        self.edge_data = select_rows(self.edge_data, kept)
        return self

    def build(self, repeats: str | None = None) -> Network:
        """Validate the rows, merge repeated pairs, drop edges of weight zero, and return the network.

        Args:
            repeats: How to merge the rows of one pair. "add" adds up their weights, "once" keeps the heaviest, and
                None infers a rule from the rows.
        """
        if len(self.nodes) == 0:
            raise InputError("The network has no nodes.")
        sources = np.asarray(self.sources, np.int32)
        targets = np.asarray(self.targets, np.int32)
        weights = np.broadcast_to(1.0, len(sources)) if self.weights is None else np.asarray(self.weights, float)
        side = None if self.side is None else np.array(self.side, bool)
        self._check_rows(sources, targets, weights, side)
        preview = tuple(zip(*(column[:_N_PREVIEW_EDGES].tolist() for column in (sources, targets, weights))))

        rows, weights, edge_data, dropped_weights = self._one_row_per_pair(sources, targets, weights, repeats)
        is_nonzero = weights != 0
        rows = rows[is_nonzero]
        sources = sources[rows]
        targets = targets[rows]
        return Network(
            nodes=self.nodes,
            sources=sources if self.directed else np.minimum(sources, targets),
            targets=targets if self.directed else np.maximum(sources, targets),
            weights=weights[is_nonzero],
            directed=self.directed,
            side=side,
            node_data=self.node_data,
            edge_data=select_rows(edge_data, rows),
            reading=replace(self.reading, rows=self._count_rows(len(rows), dropped_weights)),
            notices=tuple(self.notices),
            first_edges=preview,
        )

    def describe_row(self, row: int | np.integer) -> str:
        """Return a phrase such as "edge from 'a' to 'b'", for messages."""
        return f"edge from {self.nodes[int(self.sources[row])]!r} to {self.nodes[int(self.targets[row])]!r}"

    def _check_rows(
        self, sources: np.ndarray, targets: np.ndarray, weights: np.ndarray, side: np.ndarray | None
    ) -> None:
        is_finite = np.isfinite(weights)
        if not is_finite.all():
            row = is_finite.argmin()
            raise InputError(f"The {self.describe_row(row)} has the weight {weights[row]}. Weights must be finite.")
        if side is None:
            return
        within_set = (side[sources] == side[targets]) & (weights != 0)
        if within_set.any():
            raise InputError(
                f"The {self.describe_row(within_set.argmax())} joins two nodes of the same node set, "
                "which a bipartite network does not allow."
            )

    def _one_row_per_pair(
        self, sources: np.ndarray, targets: np.ndarray, weights: np.ndarray, repeats: str | None
    ) -> _Pairs:
        order, starts = sort_by_pair(sources, targets, len(self.nodes), self.directed)
        if starts is None:
            sorted_weights = weights[order]
            return _Pairs(order, sorted_weights, self.edge_data, sorted_weights[sorted_weights == 0])

        orientations = np.sign(targets - sources).astype(np.int8)[order]
        by_pair = RowsByPair(starts, weights[order], orientations)
        with np.errstate(over="ignore", invalid="ignore"):
            merged = self._merge_weights(by_pair, repeats)
        edge_data = {
            name: column.without_conflicts(order, starts) if isinstance(column, CategoricalColumn) else column
            for name, column in self.edge_data.items()
        }
        first_rows = order[starts]
        is_finite = np.isfinite(merged)
        if not is_finite.all():
            pair = is_finite.argmin()
            raise InputError(
                f"The {self.describe_row(first_rows[pair])} is repeated, and its weights add up to {merged[pair]}. "
                "Scale the weights down."
            )
        return _Pairs(first_rows, merged, edge_data, by_pair.weights_of_pairs(merged == 0))

    def _count_rows(self, n_edges: int, dropped_weights: np.ndarray) -> RowCounts:
        """Complete the counts that the reader has begun."""
        so_far = self.reading.rows
        counts = RowCounts(
            listed=len(self.sources) + so_far.dropped.total() - so_far.copied,
            copied=so_far.copied,
            edges=n_edges,
            merged=len(self.sources) - n_edges - len(dropped_weights),
            dropped=so_far.dropped.copy(),
        )
        n_cancelled = int(np.count_nonzero(dropped_weights))
        counts.drop(DropReason.ZERO_WEIGHT, len(dropped_weights) - n_cancelled)
        counts.drop(DropReason.CANCELLED, n_cancelled)
        return counts

    def _merge_weights(self, rows: RowsByPair, repeats: str | None) -> np.ndarray:
        """Return the weight of each pair. One rule is chosen for the whole edge list, and not pair by pair."""
        if repeats == "once":
            return self._keep_heaviest(rows)
        if repeats is None and not is_on(ReadingRule.MIRRORED_AS_A_WHOLE):
            return self._merge_pairwise(rows)

        weights = rows.total_weights
        row_counts = rows.row_counts
        if self._may_be_mirrored(repeats):
            one_direction = rows.one_direction_if_mirrored()
            if one_direction is not None:
                self.reading.mirrored = True
                weights, row_counts = one_direction
            elif self.weights is None and not self.has_timestamps and rows.at_most_once_per_direction():
                return self._count_mutual_pairs_once(rows)
        if repeats is None:
            self._report_added_rows(int((row_counts[weights != 0] - 1).sum()))  # The other rows count as dropped.
        return weights

    def _may_be_mirrored(self, repeats: str | None) -> bool:
        """Return whether the rows (u, v) and (v, u) may be two mentions of a single edge."""
        if self.directed:
            return False
        if self.mirrored is None:
            return repeats is None
        return self.mirrored

    def _keep_heaviest(self, rows: RowsByPair) -> np.ndarray:
        """Give each pair the weight of its row with the largest absolute weight."""
        highest = np.maximum.reduceat(rows.weights, rows.starts)
        lowest = np.minimum.reduceat(rows.weights, rows.starts)
        n_differing = int((highest != lowest).sum())
        if n_differing:
            message = f"{n_differing:,} repeated pair(s) of nodes have different weights. The heaviest one was kept."
            self.notices.append(Notice(message, "repeated-pairs"))
        return np.where(highest >= -lowest, highest, lowest)

    def _merge_pairwise(self, rows: RowsByPair) -> np.ndarray:
        """Add up the rows, but count a pair once if it has exactly one row of equal weight in each direction."""
        if self.directed or self.mirrored is False:
            return rows.total_weights
        once_each_way = (rows.row_counts == 2) & (rows.sum_by_pair(rows.orientations) == 0) & ~rows.is_loop
        is_mirrored = once_each_way & (rows.total_weights == 2 * rows.first_weights)
        return np.where(is_mirrored, rows.first_weights, rows.total_weights)

    def _count_mutual_pairs_once(self, rows: RowsByPair) -> np.ndarray:
        message = (
            f"{(rows.row_counts == 2).sum():,} pair(s) of nodes are listed in both directions, and each was read as "
            "one edge. To count every row, use --repeats add. If the edges are directed, use --directed."
        )
        self.notices.append(Notice(message, "repeated-pairs"))
        return rows.first_weights

    def _report_added_rows(self, n_repeated: int) -> None:
        if not n_repeated:
            return
        message = (
            f"{n_repeated:,} repeated edge(s) were merged by adding up their weights. "
            "To count each pair of nodes once, use --repeats once."
        )
        if not self.directed and self.mirrored is None:
            message += " If the edges are directed, use --directed."
        self.notices.append(Notice(message, "repeated-pairs"))


def bipartite_edges(
    left_nodes: Sequence[Hashable], right_nodes: Sequence[Hashable], rows: Any, columns: Any, weights: Any
) -> EdgeList:
    """Make a bipartite edge list. `rows` are positions in `left_nodes`, and `columns` are positions in `right_nodes`.

    If any name is in both node sets, every name gets the prefix "left:" or "right:".
    """
    notices = []
    if not set(left_nodes).isdisjoint(right_nodes):
        left_nodes = [f"left:{name}" for name in left_nodes]
        right_nodes = [f"right:{name}" for name in right_nodes]
        message = "Some names occur in both node sets, so the nodes were renamed to left:NAME and right:NAME."
        notices.append(Notice(message, "renamed-nodes"))
    nodes = [*left_nodes, *right_nodes]
    side = np.arange(len(nodes)) >= len(left_nodes)
    targets = np.asarray(columns) + len(left_nodes)
    return EdgeList(nodes, rows, targets, weights, side=side, mirrored=False, notices=notices)


def make_bipartite(edges: EdgeList) -> EdgeList:
    """Make an edge list bipartite, with the sources as one node set and the targets as the other.

    A name that is both a source and a target becomes two nodes. Declared nodes cannot be split in that way, so their
    node sets are found from the edges instead. `edges` may be changed in place.
    """
    left, rows = np.unique(edges.sources, return_inverse=True)
    right, columns = np.unique(edges.targets, return_inverse=True)
    all_nodes = np.arange(len(edges.nodes))
    if not len(np.intersect1d(left, right)):
        edges.side = np.isin(all_nodes, right)
        edges.mirrored = False
        return edges
    if edges.nodes_declared and is_on(ReadingRule.DECLARED_NODES_STAY_WHOLE):
        return _two_colour(edges)

    isolated = np.setdiff1d(all_nodes, np.union1d(left, right))
    left_nodes = [edges.nodes[node] for node in np.concatenate([left, isolated]).astype(int).tolist()]
    right_nodes = [edges.nodes[node] for node in right.astype(int).tolist()]
    split = bipartite_edges(left_nodes, right_nodes, rows, columns, edges.weights)
    split.directed = edges.directed
    split.has_timestamps = edges.has_timestamps
    split.edge_data = edges.edge_data
    split.strata = edges.strata
    split.interval_end = edges.interval_end
    split.reading = edges.reading
    split.notices += edges.notices
    return split


def _two_colour(edges: EdgeList) -> EdgeList:
    """Assign the node sets in place, so that every edge runs between them.

    This uses the bipartite double cover, in which each node has a twin and each edge joins a node to the twin of its
    neighbour. A node is connected to its own twin if and only if its component has a cycle of odd length.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    n_nodes = len(edges.nodes)
    sources = np.asarray(edges.sources)
    targets = np.asarray(edges.targets)
    rows = np.append(sources, sources + n_nodes)
    columns = np.append(targets + n_nodes, targets)
    double_cover = coo_array((np.ones(len(rows)), (rows, columns)), shape=(2 * n_nodes, 2 * n_nodes))
    node_component, twin_component = connected_components(double_cover, directed=False)[1].reshape(2, -1)

    reaches_odd_cycle = node_component == twin_component
    if reaches_odd_cycle.any():
        node = edges.nodes[int(reaches_odd_cycle.argmax())]
        raise InputError(f"The network is not bipartite: the node {node!r} is connected to a cycle of odd length.")
    edges.side = node_component > twin_component

    n_components = len(np.unique(np.minimum(node_component, twin_component)[sources]))
    if n_components > 1:
        message = (
            f"The network has {n_components:,} connected components, and the first node of each was put in the first "
            "node set. To choose the node sets yourself, give the nodes the attribute 'bipartite'."
        )
        edges.notices.append(Notice(message, "guessed-node-sets"))
    return edges
