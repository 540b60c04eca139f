"""Pack nodes into groups of a limited size, where modularity sees no groups."""

from collections import defaultdict
from collections.abc import Sequence
from heapq import heappop, heappush
from math import ceil

import numpy as np

from ..compressed_edges import Adjacency


def pack(graph: Adjacency, parents: np.ndarray, is_loose: np.ndarray, groups: np.ndarray, cap: int) -> np.ndarray:
    """Put the loose nodes of each parent into groups of at most `cap`, and return the group of every node.

    A loose node whose entry in `groups` is negative has no group yet. Such nodes first fill the groups of the other
    loose nodes in their parent. The rest form as few new groups as possible, of nearly equal sizes.
    """
    groups = groups.astype(np.int64)
    has_unplaced = np.bincount(parents, is_loose & (groups < 0)) > 0
    nodes = np.flatnonzero(is_loose & has_unplaced[parents])
    strengths = np.bincount(graph.rows(), graph.weights, len(parents))
    nodes = nodes[np.lexsort((-strengths[nodes], parents[nodes]))]

    next_label = int(groups.max(initial=0)) + 1
    for members in np.split(nodes, np.flatnonzero(np.diff(parents[nodes])) + 1):
        existing = defaultdict(list)
        for node in members[groups[members] >= 0].tolist():
            existing[groups[node]].append(node)
        pool = _Pool(graph, members[groups[members] < 0].tolist())
        for label, group in existing.items():
            groups[pool.take(cap - len(group), group)] = label
        while pool.size:
            group_count = ceil(pool.size / cap)
            groups[pool.take(ceil(pool.size / group_count))] = next_label
            next_label += 1
    return groups


class _Pool:
    """The nodes of one parent that have no group yet, strongest first."""

    def __init__(self, graph: Adjacency, nodes: list[int]) -> None:
        self._graph = graph
        self._in_order = iter(nodes)
        self._remaining = set(nodes)

    @property
    def size(self) -> int:
        return len(self._remaining)

    def take(self, count: int, members: Sequence[int] = ()) -> list[int]:
        """Remove up to `count` nodes for a group. Each has the most weight to the members so far, or is the next."""
        count = min(count, self.size)
        weight_to_group: dict[int, float] = defaultdict(float)
        heap: list[tuple[float, int]] = []
        taken: list[int] = []
        newest = members
        while len(taken) < count:
            for member in newest:
                self._add_edges(member, weight_to_group, heap)
            while heap and heap[0][1] not in self._remaining:
                heappop(heap)
            node = heap[0][1] if heap else next(node for node in self._in_order if node in self._remaining)
            self._remaining.remove(node)
            taken.append(node)
            newest = [node]
        return taken

    def _add_edges(self, member: int, weight_to_group: dict[int, float], heap: list[tuple[float, int]]) -> None:
        indptr, indices, weights = self._graph
        row = slice(indptr[member], indptr[member + 1])
        for neighbour, weight in zip(indices[row].tolist(), weights[row].tolist()):
            if weight > 0 and neighbour in self._remaining:
                weight_to_group[neighbour] += weight
                heappush(heap, (-weight_to_group[neighbour], neighbour))
