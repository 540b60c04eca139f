"""The edges as a file or an object lists them, and the rules that turn them into a `Network`."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import repeat
from typing import Any

import numpy as np

from ..framework.errors import InputError, Notice
from . import merging
from .columns import CategoricalColumn, select_rows
from .compressed_edges import CompressedEdges, EdgeBlock
from .merging import MergeRule
from .network import Network
from .reading import Reading
from .reading_rules import ReadingRule, is_on
from .repeated_edges import RowsByPair, SortedRows
from .row_counts import DropReason, RowCounts

N_PREVIEW_EDGES = 5  # The length of `Network.first_edges`: enough to see whether a file was read as intended.


@dataclass
class _MergeRecord:
    """What merging has done so far.

    Attributes:
        edge_data: The edge attributes by row, without the values on which the rows of a pair disagree.
        first_rows: If there are edge attributes, the first row of each edge, block by block.
        n_to_report: The number in the message of the `MergeRule`.
        n_zeros, n_cancelled: The rows of pairs with a merged weight of zero, whose own weight is zero or is not.
    """

    edge_data: dict[str, Mapping[int, Any]]
    first_rows: list[np.ndarray] = field(default_factory=list)
    n_to_report: int = 0
    n_zeros: int = 0
    n_cancelled: int = 0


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
        is_loop = np.asarray(self.sources) == np.asarray(self.targets)
        self.reading.rows.drop(reason, int(is_loop.sum()))
        return self.keep_rows(~is_loop)

    def keep_rows(self, is_kept: np.ndarray) -> "EdgeList":
        """Remove the other rows in place, without counting them as dropped."""
        kept = np.flatnonzero(is_kept)
        self.sources = np.asarray(self.sources)[kept]
        self.targets = np.asarray(self.targets)[kept]
        if self.weights is not None:
            self.weights = np.asarray(self.weights)[kept]
        self.edge_data = select_rows(self.edge_data, kept)
        return self

    def build(self, repeats: str | None = None, consume: bool = False) -> Network:
        """Validate the rows, merge repeated pairs, drop edges of weight zero, and return the network.

        Args:
            repeats: How to merge the rows of one pair. "add" adds up their weights, "once" keeps the heaviest, and
                None infers a rule from the rows.
            consume: Whether to let go of the rows as soon as they are merged, which lowers the peak memory.
        """
        if len(self.nodes) == 0:
            raise InputError("The network has no nodes.")
        first_edges = self.first_edges()
        n_rows = len(self.sources)
        with np.errstate(over="ignore", invalid="ignore"):
            edges, record = self._merge(repeats)
        if consume:
            self.sources = self.targets = self.weights = None
        if not self.directed:
            edges = edges.as_undirected()
        counts = self._count_rows(n_rows, len(edges), record.n_zeros, record.n_cancelled)
        edge_data = select_rows(record.edge_data, np.concatenate(record.first_rows)) if record.first_rows else {}
        return self._network(edges, counts, first_edges, edge_data)

    def count_self_loops(self) -> tuple[int, int]:
        """Return the number of rows that are self-loops, and the number of the other rows."""
        n_loops = int(np.count_nonzero(np.asarray(self.sources) == np.asarray(self.targets)))
        return n_loops, len(self.sources) - n_loops

    def describe_row(self, row: int | np.integer) -> str:
        """Return a phrase such as "edge from 'a' to 'b'", for messages."""
        return f"edge from {self.nodes[int(self.sources[row])]!r} to {self.nodes[int(self.targets[row])]!r}"

    def first_edges(self) -> tuple[tuple[int, int, float], ...]:
        head = slice(N_PREVIEW_EDGES)
        weights = repeat(1.0) if self.weights is None else map(float, self.weights[head])
        return tuple(zip(map(int, self.sources[head]), map(int, self.targets[head]), weights))

    def _network(
        self,
        edges: CompressedEdges,
        counts: RowCounts,
        first_edges: Sequence[tuple[int, int, float]],
        edge_data: Mapping[str, Mapping[int, Any]],
    ) -> Network:
        return Network(
            nodes=self.nodes,
            edges=edges,
            side=None if self.side is None else np.array(self.side, bool),
            node_data=self.node_data,
            edge_data=edge_data,
            reading=replace(self.reading, rows=counts),
            notices=tuple(self.notices),
            first_edges=first_edges,
        )

    def _sorted_rows(self) -> SortedRows:
        """Validate the rows, and prepare to go through them in sorted order."""
        sources = np.ascontiguousarray(self.sources, np.int32)
        targets = np.ascontiguousarray(self.targets, np.int32)
        weights = np.broadcast_to(1.0, len(sources)) if self.weights is None else np.asarray(self.weights)
        if weights.dtype != np.float32:
            weights = weights.astype(float, copy=False)
        if self.weights is not None and not np.isfinite(weights).all():
            row = np.isfinite(weights).argmin()
            raise InputError(f"The {self.describe_row(row)} has the weight {weights[row]}. Weights must be finite.")
        if self.side is not None:
            side = np.asarray(self.side, bool)
            within_set = (side[sources] == side[targets]) & (weights != 0)
            if within_set.any():
                raise InputError(
                    f"The {self.describe_row(within_set.argmax())} joins two nodes of the same node set, "
                    "which a bipartite network does not allow."
                )
        return SortedRows(sources, targets, weights, len(self.nodes), self.directed)

    def _merge(self, repeats: str | None) -> tuple[CompressedEdges, _MergeRecord]:
        """Return one edge for each pair of nodes. An undirected edge is so far only in the row of its lower end."""
        blocks = self._sorted_rows()
        rule = self._merge_rule(blocks, repeats)
        record = _MergeRecord({name: _with_own_codes(column) for name, column in self.edge_data.items()})
        merged = (self._merge_block(rows, rule, record) for rows in blocks)
        edges = CompressedEdges.from_blocks(len(self.nodes), merged, len(self.sources))
        if record.n_to_report and rule.message:
            self.notices.append(Notice(rule.message.format(record.n_to_report), "repeated-pairs"))
        return edges, record

    def _merge_rule(self, blocks: SortedRows, repeats: str | None) -> MergeRule:
        if repeats == "once":
            return merging.KEEP_HEAVIEST
        may_be_mirrored = not self.directed and (repeats is None if self.mirrored is None else self.mirrored)
        if repeats is None and not is_on(ReadingRule.MIRRORED_AS_A_WHOLE):
            return merging.PAIR_BY_PAIR if may_be_mirrored else merging.ADD_UP._replace(message="")

        rule = merging.ADD_UP
        if may_be_mirrored and merging.is_mirrored(blocks):
            self.reading.mirrored = True
            rule = merging.ADD_UP_ONE_DIRECTION
        elif may_be_mirrored and self._has_only_mutual_repeats(blocks):
            return merging.COUNT_MUTUAL_PAIRS_ONCE
        if repeats == "add":
            return rule._replace(message="")
        if not self.directed and self.mirrored is None:
            return rule._replace(message=f"{rule.message} If the edges are directed, use --directed.")
        return rule

    def _has_only_mutual_repeats(self, blocks: SortedRows) -> bool:
        """Return whether the rows are plain mentions of edges, none of them twice in the same direction."""
        if self.weights is not None or self.has_timestamps:
            return False
        return all(not rows.has_repeats or rows.at_most_once_per_direction() for rows in blocks)

    def _merge_block(self, rows: RowsByPair, rule: MergeRule, record: _MergeRecord) -> EdgeBlock:
        weights = rows.weights
        if rows.has_repeats:
            weights, n_to_report = rule.merge(rows)
            record.n_to_report += n_to_report
            self._check_merged_weights(rows, weights)
            for column in record.edge_data.values():
                if isinstance(column, CategoricalColumn):
                    column.clear_conflicts(rows.order, rows.starts)
        is_zero = weights == 0
        dropped_weights = rows.weights_of_pairs(is_zero)
        record.n_zeros += int((dropped_weights == 0).sum())
        record.n_cancelled += int((dropped_weights != 0).sum())
        kept = ~is_zero if is_zero.any() else slice(None)
        if record.edge_data:
            record.first_rows.append(rows.order[rows.starts[kept]])
        return EdgeBlock(rows.sources[kept], rows.targets[kept], weights[kept])

    def _check_merged_weights(self, rows: RowsByPair, weights: np.ndarray) -> None:
        is_finite = np.isfinite(weights)
        if not is_finite.all():
            pair = is_finite.argmin()
            raise InputError(
                f"The {self.describe_row(rows.order[rows.starts[pair]])} is repeated, and its weights add up to "
                f"{weights[pair]}. Scale the weights down."
            )

    def _count_rows(self, n_rows: int, n_edges: int, n_zeros: int = 0, n_cancelled: int = 0) -> RowCounts:
        """Complete the counts that the reader has begun."""
        so_far = self.reading.rows
        counts = RowCounts(
            listed=n_rows + so_far.dropped.total() - so_far.copied,
            copied=so_far.copied,
            edges=n_edges,
            merged=n_rows - n_edges - n_zeros - n_cancelled,
            dropped=so_far.dropped.copy(),
        )
        counts.drop(DropReason.ZERO_WEIGHT, n_zeros)
        counts.drop(DropReason.CANCELLED, n_cancelled)
        return counts


def _with_own_codes(column: Mapping[int, Any]) -> Mapping[int, Any]:
    """Copy the part of a column that merging changes."""
    return replace(column, codes=column.codes.copy()) if isinstance(column, CategoricalColumn) else column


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
