"""Covers, which are sets of communities that may overlap. A partition is usually just an array of labels."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .kernels.graph import common_refinement, group_by_label, renumber


@dataclass(frozen=True, eq=False)
class Cover:
    """The communities of each node, in compressed sparse row form. A node may be in any number of them.

    Node v is in the communities `groups[starts[v]:starts[v + 1]]`, in ascending order. The communities are numbered
    from 0 without gaps, largest first.
    """

    starts: np.ndarray
    groups: np.ndarray

    @classmethod
    def of(cls, communities: "LabelsOrCover") -> "Cover":
        """Convert an array with one label per node. A cover is returned as it is."""
        if isinstance(communities, Cover):
            return communities
        labels = communities
        n_nodes = len(labels)
        if n_nodes == 0 or not 0 <= labels.min() <= labels.max() < n_nodes:
            return cls.from_pairs(np.arange(n_nodes), labels, n_nodes)
        # Labels in this range can index an array directly, which avoids sorting them.
        by_first_member = np.array(labels, np.int32)
        ranks = np.empty(renumber(by_first_member), np.int32)
        ranks[np.argsort(-np.bincount(by_first_member), kind="stable")] = np.arange(len(ranks))
        return cls(np.arange(n_nodes + 1), ranks[by_first_member])

    @classmethod
    def from_pairs(cls, nodes: np.ndarray, groups: np.ndarray, n_nodes: int) -> "Cover":
        """Make the cover in which `nodes[i]` is in community `groups[i]`. The pairs may repeat, and be in any order."""
        groups = np.unique(groups, return_inverse=True)[1]
        n_groups = int(groups.max(initial=0)) + 1
        # Each pair is encoded as the integer `node * n_groups + group`, so that one sort orders the pairs.
        nodes, groups = np.divmod(_sorted_unique(nodes.astype(np.int64) * n_groups + groups), n_groups)
        renumbered = _rank_communities(nodes, groups, n_nodes)[groups]
        groups = np.sort(nodes * n_groups + renumbered) % n_groups
        starts = np.concatenate([[0], np.cumsum(np.bincount(nodes, minlength=n_nodes))])
        return cls(starts.astype(np.int64), groups.astype(np.int32))

    @property
    def membership_counts(self) -> np.ndarray:
        """For each node, the number of communities that it is in."""
        return np.diff(self.starts)

    @property
    def nodes(self) -> np.ndarray:
        """The node that each entry of `groups` belongs to."""
        positions = np.arange(len(self.starts) - 1)
        return positions if self._is_partition else np.repeat(positions, self.membership_counts)

    @cached_property
    def count(self) -> int:
        """The number of communities."""
        return int(self.groups.max(initial=-1)) + 1

    @cached_property
    def overlapping(self) -> bool:
        return bool((self.membership_counts > 1).any())

    @property
    def labels(self) -> np.ndarray:
        """The largest community of each node. This requires that every node is in a community."""
        return self.groups.copy() if self._is_partition else self.groups[self.starts[:-1]]

    def labels_or_cover(self) -> "LabelsOrCover":
        """Return the array of labels if no communities overlap, and otherwise the cover itself."""
        return self if self.overlapping else self.labels

    def members(self, nodes: Sequence[Hashable]) -> list[list[Hashable]]:
        """Return the members of each community, as items of `nodes`."""
        positions = self.nodes[np.argsort(self.groups, kind="stable")]
        by_community = [nodes[position] for position in positions.tolist()]
        ends = np.cumsum(np.bincount(self.groups)).tolist()
        return [by_community[start:end] for start, end in zip([0, *ends], ends)]

    def restricted(self, keep: np.ndarray) -> "Cover":
        """Return the cover of the nodes for which the mask `keep` is true. Nodes and communities are renumbered."""
        nodes = self.nodes
        kept_entries = keep[nodes]
        new_positions = np.cumsum(keep) - 1
        return Cover.from_pairs(new_positions[nodes[kept_entries]], self.groups[kept_entries], int(keep.sum()))

    def with_singletons(self) -> "Cover":
        """Return a cover in which each node that had no community forms a community of its own."""
        unassigned = np.flatnonzero(self.membership_counts == 0)
        nodes = np.concatenate([self.nodes, unassigned])
        groups = np.concatenate([self.groups, self.count + unassigned])
        return Cover.from_pairs(nodes, groups, len(self.starts) - 1)

    def identity(self) -> bytes:
        """Return a hashable key for finding duplicate covers."""
        return self.starts.tobytes() + self.groups.tobytes()

    @property
    def _is_partition(self) -> bool:
        return len(self.groups) == len(self.starts) - 1 and not self.overlapping


# Either a partition, as an array with one label per node, or a cover.
LabelsOrCover = np.ndarray | Cover


def common_blocks(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Intersect two partitions: two nodes get the same label if they are together in both."""
    starts, members = group_by_label(first, len(first))
    return common_refinement(starts, members, second)


def _rank_communities(nodes: np.ndarray, groups: np.ndarray, n_nodes: int) -> np.ndarray:
    """Return the new number of each community, with the largest first.

    Ties are broken by the first member, and then by the sum of the members' positions.
    """
    sizes = np.bincount(groups)
    first_members = np.full(len(sizes), n_nodes)
    np.minimum.at(first_members, groups, nodes)
    member_sums = np.bincount(groups, nodes)

    used = np.flatnonzero(sizes)
    order = np.lexsort((member_sums[used], first_members[used], -sizes[used]))
    ranks = np.zeros(len(sizes), np.int64)
    ranks[used[order]] = np.arange(len(used))
    return ranks


def _sorted_unique(keys: np.ndarray) -> np.ndarray:
    """Return the distinct values of an array of non-negative integers, in ascending order."""
    keys = np.sort(keys)
    return keys[np.diff(keys, prepend=-1) > 0]
