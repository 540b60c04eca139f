"""The operators of `memetic`, `multiscale`, `leiden` and `louvain`."""

import numpy as np

from ...framework.genome import Genome
from .. import leiden as search
from ..quality import Quality
from .binding import operator

_FOUNDING_RESOLUTIONS = (0.7, 1.6)
_PART_RESOLUTIONS = (1.0, 8.0)
_EFFORT = 0.2  # Of the iterated search on a contracted graph, in sweeps over the whole graph.


@operator("initialise")
def varied_leiden(quality: Quality, rng: np.random.Generator) -> np.ndarray:
    """Leiden at a random resolution, from 0.7 to 1.6 times the wanted one."""
    l = search.leiden(quality.at(rng.uniform(*_FOUNDING_RESOLUTIONS)), search.singletons(len(quality)), rng)
    if search.X['fs']:
        o = search.leiden(quality, search.singletons(len(quality)), rng)
        l = search.search_blocks(quality, l, search.agreement(l,o), search.X['eff'], rng)
    return l


@operator("mate")
def overlay(first: Genome, second: Genome, quality: Quality, rng: np.random.Generator) -> None:
    """Contract what both parents keep together, and search that small graph from the first parent."""
    labels = np.asarray(first)
    blocks = search.connected(quality, search.agreement(labels, np.asarray(second)))
    labels[:] = search.search_blocks(quality, labels, blocks, search.X['eff'], rng)


@operator("mutate")
def regroup(individual: Genome, quality: Quality, rng: np.random.Generator) -> None:
    """Cut the communities along a fresh, finer partition, and search for a better grouping of the parts."""
    labels, resolution = np.asarray(individual), np.exp(rng.uniform(*np.log([search.X['lo'],search.X['hi']])))
    parts = search.leiden(quality.at(resolution), search.singletons(len(labels)), rng)
    labels[:] = search.search_blocks(quality, labels, search.agreement(labels, parts), search.X['eff'], rng)


@operator("improve")
def leiden(individual: Genome, quality: Quality, rng: np.random.Generator) -> None:
    """One pass of Leiden: moves, refinement and contraction. Its communities are connected."""
    individual[:] = search.connected(quality, search.leiden(quality, np.asarray(individual), rng))


@operator("improve")
def louvain(individual: Genome, quality: Quality, rng: np.random.Generator) -> None:
    """One pass of Louvain: moves and contraction."""
    individual[:] = search.leiden(quality, np.asarray(individual), rng, refining=False)
