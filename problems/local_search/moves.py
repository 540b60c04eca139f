"""Move single nodes between communities to raise a `Score`: from a queue, in parallel sweeps, or after perturbation."""

import time
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...framework.control.deadline import deadline_passed, thread_pool
from ...framework.control.effort import count_effort
from ...framework.control.progress import report_progress
from ...framework.executors.cores import usable_cores
from ..kernels.draws import random_state, visiting_order
from ..kernels.moves import move_queued
from ..kernels.regroup import regroup
from ..kernels.sweeps import CLAIMED, DONE, MOVED, PENDING_COUNTS, TASKS_PER_STEP, VISITED, sweep_batches, take_pending
from ..scores.score import MIN_ENTRIES_FOR_THREADS, PYTHON_CALL_EFFORT, Score, with_own_scratch

# The number of batches in a parallel sweep. It does not depend on the number of threads, so neither does the result.
_BATCHES = 16
# The most parallel sweeps, before the queue takes over.
_MAX_SWEEPS = 40
# The queue takes over sooner if a sweep moves less than this fraction of the nodes.
_MIN_MOVED_FRACTION = 0.0005
# Merging is considerable if a sweep leaves at most this fraction of the communities.
_MAX_REMAINING_FRACTION = 0.8
# The number of edge visits between two checks of the deadline.
_EFFORT_PER_DEADLINE_CHECK = 30_000_000

# A thread that waits in vain sleeps for this long, which frees its core for the thread that it waits for.
_PAUSE_SECONDS = 1e-4

# A journal records moves so that they can be undone. This one has no room, and so records nothing.
_NO_JOURNAL = np.empty((0, 2), np.int32)


class Mover:
    """A partition, with the community sums and the working memory that the kernels need to move its nodes.

    All methods change `labels` in place.
    """

    def __init__(self, score: Score, labels: np.ndarray) -> None:
        n = len(labels)
        self.score = score
        self.labels = labels
        self.sums = score.sums(labels)
        self.sizes = np.bincount(labels, minlength=n).astype(np.int32)
        self.queue = np.empty(n, np.uint32)
        self.queued = np.zeros(n, bool)
        self.scratch = allocate_scratch(score)

    def move(self, nodes: np.ndarray) -> float:
        """Move these nodes, and the neighbours that their moves affect, until no move gains. Return the total gain."""
        self.queue[: len(nodes)] = nodes
        self.queued[nodes] = True
        gain, _, visits = move_queued(*self._kernel_arguments(len(nodes), *self.scratch, _NO_JOURNAL, 0))
        count_effort(int(visits) + PYTHON_CALL_EFFORT)
        return gain

    def sweep(self, order: np.ndarray) -> np.ndarray:
        """Make most of the moves in parallel sweeps. Return the nodes that may still gain by a move."""
        sweeps = _ParallelSweeps(self, order)
        for _ in range(_MAX_SWEEPS):
            moved = sweeps.run_one()
            if moved is None:
                return order[:0]
            if moved < len(order) * _MIN_MOVED_FRACTION:
                break
        return sweeps.pending_nodes()

    def sweep_while_merging(self, order: np.ndarray) -> None:
        """Run parallel sweeps for as long as each one lowers the number of communities considerably."""
        sweeps = _ParallelSweeps(self, order)
        count = np.count_nonzero(self.sizes)
        while sweeps.run_one():
            previous_count = count
            count = np.count_nonzero(self.sizes)
            if count > previous_count * _MAX_REMAINING_FRACTION:
                break

    def iterated_search(self, effort: int, rng: np.random.Generator) -> float:
        """Run iterated local search for about `effort` edge visits, and return the gain.

        Each step dissolves, splits or merges a community, and then moves single nodes. It is undone unless it gains.
        """
        return self._iterated_search(effort, rng, new_communities=False)

    def try_new_communities(self, effort: int, rng: np.random.Generator) -> float:
        """Like `iterated_search`, but each step makes a new community of a node and its outside neighbours."""
        return self._iterated_search(effort, rng, new_communities=True)

    def far_communities(self) -> np.ndarray:
        """Return the communities that a node should consider even if it has no neighbour in them."""
        return self.score.far_communities(self.sums, self.sizes)

    def _iterated_search(self, effort: int, rng: np.random.Generator, new_communities: bool) -> float:
        count_effort(effort)
        # A step with more moves than the journal has rows cannot be undone, so there is room for several per node.
        journal = np.empty((8 * len(self.labels) + 1024, 2), np.int32)
        return regroup(*self._kernel_arguments(*self.scratch, journal, effort, new_communities, random_state(rng)))

    def _kernel_arguments(self, *rest: Any) -> tuple[Any, ...]:
        """Put the arguments that the queue-based kernels share in front of `rest`."""
        far = self.far_communities()
        return (*self.score.graph, self.sums, far, self.labels, self.sizes, self.queue, self.queued, *rest)


