"""MAGA's split of a community."""

import numpy as np

from ...framework.individuals.genome import Genome
from ..kernels.locus import components, span
from ..kernels.spectrum import lanczos
from ..objectives import Problem
from ..scores.quadratic import Quadratic
from ..scores.score import Score
from .binding import operator

_MOST_PRODUCTS = 30


@operator("mutate", "locus")
def spectral_split(individual: Genome, problem: Problem, quality: Score, rng: np.random.Generator) -> None:
    """MAGA's: halve a random community by the signs of its modularity matrix's leading eigenvector.

    It multiplies by the matrix no more often than the paper does, which keeps a generation linear. Lanczos's
    method finds the vector in so few steps, where the power method would not.
    """
    genes, network = np.asarray(individual), problem.network
    quality = quality if isinstance(quality, Quadratic) else problem.plain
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


def _leading_eigenvector(quality: Quadratic, members: np.ndarray, steps: int, rng: np.random.Generator) -> np.ndarray:
    from scipy.linalg import eigh_tridiagonal  # NumPy's eigh starts threads, which costs a hundred times the work.

    basis, bands, start = np.empty((steps, len(members))), np.zeros((2, steps)), rng.random(len(members)) - 0.5
    basis[0] = start / np.sqrt((start**2).sum())
    steps = lanczos(*quality.graph, quality.mass, quality.form, members, basis, bands)
    _, leading = eigh_tridiagonal(bands[0, :steps], bands[1, 1:steps], select="i", select_range=(steps - 1, steps - 1))
    return np.asarray((leading * basis[:steps]).sum(axis=0))
