"""The sums of any score under constraints. `scores.bounded` defines the violation and its price.

A node of this graph may stand for several original nodes: a fixed group, or a contracted block.
"""

from typing import Any, NamedTuple

import numpy as np

from .jit import Int, inlined
from .sums import apply_move, begin_move, penalty, tolerance_scale

# The columns of `mass` and `totals`.
SIZE = 0  # The number of original nodes.
GROUPS = 1  # The number of fixed groups.
_N_COLUMNS = 2

# The items of `settings`.
MIN_SIZE = 0
MAX_SIZE = 1
REQUIRED_COUNT = 2  # The required number of communities, or 0 if any number is allowed.
PRICE = 3  # What one unit of violation subtracts from the score.
GROUP_CONFLICT = 4  # The violation for each fixed group in a community after the first.
N_SETTINGS = 5

# The scratch holds the current node's row of `mass`, followed by these items.
_OWN = 2  # The node's community.
_COUNT_WITHOUT_NODE = 3  # The number of communities that the other nodes form.
_VIOLATION_IF_ALONE = 4  # The node's own violation and that of the number of communities, if the node were alone.
SCRATCH_LENGTH = 5


@inlined
def _community_violation(size: float, groups: float, settings: np.ndarray) -> float:
    """Return how far one community is from meeting the constraints.

    One that is too large counts its excess nodes. One that is too small counts the nodes that it lacks, or its own
    size if emptying it takes fewer moves. `scores.bounded` has the same formula for arrays.
    """
    excess = size - settings[MAX_SIZE]
    shortfall = min(settings[MIN_SIZE] - size, size)
    return float(max(excess, shortfall, 0.0) + settings[GROUP_CONFLICT] * max(groups - 1, 0.0))


@inlined
def _count_violation(n_communities: float, settings: np.ndarray) -> float:
    """Return how far the number of communities is from the required one."""
    return float(abs(n_communities - settings[REQUIRED_COUNT])) if settings[REQUIRED_COUNT] else 0.0


class ConstrainedSums(NamedTuple):
    """The `Sums` of a score minus the price of its constraint violation."""

    unconstrained: Any  # The `Sums` of the score itself.
    mass: np.ndarray  # Shape (n, 2).
    settings: np.ndarray
    totals: np.ndarray  # Shape (n, 2).
    n_communities: np.ndarray  # Shape (1,).
    scratch: np.ndarray

    def begin_move(self, node: Int, own: Int, own_weight: float) -> float:
        current = self.scratch
        current[SIZE] = self.mass[node, SIZE]
        current[GROUPS] = self.mass[node, GROUPS]
        current[_OWN] = own
        is_alone = self.totals[own, SIZE] == current[SIZE]
        current[_COUNT_WITHOUT_NODE] = self.n_communities[0] - is_alone
        node_violation = _community_violation(current[SIZE], current[GROUPS], self.settings)
        count_violation = _count_violation(current[_COUNT_WITHOUT_NODE] + 1, self.settings)
        current[_VIOLATION_IF_ALONE] = node_violation + count_violation
        return begin_move(self.unconstrained, node, own, own_weight)

    def penalty(self, community: Int, weight: float) -> float:
        current = self.scratch

        # The community without the node.
        size = self.totals[community, SIZE]
        groups = self.totals[community, GROUPS]
        if community == current[_OWN]:
            size -= current[SIZE]
            groups -= current[GROUPS]

        violation_joined = _community_violation(size + current[SIZE], groups + current[GROUPS], self.settings)
        violation_joined += _count_violation(current[_COUNT_WITHOUT_NODE], self.settings)
        increase = violation_joined - current[_VIOLATION_IF_ALONE] - _community_violation(size, groups, self.settings)
        increase *= size > 0  # Joining an empty community is the same as being alone.
        return float(penalty(self.unconstrained, community, weight) + self.settings[PRICE] * increase)

    def apply_move(self, node: Int, source: Int, target: Int, source_weight: float, target_weight: float) -> None:
        apply_move(self.unconstrained, node, source, target, source_weight, target_weight)
        self.n_communities[0] += self.totals[target, SIZE] == 0
        for column in range(_N_COLUMNS):
            self.totals[source, column] -= self.mass[node, column]
            self.totals[target, column] += self.mass[node, column]
        self.n_communities[0] -= self.totals[source, SIZE] == 0

    def tolerance_scale(self) -> float:
        violation_scale = self.settings[PRICE] * (1 + self.scratch[_VIOLATION_IF_ALONE])
        return float(tolerance_scale(self.unconstrained) + violation_scale)

    def needs_weights(self) -> bool:
        return True
