"""Pareto dominance and hypervolume. They work on weighted objectives, so higher is better in every column."""

from collections.abc import Callable, Hashable, Sequence
from itertools import chain

import moocore
import numpy as np

from .feasibility import constrained_fitness
from .genome import Individual

_REFERENCE_MARGIN = 0.1  # A share of each objective's range. With a margin, the extreme points add volume too.


def weighted_objectives(individuals: Sequence[Individual]) -> np.ndarray:
    """Return a matrix with one row of weighted objectives for each individual, with infeasibility penalised."""
    rows = list(map(constrained_fitness, individuals))
    return np.fromiter(chain.from_iterable(rows), float).reshape(len(rows), -1)


def pareto_front(individuals: Sequence[Individual], identity: Callable[[Individual], Hashable]) -> list[Individual]:
    """Return the individuals that no other dominates, sorted from the best first objective to the worst.

    Of several individuals with the same `identity`, only one is returned.
    """
    is_nondominated = moocore.is_nondominated(weighted_objectives(individuals), maximise=True, keep_weakly=True)
    by_object = {id(individual): individual for individual, keep in zip(individuals, is_nondominated) if keep}
    front = list(by_object.values())

    # An identity can be costly to compute. Duplicates have nearly equal scores, so only those need one.
    possible_duplicates = _nearly_tied(weighted_objectives(front)[:, 0])
    distinct = {}
    for index, individual in enumerate(front):
        key = identity(individual) if index in possible_duplicates else (None, index)
        distinct[key] = individual
    return sorted(distinct.values(), key=lambda individual: individual.fitness.wvalues, reverse=True)


def hypervolume(points: np.ndarray, reference: Sequence[float]) -> float:
    """Return the volume of the region that the points dominate, bounded by the reference point."""
    return float(moocore.hypervolume(-points, ref=-np.asarray(reference)))


def reference_point(points: np.ndarray) -> list[float]:
    """Return a point that is slightly worse than all of these in every objective."""
    ranges = np.ptp(points, axis=0)
    return list((points.min(axis=0) - _REFERENCE_MARGIN * np.where(ranges > 0, ranges, 1)).tolist())


def _nearly_tied(values: np.ndarray) -> set[int]:
    """Return the indices of the values that differ from another value only by rounding."""
    order = values.argsort()
    ascending = values[order]
    close_to_next = np.isclose(ascending[1:], ascending[:-1], rtol=1e-9, atol=1e-12)
    return {*order[1:][close_to_next].tolist(), *order[:-1][close_to_next].tolist()}
