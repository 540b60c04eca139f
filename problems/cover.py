"""Communities that may overlap. A partition is usually just a label vector."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from .kernels.graph import grouped, overlay


@dataclass(frozen=True, eq=False)
class Cover:
    """Node v is in the communities `groups[starts[v]:starts[v + 1]]`, which rise. Numbers have no gaps."""

    starts: np.ndarray
    groups: np.ndarray

    @classmethod
    def of(cls, division: "Division") -> "Cover":
        if isinstance(division, Cover):
            return division
        nodes = np.arange(len(division))
        if not len(nodes) or not 0 <= division.min() <= division.max() <= len(nodes):
            return cls.from_pairs(nodes, division, len(nodes))
        return cls(np.arange(len(nodes) + 1), _ranks(nodes, division, len(nodes))[division].astype(np.int32))

    @classmethod
    def from_pairs(cls, nodes: np.ndarray, groups: np.ndarray, size: int) -> "Cover":
        """From memberships in any order. Communities are numbered largest first, then by first node."""
        groups = np.unique(groups, return_inverse=True)[1]
        count = int(groups.max(initial=0)) + 1
        nodes, groups = np.divmod(_distinct(nodes.astype(np.int64) * count + groups), count)
        groups = np.sort(nodes * count + _ranks(nodes, groups, size)[groups]) % count
        starts = np.concatenate([[0], np.cumsum(np.bincount(nodes, minlength=size))])
        return cls(starts.astype(np.int64), groups.astype(np.int32))

    @property
    def memberships(self) -> np.ndarray:
        """How many communities each node is in."""
        return np.diff(self.starts)

    @property
    def nodes(self) -> np.ndarray:
        """The node of each entry of `groups`."""
        return np.repeat(np.arange(len(self.starts) - 1), self.memberships)

    @property
    def count(self) -> int:
        return int(self.groups.max(initial=-1)) + 1

    @property
    def overlapping(self) -> bool:
        return bool((self.memberships > 1).any())

    @property
    def labels(self) -> np.ndarray:
        """Each node's largest community. Every node must have one."""
        return self.groups[self.starts[:-1]]

    def division(self) -> "Division":
        """The label vector, where that says it all."""
        return self if self.overlapping else self.labels

    def members(self, nodes: Sequence[Hashable]) -> list[list[Hashable]]:
        """The communities as lists of these nodes."""
        listed = [nodes[v] for v in self.nodes[np.argsort(self.groups, kind="stable")].tolist()]
        ends = np.cumsum(np.bincount(self.groups)).tolist()
        return [listed[start:end] for start, end in zip([0, *ends], ends)]

    def restricted(self, keep: np.ndarray) -> "Cover":
        """The cover of the nodes for which `keep` is true, numbered anew."""
        nodes = self.nodes
        return Cover.from_pairs((np.cumsum(keep) - 1)[nodes[keep[nodes]]], self.groups[keep[nodes]], int(keep.sum()))

    def completed(self) -> "Cover":
        """With a community of its own for each node that has none."""
        missing = np.flatnonzero(self.memberships == 0)
        nodes = np.concatenate([self.nodes, missing])
        return Cover.from_pairs(nodes, np.concatenate([self.groups, self.count + missing]), len(self.starts) - 1)

    def identity(self) -> bytes:
        return self.starts.tobytes() + self.groups.tobytes()


Division = np.ndarray | Cover


def common_blocks(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The blocks of nodes that both partitions keep together."""
    return overlay(*grouped(first, len(first)), second)


def _ranks(nodes: np.ndarray, groups: np.ndarray, size: int) -> np.ndarray:
    """Each community's place: largest first, then by first node, then by the sum of its members."""
    sizes = np.bincount(groups)
    first, used = np.full(len(sizes), size), np.flatnonzero(sizes)
    np.minimum.at(first, groups, nodes)
    ranks = np.zeros(len(sizes), np.int64)
    ranks[used[np.lexsort((np.bincount(groups, nodes)[used], first[used], -sizes[used]))]] = np.arange(len(used))
    return ranks


def _distinct(keys: np.ndarray) -> np.ndarray:
    keys = np.sort(keys)
    return keys[np.diff(keys, prepend=-1) > 0]
