"""The base class of the scores that local search can maximise."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Any, ClassVar, Self

import numpy as np

from ...framework.control.deadline import ONE_THREAD, ThreadPool, thread_pool
from ...framework.control.effort import count_effort
from ..compressed_edges import Adjacency
from ..kernels.anchored import AnchoredSums
from ..kernels.communities import community_masses, total_inner_weight
from ..kernels.constrained import ConstrainedSums
from ..kernels.sums import Sums
from .contraction import contract_graph

# Threads share a pass over a graph that has at least this many CSR entries, which is half as many edges.
MIN_ENTRIES_FOR_THREADS = 400_000

# The effort of the Python code around one call of a kernel, in edge visits.
PYTHON_CALL_EFFORT = 5_000

# The number of far communities that a score offers. Every visit to a node tries each, so there should be only a few.
MAX_FAR_COMMUNITIES = 12
_NO_COMMUNITIES = np.empty(0, np.uint32)

# A large graph's inner weight is always summed in this many parts, so that rounding does not depend on the threads.
_SUM_PARTS = 16

# The floats on each side of a scratch array. These 128 bytes keep the arrays of two threads off the same cache line.
_SCRATCH_PADDING = 16


@dataclass(frozen=True, eq=False)
class Score(ABC):
    """A function of a partition of `graph`, to be maximised.

    A partition is an int32 array `labels` of shape (n,), with values in [0, n). The gain of a move is computed by the
    score's `Sums`, which kernels can use.

    Attributes:
        graph: The graph. Kernels measure gains in the units of its weights.
        unit: The factor that turns these weights into fractions of the network's total weight, as `value` has them.
        mass: Shape (n, k). The quantities of each node that are summed over its community, such as its strength.
        separable: Whether the score is a sum of independent terms, one for each community. A move then leaves the
            gains of moves between all other communities unchanged.
    """

    graph: Adjacency
    mass: np.ndarray
    unit: float = field(default=1.0, kw_only=True)

    separable: ClassVar[bool] = True

    def __len__(self) -> int:
        return len(self.mass)

    @abstractmethod
    def value(self, labels: np.ndarray) -> float:
        """Return the score of a partition."""

    @abstractmethod
    def community_terms(self, labels: np.ndarray) -> np.ndarray:
        """Return the term of each community, in an array of shape (n,).

        The terms sum to `value` apart from a constant. If the score is not `separable`, they are an approximation.
        """

    @abstractmethod
    def sums(self, labels: np.ndarray) -> Sums:
        """Return the per-community sums of a partition, with room for every label in [0, n)."""

    @abstractmethod
    def at_resolution(self, resolution: float) -> Self:
        """Return the score at a multiple of its resolution. Above 1 favours smaller communities, below 1 larger."""

    @abstractmethod
    def contract(self, blocks: np.ndarray, count: int) -> Self:
        """Return the same score on the graph whose nodes are the blocks, which are numbered from 0 to `count` − 1.

        For any partition of the blocks, `self.contract(blocks, count).value(labels)` equals
        `self.value(labels[blocks])`.
        """

    @property
    def is_dense(self) -> bool:
        """Whether `matrix`, at 4 bytes a pair, takes at most twice the memory of `graph`, at 12 bytes an entry."""
        return 6 * len(self.graph.indices) >= len(self) ** 2

    @cached_property
    def matrix(self) -> np.ndarray:
        """The adjacency matrix of a dense graph. Single precision halves the cost of adding its rows."""
        matrix = np.zeros((len(self), len(self)), np.float32)
        matrix[self.graph.rows(), self.graph.indices] = self.graph.weights
        return matrix

    @cached_property
    def typical_weight_norm(self) -> float:
        """The mean Euclidean norm of a node's weights. A node's weights to random groups differ by about this much."""
        indptr, _, weights = self.graph
        row_starts = indptr[:-1][np.diff(indptr) > 0].astype(np.int64)
        return float(np.sqrt(np.add.reduceat(np.square(weights, dtype=float), row_starts)).mean())

    @property
    def refinement_score(self) -> "Score":
        """The score by which Leiden's refinement decides whether a part of a community is well connected."""
        return self

    def apply_special_moves(self, labels: np.ndarray) -> bool:
        """Make any moves that are special to this score, in place, and return whether `labels` changed."""
        return False

    @property
    def has_far_moves(self) -> bool:
        """Whether a node can gain by joining a community in which it has no neighbour, as with negative edges.

        If so, splitting a community into its connected components may lower the score.
        """
        return False

    def far_communities(self, sums: Sums, sizes: np.ndarray) -> np.ndarray:
        """Return the communities that a node should try without a neighbour there. Empty unless `has_far_moves`."""
        return _NO_COMMUNITIES

    def threads(self) -> ThreadPool:
        """Return the threads for a pass over this graph. A small graph gets only one."""
        return thread_pool() if len(self.graph.indices) >= MIN_ENTRIES_FOR_THREADS else ONE_THREAD

    def _inner_weight(self, labels: np.ndarray) -> float:
        """Return the total weight of the edges inside communities."""
        if len(self.graph.indices) < MIN_ENTRIES_FOR_THREADS:
            return self.unit * total_inner_weight(*self.graph, labels, 0, len(labels))
        threads = self.threads()
        boundaries = np.linspace(0, len(labels), _SUM_PARTS + 1).astype(int).tolist()

        def sum_parts(thread: int) -> list[float]:
            parts = range(thread, _SUM_PARTS, threads.size)
            return [total_inner_weight(*self.graph, labels, boundaries[part], boundaries[part + 1]) for part in parts]

        return self.unit * math.fsum(chain(*threads.run_on_all(sum_parts)))

    def _contract_graph(self, blocks: np.ndarray, count: int) -> tuple[Adjacency, np.ndarray, np.ndarray]:
        """Return the graph between the blocks, the summed masses of each block, and the weight inside each block."""
        count_effort(len(self.graph.indices) + PYTHON_CALL_EFFORT)
        graph, inner = contract_graph(self.graph, blocks, count, self.threads())
        return graph, community_masses(self.mass, blocks, count), self.unit * inner


def new_scratch(length: int) -> np.ndarray:
    """Allocate the `scratch` array of a `Sums`, for one thread."""
    return np.empty(length + 2 * _SCRATCH_PADDING)[_SCRATCH_PADDING : _SCRATCH_PADDING + length]


def with_own_scratch(sums: Any) -> Sums:
    """Return a copy of `sums` for another thread. It shares the totals, and has its own scratch."""
    if isinstance(sums, AnchoredSums | ConstrainedSums):
        sums = sums._replace(unconstrained=with_own_scratch(sums.unconstrained))
    return sums._replace(scratch=new_scratch(len(sums.scratch)))
