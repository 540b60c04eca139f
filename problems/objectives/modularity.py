"""The problems that the quality kernel scores."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from ...framework.executors.worker_context import draws_nothing
from ...framework.individuals.genome import Individual
from ...framework.parameters.declaration import parameter
from ..cover import Cover, Division
from ..local_search.resolutions import resolution_weights
from ..scores.quadratic import Quadratic, cover_terms, modularity_of, potts_of
from ..transforms.derived import unsigned
from .problem import Problem, problem

_WIDEST_RATIO = 1e9


@problem
@dataclass(frozen=True, eq=False)
class Modularity(Problem):
    """Newman's, directed, Barber's or signed modularity, as the network is.

    Q = Σ over communities of [inner weight − resolution × its expectation, given the strengths] / all weight.

    Args:
        network: Anything that `load_network` takes.
        resolution: Above 1 gives smaller communities, below 1 larger ones.

    >>> Modularity("karate", resolution=2).objectives
    {'modularity': 1.0}
    """

    resolution: float = parameter(1.0, "Above 1 gives smaller communities, below 1 larger ones.", minimum=0)

    name = "modularity"
    goals: ClassVar = {"modularity": 1.0}
    overlaps = climbable = True

    @cached_property
    def _quality(self) -> Quadratic:
        return self.plain.at(self.resolution)

    def quality(self, weights: Sequence[float] | None = None) -> Quadratic:
        return self._quality

    def evaluate(self, labels: Division) -> tuple[float, ...]:
        inner, expected = cover_terms(self.network, self._quality, labels)
        return (inner + expected,)


@problem
@dataclass(frozen=True, eq=False)
class CPM(Problem):
    """The constant Potts model, which has no resolution limit.

    Σ over communities of [inner weight − resolution × pairs that could be joined] / all absolute weight.

    Args:
        network: Anything that `load_network` takes.
        resolution: The weight per pair that holds a community together; by default the network's density.

    >>> CPM("karate", resolution=0.2).objectives
    {'cpm': 1.0}
    """

    resolution: float | None = parameter(
        None, "The weight per pair that holds a community together; by default the network's own.", minimum=0
    )

    name = "cpm"
    goals: ClassVar = {"cpm": 1.0}
    climbable = True

    @cached_property
    def _quality(self) -> Quadratic:
        return potts_of(self.network, self.resolution)

    def quality(self, weights: Sequence[float] | None = None) -> Quadratic:
        return self._quality

    def evaluate(self, labels: np.ndarray) -> tuple[float, ...]:
        return (self._quality.value(labels),)


@problem
@dataclass(frozen=True, eq=False)
class CorrelationClustering(Problem):
    """Maximise the weight inside communities, in the file's own units: clique partitioning, or CPM at resolution 0.

    That minimises the disagreements: the negative weight inside communities and the positive weight between them.
    """

    name = "correlation-clustering"
    goals: ClassVar = {"weight_inside": 1.0}
    climbable = True

    @cached_property
    def _quality(self) -> Quadratic:
        return potts_of(self.network, 0.0)

    def quality(self, weights: Sequence[float] | None = None) -> Quadratic:
        return self._quality

    def evaluate(self, labels: np.ndarray) -> tuple[float, ...]:
        return (float((self.network.weights * self._inside(labels)).sum()),)

    def measure(self, cover: Cover) -> dict[str, float]:
        if cover.overlapping:
            return {}
        weights = self.network.weights
        against = np.abs(weights[self._inside(cover.labels) == (weights < 0)])
        return super().measure(cover) | {"disagreements": float(against.sum())}

    def _inside(self, labels: np.ndarray) -> np.ndarray:
        return np.asarray(labels.take(self.network.sources) == labels.take(self.network.targets))


@problem
@dataclass(frozen=True, eq=False)
class IntraInter(Problem):
    """The two terms of modularity, both maximised: IntraQ, the inner weight, and InterQ, minus its expectation.

    Their sum is Q, and a weighted sum is modularity at another resolution.

    Args:
        network: Anything that `load_network` takes.
        absolute: On a signed network, add both terms for the absolute weights.

    >>> IntraInter("karate").objectives
    {'intra': 1.0, 'inter': 1.0}
    """

    absolute: bool = parameter(False, "On a signed network, add both terms for the absolute weights.")

    name = "intra-inter"
    goals: ClassVar = {"intra": 1.0, "inter": 1.0}
    offers = ("directions",)
    overlaps = climbable = True

    @cached_property
    def views(self) -> list[Quadratic]:
        """Modularity of the weights and, if asked for, of their absolute values."""
        if not (self.absolute and self.network.signed):
            return [self.plain]
        return [self.plain, modularity_of(unsigned(self.network))]

    @property
    def objectives(self) -> dict[str, float]:
        return self.goals | ({"intra_absolute": 1.0, "inter_absolute": 1.0} if len(self.views) > 1 else {})

    @property
    def worst(self) -> tuple[float, ...]:
        return (-1.0 if self.network.signed else 0.0, -1.0, 0.0, -1.0)[: 2 * len(self.views)]

    def quality(self, weights: Sequence[float] | None = None) -> Quadratic:
        if weights is None:
            return self.plain
        pairs = np.reshape(weights, (-1, 2))
        view = int(pairs.sum(axis=1).argmax())
        intra, inter = pairs[view]
        return self.views[view].at(inter / max(intra, inter / _WIDEST_RATIO))

    def directions(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """Weight vectors that cover the resolutions which matter for this network."""
        return resolution_weights(self.views, count, rng)

    def evaluate(self, labels: Division) -> tuple[float, ...]:
        return tuple(term for view in self.views for term in cover_terms(self.network, view, labels))


@draws_nothing
def sum_of_terms(individual: Individual) -> float:
    """The modularity of an individual that `IntraInter` has scored, with no second pass over the edges."""
    return float(sum(individual.fitness.values[:2]))
