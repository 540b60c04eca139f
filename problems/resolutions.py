"""The resolutions that matter for a network, and the partitions that hold over many of them."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from ..framework.pace import hurried
from .leiden import leiden, singletons
from .quality import Quality

_SMALLEST_MEAN_SIZE = 2.5
_LOWEST = 2.0**-10
_NEAR_ONE = (
    1.0,
    0.95,
    1.05,
    1.0,
    0.9,
    1.1,
)  # Extra subproblems, so that the front's best modularity is high.
LEVEL_WIDTH = 3.0  # A level is the best partition over at least this ratio of resolutions.


def useful_range(quality: Quality, rng: np.random.Generator) -> tuple[float, float]:
    """From where communities stop merging to where they have crumbled, by Leiden at powers of two."""
    linked = np.diff(quality.graph.indptr) > 0

    def communities(resolution: float) -> int:
        return len(np.unique(leiden(quality.at(resolution), singletons(len(quality)), rng)[linked]))

    low, high, fewest = 0.5, 2.0, communities(0.0)
    while low > _LOWEST and not hurried() and communities(low) > fewest:
        low /= 2
    while (
        high < len(quality.graph.indices) and not hurried() and communities(high) < linked.sum() / _SMALLEST_MEAN_SIZE
    ):
        high *= 2
    return low, high


def ladder(views: Sequence[Quality], count: int, rng: np.random.Generator) -> np.ndarray:
    """Weights for IntraQ and InterQ of each view, so that the subproblems are modularity at rising resolutions."""
    near_one = _NEAR_ONE[: max(count // 5, 1)]
    rows = []
    for view, quality in enumerate(views):
        rungs = np.geomspace(*useful_range(quality, rng), len(range(view, count - len(near_one), len(views))))
        for resolution in np.sort(np.append(rungs, near_one if view == 0 else ())):
            rows.append(np.kron(np.eye(len(views))[view], [1, resolution]) / (1 + resolution))
    return np.array(rows)


def levels(terms: np.ndarray, counts: Sequence[int]) -> dict[int, tuple[float, float]]:
    """The solutions that hold over a wide range of resolutions, each with its range.

    `terms` has each solution's IntraQ and InterQ, and `counts` its number of communities. Neighbours with the
    same count differ in a few nodes, and count as one. One that holds from resolution 0 must hold up to 1.
    """
    spans, current, low = [], int(np.lexsort(terms.T[::-1])[-1]), 0.0
    while len(finer := np.flatnonzero(terms[:, 1] > terms[current, 1])):
        crossings = (terms[current, 0] - terms[finer, 0]) / (terms[finer, 1] - terms[current, 1])
        spans.append((current, low, max(float(crossings.min()), low)))
        current, low = int(finer[crossings.argmin()]), spans[-1][2]
    found = {}
    for count, group in groupby(spans, key=lambda span: counts[span[0]]):
        run = list(group)
        low, high = run[0][1], run[-1][2]
        if count > 1 and high >= (LEVEL_WIDTH * low or 1):
            found[max(run, key=lambda span: span[2] / max(span[1], _LOWEST))[0]] = (low, high)
    return found
