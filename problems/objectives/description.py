"""Description length as an objective."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from ...framework.control.effort import count_effort
from ..features import EVERY_NETWORK, Feature
from ..scores.description import Description
from ..scores.planted import planted_of
from ..scores.score import Score
from .problem import Problem, problem

_EVALUATION_OVERHEAD = 100_000  # The Python overhead of one evaluation, in edge visits.


@problem
@dataclass(frozen=True, eq=False)
class DescriptionLength(Problem):
    """Maximise the evidence for the communities: the bits that they save in a compressed description of the network.

    Local search optimises the main terms of the description length, or modularity in a signed network. Individuals
    are evaluated by the whole description length.
    """

    name = "description-length"
    goals: ClassVar = {"bits_saved": 1.0}
    supports = EVERY_NETWORK | {Feature.CONSTRAINTS}
    supports_local_search = True
    allows_one_community = True
    weighs_evidence = True
    default_effort = 500  # Less than usual, because each move computes logarithms and so takes longer.

    @cached_property
    def _description(self) -> Description:
        return Description(self.network)

    @cached_property
    def _quality(self) -> Score:
        network = self.network
        if network.signed:
            return self.plain
        if self.plain.is_dense:
            return planted_of(network)
        # In a sparse network most bits describe which edges exist, and few describe their weights.
        return planted_of(network.with_weights(np.ones(network.n_edges)))

    def quality(self, weights: Sequence[float] | None = None) -> Score:
        return self._quality

    def evaluate(self, labels: np.ndarray) -> tuple[float, ...]:
        count_effort(_EVALUATION_OVERHEAD + self.network.n_edges)
        return (self._description.bits_saved(labels),)
