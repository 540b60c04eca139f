"""Modularity, and the problems that have the same quadratic form."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from ...framework.executors.worker_context import uses_no_randomness
from ...framework.individuals.genome import Individual
from ...framework.parameters.declaration import parameter
from ..cover import Cover, LabelsOrCover
from ..features import EVERY_NETWORK, Feature
from ..local_search.resolutions import resolution_weights
from ..network import Network
from ..scores.quadratic import Quadratic, cover_terms, modularity_of, potts_of
from ..transforms.derived import unsigned
from .problem import Problem, problem

RESOLUTION_HELP = "Above 1 gives smaller communities, and below 1 gives larger ones."
_HIGHEST_RESOLUTION = 1e9  # Stands for infinity in a subproblem that gives the inner weight no importance.


@problem
@dataclass(frozen=True, eq=False)
class Modularity(Problem):
    """Maximise modularity, in the variant that suits the network: Newman's, directed, Barber's bipartite or signed.

    Q = Σ over communities of [inner weight − resolution × expected inner weight] / total weight. The expectation is
    that of a random network in which each node has the same strength.

    Args:
        network: Anything that `load_network` takes.
        resolution: Above 1 gives smaller communities, and below 1 gives larger ones.

    >>> Modularity("karate", resolution=2).objectives
    {'modularity': 1.0}
    """

    resolution: float = parameter(1.0, RESOLUTION_HELP, minimum=0)

    name = "modularity"
    goals: ClassVar = {"modularity": 1.0}
    supports = EVERY_NETWORK | {Feature.LAYERS, Feature.SLICES, Feature.CONSTRAINTS, Feature.UPDATES}
    sliced_variant = "multislice-modularity"
    overlaps = True
    supports_local_search = True
    is_modularity = True

    @cached_property
    def _quality(self) -> Quadratic:
        return self.plain.at_resolution(self.resolution)

    def quality(self, weights: Sequence[float] | None = None) -> Quadratic:
        return self._quality

    def evaluate(self, labels: LabelsOrCover) -> tuple[float, ...]:
        inner, expected = cover_terms(self.network, self._quality, labels)
        return (inner + expected,)


@problem
@dataclass(frozen=True, eq=False)
class CPM(Problem):
    """Maximise the constant Potts model, which can find small communities in a large network.

    CPM = Σ over communities of [inner weight − resolution × pairs that could have an edge] / total absolute weight.

    Args:
        network: Anything that `load_network` takes.
        resolution: The weight per pair that holds a community together; by default the network's density.

    >>> CPM("karate", resolution=0.2).objectives
    {'cpm': 1.0}
    """

    resolution: float | None = parameter(
        None, "The weight per pair that holds a community together; by default the network's density.", minimum=0
    )

    name = "cpm"
    goals: ClassVar = {"cpm": 1.0}
    supports = EVERY_NETWORK | {Feature.CONSTRAINTS, Feature.UPDATES}
    supports_local_search = True

    @cached_property
    def _quality(self) -> Quadratic:
        return potts_of(self.network, self.resolution)

    def quality(self, weights: Sequence[float] | None = None) -> Quadratic:
        return self._quality

    def evaluate(self, labels: np.ndarray) -> tuple[float, ...]:
        return (self._quality.value(labels),)

    def on_sample(self, sample: Network, share: float) -> Self:
        return replace(self, network=sample, resolution=self.resolution and self.resolution * share)


@problem
@dataclass(frozen=True, eq=False)
class CorrelationClustering(Problem):
    """Maximise the weight inside communities, in the file's own units: clique partitioning, or CPM at resolution 0.

    This also minimises the disagreements: the negative weight inside communities and the positive weight between them.
    """

    name = "correlation-clustering"
    goals: ClassVar = {"weight_inside": 1.0}
    supports = EVERY_NETWORK | {Feature.CONSTRAINTS}
    supports_local_search = True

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
        disagrees = self._inside(cover.labels) == (weights < 0)
        return super().measure(cover) | {"disagreements": float(np.abs(weights[disagrees]).sum())}

    def _inside(self, labels: np.ndarray) -> np.ndarray:
        """Return, for each edge, whether both its ends are in the same community."""
        return np.asarray(labels.take(self.network.sources) == labels.take(self.network.targets))


@problem
@dataclass(frozen=True, eq=False)
class IntraInter(Problem):
    """Maximise the two terms of modularity as separate objectives.

    `intra` (IntraQ) is the share of the weight that lies inside communities. `inter` (InterQ) is minus the expected
    share. Their sum is modularity, and a weighted sum is modularity at another resolution.

    Args:
        network: Anything that `load_network` takes.
        absolute: On a signed network, add both terms for the absolute weights.

    >>> IntraInter("karate").objectives
    {'intra': 1.0, 'inter': 1.0}
    """

    absolute: bool = parameter(False, "On a signed network, add both terms for the absolute weights.")

    name = "intra-inter"
    goals: ClassVar = {"intra": 1.0, "inter": 1.0}
    supports = EVERY_NETWORK | {Feature.LAYERS, Feature.CONSTRAINTS}
    toolbox_methods = ("directions",)
    overlaps = True
    supports_local_search = True
    spans_resolutions = True

    @cached_property
    def views(self) -> list[Quadratic]:
        """The scores behind each pair of objectives: modularity of the weights and, if asked, of their magnitudes."""
        if not (self.absolute and self.network.signed):
            return [self.plain]
        return [self.plain, modularity_of(unsigned(self.network))]

    @property
    def objectives(self) -> dict[str, float]:
        if len(self.views) == 1:
            return dict(self.goals)
        return self.goals | {"intra_absolute": 1.0, "inter_absolute": 1.0}

    @property
    def worst(self) -> tuple[float, ...]:
        lowest_intra = -1.0 if self.network.signed else 0.0
        if len(self.views) == 1:
            return (lowest_intra, -1.0)
        return (lowest_intra, -1.0, 0.0, -1.0)

    def quality(self, weights: Sequence[float] | None = None) -> Quadratic:
        if weights is None:
            return self.plain
        # A subproblem weighs one pair of objectives, and the ratio of its two weights is a resolution.
        pairs = np.reshape(weights, (-1, 2))
        view = int(pairs.sum(axis=1).argmax())
        intra, inter = pairs[view]
        return self.views[view].at_resolution(inter / max(intra, inter / _HIGHEST_RESOLUTION))

    def directions(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """Return weight vectors for MOEA/D that cover the resolutions which matter for this network."""
        return resolution_weights(self.views, count, rng)

    def evaluate(self, labels: LabelsOrCover) -> tuple[float, ...]:
        return tuple(term for view in self.views for term in cover_terms(self.network, view, labels))

    def merit_from_fitness(self) -> Callable[[Individual], float]:
        return _sum_of_terms


@uses_no_randomness
def _sum_of_terms(individual: Individual) -> float:
    """Return the modularity of an individual that `IntraInter` has scored, without another pass over the edges."""
    return float(sum(individual.fitness.values[:2]))
