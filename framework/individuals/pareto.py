"""Dominance and hypervolume, on weighted objectives: higher is better in every column."""

from collections.abc import Callable, Hashable, Sequence
from itertools import chain

import moocore
import numpy as np

from .feasibility import standing
from .genome import Individual


def weighted(individuals: Sequence[Individual]) -> np.ndarray:
    rows = list(map(standing, individuals))
    return np.fromiter(chain.from_iterable(rows), float).reshape(len(rows), -1)


def pareto_front(individuals: Sequence[Individual], identity: Callable[[Individual], Hashable]) -> list[Individual]:
    """The individuals that no other dominates, one for each identity, best first objective first."""
    keep = moocore.is_nondominated(weighted(individuals), maximise=True, keep_weakly=True)
    front = list({id(each): each for each, kept in zip(individuals, keep) if kept}.values())
    # An identity may be costly, and one solution scores the same but for rounding.
    firsts = weighted(front)[:, 0]
    order = firsts.argsort()
    close = np.isclose(firsts[order][1:], firsts[order][:-1], rtol=1e-9, atol=1e-12)
    tied = {*order[1:][close].tolist(), *order[:-1][close].tolist()}
    distinct = {(identity(each) if at in tied else (None, at)): each for at, each in enumerate(front)}
    return sorted(distinct.values(), key=lambda each: each.fitness.wvalues, reverse=True)


def hypervolume(points: np.ndarray, reference: Sequence[float]) -> float:
    """The volume that the points dominate, down to the reference point."""
    return float(moocore.hypervolume(-points, ref=-np.asarray(reference)))


def reference_point(points: np.ndarray) -> list[float]:
    """A point a little worse than all of these."""
    spread = np.ptp(points, axis=0)
    return list((points.min(axis=0) - 0.1 * np.where(spread > 0, spread, 1)).tolist())
