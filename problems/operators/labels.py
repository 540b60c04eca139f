"""Plain operators on label vectors. Like all of ours, they change their individuals in place."""

import numpy as np

from ...framework.genome import Genome
from ...framework.pace import hurried
from ..kernels.draws import dice
from ..kernels.graph import spread_labels
from ..kernels.locus import repoint
from ..leiden import singletons
from ..network import Network
from ..objectives import Problem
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


@operator("mate")
def one_way(first: Genome, second: Genome, rng: np.random.Generator) -> None:
    """Each parent takes over the community of one random node from the other, under the other's label."""
    a, b = np.asarray(first), np.asarray(second)
    node = rng.integers(len(a))
    label_a, label_b = a[node], b[node]
    from_a, from_b = a == label_a, b == label_b
    a[from_b], b[from_a] = label_b, label_a


@operator("mate", "locus")
@operator("mate", "labels")
def uniform(first: Genome, second: Genome, rng: np.random.Generator) -> None:
    """Swap each gene with probability one half."""
    a, b = np.asarray(first), np.asarray(second)
    difference = (b - a) * (rng.random(len(a)) < 0.5)
    a += difference
    b -= difference


@operator("mutate")
def neighbour(individual: Genome, network: Network, gene_rate: float, rng: np.random.Generator) -> None:
    """Each node, with probability `gene_rate`, takes the label of a random neighbour."""
    models = singletons(len(network))
    repoint(network.friends.indptr, network.friends.indices, models, gene_rate, dice(rng))
    individual[:] = individual[models]


@operator("mutate", "permutation")
@operator("mutate", "labels")
def swap(individual: Genome, rng: np.random.Generator) -> None:
    """Swap two random genes."""
    genes = np.asarray(individual)
    i, j = rng.integers(len(genes)), rng.integers(len(genes))
    genes[i], genes[j] = genes[j], genes[i]


@operator("improve")
def hill_climb(individual: Genome, problem: Problem, rng: np.random.Generator) -> None:
    """Move up to 100 random nodes to their best neighbouring community, by full evaluations of any objective."""
    labels, signs = np.asarray(individual), list(problem.objectives.values())
    best = np.dot(signs, problem.evaluate(labels))
    for node in rng.permutation(len(labels))[:100]:
        if hurried():
            return
        kept = labels[node]
        unused = np.flatnonzero(np.bincount(labels, minlength=len(labels)) == 0)[:1]
        for label in np.setdiff1d(np.append(labels[problem.network.neighbours(node)], unused), kept):
            labels[node] = label
            if (score := np.dot(signs, problem.evaluate(labels))) > best:
                best, kept = score, label
        labels[node] = kept
