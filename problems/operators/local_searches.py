"""Operators that improve an individual."""

import numpy as np

from ...framework.control.deadline import deadline_passed
from ...framework.individuals.genome import Genome
from ..kernels.locus import components, span
from ..kernels.moves import greedy_moves
from ..local_search import annealing
from ..local_search import leiden as search
from ..network import Network
from ..objectives import Problem
from ..scores.score import Score
from .binding import operator

_SWEEPS = 200
_HOT = (0.08, 0.28)  # The share of the nodes that move downhill at first. No one value suits every network.


@operator("improve")
def hill_climb(individual: Genome, problem: Problem, rng: np.random.Generator) -> None:
    """Move up to 100 random nodes to their best neighbouring community, by full evaluations of any objective."""
    labels, signs = np.asarray(individual), list(problem.objectives.values())
    best = np.dot(signs, problem.evaluate(labels))
    for node in rng.permutation(len(labels))[:100]:
        if deadline_passed():
            return
        kept = labels[node]
        unused = np.flatnonzero(np.bincount(labels, minlength=len(labels)) == 0)[:1]
        for label in np.setdiff1d(np.append(labels[problem.network.neighbours(node)], unused), kept):
            labels[node] = label
            if (score := np.dot(signs, problem.evaluate(labels))) > best:
                best, kept = score, label
        labels[node] = kept


@operator("improve", "locus")
def greedy(individual: Genome, network: Network, quality: Score, rng: np.random.Generator) -> None:
    """PCACD's: n/4 random nodes each join the best community among their neighbours'.

    The communities that change are encoded anew, so that no node is dragged along with another.
    """
    genes = np.asarray(individual)
    labels, n = components(genes), len(genes)
    nodes, changed = (rng.random(max(n // 4, 1)) * n).astype(int), np.zeros(n, bool)
    greedy_moves(*quality.graph, quality.sums(labels), labels, nodes, changed)
    span(network.friends.indptr, network.friends.indices, labels, changed[labels], genes)


@operator("improve")
def leiden(individual: Genome, quality: Score, rng: np.random.Generator) -> None:
    """One pass of Leiden: moves, refinement and contraction. Its communities are connected."""
    individual[:] = search.leiden(quality, np.asarray(individual), rng)


@operator("improve")
def louvain(individual: Genome, quality: Score, rng: np.random.Generator) -> None:
    """One pass of Louvain: moves and contraction."""
    individual[:] = search.leiden(quality, np.asarray(individual), rng, refining=False)


@operator("improve")
def anneal(individual: Genome, quality: Score, rng: np.random.Generator, effort: int | None = None) -> None:
    """Simulated annealing for about 200 sweeps, then Leiden. It crosses valleys that stop Leiden, and never loses."""
    effort = effort or _SWEEPS * (len(quality.graph.indices) + len(quality))
    individual[:] = annealing.anneal(quality, np.asarray(individual), effort, rng.uniform(*_HOT), rng)


@operator("improve")
def reheat(individual: Genome, quality: Score, rng: np.random.Generator, effort: int | None = None) -> None:
    """Short annealings, of which only the regions that gain are kept. They are cheap on a dense network."""
    effort = effort or _SWEEPS * (len(quality.graph.indices) + len(quality))
    individual[:] = annealing.reheat(quality, np.array(individual), effort, rng)
