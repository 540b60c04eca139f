"""The k-nearest-neighbour graph of a set of samples."""

import timeit
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from ...framework.control.memory import require_memory
from ...framework.control.progress import listening, report_progress
from ...framework.errors import InputError, Notice, warn
from ..edge_list import EdgeList
from ..network import pair_keys
from ..reading import ColumnName, Reading
from ..reading_rules import ReadingRule, is_on
from . import approximate_nearest
from .nearest import SEARCH_STAGE, Points, exact_neighbours, exact_search, fixed_shuffle, is_dense, squared_norms
from .sample_space import are_unrelated, dense_if_cheap, overflow_divisor, standard_deviations, standardised, unit_rows

# The exact search takes only seconds for this many samples, or for any number with this few features.
_MAX_EXACT_SAMPLES = 50_000
_MAX_EXACT_FEATURES = 8
# The time of an exact search is estimated from that for this many samples.
_N_TIMED_SAMPLES = 1024
# The notices about scales are based on at most this many samples.
_N_INSPECTED_SAMPLES = 10_000
# A feature dominates the distances if its standard deviation is more than this many times that of the median feature.
_DOMINANT_FEATURE_RATIO = 10
# Among counts, it must also have this share of the total variance. By Zipf's law, the most common word has 60%.
_DOMINANT_COUNT_SHARE = 0.9
# Rows differ in length if the longest tenth of them is this many times as long as the shortest tenth.
_UNEQUAL_LENGTH_RATIO = 3
# With fewer features than this, many zeros do not suggest counts of words or the like.
_MIN_COUNT_FEATURES = 100
# For each neighbour of each sample, at least four 64-bit numbers are held at once: both ends, their key, and its copy.
_BYTES_PER_NEIGHBOUR = 32


class Wording(NamedTuple):
    """How messages name the settings, which depends on the interface that the user called."""

    knn: str
    standardise: str
    cosine: str


def neighbour_graph(
    points: Points,
    nodes: Sequence[Hashable],
    features: list[ColumnName],
    n_neighbours: int,
    wording: Wording,
    *,
    standardise: bool = False,
    metric: str = "euclidean",
) -> EdgeList:
    """Join each sample to its nearest neighbours by undirected, unweighted edges.

    Two samples share one edge if either is among the nearest neighbours of the other. By the cosine metric, samples
    that have no non-zero feature in common are never joined.

    Args:
        points: Finite floats of 32 or 64 bits, dense or sparse, with one row per sample and one column per feature.
        nodes: The name of each sample.
        features: The name of each feature.
        n_neighbours: The number of neighbours to find for each sample.
        wording: The names of the settings in messages.
        standardise: Whether to scale each feature to a standard deviation of 1 first.
        metric: "euclidean" or "cosine".
    """
    n_samples = points.shape[0]
    _check_size(n_samples, n_neighbours, wording)
    report_progress(SEARCH_STAGE)
    points = in_working_precision(dense_if_cheap(points))
    if (divisor := overflow_divisor(points)) != 1:
        points = points / divisor
    if standardise:
        points = standardised(points)
    if metric == "cosine":
        points = unit_rows(points)
    notices = [] if standardise else _scale_notices(points, features, wording)

    search = _cosine_pairs if metric == "cosine" else _euclidean_pairs
    samples, neighbours, recall = search(points, n_neighbours)
    sources, targets = _distinct_pairs(samples, neighbours, n_samples)
    if n_alone := n_samples - np.count_nonzero(np.diff(samples, prepend=np.int32(-1))):
        message = (
            f"{n_alone:,} sample(s) have only zeros, or share no feature with their nearest samples. The cosine metric "
            "finds no neighbours for them."
        )
        notices.append(Notice(message, "no-neighbours"))
    if recall is not None:
        message = (
            f"The neighbours of these {n_samples:,} samples were found by an approximate search. In a test on some of "
            f"the samples, it found {recall:.1%} of the true neighbours."
        )
        notices.append(Notice(message, "approximate-neighbours"))
    reading = Reading(features=tuple(features), n_neighbours=n_neighbours, metric=metric, neighbour_recall=recall)
    return EdgeList(nodes, sources, targets, nodes_declared=True, mirrored=False, reading=reading, notices=notices)


def _check_size(n_samples: int, n_neighbours: int, wording: Wording) -> None:
    if n_neighbours >= n_samples:
        raise InputError(
            f"There are only {n_samples:,} samples, so they cannot have {n_neighbours:,} neighbours each. "
            f"Give a smaller number to {wording.knn}."
        )
    require_memory(
        n_samples * n_neighbours * _BYTES_PER_NEIGHBOUR,
        f"Joining each of {n_samples:,} samples to {n_neighbours:,} neighbours",
        f"Give a smaller number to {wording.knn}. Between 10 and 30 is usual.",
    )


def in_working_precision(points: Points) -> Points:
    """Return few samples as 64-bit floats. Many samples keep their precision, and are stored row by row."""
    if not is_dense(points):
        return points
    if len(points) > _MAX_EXACT_SAMPLES and is_on(ReadingRule.NEIGHBOURS_IN_TILES):
        return np.ascontiguousarray(points)
    return points.astype(float, copy=False)


