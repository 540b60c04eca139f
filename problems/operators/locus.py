"""Operators on the locus adjacency genome. Uniform crossover is shared with label vectors."""

import numpy as np

from ...framework.genome import Genome
from ..kernels.draws import dice
from ..kernels.locus import components, greedy_moves, repoint, span
from ..kernels.quality import community_masses
from ..kernels.spectrum import lanczos
from ..leiden import singletons
from ..network import Network
from ..quality import Quality
from .binding import operator

_MOST_PRODUCTS = 30


@operator("initialise", "locus")
def random_neighbours(network: Network, rng: np.random.Generator) -> np.ndarray:
    """Each node points at a random neighbour."""
    genes = singletons(len(network))
    repoint(network.friends.indptr, network.friends.indices, genes, 1.0, dice(rng))
    return genes


@operator("mate", "labels")
@operator("mate", "locus")
def two_point(first: Genome, second: Genome, rng: np.random.Generator) -> None:
    """Swap the genes between two random points."""
    start, end = sorted(int(rng.random() * (len(first) + 1)) for _ in range(2))
    first[start:end], second[start:end] = second[start:end], first[start:end]


@operator("mutate", "locus")
def neighbour(individual: Genome, network: Network, gene_rate: float, rng: np.random.Generator) -> None:
    """Each node, with probability `gene_rate`, points at a random neighbour."""
    repoint(network.friends.indptr, network.friends.indices, np.asarray(individual), gene_rate, dice(rng))


@operator("mutate", "locus")
def one_neighbour(individual: Genome, network: Network, rng: np.random.Generator) -> None:
    """One random node points at a random neighbour."""
    node, (indptr, indices, _) = int(rng.random() * len(individual)), network.friends
    if degree := int(indptr[node + 1] - indptr[node]):
        individual[node] = indices[indptr[node] + int(rng.random() * degree)]


@operator("improve", "locus")
def greedy(individual: Genome, network: Network, quality: Quality, rng: np.random.Generator) -> None:
    """PCACD's: n/4 random nodes each join the best community among their neighbours'.

    The communities that change are encoded anew, so that no node is dragged along with another.
    """
    genes = np.asarray(individual)
    labels, n = components(genes), len(genes)
    totals, changed = community_masses(quality.mass, labels, n), np.zeros(n, bool)
    greedy_moves(
        *quality.graph,
        quality.mass,
        quality.form,
        labels,
        totals,
        (rng.random(max(n // 4, 1)) * n).astype(int),
        changed,
    )
    span(network.friends.indptr, network.friends.indices, labels, changed[labels], genes)


@operator("mutate", "locus")
def spectral_split(individual: Genome, network: Network, quality: Quality, rng: np.random.Generator) -> None:
    """MAGA's: halve a random community by the signs of its modularity matrix's leading eigenvector.

    It multiplies by the matrix no more often than the paper does, which keeps a generation linear. Lanczos's
    method finds the vector in so few steps, where the power method would not.
    """
    genes = np.asarray(individual)
    labels, n = components(genes), len(genes)
    inside = labels == rng.integers(labels.max() + 1)
    members, indptr = np.flatnonzero(inside), quality.graph.indptr
    edges = int((indptr[members + 1] - indptr[members]).sum()) // 2
    if len(members) < 2 or not edges:
        return
    steps = min(max(int(n * np.log2(n) / edges), 2), _MOST_PRODUCTS, len(members))
    vector = _leading_eigenvector(quality, members, steps, rng)
    labels[members[vector * vector[0] < 0]] = n
    before = genes[members]
    span(network.friends.indptr, network.friends.indices, labels, inside, genes)
    # A node with no neighbour on its side keeps its allele. A leaf never mutates, so it would stay alone for good.
    genes[members] = np.where(genes[members] == members, before, genes[members])


def _leading_eigenvector(quality: Quality, members: np.ndarray, steps: int, rng: np.random.Generator) -> np.ndarray:
    from scipy.linalg import eigh_tridiagonal  # NumPy's eigh starts threads, which costs a hundred times the work.

    basis, bands, start = np.empty((steps, len(members))), np.zeros((2, steps)), rng.random(len(members)) - 0.5
    basis[0] = start / np.sqrt((start**2).sum())
    steps = lanczos(*quality.graph, quality.mass, quality.form, members, basis, bands)
    _, leading = eigh_tridiagonal(bands[0, :steps], bands[1, 1:steps], select="i", select_range=(steps - 1, steps - 1))
    return np.asarray((leading * basis[:steps]).sum(axis=0))
