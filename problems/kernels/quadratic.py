"""Inner weight, less a quadratic form of each community's summed masses: every modularity, and CPM.

Node v pays pull(v)·totals[c] in community c, with pull(v) = form·mass[v] and v's own mass left out.
"""

from typing import NamedTuple

import numpy as np

from .jit import Int, in_place, inlined


@inlined
def set_pull(mass: np.ndarray, form: np.ndarray, v: Int, pull: np.ndarray) -> float:
    """Fill in the node's pull, and return what it expects of itself."""
    own = 0.0
    for s in range(len(pull)):
        value = 0.0
        for t in range(max(s - 1, 0), min(s + 2, len(pull))):  # A mass is paired with itself or with the next.
            value += form[s, t] * mass[v, t]
        pull[s] = value
        own += value * mass[v, s]
    return own


@inlined
def expectation(pull: np.ndarray, totals: np.ndarray, c: Int) -> float:
    value = pull[0] * totals[c, 0]
    for t in range(1, len(pull)):
        value += pull[t] * totals[c, t]
    return float(value)


class QuadraticSums(NamedTuple):
    mass: np.ndarray
    form: np.ndarray
    totals: np.ndarray
    scratch: np.ndarray  # The pull.

    def take_up(self, v: Int, own: Int, link: float) -> float:
        return set_pull(self.mass, self.form, v, self.scratch)

    def cost(self, c: Int, link: float) -> float:
        return expectation(self.scratch, self.totals, c)

    def shift(self, v: Int, source: Int, target: Int, old_link: float, new_link: float) -> None:
        for t in range(self.mass.shape[1]):
            self.totals[source, t] -= self.mass[v, t]
            self.totals[target, t] += self.mass[v, t]

    def magnitude(self) -> float:
        size = 0.0
        for t in range(len(self.scratch)):
            size += abs(self.scratch[t])
        return size

    def uses_links(self) -> bool:
        return False


@in_place
def expected_weight(totals: np.ndarray, form: np.ndarray) -> float:
    """Half the sum over communities of Mᵀ·form·M, where M sums the masses of the members."""
    expected = 0.0
    for s in range(len(form)):
        for t in range(len(form)):
            if form[s, t] != 0:
                products = 0.0
                for c in range(len(totals)):
                    products += totals[c, s] * totals[c, t]
                expected += form[s, t] * products
    return expected / 2
