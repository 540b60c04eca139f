"""Select a few partitions of a front as the levels of a hierarchy, and make them nest."""

from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

import numpy as np

from ..contingency import majority_labels
from ..cover import common_blocks
from ..local_search.leiden import leiden
from ..scores.score import Score
from .persistence import SCALE_RULE, Front, Ratings, ScaleRule, Span, resolution_spans

# The most levels that a result offers, including the best partition.
_MAX_LEVELS = 4
# On a front that has no ratings, a level is a partition that is the best from some resolution to this multiple of it.
_WIDE_RESOLUTION_RATIO = 3.0
# Stands in for a resolution of 0, so that the ratio of a span's ends is finite.
_LOWEST_RESOLUTION = 2.0**-10


def wide_spans(terms: np.ndarray, count_of: Callable[[int], int]) -> dict[int, tuple[float, float]]:
    """Find the solutions that are the best over a wide range of resolutions, each with its range.

    `terms` has each solution's IntraQ and InterQ, and `count_of` gives its number of communities. Consecutive solutions
    with the same number differ in only a few nodes. Their ranges are joined, and the widest of them stands for all. A
    range that starts at resolution 0 is wide if it reaches 1.
    """
    ranges = {}
    for community_count, group in groupby(resolution_spans(terms), key=lambda span: count_of(span.solution)):
        spans = list(group)
        low = spans[0].low
        high = spans[-1].high
        required_high = _WIDE_RESOLUTION_RATIO * low if low else 1
        if community_count > 1 and high >= required_high:
            widest = max(spans, key=_resolution_ratio)
            ranges[widest.solution] = (low, high)
    return ranges


def _resolution_ratio(span: Span) -> float:
    return span.high / max(span.low, _LOWEST_RESOLUTION)


def select_levels(front: Front, ratings: Ratings, rule: ScaleRule = SCALE_RULE) -> list[int]:
    """Select levels such that every likely answer is near one, and return their indices from coarsest to finest.

    The best partition comes first. Each further level is the candidate that most raises the mean similarity of the
    solutions to their nearest level, where a solution weighs bits × (1 + persistence) for each octave in which it is
    the best. Groups can be real and still too small to pay for their description. So if no level is finer than the
    shortest description, the last place goes to such a partition, provided that one gains enough.
    """
    weights = ratings.octaves * front.bits * (1 + ratings.persistence)
    is_finer = front.entropy > front.entropy[front.bits.argmax()]
    levels = [int(ratings.rating.argmax())]
    while len(levels) < _MAX_LEVELS:
        gains = (front.nmi - front.nmi[levels].max(axis=0)).clip(min=0) @ weights
        is_eligible = gains > rule.min_level_gain * weights.sum()
        if len(levels) == _MAX_LEVELS - 1 and not is_finer[levels].any() and (is_eligible & is_finer).any():
            is_eligible &= is_finer
        if not is_eligible.any():
            break
        levels.append(int((gains * is_eligible).argmax()))
    return sorted(levels, key=lambda level: front.entropy[level])


def nest_coarser(finer: np.ndarray, coarse: np.ndarray) -> np.ndarray:
    """Adjust `coarse` so that `finer` nests in it: each finer community moves whole to where most of it already is."""
    return np.asarray(majority_labels(finer, coarse)[finer], np.int32)


def nest_finer(coarser: np.ndarray, fine: np.ndarray, quality: Score, rng: np.random.Generator) -> np.ndarray:
    """Adjust `fine` so that it nests in `coarser`.

    Its communities are cut along the borders of `coarser`, which leaves small fragments. Leiden then merges those into
    other communities, on a graph that has no edges across the borders.
    """
    graph = quality.graph
    inner_graph = graph.where(coarser[graph.rows()] == coarser[graph.indices])
    improved = leiden(replace(quality, graph=inner_graph), common_blocks(coarser, fine), rng)
    return common_blocks(coarser, improved)
