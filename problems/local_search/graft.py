"""Taking from one partition the regions where it does better than another."""

import numpy as np

from ...framework.control.effort import spend
from ..kernels.graph import regions
from ..scores.score import PYTHON_STEP, Score


def grafted(quality: Score, labels: np.ndarray, other: np.ndarray) -> np.ndarray:
    """A region is a least set of nodes that both partitions fill with whole communities. Each gets the better filling.

    For a separable score, the result is the best that can be made of their communities (compare the partition
    crossover of Whitley, Hains and Howe, 2009).
    """
    n = len(labels)
    spend(2 * len(quality.graph.indices) + 8 * n + PYTHON_STEP)
    region, worths = regions(labels, other), []
    for each in (labels, other):
        home = np.zeros(n, np.int32)
        home[each] = region
        worths.append(np.bincount(home, quality.worths(each), n))
    better = (worths[1] - worths[0] > 1e-12 * np.abs(worths[0]))[region]
    if not better.any():
        return labels
    child = np.unique(np.where(better, other + n, labels), return_inverse=True)[1].astype(np.int32)
    return child if quality.separable or quality.value(child) > quality.value(labels) else labels
