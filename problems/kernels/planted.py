"""The sums of a degree-corrected planted partition, with a rate for each community and the cost of naming them."""

import math
from typing import NamedTuple

import numpy as np

from .jit import Int, inlined

SIZE, OUT, IN, INNER = range(4)  # A node's or a community's nodes, shares of the edges' two ends, and weight inside.
_OWN, _ALL_INNER, _ALL_EXPECTED, _ALONE = range(4, 8)  # Places in the scratch, after the node's own four.
SCRATCH = 8
TINY = 1e-15


@inlined
def _surprise(seen: float, expected: float) -> float:
    return seen * math.log(seen / expected) if seen > TINY and expected > TINY**2 else 0.0


@inlined
def _worth(size: float, out: float, into: float, inner: float, ties: float, price: float) -> float:
    """A community's part of the score."""
    if size < 0.5:
        return 0.0
    pairs = size * (size - 1) / (2 * ties)
    crowding = min(inner, pairs) + _surprise(pairs - inner, pairs)
    naming = size * math.log(size) - math.log1p(ties * (out + into)) / 2
    return _surprise(inner, out * into) + crowding + price * naming / ties


class PlantedSums(NamedTuple):
    """`whole` has the weight inside all communities, and what is expected there."""

    mass: np.ndarray
    ties: float
    price: float
    totals: np.ndarray
    whole: np.ndarray
    scratch: np.ndarray

    def take_up(self, v: Int, own: Int, link: float) -> float:
        node, home = self.scratch, self.totals[own]
        for t in range(4):
            node[t] = self.mass[v, t]
        cross = node[OUT] * (home[IN] - node[IN]) + node[IN] * (home[OUT] - node[OUT])
        node[_OWN], node[_ALL_INNER], node[_ALL_EXPECTED] = own, self.whole[0] - link, self.whole[1] - cross
        node[_ALONE] = _worth(node[SIZE], node[OUT], node[IN], node[INNER], self.ties, self.price)
        node[_ALONE] += _surprise(1 - node[_ALL_INNER], 1 - node[_ALL_EXPECTED])
        return 0.0

    def cost(self, c: Int, link: float) -> float:
        node, row = self.scratch, self.totals[c]
        size, out, into, inner = row[SIZE], row[OUT], row[IN], row[INNER]
        if c == node[_OWN]:
            size, out, into, inner = size - node[SIZE], out - node[OUT], into - node[IN], inner - node[INNER] - link
        apart = node[_ALONE] + _worth(size, out, into, inner, self.ties, self.price)
        expected = node[_ALL_EXPECTED] + node[OUT] * into + node[IN] * out
        size, out, into, inner = size + node[SIZE], out + node[OUT], into + node[IN], inner + node[INNER] + link
        joined = _worth(size, out, into, inner, self.ties, self.price)
        return float(link + apart - joined - _surprise(1 - node[_ALL_INNER] - link, 1 - expected))

    def shift(self, v: Int, source: Int, target: Int, old_link: float, new_link: float) -> None:
        old, new = self.totals[source], self.totals[target]
        self.whole[1] -= old[OUT] * old[IN] + new[OUT] * new[IN]
        for t in range(4):
            old[t] -= self.mass[v, t] + old_link * (t == INNER)
            new[t] += self.mass[v, t] + new_link * (t == INNER)
        self.whole[0] += new_link - old_link
        self.whole[1] += old[OUT] * old[IN] + new[OUT] * new[IN]

    def magnitude(self) -> float:
        return 100.0

    def uses_links(self) -> bool:
        return True
