"""Mutations."""

import numpy as np

from ...framework.individuals.genome import Genome
from ..kernels.draws import random_state
from ..kernels.locus import repoint
from ..kernels.tightness import follow_similar
from ..local_search import leiden as search
from ..local_search.leiden import singletons
from ..network import Network
from ..objectives import Problem
from ..scores.score import Score
from .binding import operator


@operator("mutate")
def neighbour(individual: Genome, network: Network, gene_rate: float, rng: np.random.Generator) -> None:
    """Each node, with probability `gene_rate`, takes the label of a random neighbour."""
    models = singletons(len(network))
    repoint(network.friends.indptr, network.friends.indices, models, gene_rate, random_state(rng))
    individual[:] = individual[models]


@operator("mutate", "permutation")
@operator("mutate", "labels")
def swap(individual: Genome, rng: np.random.Generator) -> None:
    """Swap two random genes."""
    genes = np.asarray(individual)
    i, j = rng.integers(len(genes)), rng.integers(len(genes))
    genes[i], genes[j] = genes[j], genes[i]


@operator("mutate", "locus", "neighbour")
def repoint_neighbours(individual: Genome, network: Network, gene_rate: float, rng: np.random.Generator) -> None:
    """Each node, with probability `gene_rate`, points at a random neighbour."""
    repoint(network.friends.indptr, network.friends.indices, np.asarray(individual), gene_rate, random_state(rng))


@operator("mutate", "locus")
def one_neighbour(individual: Genome, network: Network, rng: np.random.Generator) -> None:
    """One random node points at a random neighbour."""
    node, (indptr, indices, _) = int(rng.random() * len(individual)), network.friends
    if degree := int(indptr[node + 1] - indptr[node]):
        individual[node] = indices[indptr[node] + int(rng.random() * degree)]


@operator("mutate")
def regroup(individual: Genome, quality: Score, rng: np.random.Generator) -> None:
    """Cut the communities along a fresh run of Leiden, and search for a better grouping of the parts."""
    individual[:] = search.cross(np.asarray(individual), search.leiden_off_resolution(quality, rng), quality, rng)


@operator("mutate")
def rare_tightness(
    individual: Genome, problem: Problem, gene_rate: float, alpha: float, rng: np.random.Generator
) -> None:
    """CAEAh-SN's: as MEAs-SN's `tightness` mutation, with each node's chance multiplied by `gene_rate`."""
    _follow(individual, problem, gene_rate, alpha, 1.0, rng)


@operator("mutate")
def tightness(individual: Genome, problem: Problem, alpha: float, rng: np.random.Generator) -> None:
    """MEAs-SN's: with probability 1 − its community's tightness, a node follows a similar neighbour."""
    _follow(individual, problem, 1.0, alpha, 1.0, rng)


@operator("mutate")
def contrary_tightness(individual: Genome, problem: Problem, alpha: float, rng: np.random.Generator) -> None:
    """As `tightness`, but a node with no similar neighbour follows the least similar, not the most."""
    _follow(individual, problem, 1.0, alpha, -1.0, rng)


@operator("mutate")
def rare_contrary_tightness(
    individual: Genome, problem: Problem, gene_rate: float, alpha: float, rng: np.random.Generator
) -> None:
    """As `contrary_tightness`, with each node's chance multiplied by `gene_rate`."""
    _follow(individual, problem, gene_rate, alpha, -1.0, rng)


def _follow(
    individual: Genome, problem: Problem, rate: float, alpha: float, sense: float, rng: np.random.Generator
) -> None:
    labels, similarity = np.asarray(individual), problem.similarity
    before = similarity.totals, similarity.sums(labels), labels.copy()
    follow_similar(*similarity.graph, *before, labels, rate, alpha, sense, random_state(rng))


@operator("mutate")
def random_symbol(individual: Genome, rng: np.random.Generator, alphabet: int | None = None) -> None:
    """Draw one random gene anew from the alphabet; without one, from the labels up to one past the highest."""
    symbols = alphabet or min(int(np.asarray(individual).max()) + 2, len(individual))
    individual[int(rng.random() * len(individual))] = int(rng.random() * symbols)
