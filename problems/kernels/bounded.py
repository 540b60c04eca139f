"""The sums of any score, less a price for each step by which a partition breaks its constraints."""

from typing import Any, NamedTuple

import numpy as np

from .jit import Int, inlined
from .sums import cost, magnitude, shift, take_up

SIZE, GROUPS = 0, 1  # A unit's or a community's nodes, and its fixed groups.
LEAST, MOST, WANTED, PRICE, CLASH = range(5)  # WANTED is the number of communities, or 0. CLASH counts as steps.
_OWN, _OTHERS, _ALONE = 2, 3, 4  # Places in the scratch, after the unit's own two.
SCRATCH = 5


@inlined
def _steps(size: float, groups: float, terms: np.ndarray) -> float:
    """Nodes too many; or too few, unless it is sooner done away with."""
    return float(max(size - terms[MOST], min(terms[LEAST] - size, size), 0.0) + terms[CLASH] * max(groups - 1, 0.0))


@inlined
def _miscount(count: float, terms: np.ndarray) -> float:
    return float(abs(count - terms[WANTED])) if terms[WANTED] else 0.0


class BoundedSums(NamedTuple):
    inner: Any
    loads: np.ndarray
    terms: np.ndarray
    totals: np.ndarray
    number: np.ndarray  # Of the communities.
    scratch: np.ndarray

    def take_up(self, v: Int, own: Int, link: float) -> float:
        unit = self.scratch
        unit[SIZE], unit[GROUPS], unit[_OWN] = self.loads[v, SIZE], self.loads[v, GROUPS], own
        unit[_OTHERS] = self.number[0] - (self.totals[own, SIZE] == unit[SIZE])
        unit[_ALONE] = _steps(unit[SIZE], unit[GROUPS], self.terms) + _miscount(unit[_OTHERS] + 1, self.terms)
        return take_up(self.inner, v, own, link)

    def cost(self, c: Int, link: float) -> float:
        unit, size, groups = self.scratch, self.totals[c, SIZE], self.totals[c, GROUPS]
        if c == unit[_OWN]:
            size, groups = size - unit[SIZE], groups - unit[GROUPS]
        joined = _steps(size + unit[SIZE], groups + unit[GROUPS], self.terms) + _miscount(unit[_OTHERS], self.terms)
        steps = (joined - unit[_ALONE] - _steps(size, groups, self.terms)) * (size > 0)
        return float(cost(self.inner, c, link) + self.terms[PRICE] * steps)

    def shift(self, v: Int, source: Int, target: Int, old_link: float, new_link: float) -> None:
        shift(self.inner, v, source, target, old_link, new_link)
        self.number[0] += self.totals[target, SIZE] == 0
        for t in range(2):
            self.totals[source, t] -= self.loads[v, t]
            self.totals[target, t] += self.loads[v, t]
        self.number[0] -= self.totals[source, SIZE] == 0

    def magnitude(self) -> float:
        return float(magnitude(self.inner) + self.terms[PRICE] * (1 + self.scratch[_ALONE]))

    def uses_links(self) -> bool:
        return True