class _ParallelSweeps:
    """Sweeps over the nodes in batches. All threads propose the moves of a batch, and one thread then applies them."""

    def __init__(self, mover: Mover, order: np.ndarray) -> None:
        self._mover = mover
        self._order = order
        self._n_sweeps = 0

        # The threads wait for each other without sleeping, so each needs a core of its own.
        pool = thread_pool()
        self._threads = replace(pool, size=min(pool.size, usable_cores()))
        extra_threads = range(self._threads.size - 1)
        self._scratch = [mover.scratch, *(allocate_scratch(mover.score) for _ in extra_threads)]
        self._sums = [mover.sums, *(with_own_scratch(mover.sums) for _ in extra_threads)]

        # The nodes that need a visit. Each thread marks them in its own row, so no two write to the same memory.
        self._pending = np.zeros((self._threads.size, len(order)), bool)
        self._pending[0] = True

        batch_size, remainder = divmod(len(order), _BATCHES)
        self._batch_bounds = np.array([batch_size * batch + min(batch, remainder) for batch in range(_BATCHES + 1)])
        capacity = batch_size + 1
        self._proposals = (np.empty(capacity, np.uint32), np.empty(capacity, np.int32), np.empty(capacity))

    def run_one(self) -> int | None:
        """Run one sweep. Return the number of nodes that moved, or None if the deadline interrupted the sweep."""
        mover = self._mover
        self._n_sweeps += 1
        entries = len(mover.score.graph.indices)
        batches_per_call = max(_BATCHES * _EFFORT_PER_DEADLINE_CHECK // (entries + 1), 1)
        partition = (mover.far_communities(), mover.labels, mover.sizes, np.count_nonzero(mover.sizes))
        counters = np.zeros(PENDING_COUNTS + TASKS_PER_STEP, np.int64)
        for first_batch in range(0, _BATCHES, batches_per_call):
            if deadline_passed():
                return None
            report_progress(f"sweep {self._n_sweeps} of the nodes", first_batch / _BATCHES)
            counters[[CLAIMED, DONE]] = 0
            bounds = self._batch_bounds[first_batch : first_batch + batches_per_call + 1]
            shared = (*partition, self._order, bounds, self._proposals, self._pending, counters)
            self._threads.run_on_all(partial(self._run_thread, shared))
        # A visit to a node costs its edges, and about four edge visits more.
        count_effort(counters[VISITED] * (4 + entries / len(self._order)))
        return int(counters[MOVED])

    def pending_nodes(self) -> np.ndarray:
        """Return the nodes that are still marked for a visit."""
        nodes = np.empty_like(self._order)
        return nodes[: take_pending(self._order, self._pending, nodes)]

    def _run_thread(self, shared: tuple[Any, ...], thread: int) -> None:
        graph = self._mover.score.graph
        arguments: tuple[Any, ...] = (*graph, self._sums[thread], *shared, thread, *self._scratch[thread])
        while not sweep_batches(*arguments):
            time.sleep(_PAUSE_SECONDS)


def allocate_scratch(score: Score) -> tuple[np.ndarray, np.ndarray]:
    """Allocate one thread's working memory: a node's weight to each community, and the list of those that it meets."""
    return np.zeros(len(score)), np.empty(len(score), np.uint32)


def move_nodes(score: Score, labels: np.ndarray, rng: np.random.Generator) -> None:
    """Move single nodes, in place, until no move gains. This is the first phase of Louvain and Leiden."""
    entries = len(score.graph.indices)
    mover = Mover(score, labels)
    nodes = visiting_order(len(labels), entries, rng)
    if entries >= MIN_ENTRIES_FOR_THREADS:
        nodes = mover.sweep(nodes)
    mover.move(nodes)
