"""Operators that make a founder."""

import numpy as np

from ...framework.control.deadline import deadline_passed
from ..kernels.draws import random_state
from ..kernels.graph import spread_labels
from ..kernels.locus import repoint
from ..local_search import leiden as search
from ..local_search.leiden import singletons
from ..local_search.tightness import grow_partition
from ..network import Network
from ..objectives import Problem
from ..scores.score import Score
from .binding import operator

_SPREADERS = 0.4


@operator("initialise")
def alone(network: Network) -> np.ndarray:
    """Every node in a community of its own."""
    return singletons(len(network))


@operator("initialise")
def spread(network: Network, rng: np.random.Generator) -> np.ndarray:
    """Tasgin's start: all nodes alone, then 40% of them in turn give their label to their neighbours."""
    labels, friends = singletons(len(network)), network.friends
    spread_labels(
        friends.indptr, friends.indices, labels, rng.integers(len(labels), size=int(_SPREADERS * len(labels)))
    )
    return labels


@operator("initialise", "locus")
def random_neighbours(network: Network, rng: np.random.Generator) -> np.ndarray:
    """Each node points at a random neighbour."""
    genes = singletons(len(network))
    repoint(network.friends.indptr, network.friends.indices, genes, 1.0, random_state(rng))
    return genes


@operator("initialise")
def varied_leiden(quality: Score, rng: np.random.Generator) -> np.ndarray:
    """Leiden at 0.7 to 1.6 times the wanted resolution, crossed with Leiden at the wanted one."""
    first = search.leiden_off_resolution(quality, rng)
    return (
        first
        if deadline_passed()
        else search.cross(first, search.leiden(quality, search.singletons(len(quality)), rng), quality, rng)
    )


@operator("initialise", name="tightness")
def tight_communities(problem: Problem, alpha: float, rng: np.random.Generator) -> np.ndarray:
    """Decode a random permutation by tightness, and go on with its labels."""
    return grow_partition(problem.similarity, rng.permutation(len(problem.network)).astype(np.int32), alpha)


@operator("initialise")
def named_tightness(problem: Problem, alpha: float, rng: np.random.Generator) -> np.ndarray:
    """As `tightness`, with each community labelled by one of its members, so that two founders' labels seldom clash."""
    labels = tight_communities(problem, alpha, rng)
    names, members = np.zeros(len(labels), np.int32), rng.permutation(len(labels))
    names[labels[members]] = members
    return names[labels]


@operator("initialise", "permutation")
def shuffled(network: Network, rng: np.random.Generator) -> np.ndarray:
    """A random order of the nodes."""
    return rng.permutation(len(network))


@operator("initialise")
def random_symbols(network: Network, rng: np.random.Generator, alphabet: int | None = None) -> np.ndarray:
    """Each gene drawn from the alphabet; without one, from as many labels as the root of the number of nodes."""
    return rng.integers(alphabet or int(len(network) ** 0.5), size=len(network))
