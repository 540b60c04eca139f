"""Infomap's objective."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from ..features import EVERY_NETWORK, Feature
from ..scores.map_equation import map_equation_of
from ..scores.score import Score
from .problem import Problem, problem


@problem
@dataclass(frozen=True, eq=False)
class CodeLength(Problem):
    """Minimise the two-level map equation: the bits per step that it takes to describe a random walk.

    In a directed network the walk teleports as in Infomap: in 15% of its steps it jumps to a node that is drawn by
    out-strength, and those steps are not encoded. From Rosvall and Bergstrom (2008).
    """

    name = "map-equation"
    goals: ClassVar = {"code_length": -1.0}
    supports = (EVERY_NETWORK - {Feature.SIGNED}) | {Feature.CONSTRAINTS}
    supports_local_search = True
    allows_one_community = True
    default_effort = 0  # The first round of the search already beats a hundred trials of Infomap.

    @cached_property
    def _quality(self) -> Score:
        return map_equation_of(self.network)

    def quality(self, weights: Sequence[float] | None = None) -> Score:
        return self._quality

    def evaluate(self, labels: np.ndarray) -> tuple[float, ...]:
        return (-self._quality.value(labels),)
