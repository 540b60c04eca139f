"""A score that charges a price for each node that leaves its earlier community.

Each earlier community is continued by at most one community of a partition, and the other way round. They are paired
so that the most nodes stay. A merger thus pays for the smaller community, and a split for the smaller part.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...framework.control.effort import count_effort
from ..contingency import Contingency, best_matching, contingency
from ..kernels.anchored import SCRATCH_LENGTH, AnchoredSums
from ..kernels.sums import Sums
from ..network import Network
from .score import PYTHON_CALL_EFFORT, Score, new_scratch

# The effort of pairing the communities, in edge visits for each node, and in calls of a kernel for SciPy's overhead.
_PAIRING_EFFORT_PER_NODE = 4
_PAIRING_CALLS = 5

# By default, moving every node would cost this much modularity. So a sparse network, in which a node stands for few
# edges, loses no more to the price than a dense one.
_DEFAULT_PRICE_OF_ALL_NODES = 0.1
# A split gains little for each node that it moves. A higher inertia than this would often keep a real one from showing.
_MAX_DEFAULT_INERTIA = 0.3


@dataclass(frozen=True, eq=False)
class AnchoredScore(Score):
    """The score `free.value(labels) − price·moved(labels)`.

    The pairing is fixed while a kernel moves nodes. Pairing anew can only raise the score, so the gain that a kernel
    reports is a lower bound.

    Attributes:
        free: The score without the price, on the same graph.
        members: For each node (row), how many members of each earlier community (column) it stands for.
        price: The cost of one node that moves.
    """

    free: Score
    members: Contingency
    price: float

    separable = False

    def value(self, labels: np.ndarray) -> float:
        return self.free.value(labels) - self.price * self.moved(labels)

    def moved(self, labels: np.ndarray) -> int:
        """Return the number of original nodes that are not in the community that continues their earlier one."""
        return int(self.members.counts[self._homes(labels) != labels[self.members.rows]].sum())

    def community_terms(self, labels: np.ndarray) -> np.ndarray:
        own_labels = labels[self.members.rows]
        staying = np.bincount(own_labels, self.members.counts * (self._homes(labels) == own_labels), len(labels))
        return np.asarray(self.free.community_terms(labels) + self.price * staying)

    def sums(self, labels: np.ndarray) -> Sums:
        free = self.free.sums(labels)
        starts = np.append(0, np.cumsum(np.bincount(self.members.rows, minlength=len(self)))).astype(np.uint32)
        rewards = self.members.counts * (self.price / self.unit)
        return AnchoredSums(free, starts, self._homes(labels), rewards, free.totals, new_scratch(SCRATCH_LENGTH))

    def at_resolution(self, resolution: float) -> Self:
        return replace(self, free=self.free.at_resolution(resolution))

    def contract(self, blocks: np.ndarray, count: int) -> Self:
        free = self.free.contract(blocks, count)
        return replace(self, graph=free.graph, mass=free.mass, free=free, members=self._members_of(blocks))

    @property
    def refinement_score(self) -> Score:
        """The score without the price, which applies to whole communities and not to their parts."""
        return self.free.refinement_score

    @property
    def matrix(self) -> np.ndarray:
        return self.free.matrix

    @property
    def has_far_moves(self) -> bool:
        return self.free.has_far_moves

    def far_communities(self, sums: Sums, sizes: np.ndarray) -> np.ndarray:
        assert isinstance(sums, AnchoredSums)
        return self.free.far_communities(sums.unconstrained, sizes)

    def _members_of(self, labels: np.ndarray) -> Contingency:
        """Count the members of each earlier community (column) that have each label (row)."""
        nodes, earlier, counts = self.members
        return contingency(labels[nodes], earlier, counts)

    def _homes(self, labels: np.ndarray) -> np.ndarray:
        """For each cell of `members`, return the label that continues its earlier community, or -1."""
        count_effort(_PAIRING_EFFORT_PER_NODE * len(labels) + _PAIRING_CALLS * PYTHON_CALL_EFFORT)
        return _heirs(self._members_of(labels))[self.members.columns]


def anchored(score: Score, earlier: np.ndarray, price: float) -> AnchoredScore:
    """Add a price to a score. `earlier` has each node's earlier community, as a number from 0, or -1 if it is new."""
    nodes = np.flatnonzero(earlier >= 0)
    members = Contingency(nodes, earlier[nodes].astype(np.int64), np.ones(len(nodes), np.int64))
    return AnchoredScore(score.graph, score.mass, score, members, price, unit=score.unit)


def price_of_move(network: Network, inertia: float) -> float:
    """Convert a price in mean absolute edge weights to the units of a score, which are fractions of the total."""
    return inertia / _edge_count(network)


def default_inertia(network: Network) -> float:
    """Return the default price of a move, in mean absolute edge weights."""
    edges_per_node = _edge_count(network) / max(len(network) - len(network.isolated), 1)
    return min(round(_DEFAULT_PRICE_OF_ALL_NODES * edges_per_node, 3), _MAX_DEFAULT_INERTIA)


def _edge_count(network: Network) -> int:
    return max((network.strata.expanded if network.strata else network).n_edges, 1)


def _heirs(table: Contingency) -> np.ndarray:
    """Return the row that is paired with each column, or -1, so that the paired cells have the highest total count."""
    rows, columns, counts = table
    row_totals = np.bincount(rows, counts)
    column_totals = np.bincount(columns, counts)
    heirs = np.full(len(column_totals), -1, np.int32)

    # A cell that outweighs the rest of its row and its column together is in every best pairing. Usually most are so.
    is_certain = 3 * counts > row_totals[rows] + column_totals[columns]
    heirs[columns[is_certain]] = rows[is_certain]
    is_taken = np.zeros(len(row_totals), bool)
    is_taken[rows[is_certain]] = True
    is_open = (heirs[columns] < 0) & ~is_taken[rows]
    if is_open.any():
        open_rows, row_indices = np.unique(rows[is_open], return_inverse=True)
        open_columns, column_indices = np.unique(columns[is_open], return_inverse=True)
        rest = Contingency(column_indices, row_indices, counts[is_open])
        partners = best_matching(rest, len(open_columns), len(open_rows))
        is_paired = partners < len(open_rows)
        heirs[open_columns[is_paired]] = open_rows[partners[is_paired]]
    return heirs
