"""The sums of a quadratic score, which covers every kind of modularity and the constant Potts model.

The score is the weight inside communities, minus ½ Σ_c M_cᵀ·form·M_c. The vector M_c is the sum of the masses of the
members of community c. See `scores.quadratic`.

The penalty of a node in community c is therefore (form·mass[node])ᵀ·M_c, with the node's own mass left out of M_c.

The form is symmetric and tridiagonal, and has a row for each layer of the network. Only its three bands are stored: the
array `form` has the shape (k, 3), and `form[i, DIAGONAL + j - i]` is the entry in row i and column j.
"""

from typing import NamedTuple

import numpy as np

from .jit import Int, allocation_free, inlined

# The columns of `form`.
LEFT, DIAGONAL, RIGHT = range(3)


@inlined
def set_coefficients(mass: np.ndarray, form: np.ndarray, node: Int, coefficients: np.ndarray) -> float:
    """Write form·mass[node] to `coefficients`, and return the weight that is expected between the node and itself."""
    self_weight = 0.0
    for row in range(len(coefficients)):
        coefficient = 0.0
        for column in range(max(row - 1, 0), min(row + 2, len(coefficients))):
            coefficient += form[row, np.uint64(DIAGONAL + column - row)] * mass[node, column]
        coefficients[row] = coefficient
        self_weight += coefficient * mass[node, row]
    return self_weight


@inlined
def expected_weight_to(coefficients: np.ndarray, totals: np.ndarray, community: Int) -> float:
    """Return the weight that is expected between a community and the node that has these coefficients."""
    expected = coefficients[0] * totals[community, 0]
    for column in range(1, len(coefficients)):
        expected += coefficients[column] * totals[community, column]
    return float(expected)


class QuadraticSums(NamedTuple):
    """The `Sums` of a quadratic score with k masses for each node."""

    mass: np.ndarray  # Shape (n, k).
    form: np.ndarray  # Shape (k, 3).
    totals: np.ndarray  # Shape (n, k). Row c is M_c.
    scratch: np.ndarray  # Shape (k,). The coefficients of the current node.

    def begin_move(self, node: Int, own: Int, own_weight: float) -> float:
        return set_coefficients(self.mass, self.form, node, self.scratch)

    def penalty(self, community: Int, weight: float) -> float:
        return expected_weight_to(self.scratch, self.totals, community)

    def apply_move(self, node: Int, source: Int, target: Int, source_weight: float, target_weight: float) -> None:
        for column in range(self.mass.shape[1]):
            self.totals[source, column] -= self.mass[node, column]
            self.totals[target, column] += self.mass[node, column]

    def tolerance_scale(self) -> float:
        # No total exceeds 1, so this is an upper bound of the penalty.
        scale = 0.0
        for column in range(len(self.scratch)):
            scale += abs(self.scratch[column])
        return scale

    def needs_weights(self) -> bool:
        return False


@allocation_free
def expected_inner_weight(totals: np.ndarray, form: np.ndarray) -> float:
    """Return ½ Σ_c M_cᵀ·form·M_c, where M_c is row c of `totals`."""
    expected = 0.0
    for row in range(len(form)):
        for column in range(max(row - 1, 0), min(row + 2, len(form))):
            entry = form[row, DIAGONAL + column - row]
            if entry != 0:
                products = 0.0
                for community in range(len(totals)):
                    products += totals[community, row] * totals[community, column]
                expected += entry * products
    return expected / 2
