"""Local moves on a `Score`: from a queue, in sweeps that threads share, and after a shake."""

from functools import partial
from typing import Any

import numpy as np

from ...framework.deadline import ONE_THREAD, deadline_passed, thread_pool
from ...framework.effort import spend
from ..kernels.draws import random_state, visiting_order
from ..kernels.moves import move_queued
from ..kernels.regroup import regroup
from ..kernels.sweeps import commit, propose, take_pending
from ..scores.score import PYTHON_STEP, WORTH_SHARING, Score, with_own_scratch

_BATCHES, _MOST_SWEEPS, _FEW_MOVES = 16, 20, 0.005
_SHARED_BATCH = 30_000  # Edge visits. Fewer take less time than it takes to wake a thread.
_NO_JOURNAL = np.empty((0, 2), np.int32)


class Mover:
    """A label vector with the sums and the scratch space that local moves need. It changes the labels."""

    def __init__(self, quality: Score, labels: np.ndarray) -> None:
        n = len(labels)
        self.quality, self.labels = quality, labels
        self.sums = quality.sums(labels)
        self.sizes = np.bincount(labels, minlength=n).astype(np.int32)
        self.queue, self.queued = np.empty(n, np.uint32), np.zeros(n, bool)
        self.scratch = scratch(quality)

    def move(self, order: np.ndarray) -> float:
        """Move these nodes, and those that they sway, until none gains. Returns the gain."""
        self.queue[: len(order)] = order
        self.queued[order] = True
        gain, _, visits = move_queued(*self._arguments(len(order), *self.scratch, _NO_JOURNAL, 0))
        spend(int(visits) + PYTHON_STEP)
        return gain

    def sweep(self, order: np.ndarray) -> np.ndarray:
        """Make most of the moves in batches that threads share. Returns the nodes that may still want to move."""
        quality, threads = self.quality, thread_pool()
        spaces = [self.scratch, *(scratch(quality) for _ in range(threads.size - 1))]
        pending = np.zeros((threads.size, len(order)), bool)  # A row for each thread, so that none writes to another's.
        pending[0] = True
        sums = [self.sums, *(with_own_scratch(self.sums) for _ in spaces[1:])]
        state = (self.labels, self.sizes)

        def propose_part(shared: tuple[Any, ...], batch: tuple[np.ndarray, ...], parts: int, member: int) -> None:
            part = slice(len(batch[0]) * member // parts, len(batch[0]) * (member + 1) // parts)
            arguments: tuple[Any, ...] = (*shared, *(each[part] for each in batch), pending[member], *spaces[member])
            propose(*quality.graph, sums[member], *arguments)

        for _ in range(_MOST_SWEEPS):
            moved, communities = 0, np.count_nonzero(self.sizes)
            shared = (self.far(), *state, communities)
            for stretch in np.array_split(order, _BATCHES):
                if deadline_passed():
                    return order[:0]
                nodes = take_pending(stretch, pending)
                batch = (nodes, np.empty(len(nodes), np.int32), np.empty(len(nodes)))
                sharing = (
                    threads if len(nodes) * len(quality.graph.indices) >= _SHARED_BATCH * len(order) else ONE_THREAD
                )
                spend(len(nodes) * (4 + len(quality.graph.indices) / len(order)))
                sharing.share(partial(propose_part, shared, batch, sharing.size))
                moved += commit(*quality.graph, self.sums, *state, *batch, pending[0])
            if moved < len(order) * _FEW_MOVES:
                break
        return take_pending(order, pending)

    def shake(self, budget: int, rng: np.random.Generator) -> float:
        """Iterated local search, for about `budget` edge visits. Returns the gain."""
        return self._regroup(budget, False, rng)

    def rally(self, budget: int, rng: np.random.Generator) -> float:
        """The same, where each shake founds a community of a node and its neighbours in other communities."""
        return self._regroup(budget, True, rng)

    def far(self) -> np.ndarray:
        return self.quality.far_communities(self.sums, self.sizes)

    def _regroup(self, budget: int, rallying: bool, rng: np.random.Generator) -> float:
        spend(budget)
        journal = np.empty((8 * len(self.labels) + 1024, 2), np.int32)
        return regroup(*self._arguments(*self.scratch, journal, budget, rallying, random_state(rng)))

    def _arguments(self, *last: Any) -> tuple[Any, ...]:
        return (*self.quality.graph, self.sums, self.far(), self.labels, self.sizes, self.queue, self.queued, *last)


def scratch(quality: Score) -> tuple[np.ndarray, np.ndarray]:
    """One thread's `link` and `touched`."""
    return np.zeros(len(quality)), np.empty(len(quality), np.uint32)


def move_nodes(quality: Score, labels: np.ndarray, rng: np.random.Generator) -> None:
    """Move single nodes, in place, until none gains."""
    mover, order = Mover(quality, labels), visiting_order(len(labels), len(quality.graph.indices), rng)
    mover.move(mover.sweep(order) if len(quality.graph.indices) >= WORTH_SHARING else order)
