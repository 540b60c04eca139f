"""Description length as an objective."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from ...framework.control.effort import spend
from ..scores.description import Description
from ..scores.planted import planted_of
from ..scores.score import Score
from .problem import Problem, problem

_PYTHON = 100_000  # The effort of one evaluation, beside its edges.


@problem
@dataclass(frozen=True, eq=False)
class DescriptionLength(Problem):
    """Maximise the bits that the communities save in writing the network down.

    Local search climbs the code's main terms or, with signs, modularity. Individuals are judged by the whole code.
    """

    name = "description-length"
    goals: ClassVar = {"bits_saved": 1.0}
    climbable = may_stay_whole = True

    @cached_property
    def _description(self) -> Description:
        return Description(self.network)

    @cached_property
    def _quality(self) -> Score:
        network = self.network
        if network.signed:
            return self.plain
        # In a sparse network the code spends most on which ties there are, and little on their weights.
        return planted_of(network if self.plain.dense else replace(network, weights=np.ones(len(network.weights))))

    def quality(self, weights: Sequence[float] | None = None) -> Score:
        return self._quality

    def evaluate(self, labels: np.ndarray) -> tuple[float, ...]:
        spend(_PYTHON + len(self.network.weights))
        return (self._description.bits_saved(labels),)
