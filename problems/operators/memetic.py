"""The operators of `memetic`, `multiscale`, `leiden` and `louvain`."""

import numpy as np

from ...framework.genome import Genome
from ...framework.pace import hurried
from .. import leiden as search
from ..quality import Quality
from .binding import operator

_RESOLUTIONS = (0.7, 1.6)  # Times the wanted one. The variety that this gives the founders matters.


def _off_key(quality: Quality, rng: np.random.Generator) -> np.ndarray:
    return search.leiden(quality.at(rng.uniform(*_RESOLUTIONS)), search.singletons(len(quality)), rng)


def _cross(labels: np.ndarray, other: np.ndarray, quality: Quality, rng: np.random.Generator) -> np.ndarray:
    if hurried():
        return labels
    return search.search_blocks(quality, labels, search.connected(quality, search.agreement(labels, other)), rng)


@operator("initialise")
def varied_leiden(quality: Quality, rng: np.random.Generator) -> np.ndarray:
    """Leiden at 0.7 to 1.6 times the wanted resolution, crossed with Leiden at the wanted one."""
    first = _off_key(quality, rng)
    return (
        first
        if hurried()
        else _cross(first, search.leiden(quality, search.singletons(len(quality)), rng), quality, rng)
    )


@operator("mate")
def overlay(first: Genome, second: Genome, quality: Quality, rng: np.random.Generator) -> None:
    """Contract what both parents keep together, and search that small graph. The first becomes the child."""
    first[:] = _cross(np.asarray(first), np.asarray(second), quality, rng)


@operator("mutate")
def regroup(individual: Genome, quality: Quality, rng: np.random.Generator) -> None:
    """Cut the communities along a fresh run of Leiden, and search for a better grouping of the parts."""
    individual[:] = _cross(np.asarray(individual), _off_key(quality, rng), quality, rng)


@operator("improve")
def leiden(individual: Genome, quality: Quality, rng: np.random.Generator) -> None:
    """One pass of Leiden: moves, refinement and contraction. Its communities are connected."""
    individual[:] = search.leiden(quality, np.asarray(individual), rng)


@operator("improve")
def louvain(individual: Genome, quality: Quality, rng: np.random.Generator) -> None:
    """One pass of Louvain: moves and contraction."""
    individual[:] = search.leiden(quality, np.asarray(individual), rng, refining=False)
