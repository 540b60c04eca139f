"""Local search on a `Quality`: moves, refinement and contraction, put together as Louvain and Leiden."""

from functools import partial
from typing import Any

import numpy as np

from ..framework.pace import ALONE, crew, hurried
from .kernels.draws import dice, visiting_order
from .kernels.graph import grouped, overlay, pieces, renumber
from .kernels.moves import drain, refine_blocks
from .kernels.quality import community_masses
from .kernels.regroup import regroup
from .kernels.sweeps import commit, propose, rouse
from .quality import WORTH_SHARING, Quality

_AFRESH = 0.8
_SHAKING = 1.5  # The iterated search's edge visits, in sweeps over the whole graph.
_LEAST_SHAKING = 60_000  # On a small graph this many cost no more than the Python around them.
_SHAKE_AT_ONCE = 10_000_000  # Edge visits between looks at whether the run is ending.
_BATCHES, _MOST_SWEEPS, _FEW_MOVES = 16, 20, 0.005
_SHARED_BATCH = 30_000  # Edge visits. Fewer take less time than it takes to wake a thread.
_FAR_COMMUNITIES = 12
_NO_JOURNAL = np.empty((0, 2), np.int32)
_NOWHERE = np.empty(0, np.uint32)


def singletons(count: int) -> np.ndarray:
    return np.arange(count, dtype=np.int32)


