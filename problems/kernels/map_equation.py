"""The sums of the two-level map equation. `scores.map_equation` gives the formula of the score.

The weight of an edge is the flow of the random walk along it, in both directions together.
"""

import math
from typing import NamedTuple

import numpy as np

from .jit import Int, inlined

# The columns of `mass` and `totals`.
FLOW = 0  # The visit rate of a node or a community.
EXIT = 1  # The flow that leaves it.
ENTRY = 2  # The flow that enters it.
_N_COLUMNS = 3

# The scratch holds the current node's row of `mass`, followed by these items.
_OWN = 3  # The node's community.
_TOTAL_ENTRY_IF_ALONE = 4  # The flow that would enter communities if the node were alone.
_BITS_IF_ALONE = 5  # The node's own term and the term of the total entry flow, if the node were alone.
SCRATCH_LENGTH = 6

# A penalty is a difference of terms p·log2(p) of the whole network's flows, so its rounding error does not shrink with
# the node. Flows sum to 1, so these terms are of the order of 1.
_TOLERANCE_SCALE = 1.0


@inlined
def _plogp(flow: float) -> float:
    return flow * math.log2(flow) if flow > 0 else 0.0


@inlined
def _community_bits(flow: float, exit_flow: float, entry_flow: float, markov_time: float) -> float:
    """Return one community's term of the code length."""
    return _plogp(markov_time * exit_flow + flow) - _plogp(markov_time * exit_flow) - _plogp(markov_time * entry_flow)


class MapEquationSums(NamedTuple):
    """The `Sums` of the map equation."""

    mass: np.ndarray  # Shape (n, 3).
    markov_time: float
    totals: np.ndarray  # Shape (n, 3).
    total_entry: np.ndarray  # Shape (1,). The sum of the entry flows of all communities.
    scratch: np.ndarray

    def begin_move(self, node: Int, own: Int, own_weight: float) -> float:
        current = self.scratch
        current[FLOW] = self.mass[node, FLOW]
        current[EXIT] = self.mass[node, EXIT]
        current[ENTRY] = self.mass[node, ENTRY]
        current[_OWN] = own
        current[_TOTAL_ENTRY_IF_ALONE] = self.total_entry[0] + own_weight
        index_bits = _plogp(self.markov_time * current[_TOTAL_ENTRY_IF_ALONE])
        node_bits = _community_bits(current[FLOW], current[EXIT], current[ENTRY], self.markov_time)
        current[_BITS_IF_ALONE] = index_bits + node_bits
        return 0.0

    def penalty(self, community: Int, weight: float) -> float:
        current = self.scratch

        # The flows of the community without the node.
        flow = self.totals[community, FLOW]
        exit_flow = self.totals[community, EXIT]
        entry_flow = self.totals[community, ENTRY]
        if community == current[_OWN]:
            flow -= current[FLOW]
            exit_flow = exit_flow - current[EXIT] + weight
            entry_flow = entry_flow - current[ENTRY] + weight

        # Once the node has joined, the flow between the two no longer crosses a boundary.
        joined_exit = exit_flow + current[EXIT] - weight
        joined_entry = entry_flow + current[ENTRY] - weight
        bits_joined = _community_bits(flow + current[FLOW], joined_exit, joined_entry, self.markov_time)
        bits_apart = current[_BITS_IF_ALONE] + _community_bits(flow, exit_flow, entry_flow, self.markov_time)
        index_bits = _plogp(self.markov_time * (current[_TOTAL_ENTRY_IF_ALONE] - weight))
        bits_saved = bits_apart - bits_joined - index_bits
        return float(weight - bits_saved)

    def apply_move(self, node: Int, source: Int, target: Int, source_weight: float, target_weight: float) -> None:
        for column in range(_N_COLUMNS):
            self.totals[source, column] -= self.mass[node, column] - source_weight * (column != FLOW)
            self.totals[target, column] += self.mass[node, column] - target_weight * (column != FLOW)
        self.total_entry[0] += source_weight - target_weight

    def tolerance_scale(self) -> float:
        return _TOLERANCE_SCALE

    def needs_weights(self) -> bool:
        return True
