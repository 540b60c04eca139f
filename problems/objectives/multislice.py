"""A division for each slice of time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from ...framework.parameters.declaration import parameter
from ..local_search.coupling import likeliest_coupling
from ..network import Network
from ..scores.multislice import coupled, multislice_of
from ..scores.score import Score
from .problem import Problem, problem


@problem
@dataclass(frozen=True, eq=False)
class MultisliceModularity(Problem):
    """With --time: each slice's modularity, and a reward for nodes that keep their community (Mucha et al., 2010).

    Its `network` has a copy of each node for each slice, and `events` is the one that it was given.
    """

    resolution: float = parameter(1.0, "Above 1 gives smaller communities, below 1 larger ones.", minimum=0)
    coupling: float | None = parameter(
        None, "The weight that ties a node to itself in its next slice; by default the likeliest.", minimum=0
    )

    name = "multislice-modularity"
    goals: ClassVar = {"multislice_modularity": 1.0}
    climbable = timed = True
    events: ClassVar[Network]

    def __post_init__(self) -> None:
        super().__post_init__()
        events, coupling = self.network, self.coupling
        if coupling is None:  # Not by the run's seed, so that all runs on one network have one objective.
            coupling = likeliest_coupling(events, self.resolution, np.random.default_rng(0))
        for name, value in (("events", events), ("coupling", coupling), ("network", coupled(events.strata, coupling))):  # type: ignore[arg-type]
            object.__setattr__(self, name, value)

    def __reduce__(self) -> Any:
        rebuild, (cls, _, parameters) = super().__reduce__()
        return rebuild, (cls, self.events, parameters)

    @classmethod
    def objection(cls, network: Network) -> str | None:
        return None if network.timed else "timeless"

    @cached_property
    def _plain(self) -> Score:
        assert self.events.strata is not None and self.coupling is not None
        return multislice_of(self.events.strata, self.network, self.coupling)

    @cached_property
    def _quality(self) -> Score:
        return self._plain.at(self.resolution)

    def quality(self, weights: Sequence[float] | None = None) -> Score:
        return self._quality

    def evaluate(self, labels: np.ndarray) -> tuple[float, ...]:
        return (self._quality.value(labels),)

    def modularity(self, division: Any) -> float:
        return self._plain.value(division)
