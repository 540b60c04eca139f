"""The sums of the two-level map equation (Rosvall and Bergstrom, 2008)."""

import math
from typing import NamedTuple

import numpy as np

from .jit import Int, inlined

FLOW, EXIT, ENTRY = 0, 1, 2
_OWN, _ENTRIES, _ALONE = 3, 4, 5  # Places in the scratch, after the node's own three.
SCRATCH = 6


@inlined
def _plogp(share: float) -> float:
    return share * math.log2(share) if share > 0 else 0.0


@inlined
def _bits(flow: float, leaving: float, entering: float, time: float) -> float:
    """A community's part of the code length."""
    return _plogp(time * leaving + flow) - _plogp(time * leaving) - _plogp(time * entering)


class MapSums(NamedTuple):
    """A node's or a community's flow, and what leaves it and enters it. `entries` holds all that enters any."""

    mass: np.ndarray
    time: float
    totals: np.ndarray
    entries: np.ndarray
    scratch: np.ndarray

    def take_up(self, v: Int, own: Int, link: float) -> float:
        node = self.scratch
        node[FLOW], node[EXIT], node[ENTRY] = self.mass[v, FLOW], self.mass[v, EXIT], self.mass[v, ENTRY]
        node[_OWN], node[_ENTRIES] = own, self.entries[0] + link
        node[_ALONE] = _plogp(self.time * node[_ENTRIES]) + _bits(node[FLOW], node[EXIT], node[ENTRY], self.time)
        return 0.0

    def cost(self, c: Int, link: float) -> float:
        node, time = self.scratch, self.time
        flow, leaving, entering = self.totals[c, FLOW], self.totals[c, EXIT], self.totals[c, ENTRY]
        if c == node[_OWN]:
            flow, leaving, entering = flow - node[FLOW], leaving - node[EXIT] + link, entering - node[ENTRY] + link
        joined = _bits(flow + node[FLOW], leaving + node[EXIT] - link, entering + node[ENTRY] - link, time)
        saved = node[_ALONE] + _bits(flow, leaving, entering, time) - joined - _plogp(time * (node[_ENTRIES] - link))
        return float(link - saved)

    def shift(self, v: Int, source: Int, target: Int, old_link: float, new_link: float) -> None:
        for t in range(3):
            self.totals[source, t] -= self.mass[v, t] - old_link * (t != FLOW)
            self.totals[target, t] += self.mass[v, t] - new_link * (t != FLOW)
        self.entries[0] += old_link - new_link

    def magnitude(self) -> float:
        return 1.0

    def uses_links(self) -> bool:
        return True
