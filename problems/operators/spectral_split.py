"""The splitting operator of MAGA (Zhan, Zhang, Guan and Zhou), which divides one community by spectral bisection."""

import numpy as np

from ...framework.individuals.genome import Genome
from ..kernels.locus import components, encode_spanning_trees
from ..kernels.spectrum import lanczos
from ..network import Network
from ..objectives import Problem
from ..scores.quadratic import Quadratic
from ..scores.score import Score
from .binding import builtin_operator

# The limits on the number of Lanczos steps. Each step is one product of the matrix with a vector.
_MIN_LANCZOS_STEPS = 2
_MAX_LANCZOS_STEPS = 30


@builtin_operator("mutate", "locus")
def spectral_split(individual: Genome, problem: Problem, quality: Score, rng: np.random.Generator) -> None:
    """Split a random community in two, by the leading eigenvector of its modularity matrix (MAGA).

    As in the paper, a community with m edges in a network of n nodes gets about n·log(n) / m matrix products, so
    the time of a generation stays nearly linear. The Lanczos method finds the eigenvector in that number of steps,
    whereas the power method would not.
    """
    modularity = quality if isinstance(quality, Quadratic) else problem.plain
    genes = np.asarray(individual)
    n = len(genes)
    labels = components(genes)
    in_community = labels == rng.integers(labels.max() + 1)
    members = np.flatnonzero(in_community)
    indptr = modularity.graph.indptr
    edge_count = int((indptr[members + 1] - indptr[members]).sum()) // 2
    if len(members) < 2 or not edge_count:
        return
    steps = max(int(n * np.log2(n) / edge_count), _MIN_LANCZOS_STEPS)
    steps = min(steps, _MAX_LANCZOS_STEPS, len(members))
    eigenvector = _leading_eigenvector(modularity, members, steps, rng)
    # The members whose sign differs from that of the first member get the label n, which no community has.
    labels[members[eigenvector * eigenvector[0] < 0]] = n
    _encode_halves(genes, labels, in_community, members, problem.network)


def _encode_halves(
    genes: np.ndarray, labels: np.ndarray, in_community: np.ndarray, members: np.ndarray, network: Network
) -> None:
    """Link each member of the split community to a neighbour in its own half."""
    old_genes = genes[members]
    encode_spanning_trees(
        network.positive_adjacency.indptr, network.positive_adjacency.indices, labels, in_community, genes
    )
    # A node with no neighbour in its half is now linked to itself, and gets its old link back. MAGA never mutates a
    # node of degree 1, so such a node would otherwise stay alone for the rest of the run.
    genes[members] = np.where(genes[members] == members, old_genes, genes[members])


def _leading_eigenvector(
    modularity: Quadratic, members: np.ndarray, steps: int, rng: np.random.Generator
) -> np.ndarray:
    """Approximate the leading eigenvector of the community's modularity matrix by the Lanczos method."""
    # NumPy's `eigh` starts threads, which costs a hundred times as much as solving a problem of this size.
    from scipy.linalg import eigh_tridiagonal

    start = rng.random(len(members)) - 0.5
    basis = np.empty((steps, len(members)))
    basis[0] = start / np.sqrt((start**2).sum())
    bands = np.zeros((2, steps))  # The diagonal and the off-diagonal of the tridiagonal matrix.
    form = modularity.form / modularity.unit
    steps_made = lanczos(*modularity.graph, modularity.mass, form, members, basis, bands)
    largest = steps_made - 1
    _, coefficients = eigh_tridiagonal(
        bands[0, :steps_made], bands[1, 1:steps_made], select="i", select_range=(largest, largest)
    )
    return np.asarray((coefficients * basis[:steps_made]).sum(axis=0))
