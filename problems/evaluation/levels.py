"""The partitions of a front that are worth a look beside the best, and how they are made to nest."""

from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

import numpy as np

from ..cover import common_blocks
from ..local_search.leiden import leiden
from ..scores.score import Score
from .confidence import bulk
from .persistence import Merits, spans_of

_MOST_LEVELS = 4
_WORTHY, _BESIDE_CLEAR_CUT = 0.2, 0.4  # Of the best one's merit.
_APART, _FINEST_APART = 1.15, 1.08  # The least ratio of two levels' entropies, and that for the most bits.
_LOWEST = 2.0**-10
LEVEL_WIDTH = 3.0  # A level is the best partition over at least this ratio of resolutions.


def wide_spans(terms: np.ndarray, count_of: Callable[[int], int]) -> dict[int, tuple[float, float]]:
    """The solutions that hold over a wide range of resolutions, each with its range.

    `terms` has each solution's IntraQ and InterQ, and `count_of` gives its number of communities. Neighbours with the
    same count differ in a few nodes, and count as one. One that holds from resolution 0 must hold up to 1.
    """
    found = {}
    for count, group in groupby(spans_of(terms), key=lambda span: count_of(span[0])):
        run = list(group)
        low, high = run[0][1], run[-1][2]
        if count > 1 and high >= (LEVEL_WIDTH * low or 1):
            found[max(run, key=lambda span: span[2] / max(span[1], _LOWEST))[0]] = (low, high)
    return found


def worth_a_look(merits: Merits, best: int) -> list[int]:
    """The best, the finest candidate, and those of most merit that differ enough from all others. Coarsest first."""
    entropy, taken = merits.entropy, [best]
    worthy = np.flatnonzero(
        merits.merit >= (_BESIDE_CLEAR_CUT if merits.clear_cut[best] else _WORTHY) * merits.merit[best]
    )
    finest = int(worthy[entropy[worthy].argmax()])
    taken += [finest] * bool(entropy[finest] >= _FINEST_APART * entropy[best])
    for at in worthy[np.argsort(-merits.merit[worthy], kind="stable")].tolist():
        if len(taken) < _MOST_LEVELS and np.abs(np.log(entropy[taken] / entropy[at])).min() >= np.log(_APART):
            taken.append(at)
    return sorted(taken, key=entropy.__getitem__)


def around(finer: np.ndarray, coarse: np.ndarray) -> np.ndarray:
    """`coarse`, with each community of `finer` whole where most of it is."""
    return np.asarray(bulk(finer, coarse)[finer], np.int32)


def within(coarser: np.ndarray, fine: np.ndarray, quality: Score, rng: np.random.Generator) -> np.ndarray:
    """`fine`, cut along `coarser`. Leiden then finds homes for the splinters, with no edge across those cuts."""
    graph = quality.graph.where(coarser[quality.graph.rows()] == coarser[quality.graph.indices])
    return common_blocks(coarser, leiden(replace(quality, graph=graph), common_blocks(coarser, fine), rng))
