"""Local search on a `Score`: moves, refinement and contraction, put together as Louvain and Leiden."""

import numpy as np

from ...framework.control.deadline import ONE_THREAD, deadline_passed
from ...framework.control.effort import spend
from ..cover import common_blocks
from ..kernels.draws import visiting_order
from ..kernels.graph import pieces, renumber
from ..kernels.moves import refine_blocks
from ..scores.score import PYTHON_STEP, Score
from .moves import Mover, move_nodes, scratch

_RESOLUTIONS = (0.7, 1.6)  # Times the wanted one. The variety that this gives the founders matters.
_AFRESH = 0.8
_SHAKING = 1.5  # The iterated search's edge visits, in sweeps over the whole graph.
_LEAST_SHAKING = 60_000  # On a small graph this many cost no more than the Python around them.
_SHAKE_AT_ONCE = 10_000_000  # Edge visits between looks at whether the run is ending.


def singletons(count: int) -> np.ndarray:
    return np.arange(count, dtype=np.int32)


def refine(quality: Score, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Split each community into connected blocks that hold together."""
    n, threads = len(labels), quality.threads() if quality.separable else ONE_THREAD
    order = visiting_order(n, len(quality.graph.indices), rng)
    spend(len(quality.graph.indices) + 4 * n + PYTHON_STEP)

    def part(member: int) -> np.ndarray:
        # Communities are refined apart from each other, so the split among threads changes nothing.
        mine = order if threads.size == 1 else order.compress((labels % threads.size == member).take(order))
        blocks, joined = singletons(n), np.zeros(n, bool)
        refine_blocks(*quality.graph, quality.sums(blocks), labels, mine, blocks, joined, *scratch(quality))
        return blocks

    first, *others = threads.share(part)
    for blocks in others:  # Each thread has left the nodes of the others alone.
        first += blocks - singletons(n)
    return first


def lift(labels: np.ndarray, blocks: np.ndarray, count: int) -> np.ndarray:
    """The label of each block, where no block straddles two communities."""
    lifted = np.empty(count, np.int32)
    lifted[blocks] = labels
    return lifted


def leiden(quality: Score, start: np.ndarray, rng: np.random.Generator, refining: bool = True) -> np.ndarray:
    """One pass of Leiden (Traag, Waltman and van Eck, 2019) or, without refining, of Louvain.

    Leiden only ever contracts connected blocks, and ends when each is a community, so those are connected.
    """
    labels = _through_the_levels(quality, start, rng, refining)
    return connected(quality, labels) if quality.further_moves(labels) else labels


def _through_the_levels(quality: Score, start: np.ndarray, rng: np.random.Generator, refining: bool) -> np.ndarray:
    labels, node_of = start.copy(), singletons(len(start))
    while True:
        move_nodes(quality, labels, rng)
        if renumber(labels) == len(labels) or deadline_passed():
            return connected(quality, labels).take(node_of)
        blocks = refine(quality.for_refining, labels, rng) if refining else labels
        if (count := renumber(blocks)) == len(labels):
            blocks = labels = connected(quality, labels)
            count = renumber(blocks)
        if count == len(labels) or deadline_passed():
            return connected(quality, labels).take(node_of)
        quality, labels, node_of = (
            quality.contract(blocks, count),
            lift(labels, blocks, count),
            blocks.take(node_of),
        )


def connected(quality: Score, labels: np.ndarray) -> np.ndarray:
    """Split communities into their connected pieces, which never lowers a score that does not repel."""
    if quality.repels:
        renumber(labels)
        return labels
    return pieces(quality.graph.indptr, quality.graph.indices, labels)


def search_blocks(quality: Score, labels: np.ndarray, blocks: np.ndarray, rng: np.random.Generator) -> np.ndarray:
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
    while budget > 0 and not deadline_passed():
        mover.shake(min(budget, _SHAKE_AT_ONCE), rng)
        budget -= _SHAKE_AT_ONCE
    return coarse[blocks]


def leiden_off_resolution(quality: Score, rng: np.random.Generator) -> np.ndarray:
    """Leiden from single nodes, at a random resolution near the wanted one."""
    return leiden(quality.at(rng.uniform(*_RESOLUTIONS)), singletons(len(quality)), rng)


def cross(labels: np.ndarray, other: np.ndarray, quality: Score, rng: np.random.Generator) -> np.ndarray:
    """Regroup the connected blocks that two partitions share."""
    if deadline_passed():
        return labels
    return search_blocks(quality, labels, connected(quality, common_blocks(labels, other)), rng)
