"""Combine two partitions by taking, in each region of the graph, the one that scores better there."""

import numpy as np

from ...framework.control.effort import count_effort
from ..kernels.graph import common_coarsening
from ..scores.score import PYTHON_CALL_EFFORT, Score

# A gain that is smaller than this fraction of a region's score is a rounding error.
_RELATIVE_TOLERANCE = 1e-12


def graft_regions(score: Score, labels: np.ndarray, donor: np.ndarray) -> np.ndarray:
    """Return `labels` with the communities of `donor` in each region where those score better.

    A region is a minimal set of nodes that is a union of whole communities in both partitions. For a separable score,
    the result is the best partition that can be made of their communities. Compare the partition crossover of
    Whitley, Hains and Howe (2009).
    """
    n = len(labels)
    count_effort(2 * len(score.graph.indices) + 8 * n + PYTHON_CALL_EFFORT)
    region_of_node = common_coarsening(labels, donor)
    own_scores = _region_scores(score, labels, region_of_node)
    donor_scores = _region_scores(score, donor, region_of_node)
    donor_is_better = (donor_scores - own_scores > _RELATIVE_TOLERANCE * np.abs(own_scores))[region_of_node]
    if not donor_is_better.any():
        return labels
    mixed = np.where(donor_is_better, donor + n, labels)  # Adding n keeps the two sets of labels distinct.
    child = np.unique(mixed, return_inverse=True)[1].astype(np.int32)
    # If the score is not separable, the scores of the regions are only estimates.
    if score.separable or score.value(child) > score.value(labels):
        return child
    return labels


def _region_scores(score: Score, labels: np.ndarray, region_of_node: np.ndarray) -> np.ndarray:
    """Sum the contributions of the communities in each region."""
    n = len(labels)
    region_of_community = np.zeros(n, np.int32)
    region_of_community[labels] = region_of_node
    return np.bincount(region_of_community, score.community_terms(labels), n)