def _distinct_pairs(samples: np.ndarray, neighbours: np.ndarray, n_samples: int) -> tuple[np.ndarray, np.ndarray]:
    """Return each unordered pair once, in sorted order. `np.unique` hashes the keys, which is many times slower."""
    keys = pair_keys(samples, neighbours, n_samples)
    keys.sort()
    is_first = np.ones(len(keys), bool)
    is_first[1:] = keys[1:] != keys[:-1]
    keys = keys[is_first]
    return (keys // n_samples).astype(np.int32), (keys % n_samples).astype(np.int32)


def _euclidean_pairs(points: Points, n_neighbours: int) -> tuple[np.ndarray, np.ndarray, float | None]:
    """Return each pair of a sample and one of its neighbours, by sample, and the recall if it is not exact."""
    neighbours, recall = _search(points, n_neighbours)
    return np.repeat(np.arange(len(neighbours), dtype=np.int32), n_neighbours), neighbours.ravel(), recall


def _cosine_pairs(points: Points, n_neighbours: int) -> tuple[np.ndarray, np.ndarray, float | None]:
    """Like `_euclidean_pairs`, for rows of length 1. A row of zeros has no direction, so it takes no part."""
    samples = np.flatnonzero(squared_norms(points)).astype(np.int32)
    if len(samples) < 2:
        return samples[:0], samples[:0], None
    if len(samples) < points.shape[0]:
        points = points[samples]
    neighbours, recall = _search(points, min(n_neighbours, len(samples) - 1))
    is_related = ~are_unrelated(points, points, neighbours)
    return np.repeat(samples, is_related.sum(axis=1)), samples[neighbours[is_related]], recall


def _search(points: Points, n_neighbours: int) -> tuple[np.ndarray, float | None]:
    n_samples, n_features = points.shape
    is_large = n_samples > _MAX_EXACT_SAMPLES and n_features > _MAX_EXACT_FEATURES
    if not (is_large and is_on(ReadingRule.APPROXIMATE_NEIGHBOURS)):
        return exact_neighbours(points, n_neighbours), None
    if not is_dense(points):
        advice = "An approximate search needs dense features. Reduce these first, for example by a truncated SVD."
    elif not approximate_nearest.is_available():
        advice = "For a faster, approximate search, run this in evocom's folder: pip install '.[neighbours]'"
    elif found := approximate_nearest.approximate_neighbours(points, n_neighbours):
        return found
    else:
        advice = "An approximate search would miss too many neighbours in this data."
    # This notice is not collected with the others, because it is of no use after the search.
    warn(
        f"The exact search for the neighbours of {n_samples:,} samples will take about "
        f"{_estimate_duration(points, n_neighbours)}. {advice}",
        "slow-neighbours",
    )
    return exact_neighbours(points, n_neighbours), None


def _estimate_duration(points: Points, n_neighbours: int) -> str:
    search = exact_search(points)
    queries = points[fixed_shuffle(points.shape[0])[:_N_TIMED_SAMPLES]]
    # The first search also pays for imports and for starting BLAS, so the faster of two counts. Neither is progress.
    with listening(lambda stage, share: None):
        durations = timeit.repeat(lambda: search.nearest(queries, n_neighbours + 1), number=1, repeat=2)
    seconds = min(durations) * points.shape[0] / queries.shape[0]
    for unit, length in (("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{max(seconds, 2):.0f} seconds"


def _scale_notices(points: Points, features: list[ColumnName], wording: Wording) -> list[Notice]:
    """Return a notice if the distances mostly reflect one feature, or the lengths of the rows."""
    if points.shape[0] > _N_INSPECTED_SAMPLES:
        points = points[np.sort(fixed_shuffle(points.shape[0])[:_N_INSPECTED_SAMPLES])].astype(float)
    deviations = standard_deviations(points)
    if not deviations.any():
        return []
    dominates = deviations.max() > _DOMINANT_FEATURE_RATIO * np.median(deviations[deviations > 0])
    if _looks_like_counts(points):
        # A common word always varies far more than the median word, and standardising would inflate the rare ones.
        variances = deviations**2
        dominates &= variances.max() > _DOMINANT_COUNT_SHARE * variances.sum()
        shortest, longest = np.quantile(np.sqrt(squared_norms(points)), [0.1, 0.9])
        if not dominates and longest > _UNEQUAL_LENGTH_RATIO * shortest:
            message = (
                "Most values are zero, and some rows are far longer than others, so the short rows are near to all "
                f"samples. To compare only the proportions within the rows, as for texts, use {wording.cosine}."
            )
            return [Notice(message, "unequal-rows")]
    if not dominates:
        return []
    dominant = features[deviations.argmax()]
    message = (
        f"The feature {dominant.heading or str(dominant)!r} varies far more than most others, so it dominates "
        f"the distances between samples. To give all features the same influence, use {wording.standardise}."
    )
    return [Notice(message, "dominant-feature")]


def _looks_like_counts(points: Points) -> bool:
    """Return whether there are many features and most values are zero, as in word counts and TF-IDF."""
    n_samples, n_features = points.shape
    n_nonzero = np.count_nonzero(points) if is_dense(points) else points.nnz
    return bool(n_features >= _MIN_COUNT_FEATURES and n_nonzero < n_samples * n_features / 2)