class Mover:
    """A label vector with the sums and the scratch space that local moves need. It changes the labels."""

    def __init__(self, quality: Quality, labels: np.ndarray) -> None:
        n = len(labels)
        self.quality, self.labels = quality, labels
        self.totals = community_masses(quality.mass, labels, n)
        self.sizes = np.bincount(labels, minlength=n).astype(np.int32)
        self.queue, self.queued = np.empty(n, np.uint32), np.zeros(n, bool)
        self.scratch = scratch(quality)

    def move(self, order: np.ndarray) -> float:
        """Move these nodes, and those that they sway, until none gains. Returns the gain."""
        self.queue[: len(order)] = order
        self.queued[order] = True
        return drain(*self._arguments(len(order), *self.scratch, _NO_JOURNAL, 0))[0]

    def sweep(self, order: np.ndarray) -> np.ndarray:
        """Make most of the moves in batches that threads share. Returns the nodes that may still want to move."""
        quality, helpers = self.quality, crew()
        spaces = [self.scratch, *(scratch(quality) for _ in range(helpers.size - 1))]
        awake = np.zeros((helpers.size, len(order)), bool)  # A row for each thread, so that none writes to another's.
        awake[0] = True
        state = (self.labels, self.totals, self.sizes)

        def propose_part(batch: tuple[np.ndarray, ...], parts: int, member: int) -> None:
            part = slice(len(batch[0]) * member // parts, len(batch[0]) * (member + 1) // parts)
            mine = (*(each[part] for each in batch), awake[member], *spaces[member])
            propose(*quality.graph, quality.mass, quality.form, far, *state, communities, *mine)

        for _ in range(_MOST_SWEEPS):
            moved, far, communities = 0, self._far(), np.count_nonzero(self.sizes)
            for stretch in np.array_split(order, _BATCHES):
                if hurried():
                    return order[:0]
                nodes = rouse(stretch, awake)
                batch = (nodes, np.empty(len(nodes), np.int32), np.empty(len(nodes)))
                team = helpers if len(nodes) * len(quality.graph.indices) >= _SHARED_BATCH * len(order) else ALONE
                team.share(partial(propose_part, batch, team.size))
                moved += commit(quality.mass, quality.form, *state, *batch, awake[0], self.scratch[2])
            if moved < len(order) * _FEW_MOVES:
                break
        return rouse(order, awake)

    def shake(self, budget: int, rng: np.random.Generator) -> float:
        """Iterated local search, for about `budget` edge visits. Returns the gain."""
        journal = np.empty((8 * len(self.labels) + 1024, 2), np.int32)
        return regroup(*self._arguments(*self.scratch, journal, budget, dice(rng)))

    def _arguments(self, *last: Any) -> tuple[Any, ...]:
        quality = self.quality
        state = (self.labels, self.totals, self.sizes, self.queue, self.queued)
        return (*quality.graph, quality.mass, quality.form, self._far(), *state, *last)

    def _far(self) -> np.ndarray:
        """The communities with the most negative weight: those worth joining without being a neighbour."""
        if not self.quality.repels:
            return _NOWHERE
        negative = self.totals[:, self.quality.form.min(axis=0) < 0].sum(axis=1)
        used = np.flatnonzero(self.sizes)
        return used[np.argsort(-negative[used], kind="stable")[:_FAR_COMMUNITIES]].astype(np.uint32)


def scratch(quality: Quality) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """One thread's `link`, `touched` and `pull`."""
    n = len(quality)
    # The padding keeps two threads' pulls off one cache line.
    return (
        np.zeros(n),
        np.empty(n, np.uint32),
        np.empty(32)[16 - len(quality.form) : 16],
    )


def move_nodes(quality: Quality, labels: np.ndarray, rng: np.random.Generator) -> None:
    """Move single nodes, in place, until none gains."""
    mover, order = Mover(quality, labels), visiting_order(len(labels), len(quality.graph.indices), rng)
    mover.move(mover.sweep(order) if len(quality.graph.indices) >= WORTH_SHARING else order)


def refine(quality: Quality, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Split each community into connected blocks that hold together."""
    n, helpers = len(labels), quality.helpers()
    order = visiting_order(n, len(quality.graph.indices), rng)

    def part(member: int) -> np.ndarray:
        # Communities are refined apart from each other, so the split among threads changes nothing.
        mine = order if helpers.size == 1 else order.compress(labels[order] % helpers.size == member)
        blocks, totals, joined = singletons(n), quality.mass.copy(), np.zeros(n, bool)
        refine_blocks(
            *quality.graph, quality.mass, quality.form, labels, mine, blocks, totals, joined, *scratch(quality)
        )
        return blocks

    first, *others = helpers.share(part)
    for blocks in others:  # Each thread has left the nodes of the others alone.
        first += blocks - singletons(n)
    return first


def lift(labels: np.ndarray, blocks: np.ndarray, count: int) -> np.ndarray:
    """The label of each block, where no block straddles two communities."""
    lifted = np.empty(count, np.int32)
    lifted[blocks] = labels
    return lifted


def leiden(quality: Quality, start: np.ndarray, rng: np.random.Generator, refining: bool = True) -> np.ndarray:
    """One pass of Leiden (Traag, Waltman and van Eck, 2019) or, without refining, of Louvain.

    Leiden only ever contracts connected blocks, and ends when each is a community, so those are connected.
    """
    labels, node_of = start.copy(), singletons(len(start))
    while True:
        move_nodes(quality, labels, rng)
        if renumber(labels) == len(labels) or hurried():
            return connected(quality, labels)[node_of]
        blocks = refine(quality, labels, rng) if refining else labels
        if (count := renumber(blocks)) == len(labels):
            blocks = labels = connected(quality, labels)
            count = renumber(blocks)
        if count == len(labels) or hurried():
            return connected(quality, labels)[node_of]
        quality, labels, node_of = (
            quality.contract(blocks, count),
            lift(labels, blocks, count),
            blocks[node_of],
        )


def connected(quality: Quality, labels: np.ndarray) -> np.ndarray:
    """Split communities into their connected pieces, which never lowers a score that does not repel."""
    if quality.repels:
        renumber(labels)
        return labels
    return pieces(quality.graph.indptr, quality.graph.indices, labels)


def agreement(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The blocks of nodes that both partitions keep together."""
    return overlay(*grouped(first, len(first)), second)


def search_blocks(quality: Quality, labels: np.ndarray, blocks: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Regroup whole blocks: two passes of Leiden, then iterated local search, on the contracted graph.

    It mostly starts from the blocks alone, which finds groupings that no small step from `labels` reaches.
    """
    labels = labels.copy()
    renumber(labels)
    count = renumber(blocks)
    small = quality.contract(blocks, count)
    coarse = singletons(count) if rng.random() < _AFRESH else lift(labels, blocks, count)
    coarse = leiden(small, leiden(small, coarse, rng), rng)
    mover, budget = (
        Mover(small, coarse),
        max(int(_SHAKING * len(quality.graph.indices)), min(_LEAST_SHAKING, 600 * count)),
    )
    while budget > 0 and not hurried():
        mover.shake(min(budget, _SHAKE_AT_ONCE), rng)
        budget -= _SHAKE_AT_ONCE
    return coarse[blocks]
