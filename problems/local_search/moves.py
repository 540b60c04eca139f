"""Local moves on a `Score`: from a queue, in sweeps that threads share, and after a shake."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...framework.control.deadline import deadline_passed, thread_pool
from ...framework.control.effort import spend
from ...framework.executors.cores import usable_cores
from ..kernels.draws import random_state, visiting_order
from ..kernels.moves import move_queued
from ..kernels.regroup import regroup
from ..kernels.sweeps import CLAIMED, COUNTERS, DONE, MOVED, PARTS, VISITED, sweep_batches, take_pending
from ..scores.score import PYTHON_STEP, WORTH_SHARING, Score, with_own_scratch

_BATCHES, _MOST_SWEEPS, _FEW_MOVES = 16, 40, 0.0005
_SWEPT_AT_ONCE = 30_000_000  # Edge visits between looks at whether the run is ending.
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
        # Threads wait for each other without sleeping, so there must be a core for each.
        threads = replace(threads, size=min(threads.size, usable_cores()))
        spaces = [self.scratch, *(scratch(quality) for _ in range(threads.size - 1))]
        pending = np.zeros((threads.size, len(order)), bool)  # A row for each thread, so that none writes to another's.
        pending[0] = True
        sums = [self.sums, *(with_own_scratch(self.sums) for _ in spaces[1:])]
        size, longer = divmod(len(order), _BATCHES)
        cuts = np.array([size * batch + min(batch, longer) for batch in range(_BATCHES + 1)])
        proposals = (np.empty(size + 1, np.uint32), np.empty(size + 1, np.int32), np.empty(size + 1))
        at_once = max(_BATCHES * _SWEPT_AT_ONCE // (len(quality.graph.indices) + 1), 1)

        def take_part(shared: tuple[Any, ...], member: int) -> None:
            arguments: tuple[Any, ...] = (*quality.graph, sums[member], *shared, member, *spaces[member])
            sweep_batches(*arguments)

        for _ in range(_MOST_SWEEPS):
            state = (self.far(), self.labels, self.sizes, np.count_nonzero(self.sizes), order)
            board = np.zeros(COUNTERS + PARTS, np.int64)
            for first in range(0, _BATCHES, at_once):
                if deadline_passed():
                    return order[:0]
                board[[CLAIMED, DONE]] = 0
                threads.share(
                    partial(take_part, (*state, cuts[first : first + at_once + 1], proposals, pending, board))
                )
            spend(board[VISITED] * (4 + len(quality.graph.indices) / len(order)))
            if board[MOVED] < len(order) * _FEW_MOVES:
                break
        nodes = np.empty_like(order)
        return nodes[: take_pending(order, pending, nodes)]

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
