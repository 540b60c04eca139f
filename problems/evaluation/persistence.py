"""Rate the partitions of a front by how likely each is to be the groups that people would name.

Real networks have structure at every scale. So the partition with the shortest description is usually too fine: it
also cuts uniform regions into arbitrary pieces. Such cuts move whenever the resolution changes, whereas the borders of
real groups stay where they are. A partition is therefore also rated by its persistence, which is the range of
resolutions over which the best partition stays about the same. Ranges are measured in octaves: one octave doubles the
resolution.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..contingency import contingency
from .agreement import entropy_terms


@dataclass(frozen=True)
class PersistenceRule:
    """The fitted constants of the rule: rating = bits saved × persistence / entropy ** `entropy_exponent`.

    Persistence is measured twice. Rough persistence counts the octaves in which the best partition is similar, and
    exact persistence counts those in which it is almost identical. A partition with a long exact persistence is called
    clear-cut, and gets a bonus.

    Attributes:
        entropy_exponent: How strongly coarse partitions are preferred.
        max_octaves: The most that one solution can count for. Without a limit the coarsest one would count for
            infinitely many octaves, since it is the best down to resolution 0.
        min_octaves: The least persistence that a partition is given. This is one step between the resolutions that
            were searched, so a shorter persistence cannot be measured.
        rough_power: The power of the correlation of two partitions that says how far they count as similar. With 8, a
            correlation of 0.92 counts half.
        exact_power: The power of their NMI that says how far they count as identical. With 30, an NMI of 0.98 counts
            half.
        bonus_from_octaves: The exact persistence at which the bonus starts. One octave later it is complete, and the
            partition is clear-cut.
        clear_cut_factor: The factor on the exact persistence of a clear-cut partition. For arbitrary cuts, rough
            persistence is about three times the exact one, so this makes the two comparable.
        full_bonus_entropy: The entropy below which the bonus shrinks in proportion. 0.4 is a split of one seventh of
            the nodes from the rest. Splitting off less than that says little about the network as a whole.
    """

    entropy_exponent: float = 0.25
    max_octaves: float = 3.0
    min_octaves: float = 0.5
    rough_power: float = 8
    exact_power: float = 30
    bonus_from_octaves: float = 1.0
    clear_cut_factor: float = 3.0
    full_bonus_entropy: float = 0.4


PERSISTENCE_RULE = PersistenceRule()


class Ratings(NamedTuple):
    """The ratings of a front. Each array has one entry for each partition.

    Attributes:
        rating: The rating of `PersistenceRule`. It is 0 for a partition that is not a candidate.
        entropy: The entropy of the community sizes, in nats. A finer partition has a higher one.
        clear_cut: Whether the partition gets the whole bonus for staying almost identical.
        spans: The lowest and the highest resolution at which the partition is the best. A candidate that is never the
            best has the span of the most similar partition that is.
    """

    rating: np.ndarray
    entropy: np.ndarray
    clear_cut: np.ndarray
    spans: np.ndarray


class Span(NamedTuple):
    """The range of resolutions over which one solution has the highest modularity."""

    solution: int
    low: float
    high: float


def resolution_spans(terms: np.ndarray) -> list[Span]:
    """Find the solutions that are the best at some resolution, from the coarsest to the finest.

    `terms` has a row for each solution: the inner weight `intra`, and minus its expectation, `inter`.
    Modularity at resolution γ is intra + γ·inter. That is a line, so this follows the upper envelope of the lines. The
    finest solution is left out, because its span has no end.
    """
    intra, inter = terms.T
    spans: list[Span] = []
    current = int(np.lexsort((inter, intra))[-1])
    low = 0.0
    while True:
        finer = np.flatnonzero(inter > inter[current])
        if not len(finer):
            return spans
        crossings = (intra[current] - intra[finer]) / (inter[finer] - inter[current])
        high = max(float(crossings.min()), low)
        spans.append(Span(current, low, high))
        current = int(finer[crossings.argmin()])
        low = high


def entropy_of(labels: np.ndarray) -> float:
    """The entropy of a partition's community sizes, in nats."""
    return float(entropy_terms(np.bincount(labels) / len(labels)).sum())


