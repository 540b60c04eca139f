"""The problems of MEAs-SN and CAEAh-SN: positive similarity inside communities, negative between them."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from ...framework.parameters.declaration import parameter
from ..cover import LabelsOrCover
from ..features import Feature
from ..scores.similarity import Similarity
from .problem import Problem, problem


@dataclass(frozen=True, eq=False)
class _SimilarityProblem(Problem):
    self_weight: float = parameter(
        0.0, "A node's weight to itself, as a multiple of the mean absolute edge weight.", minimum=0
    )

    supports = frozenset({Feature.SIGNED})
    overlaps = True


@problem
@dataclass(frozen=True, eq=False)
class SignedSimilarity(_SimilarityProblem):
    """Maximise the positive similarity inside communities, and the negative similarity between them.

    Each objective is a share of a community's similarity, averaged over the communities. A share whose denominator is
    0 counts as 0. From Liu, Liu and Jiang (2014).

    Args:
        network: Anything that `load_network` takes.
        self_weight: A node's weight to itself, as a multiple of the mean absolute edge weight.

    >>> SignedSimilarity("karate").objectives
    {'positive_inside': 1.0, 'negative_outside': 1.0}
    """

    name = "signed-similarity"
    goals: ClassVar = {"positive_inside": 1.0, "negative_outside": 1.0}

    @property
    def worst(self) -> tuple[float, ...]:
        return (-0.1, -0.1)

    @cached_property
    def similarity(self) -> Similarity:
        return Similarity.of(self.network, self.self_weight)

    def evaluate(self, labels: LabelsOrCover) -> tuple[float, ...]:
        positive_inside, _, _, negative_outside = self.similarity.mean_shares(labels)
        return positive_inside, negative_outside


@problem
@dataclass(frozen=True, eq=False)
class HybridSimilarity(_SimilarityProblem):
    """Minimise the positive strength between communities, and the negative strength inside them.

    Each objective is a share of a community's strength, averaged over the communities. Strength is signed similarity,
    except that a negative neighbour which two nodes share counts with the weight of their own edge. From Ying, Chao,
    Xie, Wang and Wu.

    Args:
        network: Anything that `load_network` takes.
        self_weight: A node's weight to itself, as a multiple of the mean absolute edge weight.

    >>> HybridSimilarity("karate").objectives
    {'positive_outside': -1.0, 'negative_inside': -1.0}
    """

    name = "hybrid-similarity"
    goals: ClassVar = {"positive_outside": -1.0, "negative_inside": -1.0}

    @property
    def worst(self) -> tuple[float, ...]:
        return (1.1, 1.1)

    @cached_property
    def similarity(self) -> Similarity:
        return Similarity.of(self.network, self.self_weight, hybrid=True)

    def evaluate(self, labels: LabelsOrCover) -> tuple[float, ...]:
        _, positive_outside, negative_inside, _ = self.similarity.mean_shares(labels)
        return positive_outside, negative_inside
