"""The initialiser and the mutations of MEAs-SN and CAEAh-SN."""

import numpy as np

from ...framework.genome import Genome
from ..kernels.draws import dice
from ..kernels.tightness import follow_similar
from ..objectives import Problem
from ..tightness import grow_partition
from .binding import operator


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


@operator("mutate")
def rare_tightness(
    individual: Genome, problem: Problem, gene_rate: float, alpha: float, rng: np.random.Generator
) -> None:
    """CAEAh-SN's: as MEAs-SN's `tightness` mutation, with each node's chance multiplied by `gene_rate`."""
    labels, similarity = np.asarray(individual), problem.similarity
    sums = similarity.sums(labels)
    follow_similar(*similarity.graph, similarity.totals, sums, labels.copy(), labels, gene_rate, alpha, dice(rng))


@operator("mutate")
def tightness(individual: Genome, problem: Problem, alpha: float, rng: np.random.Generator) -> None:
    """MEAs-SN's: with probability 1 − its community's tightness, a node follows a similar neighbour."""
    rare_tightness(individual, problem, 1.0, alpha, rng)
