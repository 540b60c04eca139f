"""Rate the partitions of a front by how likely each is to be the groups that people would name.

Real networks have structure at every scale. So the partition with the shortest description is usually too fine: it
also cuts uniform regions into arbitrary pieces. Such cuts move whenever the resolution changes, whereas the borders of
real groups stay where they are. A partition is therefore also rated by its persistence, which is the range of
resolutions over which the best partition stays about the same. Ranges are measured in octaves: one octave doubles the
resolution.

A solution counts for all the resolutions at which it is the best of the front. So the front must be searched at steps
of about an octave or less. With steps of three octaves, every solution looks persistent.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..contingency import contingency
from .agreement import entropy_terms


@dataclass(frozen=True)
class ScaleRule:
    """All the fitted constants that decide the best partition and the levels. `benchmarks/scales.py` fits them.

    A partition's rating is bits saved × `gain_per_octave` ** persistence / exp(`entropy_cost` × entropy).

    Attributes:
        similarity_power: The power of the adjusted Rand index that says how far two partitions count as the same. With
            3, an index of 0.79 counts half.
        max_octaves: The most persistence that counts. So the bits decide between two scales that both persist, such as
            lineages and cell types.
        unchanged_octaves: A partition that is the best for this long without any change has the most persistence.
            Arbitrary cuts last for about half as long.
        gain_per_octave: The factor on the rating for each octave of persistence.
        entropy_cost: How strongly coarse partitions are preferred. The bits of ever smaller pieces grow like the
            entropy, and this cost outgrows them. So their rating has a limit, however large the network is.
        min_level_gain: A further level must raise the mean NMI of the likely answers with their nearest level by more
            than this.
    """

    similarity_power: float = 3.0
    max_octaves: float = 4.0
    unchanged_octaves: float = 2.5
    gain_per_octave: float = 6.0
    entropy_cost: float = 0.15
    min_level_gain: float = 0.01


SCALE_RULE = ScaleRule()


class Front(NamedTuple):
    """What the rule needs to know about the solutions of a front. `measure_front` makes it.

    Attributes:
        terms: A row of IntraQ and InterQ for each solution. A signed network has two more columns, with the same terms
            for the absolute weights.
        bits: The description length that each solution saves.
        entropy: The entropy of each solution, in nats. A finer partition has a higher one.
        rand: The adjusted Rand index of each two candidates, or 0 if that is negative. It is 0 for other solutions.
        nmi: Their normalised mutual information, likewise.
    """

    terms: np.ndarray
    bits: np.ndarray
    entropy: np.ndarray
    rand: np.ndarray
    nmi: np.ndarray

    @property
    def is_candidate(self) -> np.ndarray:
        """Whether each solution saves bits and has several communities."""
        return np.asarray((self.bits > 0) & (self.entropy > 0))


class Ratings(NamedTuple):
    """The ratings of a front. Each array has one entry for each solution.

    Attributes:
        rating: The rating of `ScaleRule`. It is 0 for a solution that is not a candidate.
        persistence: The octaves over which the best partition is about the same as this one, up to `max_octaves`.
        octaves: The octaves over which this very solution is the best, up to `max_octaves`.
        spans: The lowest and the highest resolution at which the solution is the best. A candidate that is never the
            best has the span of the most similar solution that is.
        pairs: The pair of terms that the span belongs to: 0, or 1 for the absolute weights.
    """

    rating: np.ndarray
    persistence: np.ndarray
    octaves: np.ndarray
    spans: np.ndarray
    pairs: np.ndarray


class Span(NamedTuple):
    """The range of resolutions over which one solution has the highest modularity."""

    solution: int
    low: float
    high: float


def resolution_spans(terms: np.ndarray, end: float = 0.0) -> list[Span]:
    """Find the solutions that are the best at some resolution, from the coarsest to the finest.

    `terms` has a row for each solution: the inner weight `intra`, and minus its expectation, `inter`.
    Modularity at resolution γ is intra + γ·inter. That is a line, so this follows the upper envelope of the lines. The
    finest solution is left out, since its span has no end, unless it is known to hold up to the resolution `end`.
    """
    intra, inter = terms.T
    spans: list[Span] = []
    current = int(np.lexsort((inter, intra))[-1])
    low = 0.0
    while True:
        finer = np.flatnonzero(inter > inter[current])
        if not len(finer):
            return [*spans, Span(current, low, end)] if end > low else spans
        crossings = (intra[current] - intra[finer]) / (inter[finer] - inter[current])
        high = max(float(crossings.min()), low)
        spans.append(Span(current, low, high))
        current = int(finer[crossings.argmin()])
        low = high


def entropy_of(labels: np.ndarray) -> float:
    """The entropy of a partition's community sizes, in nats."""
    return _entropy(np.bincount(labels))


