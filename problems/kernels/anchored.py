"""The sums of any score that also rewards each node for staying in its earlier community. See `scores.anchored`.

A node of this graph may be a contracted block, which holds members of several earlier communities.
"""

from typing import Any, NamedTuple

import numpy as np

from .jit import Int
from .sums import apply_move, begin_move, penalty, tolerance_scale

# The scratch holds the range of the current node's entries in `homes` and `rewards`.
_FIRST_ENTRY = 0
_END_ENTRY = 1
SCRATCH_LENGTH = 2


class AnchoredSums(NamedTuple):
    """The `Sums` of a score plus the rewards. Which label continues which earlier community is fixed."""

    unconstrained: Any  # The `Sums` of the score itself.
    starts: np.ndarray  # Shape (n + 1,). A node's entries are at the positions `starts[node]` to `starts[node + 1]`.
    homes: np.ndarray  # For each entry, the label that continues an earlier community of the node.
    rewards: np.ndarray  # For each entry, what the node gains by having that label.
    totals: np.ndarray  # Those of the score itself.
    scratch: np.ndarray

    def begin_move(self, node: Int, own: Int, own_weight: float) -> float:
        self.scratch[_FIRST_ENTRY] = self.starts[node]
        self.scratch[_END_ENTRY] = self.starts[node + 1]
        return begin_move(self.unconstrained, node, own, own_weight)

    def penalty(self, community: Int, weight: float) -> float:
        reward = 0.0
        for entry in range(np.uint64(self.scratch[_FIRST_ENTRY]), np.uint64(self.scratch[_END_ENTRY])):
            reward += self.rewards[entry] * (self.homes[entry] == community)
        return float(penalty(self.unconstrained, community, weight) - reward)

    def apply_move(self, node: Int, source: Int, target: Int, source_weight: float, target_weight: float) -> None:
        apply_move(self.unconstrained, node, source, target, source_weight, target_weight)

    def tolerance_scale(self) -> float:
        scale = tolerance_scale(self.unconstrained)
        for entry in range(np.uint64(self.scratch[_FIRST_ENTRY]), np.uint64(self.scratch[_END_ENTRY])):
            scale += self.rewards[entry]
        return float(scale)

    def needs_weights(self) -> bool:
        return True  # The penalty can be negative.
