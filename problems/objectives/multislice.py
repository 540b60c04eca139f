"""Modularity for a network that changes over time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from ...framework.parameters.declaration import parameter
from ..evaluation.timeline import Timeline
from ..features import EVERY_NETWORK, Feature
from ..local_search.coupling import estimate_coupling
from ..network import Network
from ..scores.multislice import coupled_network, multislice_of
from ..scores.score import Score
from .modularity import RESOLUTION_HELP
from .problem import Incompatibility, Problem, problem


@problem
@dataclass(frozen=True, eq=False)
class MultisliceModularity(Problem):
    """With --time: maximise each slice's modularity, plus a reward for nodes that stay in their community.

    This is the multislice modularity of Mucha et al. (2010). The search runs on an expanded network, which has a copy
    of each node for each slice. That is the problem's `network`; the network that it was given is `original`.
    """

    resolution: float = parameter(1.0, RESOLUTION_HELP, minimum=0)
    coupling: float | None = parameter(
        None,
        "The weight that joins a node to itself in its next slice. By default it is fitted to the data.",
        minimum=0,
    )

    name = "multislice-modularity"
    goals: ClassVar = {"multislice_modularity": 1.0}
    supports = EVERY_NETWORK | {Feature.SLICES}
    supports_local_search = True
    partitions_each_slice = True
    solution_type = Timeline
    original: ClassVar[Network]  # Set on each instance. It is a ClassVar only so that it is not a dataclass field.

    def __post_init__(self) -> None:
        super().__post_init__()
        original = self.network
        assert original.strata is not None
        coupling = self.coupling
        if coupling is None:
            # The seed is fixed, so that all runs on one network have the same objective.
            coupling = estimate_coupling(original, self.resolution, np.random.default_rng(0))
        object.__setattr__(self, "original", original)
        object.__setattr__(self, "coupling", coupling)
        object.__setattr__(self, "network", coupled_network(original.strata, coupling))

    def __reduce__(self) -> Any:
        rebuild, (cls, _, parameters) = super().__reduce__()
        return rebuild, (cls, self.original, parameters)

    @classmethod
    def incompatibility(cls, network: Network) -> Incompatibility | None:
        if network.timed:
            return None
        return Incompatibility("a network without times", "Name the column of the times with --time.")

    @cached_property
    def _plain(self) -> Score:
        assert self.original.strata is not None and self.coupling is not None
        return multislice_of(self.original.strata, self.network, self.coupling)

    @cached_property
    def _quality(self) -> Score:
        return self._plain.at_resolution(self.resolution)

    def quality(self, weights: Sequence[float] | None = None) -> Score:
        return self._quality

    def evaluate(self, labels: np.ndarray) -> tuple[float, ...]:
        return (self._quality.value(labels),)

    def on_sample(self, sample: Network, share: float) -> Self:
        return replace(self, network=sample, coupling=self.coupling and self.coupling * share)

    def modularity(self, communities: Any) -> float:
        return self._plain.value(communities)
