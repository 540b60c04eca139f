"""The resolutions that matter for a network."""

from collections.abc import Sequence

import numpy as np

from ...framework.control.deadline import deadline_passed
from ..scores.quadratic import Quadratic
from .leiden import leiden, singletons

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


def useful_range(quality: Quadratic, rng: np.random.Generator) -> tuple[float, float]:
    """From where communities stop merging to where they have crumbled, by Leiden at powers of two."""
    linked = np.diff(quality.graph.indptr) > 0

    def divided(resolution: float, start: np.ndarray) -> np.ndarray:
        return leiden(quality.at(resolution), start, rng)

    def communities(labels: np.ndarray) -> int:
        return len(np.unique(labels[linked]))

    alone = singletons(len(quality))
    low, high, fewest = 0.5, 2.0, communities(divided(0.0, alone))
    # Each from the one before: from single nodes, Leiden merges more than is best at low resolutions.
    labels = divided(low, divided(1.0, alone))
    while low > _LOWEST and not deadline_passed() and communities(labels) > fewest:
        low /= 2
        labels = divided(low, labels)
    while (
        high < len(quality.graph.indices)
        and not deadline_passed()
        and communities(divided(high, alone)) < linked.sum() / _SMALLEST_MEAN_SIZE
    ):
        high *= 2
    return low, high


def resolution_weights(views: Sequence[Quadratic], count: int, rng: np.random.Generator) -> np.ndarray:
    """Weights for IntraQ and InterQ of each view, so that the subproblems are modularity at rising resolutions."""
    near_one = _NEAR_ONE[: max(count // 5, 1)]
    rows = []
    for view, quality in enumerate(views):
        resolutions = np.geomspace(*useful_range(quality, rng), len(range(view, count - len(near_one), len(views))))
        for resolution in np.sort(np.append(resolutions, near_one if view == 0 else ())):
            rows.append(np.kron(np.eye(len(views))[view], [1, resolution]) / (1 + resolution))
    return np.array(rows)