def ratings_of(
    partitions: Sequence[np.ndarray], terms: np.ndarray, bits: np.ndarray, rule: PersistenceRule = PERSISTENCE_RULE
) -> Ratings:
    """Rate each partition of a front.

    A partition is a candidate if it saves bits, has several communities, and is no finer than the one that saves the
    most bits.

    Args:
        partitions: The label vectors.
        terms: A row of IntraQ and InterQ for each partition. A signed network has two more columns, with the same terms
            for the absolute weights. Persistence is then measured for both pairs, and the longer one counts.
        bits: The description length that each partition saves.
        rule: The constants.
    """
    entropy = np.array([entropy_of(labels) for labels in partitions])
    is_candidate = (bits > 0) & (entropy > 0) & (entropy <= entropy[bits.argmax()])
    octaves, spans = _octaves_as_best(terms, bits, rule)

    has_octaves = octaves.sum(axis=0) > 0
    rough_similarity, nmis = _similarities(partitions, entropy, is_candidate, has_octaves, rule)
    rough_persistence = (rough_similarity @ octaves.T).max(axis=1)
    exact_persistence = (nmis**rule.exact_power @ octaves.T).max(axis=1)

    bonus_share = (exact_persistence - rule.bonus_from_octaves).clip(0, 1)
    bonus_share *= (entropy / rule.full_bonus_entropy).clip(max=1)
    with_bonus = rule.clear_cut_factor * exact_persistence.clip(max=rule.max_octaves) * bonus_share
    persistence = np.maximum(rough_persistence, with_bonus).clip(min=rule.min_octaves)

    rating = np.zeros(len(partitions))
    rating[is_candidate] = (bits * persistence)[is_candidate] / entropy[is_candidate] ** rule.entropy_exponent

    for never_best in np.flatnonzero(is_candidate & ~spans.any(axis=1)):
        spans[never_best] = spans[nmis[never_best].argmax()]
    return Ratings(rating, entropy, bonus_share == 1, spans)


def _octaves_as_best(terms: np.ndarray, bits: np.ndarray, rule: PersistenceRule) -> tuple[np.ndarray, np.ndarray]:
    """Measure where each solution is the best.

    Returns its octaves, in one row for each pair of terms, and its lowest and highest resolution. Both are 0 for a
    solution that is never the best. A solution that saves no bits has no octaves.
    """
    pair_count = terms.shape[1] // 2
    octaves = np.zeros((pair_count, len(terms)))
    spans = np.zeros((len(terms), 2))
    # The first pair comes last, so that its span is kept for a solution that has two.
    for pair in reversed(range(pair_count)):
        # With signed weights, low resolutions merge all communities that no negative edge keeps apart, and one such
        # merger is as good as another. So those resolutions do not count.
        has_signed_weights = pair < pair_count - 1
        lowest_resolution = 2**-rule.max_octaves if has_signed_weights else 0
        for solution, low, high in resolution_spans(terms[:, 2 * pair : 2 * pair + 2]):
            spans[solution] = (low, high)
            counted_from = max(low, high / 2**rule.max_octaves, lowest_resolution)
            if high > counted_from and bits[solution] > 0:
                octaves[pair, solution] = np.log2(high / counted_from)
    return octaves, spans


def _similarities(
    partitions: Sequence[np.ndarray],
    entropy: np.ndarray,
    is_candidate: np.ndarray,
    has_octaves: np.ndarray,
    rule: PersistenceRule,
) -> tuple[np.ndarray, np.ndarray]:
    """Compare each candidate (row) with each partition that has octaves (column): by rough similarity, and by NMI."""
    rough_similarity = np.zeros((len(partitions), len(partitions)))
    nmis = np.zeros_like(rough_similarity)
    for candidate in np.flatnonzero(is_candidate).tolist():
        for other in np.flatnonzero(has_octaves).tolist():
            similarity, information = _compare(partitions[candidate], partitions[other], rule.rough_power)
            rough_similarity[candidate, other] = similarity
            nmis[candidate, other] = 2 * information / (entropy[candidate] + entropy[other])
    return rough_similarity, nmis


def _compare(labels: np.ndarray, other: np.ndarray, power: float) -> tuple[float, float]:
    """Compute the rough similarity and the mutual information of two partitions, from one contingency table.

    Each community has a correlation with its best match in the other partition. The rough similarity is the mean over
    the nodes of a power of that correlation.
    """
    n = len(labels)
    rows, columns, shared = contingency(labels, other)
    sizes = np.bincount(labels).astype(float)
    row_sizes = sizes[rows]
    column_sizes = np.bincount(other).astype(float)[columns]

    variances = row_sizes * (n - row_sizes) * column_sizes * (n - column_sizes)
    correlations = (shared * n - row_sizes * column_sizes) / np.sqrt(np.maximum(variances, 1))
    best_correlations = np.zeros(len(sizes))
    np.maximum.at(best_correlations, rows, correlations)

    similarity = best_correlations**power @ sizes / n
    information = shared @ np.log(shared * n / (row_sizes * column_sizes)) / n
    return float(similarity), float(information)