def measure_front(
    partitions: Sequence[np.ndarray], terms: np.ndarray, bits: np.ndarray, weights: np.ndarray | None = None
) -> Front:
    """Measure the partitions of a front, and compare each two candidates.

    Args:
        partitions: The label vectors.
        terms: See `Front`.
        bits: See `Front`.
        weights: What each labelled item counts for in the entropies and the comparisons. The rule is fitted for the
            nodes' numbers of neighbours, with which the many small components of a sparse network count for little.
            A block of nodes has the sum of theirs.
    """
    community_sizes = [np.bincount(labels, weights) for labels in partitions]
    entropy = np.array([_entropy(counts) for counts in community_sizes])
    together = [_share_of_pairs_together(counts) for counts in community_sizes]
    front = Front(terms, bits, entropy, *np.zeros((2, len(partitions), len(partitions))))

    candidates = np.flatnonzero(front.is_candidate)
    front.rand[candidates, candidates] = front.nmi[candidates, candidates] = 1
    for first, second in combinations(candidates.tolist(), 2):
        shared = contingency(partitions[first], partitions[second], weights).counts
        by_chance = together[first] * together[second]
        at_most = (together[first] + together[second]) / 2
        rand = (_share_of_pairs_together(shared) - by_chance) / (at_most - by_chance)
        nmi = 2 - 2 * _entropy(shared) / (entropy[first] + entropy[second])
        front.rand[first, second] = front.rand[second, first] = max(rand, 0)
        front.nmi[first, second] = front.nmi[second, first] = nmi
    return front


def ratings_of(front: Front, rule: ScaleRule = SCALE_RULE, end: float = 0.0) -> Ratings:
    """Rate each solution of a front. On a signed network, the pair of terms with the longer persistence counts.

    `end` is a resolution up to which the finest solution is known to hold.
    """
    is_candidate = front.is_candidate
    octaves, spans, pairs = _octaves_as_best(front.terms, rule.max_octaves, end)
    octaves *= is_candidate
    own_octaves = octaves.max(axis=0)
    is_unchanged = own_octaves >= rule.unchanged_octaves
    sameness = front.rand**rule.similarity_power
    # An unchanged partition lends no octaves to one that is mostly the same. Otherwise a copy of it with one more
    # arbitrary cut would seem as persistent, and would win by its bits.
    sameness[is_unchanged & (sameness > 1 / 2)] = 0
    persistence = (sameness @ octaves.T).max(axis=1).clip(max=rule.max_octaves)
    persistence[is_unchanged] = rule.max_octaves

    # Splitting off a few nodes says little about the network, however long it persists. So a partition that tells less
    # than one bit about a node earns only that share of its octaves.
    earned_octaves = persistence * (front.entropy / np.log(2)).clip(max=1)
    rating = np.where(is_candidate, front.bits, 0) * rule.gain_per_octave**earned_octaves
    rating /= np.exp(rule.entropy_cost * front.entropy)

    has_span = spans.any(axis=1)
    for never_best in np.flatnonzero(is_candidate & ~has_span):
        most_similar = np.where(has_span, front.nmi[never_best], -1).argmax()
        spans[never_best] = spans[most_similar]
        pairs[never_best] = pairs[most_similar]
    return Ratings(rating, persistence, own_octaves, spans, pairs)


def _octaves_as_best(terms: np.ndarray, max_octaves: float, end: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Measure where each solution is the best.

    Returns its octaves, in one row for each pair of terms, its span, and the pair of that span. All are 0 for a
    solution that is never the best. The octaves have a limit, since the coarsest solution is the best down to 0.
    """
    pair_count = terms.shape[1] // 2
    octaves = np.zeros((pair_count, len(terms)))
    spans = np.zeros((len(terms), 2))
    pairs = np.zeros(len(terms), int)
    # The first pair comes last, so that its span is kept for a solution that has two.
    for pair in reversed(range(pair_count)):
        # With signed weights, low resolutions merge all communities that no negative edge keeps apart, and one such
        # merger is as good as another. So those resolutions do not count.
        has_signed_weights = pair < pair_count - 1
        lowest_resolution = 2**-max_octaves if has_signed_weights else 0
        for solution, low, high in resolution_spans(terms[:, 2 * pair : 2 * pair + 2], end):
            spans[solution] = (low, high)
            pairs[solution] = pair
            counted_from = max(low, high / 2**max_octaves, lowest_resolution)
            if high > counted_from:
                octaves[pair, solution] = np.log2(high / counted_from)
    return octaves, spans, pairs


def _entropy(counts: np.ndarray) -> float:
    return float(entropy_terms(_shares(counts)).sum())


def _share_of_pairs_together(counts: np.ndarray) -> float:
    """The probability that two nodes, drawn with replacement, are in the same group."""
    return float(np.square(_shares(counts)).sum())


def _shares(counts: np.ndarray) -> np.ndarray:
    return np.asarray(counts / (counts.sum() or 1))
