"""Search a large graph through a contracted one, and refine the result on the way back.

On a large graph, most of Leiden's work goes into moving single nodes until none gains. That work is largely wasted,
since the communities of that stage are only building blocks. A few sweeps give blocks that serve as well, and the graph
between them is small enough for a better search.
"""

from dataclasses import replace

import numpy as np

from ...framework.control.deadline import deadline_passed
from ..cover import common_blocks
from ..kernels.draws import visiting_order
from ..kernels.graph import renumber
from ..scores.score import Score
from .leiden import leiden, overlay_crossover, singletons, split_disconnected
from .moves import Mover, move_nodes

# If the contracted graph has at most this fraction of the entries, a second search of it costs little.
_MAX_FRACTION_FOR_SECOND_SEARCH = 1 / 6
# The second search has this multiple of the resolution, so that it keeps touching groups apart.
_SECOND_RESOLUTION = 2.0


def multilevel_leiden(score: Score, rng: np.random.Generator) -> np.ndarray:
    """Find fine blocks, group them by two passes of Leiden, and then move single nodes."""
    blocks, count = fine_blocks(score, rng)
    if deadline_passed():
        return split_disconnected(score, blocks)
    grouping = _group_blocks(score.contract(blocks, count), len(score.graph.indices), rng)
    return refined(score, grouping.take(blocks), rng)


def fine_blocks(score: Score, rng: np.random.Generator) -> tuple[np.ndarray, int]:
    """Return the block of each node, and the number of blocks. Typically a block has 10 to 100 nodes."""
    blocks = singletons(len(score))
    Mover(score, blocks).sweep_while_merging(visiting_order(len(score), len(score.graph.indices), rng))
    return blocks, renumber(blocks)


def refined(score: Score, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Move the nodes that were in the wrong block. `labels` is changed. The communities of the result are connected."""
    move_nodes(score, labels, rng)
    score.apply_special_moves(labels)
    return split_disconnected(score, labels)


def refined_within(score: Score, labels: np.ndarray, parents: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Like `refined`, but no community of the result crosses a border of the partition `parents`."""
    indptr, indices, weights = score.graph
    is_inner = np.repeat(parents, np.diff(indptr)) == parents.take(indices)
    inner_score = replace(score, graph=score.graph._replace(weights=weights * is_inner))
    labels = refined(inner_score, common_blocks(parents, labels), rng)
    # The borders cut off fragments, whose nodes may hold on to each other. So each community may move as a whole too.
    count = renumber(labels)
    grouping = singletons(count)
    move_nodes(inner_score.contract(labels, count), grouping, rng)
    return grouping.take(labels)


def _group_blocks(contracted: Score, n_original_entries: int, rng: np.random.Generator) -> np.ndarray:
    """Leiden can merge two touching groups early on, and never splits them again. The crossover can split them."""
    alone = singletons(len(contracted))
    labels = leiden(contracted, alone, rng)
    if len(contracted.graph.indices) <= n_original_entries * _MAX_FRACTION_FOR_SECOND_SEARCH:
        finer = leiden(contracted.at_resolution(_SECOND_RESOLUTION), alone, rng)
        labels = max(labels, overlay_crossover(labels, finer, contracted, rng), key=contracted.value)
    return leiden(contracted, labels, rng)
