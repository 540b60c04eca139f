"""A score that local search can climb: sums for each community, and its own form on a contracted graph."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any, ClassVar, Self

import numpy as np

from ...framework.control.deadline import ONE_THREAD, ThreadPool, thread_pool
from ...framework.control.effort import spend
from ..kernels.communities import community_masses, contract_rows, inner_weight
from ..kernels.graph import grouped
from ..kernels.sums import Sums
from ..network import Adjacency

WORTH_SHARING = 400_000  # Entries of the adjacency from which threads share one sweep over a graph.
PYTHON_STEP = 5_000  # The effort of the Python around one pass of a kernel.
_PARTS, _SAMPLE = 16, 50_000
_NOWHERE = np.empty(0, np.uint32)


@dataclass(frozen=True, eq=False)
class Score(ABC):
    """A function of a partition of `graph`, to be maximised. The gain of a move and its update are in its `Sums`."""

    graph: Adjacency
    mass: np.ndarray  # A row for each node, of what its community sums.

    separable: ClassVar[bool] = True  # Whether a move leaves the gains among all other communities as they are.

    def __len__(self) -> int:
        return len(self.mass)

    @abstractmethod
    def value(self, labels: np.ndarray) -> float: ...

    @abstractmethod
    def worths(self, labels: np.ndarray) -> np.ndarray:
        """What each possible label adds to the value, but for a constant; roughly, if the score is not `separable`."""

    @abstractmethod
    def sums(self, labels: np.ndarray) -> Sums:
        """With a row for each possible label."""

    @abstractmethod
    def at(self, resolution: float) -> Self:
        """The same score, with a leaning to smaller communities above 1 and to larger ones below."""

    @abstractmethod
    def on_blocks(self, graph: Adjacency, mass: np.ndarray, inside: np.ndarray) -> Self:
        """The same function on a contracted graph, given each block's summed masses and the weight inside it."""

    @property
    def dense(self) -> bool:
        """Whether a table of all pairs takes no more than twice the room of the edges."""
        return 6 * len(self.graph.indices) >= len(self) ** 2

    @cached_property
    def matrix(self) -> np.ndarray:
        """The weights of a dense graph, in single precision, which halves the cost of adding up rows."""
        matrix = np.zeros((len(self), len(self)), np.float32)
        matrix[self.graph.rows(), self.graph.indices] = self.graph.weights
        return matrix

    @cached_property
    def typical_link(self) -> float:
        """The root of the sum of a node's squared weights, on average: how its links to random groups differ."""
        indptr, _, weights = self.graph
        starts = indptr[:-1][np.diff(indptr) > 0].astype(np.int64)
        return float(np.sqrt(np.add.reduceat(weights * weights, starts)).mean())

    @property
    def for_refining(self) -> "Score":
        """What says whether a part of a community holds together."""
        return self

    def further_moves(self, labels: np.ndarray) -> bool:
        """Make, in place, any moves that only this kind of score has, and say whether there were some."""
        return False

    @property
    def repels(self) -> bool:
        """Whether a node can gain in a community where it has no neighbour, as with negative edges."""
        return False

    def far_communities(self, sums: Sums, sizes: np.ndarray) -> np.ndarray:
        """Where it repels, the communities that are most worth joining without being a neighbour."""
        return _NOWHERE

    def threads(self) -> ThreadPool:
        """The threads that a pass over this graph is worth."""
        return thread_pool() if len(self.graph.indices) >= WORTH_SHARING else ONE_THREAD

    def inner(self, labels: np.ndarray) -> float:
        """The weight inside communities. It is added up in the same parts, whatever the number of threads."""
        if len(self.graph.indices) < WORTH_SHARING:
            return inner_weight(*self.graph, labels, 0, len(labels))
        threads, cuts = self.threads(), np.linspace(0, len(labels), _PARTS + 1).astype(int).tolist()
        parts = threads.share(
            lambda member: [
                inner_weight(*self.graph, labels, *cuts[at : at + 2]) for at in range(member, _PARTS, threads.size)
            ]
        )
        return math.fsum(chain(*parts))

    def contract(self, blocks: np.ndarray, count: int) -> Self:
        """The same function on the graph whose nodes are the blocks, numbered from 0 to `count` − 1."""
        spend(len(self.graph.indices) + PYTHON_STEP)
        starts, members = grouped(blocks, count)
        threads = self.threads()
        cuts = np.array([0, count])
        if threads.size > 1:
            sample = members[:: 1 + len(members) // _SAMPLE]
            load = np.cumsum(self.graph.indptr[sample + 1] - self.graph.indptr[sample])
            middles = sample[np.searchsorted(load, load[-1] * np.arange(1, threads.size) / threads.size)]
            cuts = np.array([0, *blocks[middles], count])
        inside = np.empty(count)

        def rows(part: int) -> Adjacency:
            first, last = cuts[part : part + 2]
            room = len(self.graph.indices) + 1  # Memory that is never touched costs nothing.
            out = Adjacency(np.zeros(last - first + 1, np.uint32), np.empty(room, np.uint32), np.empty(room))
            contract_rows(*self.graph, blocks, starts, members, np.zeros(count), *out, inside, int(first))
            return out

        return self.on_blocks(_stacked(threads.share(rows)), community_masses(self.mass, blocks, count), inside / 2)


def scratch_of(length: int) -> np.ndarray:
    """Room for one thread's notes. The padding keeps two threads' off one cache line."""
    return np.empty(length + 32)[16 : 16 + length]


def with_own_scratch(sums: Any) -> Sums:
    """The same sums, for another thread to read."""
    inner = {"inner": with_own_scratch(sums.inner)} if hasattr(sums, "inner") else {}
    return sums._replace(scratch=scratch_of(len(sums.scratch)), **inner)


def _stacked(parts: list[Adjacency]) -> Adjacency:
    """The parts' rows, in the first one's arrays, which have room for all."""
    indptr, indices, weights = parts[0]
    for part in parts[1:]:
        start, count = indptr[-1], part.indptr[-1]
        indices[start : start + count], weights[start : start + count] = part.indices[:count], part.weights[:count]
        indptr = np.concatenate([indptr, part.indptr[1:] + start])
    return Adjacency(indptr, indices[: indptr[-1]], weights[: indptr[-1]])
