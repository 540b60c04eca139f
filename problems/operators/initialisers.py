"""Operators that make the genes of an initial individual."""

import numpy as np

from ...framework.control.deadline import deadline_passed
from ..kernels.draws import random_state
from ..kernels.graph import spread_labels
from ..kernels.locus import point_at_random_neighbours
from ..local_search.leiden import leiden, leiden_at_random_resolution, overlay_crossover, singletons
from ..local_search.tightness import grow_partition
from ..network import Network
from ..objectives import Problem
from ..scores.score import Score
from .binding import builtin_operator

# In `spread`, the number of nodes that pass their label on, as a fraction of all nodes.
_SPREADING_FRACTION = 0.4


@builtin_operator("initialise")
def alone(network: Network) -> np.ndarray:
    """Put every node in a community of its own."""
    return singletons(len(network))


@builtin_operator("initialise")
def spread(network: Network, rng: np.random.Generator) -> np.ndarray:
    """Start with every node alone, then let random nodes copy their label to their neighbours (Tasgin).

    The number of draws is 40% of the number of nodes. Labels spread along positive edges only.
    """
    labels = singletons(len(network))
    spreading_nodes = rng.integers(len(labels), size=int(_SPREADING_FRACTION * len(labels)))
    spread_labels(network.positive_adjacency.indptr, network.positive_adjacency.indices, labels, spreading_nodes)
    return labels


@builtin_operator("initialise", "locus")
def random_neighbours(network: Network, rng: np.random.Generator) -> np.ndarray:
    """Link each node to a random neighbour."""
    genes = singletons(len(network))
    point_at_random_neighbours(
        network.positive_adjacency.indptr, network.positive_adjacency.indices, genes, 1.0, random_state(rng)
    )
    return genes


@builtin_operator("initialise")
def varied_leiden(quality: Score, rng: np.random.Generator) -> np.ndarray:
    """Combine two runs of Leiden, one of them at a random resolution, so that the individuals differ.

    The first run uses 0.7 to 1.6 times the requested resolution, and the second uses the requested one. They are
    combined as in the crossover `overlay`.
    """
    varied = leiden_at_random_resolution(quality, rng)
    if deadline_passed():
        return varied
    standard = leiden(quality, singletons(len(quality)), rng)
    return overlay_crossover(varied, standard, quality, rng)


@builtin_operator("initialise", name="tightness")
def tight_communities(problem: Problem, alpha: float, rng: np.random.Generator) -> np.ndarray:
    """Add the nodes in random order, each to the first community that it makes tighter (MEAs-SN).

    A community is tight if the similarity between its members is high, compared with their similarity to other
    nodes. A node that makes no community tighter starts a new one.
    """
    order = rng.permutation(len(problem.network)).astype(np.int32)
    return grow_partition(problem.similarity, order, alpha)


@builtin_operator("initialise")
def named_tightness(problem: Problem, alpha: float, rng: np.random.Generator) -> np.ndarray:
    """Like `tightness`, but label each community with the number of a random member.

    Unrelated communities of two individuals then rarely have the same label, so a crossover rarely merges them by
    accident.
    """
    labels = tight_communities(problem, alpha, rng)
    nodes = rng.permutation(len(labels))
    representative = np.zeros(len(labels), np.int32)
    representative[labels[nodes]] = nodes  # The last member of each community in this random order remains.
    return representative[labels]


@builtin_operator("initialise", "permutation")
def shuffled(network: Network, rng: np.random.Generator) -> np.ndarray:
    """Put the nodes in a random order."""
    return rng.permutation(len(network))


@builtin_operator("initialise")
def random_symbols(network: Network, rng: np.random.Generator, alphabet: int | None = None) -> np.ndarray:
    """Put each node in a random community (NicheShift).

    The algorithm may set the number of communities to draw from. Otherwise it is the square root of the number of
    nodes.
    """
    label_count = alphabet or int(len(network) ** 0.5)
    return rng.integers(label_count, size=len(network))
