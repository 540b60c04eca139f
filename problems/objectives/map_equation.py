"""Infomap's objective."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from ..scores.map_equation import map_equation_of
from ..scores.score import Score
from .problem import Problem, problem


@problem
@dataclass(frozen=True, eq=False)
class CodeLength(Problem):
    """The two-level map equation: minimise the bits a step that describe a random walk (Rosvall and Bergstrom, 2008).

    Among arcs the walk teleports as in Infomap: 15% of its steps, to nodes by their out-strength, and unrecorded.
    """

    name = "map-equation"
    goals: ClassVar = {"code_length": -1.0}
    refuses = ("signed",)
    climbable = may_stay_whole = True

    @cached_property
    def _quality(self) -> Score:
        return map_equation_of(self.network)

    def quality(self, weights: Sequence[float] | None = None) -> Score:
        return self._quality

    def evaluate(self, labels: np.ndarray) -> tuple[float, ...]:
        return (-self._quality.value(labels),)
