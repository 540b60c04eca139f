"""Choose the resolutions at which a multi-objective search looks for communities."""

from collections.abc import Sequence

import numpy as np

from ...framework.control.deadline import deadline_passed
from ..scores.quadratic import Quadratic
from .leiden import leiden, singletons

# The range always includes these resolutions. It is widened from here by factors of two.
_INITIAL_LOW = 0.5
_INITIAL_HIGH = 2.0
# The range never goes below this resolution.
_MIN_RESOLUTION = 2.0**-10
# The range ends at the resolution at which the mean community has no more than this number of nodes.
_MIN_MEAN_COMMUNITY_SIZE = 2.5
# The same where the nodes are blocks, since a single block can be a whole community.
_MIN_MEAN_BLOCKS_PER_COMMUNITY = 1.1

# Extra subproblems at and near resolution 1, so that the front includes a partition of high standard modularity.
_EXTRA_RESOLUTIONS = (1.0, 0.95, 1.05, 1.0, 0.9, 1.1)
# A small population uses only the first few of them: one for this number of subproblems.
_SUBPROBLEMS_PER_EXTRA = 5


def resolution_weights(scores: Sequence[Quadratic], count: int, rng: np.random.Generator) -> np.ndarray:
    """Return `count` weight vectors, each of which makes its subproblem modularity at some resolution.

    A vector has two columns for each of the scores: the weights of its IntraQ and of its InterQ. The subproblems are
    divided evenly among the scores, and for each score they are in order of rising resolution.
    """
    extras = _EXTRA_RESOLUTIONS[: max(count // _SUBPROBLEMS_PER_EXTRA, 1)]
    vectors = []
    for index, score in enumerate(scores):
        subproblems = len(range(index, count - len(extras), len(scores)))
        resolutions = np.geomspace(*_useful_range(score, rng), subproblems)
        if index == 0:
            resolutions = np.append(resolutions, extras)
        for resolution in np.sort(resolutions):
            vector = np.zeros(2 * len(scores))
            vector[2 * index : 2 * index + 2] = 1, resolution
            vectors.append(vector / (1 + resolution))
    return np.array(vectors)


def _useful_range(score: Quadratic, rng: np.random.Generator) -> tuple[float, float]:
    """Return the lowest and the highest resolution that are worth searching, by running Leiden at powers of two."""
    has_edges = np.diff(score.graph.indptr) > 0
    return _lowest_resolution(score, has_edges, rng), _highest_resolution(score, has_edges, rng)


def _lowest_resolution(score: Quadratic, has_edges: np.ndarray, rng: np.random.Generator) -> float:
    """Halve the resolution until there are as few communities as at resolution 0."""
    all_alone = singletons(len(score))
    min_communities = _count_communities(leiden(score.at_resolution(0.0), all_alone, rng), has_edges)
    # Each run starts from the result of the last. From singletons, Leiden merges too much at a low resolution.
    labels = leiden(score.at_resolution(1.0), all_alone, rng)
    resolution = _INITIAL_LOW
    labels = leiden(score.at_resolution(resolution), labels, rng)
    while resolution > _MIN_RESOLUTION and not deadline_passed():
        if _count_communities(labels, has_edges) <= min_communities:
            break
        resolution /= 2
        labels = leiden(score.at_resolution(resolution), labels, rng)
    return resolution


def _highest_resolution(score: Quadratic, has_edges: np.ndarray, rng: np.random.Generator) -> float:
    """Double the resolution until the communities are too small to be of interest."""
    resolution = _INITIAL_HIGH
    while resolution < len(score.graph.indices) and not deadline_passed():
        labels = leiden(score.at_resolution(resolution), singletons(len(score)), rng)
        # The weight inside a block is a self-loop, and the score's offset is the weight of all self-loops.
        nodes_are_blocks = score.offset > 0 and score.offset > score.terms(labels)[0] / 2
        min_mean_size = _MIN_MEAN_BLOCKS_PER_COMMUNITY if nodes_are_blocks else _MIN_MEAN_COMMUNITY_SIZE
        if _count_communities(labels, has_edges) >= has_edges.sum() / min_mean_size:
            break
        resolution *= 2
    return resolution


def _count_communities(labels: np.ndarray, has_edges: np.ndarray) -> int:
    """Count the communities, leaving out isolated nodes."""
    return len(np.unique(labels[has_edges]))
