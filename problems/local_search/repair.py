"""Searching under constraints: the score that operators climb, and the way from what they make to a feasible one."""

from dataclasses import replace

import numpy as np

from ...framework.control.deadline import deadline_passed
from ..constraints import Constraints
from ..kernels.graph import renumber
from ..scores.bounded import Bounded
from ..scores.score import Score
from .leiden import leiden, lift

_LENIENT, _PRICES = 0.7, (0.1, 1.5)  # The share of searches that may break the rules, and for how many mean strengths.
_RISE = 3.0
_FORBIDDING = 1e3  # Scores are of the order of 1.


class Repair:
    """Labels are those of the units, in which each fixed group is one, unless they are called `whole`."""

    def __init__(self, constraints: Constraints) -> None:
        self.constraints = constraints

    def bounded(self, quality: Score, rng: np.random.Generator) -> Bounded:
        """At a price that is drawn anew each time, since no one price suits every network and constraint."""
        loads = self.constraints.loads
        free = quality if self.constraints.fixed is None else quality.contract(self.constraints.units, len(loads))
        lenient = (self.constraints.counts[0] > 1 or self.constraints.min_size > 1) and rng.random() < _LENIENT
        price = _mean_strength(free, self.constraints) * np.exp(rng.uniform(*np.log(_PRICES)))
        return Bounded(free.graph, loads, free, self.constraints, price if lenient else _FORBIDDING)

    def of_units(self, whole: np.ndarray) -> np.ndarray:
        labels = np.array(whole, np.int32)
        renumber(labels)
        labels = lift(labels, self.constraints.units, len(self.constraints.loads))
        return np.unique(labels, return_inverse=True)[1].astype(np.int32) if self.constraints.held.any() else labels

    def whole(self, labels: np.ndarray) -> np.ndarray:
        return np.asarray(labels)[self.constraints.units]

    def feasible(self, quality: Bounded, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Leiden at a rising price, so that what is cheapest to mend goes first. Force does what that leaves."""
        labels = np.array(labels)
        if not quality.violation(labels):
            return labels
        price = min(quality.price, _mean_strength(quality.free, self.constraints) * rng.uniform(0.2, 0.6))
        while quality.violation(labels) and price < 1 and not deadline_passed():
            price *= _RISE
            labels = leiden(replace(quality, price=price), labels, rng)
        strict = replace(quality, price=_FORBIDDING)
        labels = self.forced(labels, rng) if strict.violation(labels) else labels
        climbed = leiden(strict, labels, rng)
        return labels if strict.violation(climbed) else climbed

    def forced(self, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Feasible, with few moves and no regard for the score."""
        rules, groups = self.constraints, len(self.constraints.held)
        sizes = np.bincount(labels, rules.loads[:, 0])
        count = int(np.clip(np.count_nonzero(sizes), *rules.counts))
        place = np.full(len(sizes), -1)  # Group g has the community g, and the largest others follow.
        place[labels[:groups]] = np.arange(groups)
        others = np.flatnonzero((place < 0) & (sizes > 0))
        others = others[np.argsort(-sizes[others], kind="stable")][: count - groups]
        place[others] = groups + np.arange(len(others))
        free = groups + rng.permutation(len(labels) - groups)
        homes, held = place[labels[free]], np.pad(rules.held, (0, count - groups))
        now = held + np.bincount(homes[homes >= 0], minlength=count)
        floor = held.clip(min=rules.min_size)
        goal = now.clip(floor, rules.largest)
        surplus = int(goal.sum()) - rules.nodes
        room = goal - floor if surplus > 0 else rules.largest - goal
        goal -= np.sign(surplus) * np.diff(np.cumsum(room).clip(max=abs(surplus)), prepend=0)
        order = np.argsort(homes, kind="stable")
        free, homes = free[order], homes[order]
        leaves = (homes < 0) | (np.arange(len(homes)) - np.searchsorted(homes, homes) >= (goal - held)[homes])
        homes[leaves] = np.repeat(np.arange(count), (goal - now).clip(min=0))
        settled = np.arange(len(labels), dtype=np.int32)
        settled[free] = homes
        return settled


def _mean_strength(quality: Score, constraints: Constraints) -> float:
    return max(float(np.abs(quality.graph.weights).sum()), 0.01) / 2 / constraints.nodes
