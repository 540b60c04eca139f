"""How much of each community is found again when some of the edges are left out.

This is the cluster-wise stability of Hennig (2007), with samples of the edges instead of the points.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..framework.control.deadline import deadline_passed
from .constraints import Constraints
from .cover import Cover
from .evaluation.overlap import with_overlap
from .evaluation.solution import Solution
from .evaluation.timeline import Timeline
from .local_search.leiden import leiden, singletons
from .local_search.multilevel import multilevel_leiden
from .local_search.repair import Repair
from .network import Network
from .objectives import Problem
from .scores.quadratic import Quadratic, modularity_of
from .scores.score import MIN_ENTRIES_FOR_THREADS, Score
from .transforms.derived import edge_sample, unsigned

SAMPLE_COUNT = 16
FRAGILE = 0.5  # A community is called fragile up to this stability.
_KEPT_SHARE = 0.8  # The probability that a sample keeps an edge.

# The search for a partition's resolution goes from 1 in steps of half an octave, at most this many in each direction.
_MAX_HALF_OCTAVES = 28
# The coarsest solution is the best down to resolution 0. Only this share of a span's upper end counts as its lower end.
_MIN_SHARE_OF_SPAN = 1 / 4
_ROUNDING = 1e-9


class Scale(NamedTuple):
    """A resolution of modularity, and whether it is the modularity of the absolute weights."""

    resolution: float
    absolute: bool = False


@dataclass(frozen=True, eq=False)
class Resampling:
    """How the samples of a network are searched.

    Attributes:
        network: The network whose edges are sampled.
        problem: The problem, if Leiden can optimise it. Otherwise None, and modularity is used at a `Scale`.
        constraints: What the partition of each sample must meet.
        significance: That of the test for further memberships, for communities that overlap.
        tries_absolute: Whether the search may have used the absolute weights of a signed network.
    """

    network: Network
    problem: Problem | None
    constraints: Constraints | None
    significance: float
    tries_absolute: bool

    def known_scale(self, solution: Solution) -> Scale | None:
        """Return the middle of the range of resolutions at which a solution is the best, if that is known."""
        if solution.level is None or self.tries_absolute:
            return None
        low, high = solution.level
        return Scale(float(np.sqrt(max(low, high * _MIN_SHARE_OF_SPAN) * high))) if 0 < high < np.inf else None

    def closest_scale(self, cover: Cover, rng: np.random.Generator) -> tuple[Scale, float]:
        """Find the scale at which Leiden, with all the edges, comes closest to the communities.

        Also return how close that is: their mean best Jaccard index, weighted by size.
        """
        shares = np.bincount(cover.groups) / len(cover.groups)
        agreements = {
            Scale(resolution, absolute): float(best_jaccard_indices(cover, Cover.of(labels)) @ shares)
            for absolute in ((False, True) if self.tries_absolute else (False,))
            for resolution, labels in _partitions_around(cover.labels, _modularity(self.network, absolute), rng)
        }
        highest = max(agreements.values())
        closest = sorted(scale for scale, agreement in agreements.items() if agreement >= highest * (1 - _ROUNDING))
        return closest[len(closest) // 2], highest

    def agreement_in_sample(self, cover: Cover, scale: Scale | None, rng: np.random.Generator) -> np.ndarray:
        """Draw one sample and search it. Return the Jaccard index of each community with its best match there."""
        sample = edge_sample(self.network, _KEPT_SHARE, rng)
        if scale is None:
            assert self.problem is not None
            score = self.problem.on_sample(sample, _KEPT_SHARE).quality()
        else:
            score = _modularity(sample, scale.absolute).at_resolution(scale.resolution)
        labels = _search(score, rng)
        if self.constraints is not None:
            repair = Repair(self.constraints)
            unit_labels = repair.make_feasible(repair.penalised_score(score, rng), repair.to_unit_labels(labels), rng)
            labels = repair.to_node_labels(unit_labels)
        found = Cover.of(labels)
        if cover.overlapping:
            found = with_overlap(sample, found.labels, self.significance)
        return best_jaccard_indices(cover, found)


def searched_cover(solution: Solution) -> Cover:
    """Return the communities as the search saw them. With time slices, they hold the copies of the nodes."""
    if isinstance(solution, Timeline):
        return Cover(np.arange(len(solution.by_copy) + 1), solution.by_copy)
    return solution.cover


def best_jaccard_indices(cover: Cover, other: Cover) -> np.ndarray:
    """For each community of `cover`, return the highest |A ∩ B| / |A ∪ B| over the communities of `other`."""
    from scipy.sparse import csr_array

    first, second = (csr_array((np.ones(len(part.groups)), part.groups, part.starts)) for part in (cover, other))
    shared = (first.T @ second).tocoo()
    unions = np.bincount(cover.groups)[shared.row] + np.bincount(other.groups)[shared.col] - shared.data
    indices = np.zeros(cover.count)
    np.maximum.at(indices, shared.row, shared.data / unions)
    return indices


def _modularity(network: Network, absolute: bool) -> Quadratic:
    return modularity_of(unsigned(network) if absolute else network)


def _search(score: Score, rng: np.random.Generator) -> np.ndarray:
    """Run two passes of Leiden, as the algorithm `leiden` does."""
    if len(score.graph.indices) >= MIN_ENTRIES_FOR_THREADS:
        return multilevel_leiden(score, rng)
    return leiden(score, leiden(score, singletons(len(score)), rng), rng)


def _partitions_around(
    labels: np.ndarray, modularity: Quadratic, rng: np.random.Generator
) -> Iterator[tuple[float, np.ndarray]]:
    """Yield resolutions with Leiden's partitions, from 1 up to one that is finer than `labels`, and down to a coarser.

    A finer partition is one with less expected weight inside its communities.
    """

    def fineness(partition: np.ndarray) -> float:
        return modularity.terms(partition)[1]

    own_fineness = fineness(labels)
    at_one = _search(modularity, rng)
    yield 1.0, at_one
    for direction in (1, -1):
        found = at_one
        for step in range(1, _MAX_HALF_OCTAVES + 1):
            if direction * (fineness(found) - own_fineness) > _ROUNDING or deadline_passed():
                break
            resolution = 2 ** (direction * step / 2)
            found = _search(modularity.at_resolution(resolution), rng)
            yield resolution, found
