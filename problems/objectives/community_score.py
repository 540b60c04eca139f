"""GA-Net's objective."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from ...framework.parameters.declaration import parameter
from ..compressed_edges import Adjacency
from ..features import EVERY_NETWORK, Feature
from ..kernels.similarity import inner_strengths
from .problem import Problem, problem


@problem
@dataclass(frozen=True, eq=False)
class CommunityScore(Problem):
    """Maximise Pizzuti's community score, which rewards dense communities.

    It is Σ over communities S of mean((k_in / |S|)^r) × 2 × edges inside S, where k_in is a node's weight inside S.
    Weights count relative to the heaviest pair. Direction and self-loops are ignored.

    Args:
        network: Anything that `load_network` takes.
        exponent: The power r.

    >>> CommunityScore("karate").objectives
    {'community_score': 1.0}
    """

    exponent: float = parameter(1.5, "The power r; a higher one favours denser communities.", minimum=0)

    name = "community-score"
    goals: ClassVar = {"community_score": 1.0}
    supports = EVERY_NETWORK - {Feature.SIGNED}

    @cached_property
    def _graph(self) -> Adjacency:
        graph = self.network.adjacency
        return graph._replace(weights=graph.weights / graph.weights.max(initial=0))

    def evaluate(self, labels: np.ndarray) -> tuple[float, ...]:
        inner = inner_strengths(*self._graph, labels)
        sizes = np.bincount(labels)[labels]
        volume = np.bincount(labels, inner)[labels]
        return (float(((inner / sizes) ** self.exponent * volume / sizes).sum()),)
