"""The Leiden and Louvain algorithms for any `Score`, and a crossover that is built on them.

A *block* is a set of nodes that becomes one node when the graph is contracted.
"""

import numpy as np

from ...framework.control.deadline import ONE_THREAD, deadline_passed
from ...framework.control.effort import count_effort
from ..cover import common_blocks
from ..kernels.draws import visiting_order
from ..kernels.graph import connected_components, renumber
from ..kernels.moves import refine_blocks
from ..scores.score import PYTHON_CALL_EFFORT, Score
from .moves import Mover, allocate_scratch, move_nodes

# The range of a random resolution, as a multiple of the requested one. The search depends on the diversity that this
# gives the initial population.
_RESOLUTION_FACTORS = (0.7, 1.6)
# The probability that the crossover starts with every block alone, and not with the first parent's communities.
_RESTART_PROBABILITY = 0.8

# The effort of the crossover's iterated local search, in passes over the edges of the uncontracted graph.
_ITERATED_SEARCH_PASSES = 1.5
# A small graph gets at least this effort, which costs no more than the Python code around it.
_SMALL_GRAPH_EFFORT = 60_000
# That minimum is lowered to this effort for each block, since a few blocks have few groupings to try.
_SMALL_GRAPH_EFFORT_PER_BLOCK = 600
# The effort between two checks of the deadline.
_EFFORT_PER_DEADLINE_CHECK = 10_000_000


def singletons(count: int) -> np.ndarray:
    """Return the partition of `count` nodes in which every node is alone."""
    return np.arange(count, dtype=np.int32)


def leiden(score: Score, start: np.ndarray, rng: np.random.Generator, refining: bool = True) -> np.ndarray:
    """Run one pass of Leiden (Traag, Waltman and van Eck, 2019), or of Louvain if `refining` is false.

    Leiden contracts only connected blocks, and it ends when each block is a community. So its communities are
    connected. The partition `start` is not changed.
    """
    labels = _move_and_contract(score, start, rng, refining)
    if score.apply_special_moves(labels):
        return split_disconnected(score, labels)
    return labels


def leiden_at_random_resolution(score: Score, rng: np.random.Generator) -> np.ndarray:
    """Run Leiden from singletons, at a random resolution near the requested one."""
    return leiden(score.at_resolution(rng.uniform(*_RESOLUTION_FACTORS)), singletons(len(score)), rng)


def overlay_crossover(labels: np.ndarray, other: np.ndarray, score: Score, rng: np.random.Generator) -> np.ndarray:
    """Make a child of two partitions: find the connected blocks that both keep together, and regroup them."""
    if deadline_passed():
        return labels
    blocks = split_disconnected(score, common_blocks(labels, other))
    return _regroup_blocks(score, labels, blocks, rng)


def split_disconnected(score: Score, labels: np.ndarray) -> np.ndarray:
    """Split each community into its connected components, where that cannot lower the score.

    It can lower a score that `repels`, such as one with negative edges. Then the labels are only renumbered, in place.
    """
    if score.has_far_moves:
        renumber(labels)
        return labels
    return connected_components(score.graph.indptr, score.graph.indices, labels)


def block_labels(labels: np.ndarray, blocks: np.ndarray, block_count: int) -> np.ndarray:
    """Return the community of each block. A block that spans several gets the community of its last node."""
    result = np.empty(block_count, np.int32)
    result[blocks] = labels
    return result


def _move_and_contract(score: Score, start: np.ndarray, rng: np.random.Generator, refining: bool) -> np.ndarray:
    """Move nodes, refine the communities into blocks and contract those, until the graph no longer shrinks."""
    labels = start.copy()
    contracted_node = singletons(len(start))  # For each original node, the node of the current graph that holds it.
    while True:
        move_nodes(score, labels, rng)
        if renumber(labels) == len(labels) or deadline_passed():
            break
        blocks = _refine(score.refinement_score, labels, rng) if refining else labels
        block_count = renumber(blocks)
        if block_count == len(labels):
            # The refinement joined no nodes. Contract whole communities instead, so that the graph still shrinks.
            blocks = labels = split_disconnected(score, labels)
            block_count = renumber(blocks)
        if block_count == len(labels) or deadline_passed():
            break
        score = score.contract(blocks, block_count)
        labels = block_labels(labels, blocks, block_count)
        contracted_node = blocks.take(contracted_node)
    return split_disconnected(score, labels).take(contracted_node)


def _refine(score: Score, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Split each community into connected blocks, which grow from single nodes for as long as the score rises."""
    n = len(labels)
    threads = score.threads() if score.separable else ONE_THREAD
    order = visiting_order(n, len(score.graph.indices), rng)
    count_effort(len(score.graph.indices) + 4 * n + PYTHON_CALL_EFFORT)

    def refine_share(thread: int) -> np.ndarray:
        # Each community is refined independently of the others, so the number of threads does not affect the result.
        nodes = order if threads.size == 1 else order.compress((labels % threads.size == thread).take(order))
        blocks = singletons(n)
        joined = np.zeros(n, bool)
        refine_blocks(*score.graph, score.sums(blocks), labels, nodes, blocks, joined, *allocate_scratch(score))
        return blocks

    merged, *other_shares = threads.run_on_all(refine_share)
    for share in other_shares:
        # Each thread changed only the labels of its own nodes, so the changes can be added up.
        merged += share - singletons(n)
    return merged


def _regroup_blocks(score: Score, labels: np.ndarray, blocks: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Contract the blocks, and run two passes of Leiden and then iterated local search on the contracted graph.

    The search usually starts with every block alone. That finds groupings which no small change to `labels` reaches.
    """
    labels = labels.copy()
    renumber(labels)
    block_count = renumber(blocks)
    contracted = score.contract(blocks, block_count)
    restart = rng.random() < _RESTART_PROBABILITY
    grouping = singletons(block_count) if restart else block_labels(labels, blocks, block_count)
    grouping = leiden(contracted, grouping, rng)
    grouping = leiden(contracted, grouping, rng)

    min_effort = min(_SMALL_GRAPH_EFFORT, _SMALL_GRAPH_EFFORT_PER_BLOCK * block_count)
    effort = max(int(_ITERATED_SEARCH_PASSES * len(score.graph.indices)), min_effort)
    mover = Mover(contracted, grouping)
    while effort > 0 and not deadline_passed():
        mover.iterated_search(min(effort, _EFFORT_PER_DEADLINE_CHECK), rng)
        effort -= _EFFORT_PER_DEADLINE_CHECK
    return mover.labels[blocks]
