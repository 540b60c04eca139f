"""Mutation operators. They change the individual in place.

Where a mutation picks a random neighbour, it considers only the neighbours that are joined by a positive edge.
"""

import numpy as np

from ...framework.individuals.genome import Genome
from ..kernels.draws import random_state
from ..kernels.locus import point_at_random_neighbours
from ..kernels.tightness import copy_similar_labels
from ..local_search.leiden import leiden_at_random_resolution, overlay_crossover, singletons
from ..network import Network
from ..objectives import Problem
from ..scores.score import Score
from .binding import builtin_operator

# Which neighbour a tightness mutation copies from, if no neighbour of the node has a positive similarity.
_MOST_SIMILAR = 1.0
_LEAST_SIMILAR = -1.0


@builtin_operator("mutate")
def neighbour(individual: Genome, network: Network, gene_rate: float, rng: np.random.Generator) -> None:
    """Move each node, with probability `gene_rate`, to the community of a random neighbour."""
    copied_from = singletons(len(network))
    point_at_random_neighbours(
        network.positive_adjacency.indptr, network.positive_adjacency.indices, copied_from, gene_rate, random_state(rng)
    )
    individual[:] = individual[copied_from]


@builtin_operator("mutate", "permutation")
@builtin_operator("mutate", "labels")
def swap(individual: Genome, rng: np.random.Generator) -> None:
    """Swap two random genes."""
    genes = np.asarray(individual)
    first = rng.integers(len(genes))
    second = rng.integers(len(genes))
    genes[first], genes[second] = genes[second], genes[first]


@builtin_operator("mutate", "locus", name="neighbour")
def repoint_neighbours(individual: Genome, network: Network, gene_rate: float, rng: np.random.Generator) -> None:
    """Link each node, with probability `gene_rate`, to a random neighbour."""
    point_at_random_neighbours(
        network.positive_adjacency.indptr,
        network.positive_adjacency.indices,
        np.asarray(individual),
        gene_rate,
        random_state(rng),
    )


@builtin_operator("mutate", "locus")
def one_neighbour(individual: Genome, network: Network, rng: np.random.Generator) -> None:
    """Link one random node to a random neighbour."""
    indptr, indices, _ = network.positive_adjacency
    node = int(rng.random() * len(individual))
    degree = int(indptr[node + 1] - indptr[node])
    if degree:
        individual[node] = indices[indptr[node] + int(rng.random() * degree)]


@builtin_operator("mutate")
def regroup(individual: Genome, quality: Score, rng: np.random.Generator) -> None:
    """Split the communities where a new run of Leiden disagrees, and search for a better grouping of the parts.

    This is the crossover `overlay`, with a run of Leiden at a random resolution as the second parent.
    """
    other = leiden_at_random_resolution(quality, rng)
    individual[:] = overlay_crossover(np.asarray(individual), other, quality, rng)


@builtin_operator("mutate")
def rare_tightness(
    individual: Genome, problem: Problem, gene_rate: float, alpha: float, rng: np.random.Generator
) -> None:
    """Like the mutation `tightness`, with each node's probability multiplied by `gene_rate` (CAEAh-SN)."""
    _mutate_by_tightness(individual, problem, gene_rate, alpha, _MOST_SIMILAR, rng)


@builtin_operator("mutate")
def tightness(individual: Genome, problem: Problem, alpha: float, rng: np.random.Generator) -> None:
    """Move nodes out of loosely connected communities, each to the community of a similar neighbour (MEAs-SN).

    A node moves with probability 1 − T, where T is the tightness of its community. The neighbour is drawn in
    proportion to its positive similarity. If no similarity is positive, the most similar neighbour is taken.
    """
    _mutate_by_tightness(individual, problem, 1.0, alpha, _MOST_SIMILAR, rng)


@builtin_operator("mutate")
def contrary_tightness(individual: Genome, problem: Problem, alpha: float, rng: np.random.Generator) -> None:
    """Like the mutation `tightness`, but a node with no positive similarity joins its least similar neighbour."""
    _mutate_by_tightness(individual, problem, 1.0, alpha, _LEAST_SIMILAR, rng)


@builtin_operator("mutate")
def rare_contrary_tightness(
    individual: Genome, problem: Problem, gene_rate: float, alpha: float, rng: np.random.Generator
) -> None:
    """Like `contrary_tightness`, with each node's probability multiplied by `gene_rate`."""
    _mutate_by_tightness(individual, problem, gene_rate, alpha, _LEAST_SIMILAR, rng)


def _mutate_by_tightness(
    individual: Genome, problem: Problem, rate: float, alpha: float, fallback: float, rng: np.random.Generator
) -> None:
    """Give each node, with probability rate × (1 − tightness), the label that a neighbour had before the mutation."""
    labels = np.asarray(individual)
    similarity = problem.similarity
    before_mutation = (similarity.totals, similarity.sums(labels), labels.copy())
    copy_similar_labels(*similarity.graph, *before_mutation, labels, rate, alpha, fallback, random_state(rng))


@builtin_operator("mutate")
def random_symbol(individual: Genome, rng: np.random.Generator, alphabet: int | None = None) -> None:
    """Move one random node to a random community (NicheShift).

    The algorithm may set the number of communities to draw from. Otherwise the new label can be up to one higher
    than the highest label in use, so the node may start a new community.
    """
    label_count = alphabet or min(int(np.asarray(individual).max()) + 2, len(individual))
    label = int(rng.random() * label_count)
    node = int(rng.random() * len(individual))
    individual[node] = label
