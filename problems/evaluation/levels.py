"""Select a few partitions of a front as the levels of a hierarchy, and make them nest."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from ..contingency import majority_labels
from ..cover import common_blocks
from ..local_search.leiden import leiden
from ..scores.score import Score
from .persistence import Ratings, Span, resolution_spans


@dataclass(frozen=True)
class LevelRule:
    """The fitted constants that decide which partitions are offered as levels.

    Attributes:
        max_levels: The most levels, including the best partition.
        min_merit_share: The share of the best partition's rating that a level must have.
        min_merit_share_if_clear_cut: The same where the best partition is clear-cut, and alternatives are less likely
            to be wanted.
        min_entropy_ratio: The least ratio between the entropies of two levels. It keeps near copies out.
        min_entropy_ratio_of_finest: The lower ratio to the best partition that suffices for the finest level.
        min_resolution_ratio: On a front that has no ratings, a level is a partition that is the best from some
            resolution up to this multiple of it.
    """

    max_levels: int = 4
    min_merit_share: float = 0.2
    min_merit_share_if_clear_cut: float = 0.4
    min_entropy_ratio: float = 1.15
    min_entropy_ratio_of_finest: float = 1.08
    min_resolution_ratio: float = 3.0


LEVEL_RULE = LevelRule()

# Stands in for a resolution of 0, so that the ratio of a span's ends is finite.
_LOWEST_RESOLUTION = 2.0**-10


def wide_spans(
    terms: np.ndarray, count_of: Callable[[int], int], rule: LevelRule = LEVEL_RULE
) -> dict[int, tuple[float, float]]:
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
        required_high = rule.min_resolution_ratio * low if low else 1
        if community_count > 1 and high >= required_high:
            widest = max(spans, key=_resolution_ratio)
            ranges[widest.solution] = (low, high)
    return ranges


def _resolution_ratio(span: Span) -> float:
    return span.high / max(span.low, _LOWEST_RESOLUTION)


def select_levels(ratings: Ratings, best: int, rule: LevelRule = LEVEL_RULE) -> list[int]:
    """Select the levels, and return their indices from the coarsest to the finest.

    Only partitions with enough rating are eligible. The best one is taken first, and then the finest. The others follow
    in order of rating, if they differ enough from all that were taken before.
    """
    entropy = ratings.entropy
    min_share = rule.min_merit_share_if_clear_cut if ratings.clear_cut[best] else rule.min_merit_share
    eligible = np.flatnonzero(ratings.rating >= min_share * ratings.rating[best])

    levels = [best]
    finest = int(eligible[entropy[eligible].argmax()])
    if entropy[finest] >= rule.min_entropy_ratio_of_finest * entropy[best]:
        levels.append(finest)
    for candidate in eligible[np.argsort(-ratings.rating[eligible], kind="stable")].tolist():
        distance_to_nearest = np.abs(np.log(entropy[levels] / entropy[candidate])).min()
        if len(levels) < rule.max_levels and distance_to_nearest >= np.log(rule.min_entropy_ratio):
            levels.append(candidate)
    return sorted(levels, key=lambda level: entropy[level])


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
