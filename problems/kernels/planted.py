"""The sums of a degree-corrected planted partition model. `scores.planted` gives the formula of the score."""

import math
from typing import NamedTuple

import numpy as np

from .jit import Int, inlined

# The columns of `mass` and `totals`. Strengths and weights are fractions of the total weight.
SIZE = 0  # The number of original nodes.
OUT = 1  # The out-strength.
IN = 2  # The in-strength.
INNER = 3  # The weight of the edges inside.
_N_COLUMNS = 4

# The items of `overall`.
_OBSERVED = 0  # The weight inside all communities.
_EXPECTED = 1  # The weight that the null model expects there.

# The scratch holds the current node's row of `mass`, followed by these items.
_OWN = 4  # The node's community.
_OBSERVED_IF_ALONE = 5  # The two items of `overall` if the node were alone.
_EXPECTED_IF_ALONE = 6
_TERMS_IF_ALONE = 7  # The node's own term and the term between communities, if the node were alone.
SCRATCH_LENGTH = 8

# A weight below this is taken to be rounding error. An expected weight is a product of two, so its limit is the square.
MIN_WEIGHT = 1e-15

# A penalty is a difference of terms of whole communities, so its rounding error does not shrink with the node. Such a
# term is a weight of at most 1 times a logarithm of at most −log(MIN_WEIGHT²) ≈ 69, which is rounded up here.
_TOLERANCE_SCALE = 100.0


@inlined
def _relative_entropy(observed: float, expected: float) -> float:
    """Return observed·log(observed / expected), or 0 if either is too small."""
    if observed > MIN_WEIGHT and expected > MIN_WEIGHT**2:
        return observed * math.log(observed / expected)
    return 0.0


@inlined
def _community_term(
    size: float, out_strength: float, in_strength: float, inner: float, n_edges: float, label_cost: float
) -> float:
    """Return one community's term of the score. `scores.planted` has the same formula for arrays."""
    if size < 0.5:  # The community is empty.
        return 0.0
    pairs = size * (size - 1) / (2 * n_edges)
    density_term = min(inner, pairs) + _relative_entropy(pairs - inner, pairs)
    label_term = size * math.log(size) - math.log1p(n_edges * (out_strength + in_strength)) / 2
    return _relative_entropy(inner, out_strength * in_strength) + density_term + label_cost * label_term / n_edges


class PlantedSums(NamedTuple):
    """The `Sums` of the planted partition model."""

    mass: np.ndarray  # Shape (n, 4).
    n_edges: float
    label_cost: float  # The factor on the cost of describing the partition.
    totals: np.ndarray  # Shape (n, 4).
    overall: np.ndarray  # Shape (2,).
    scratch: np.ndarray

    def begin_move(self, node: Int, own: Int, own_weight: float) -> float:
        current = self.scratch
        own_row = self.totals[own]
        for column in range(_N_COLUMNS):
            current[column] = self.mass[node, column]
        own_expected = current[OUT] * (own_row[IN] - current[IN]) + current[IN] * (own_row[OUT] - current[OUT])
        current[_OWN] = own
        current[_OBSERVED_IF_ALONE] = self.overall[_OBSERVED] - own_weight
        current[_EXPECTED_IF_ALONE] = self.overall[_EXPECTED] - own_expected
        node_term = _community_term(
            current[SIZE], current[OUT], current[IN], current[INNER], self.n_edges, self.label_cost
        )
        between_term = _relative_entropy(1 - current[_OBSERVED_IF_ALONE], 1 - current[_EXPECTED_IF_ALONE])
        current[_TERMS_IF_ALONE] = node_term + between_term
        return 0.0

    def penalty(self, community: Int, weight: float) -> float:
        current = self.scratch
        row = self.totals[community]

        # The terms of the score while the node is outside the community.
        size = row[SIZE]
        out_strength = row[OUT]
        in_strength = row[IN]
        inner = row[INNER]
        if community == current[_OWN]:
            size -= current[SIZE]
            out_strength -= current[OUT]
            in_strength -= current[IN]
            inner = inner - current[INNER] - weight
        term_without_node = _community_term(size, out_strength, in_strength, inner, self.n_edges, self.label_cost)
        terms_apart = current[_TERMS_IF_ALONE] + term_without_node

        # The same terms once it has joined.
        expected = current[_EXPECTED_IF_ALONE] + current[OUT] * in_strength + current[IN] * out_strength
        size += current[SIZE]
        out_strength += current[OUT]
        in_strength += current[IN]
        inner = inner + current[INNER] + weight
        term_with_node = _community_term(size, out_strength, in_strength, inner, self.n_edges, self.label_cost)
        between_term = _relative_entropy(1 - current[_OBSERVED_IF_ALONE] - weight, 1 - expected)
        return float(weight + terms_apart - term_with_node - between_term)

    def apply_move(self, node: Int, source: Int, target: Int, source_weight: float, target_weight: float) -> None:
        source_row = self.totals[source]
        target_row = self.totals[target]
        self.overall[_EXPECTED] -= source_row[OUT] * source_row[IN] + target_row[OUT] * target_row[IN]
        for column in range(_N_COLUMNS):
            source_row[column] -= self.mass[node, column] + source_weight * (column == INNER)
            target_row[column] += self.mass[node, column] + target_weight * (column == INNER)
        self.overall[_OBSERVED] += target_weight - source_weight
        self.overall[_EXPECTED] += source_row[OUT] * source_row[IN] + target_row[OUT] * target_row[IN]

    def tolerance_scale(self) -> float:
        return _TOLERANCE_SCALE

    def needs_weights(self) -> bool:
        return True
