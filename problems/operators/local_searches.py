"""Operators that improve an individual in place by local search."""

import numpy as np

from ...framework.control.deadline import deadline_passed
from ...framework.individuals.genome import Genome
from ..features import Feature, supports
from ..kernels.locus import components, encode_spanning_trees
from ..kernels.moves import greedy_moves
from ..local_search import annealing
from ..local_search.leiden import leiden as run_leiden
from ..local_search.leiden import singletons
from ..local_search.multilevel import multilevel_leiden
from ..network import Network
from ..objectives import Problem
from ..scores.score import MIN_ENTRIES_FOR_THREADS, Score
from .binding import builtin_operator

# The most nodes that `hill_climb` tries to move in one call. Each of them costs several full evaluations.
_HILL_CLIMB_NODES = 100
# The effort of `anneal` and `reheat` if the algorithm gives none, in passes over the nodes and edges.
_DEFAULT_ANNEALING_PASSES = 200
# The fraction of the nodes that make a move for the worse in each of the first sweeps of `anneal`. It is drawn from
# this range, because no single value suits every network.
_INITIAL_DOWNHILL_RATES = (0.08, 0.28)


@builtin_operator("improve")
def hill_climb(individual: Genome, problem: Problem, rng: np.random.Generator) -> None:
    """Move up to 100 random nodes to their best neighbouring community. Slow, but works for any objective.

    A node may also start a new community. Each possible move is scored by a full evaluation of the objectives.
    """
    labels = np.asarray(individual)
    objective_weights = list(problem.objectives.values())
    best_score = np.dot(objective_weights, problem.evaluate(labels))
    for node in rng.permutation(len(labels))[:_HILL_CLIMB_NODES]:
        if deadline_passed():
            return
        best_label = labels[node]
        for label in _candidate_labels(labels, node, problem.network):
            labels[node] = label
            score = np.dot(objective_weights, problem.evaluate(labels))
            if score > best_score:
                best_score = score
                best_label = label
        labels[node] = best_label


def _candidate_labels(labels: np.ndarray, node: int, network: Network) -> np.ndarray:
    """Return the labels that a node could change to: those of its neighbours, and one that is not in use."""
    unused_label = np.flatnonzero(np.bincount(labels, minlength=len(labels)) == 0)[:1]
    return np.setdiff1d(np.append(labels[network.neighbours(node)], unused_label), labels[node])


@builtin_operator("improve", "locus")
def greedy(individual: Genome, network: Network, quality: Score, rng: np.random.Generator) -> None:
    """Move a random quarter of the nodes, each to its best neighbouring community (PCACD).

    The communities that change are encoded again, so that a node that moves does not take along the nodes that are
    linked to it.
    """
    genes = np.asarray(individual)
    n = len(genes)
    labels = components(genes)
    nodes = (rng.random(max(n // 4, 1)) * n).astype(int)
    community_changed = np.zeros(n, bool)
    greedy_moves(*quality.graph, quality.sums(labels), labels, nodes, community_changed)
    encode_spanning_trees(
        network.positive_adjacency.indptr, network.positive_adjacency.indices, labels, community_changed[labels], genes
    )


@builtin_operator("improve")
@supports(Feature.CONSTRAINTS, Feature.SLICES, Feature.UPDATES)
def leiden(individual: Genome, quality: Score, rng: np.random.Generator) -> None:
    """Run one pass of the Leiden algorithm: move nodes, refine the communities, and contract the graph.

    On a network without negative edges or constraints, all communities of the result are connected.
    If a graph of 200,000 edges or more starts with every node alone, it is first contracted, and gets two passes.
    """
    labels = np.asarray(individual)
    if len(quality.graph.indices) >= MIN_ENTRIES_FOR_THREADS and np.array_equal(labels, singletons(len(labels))):
        individual[:] = multilevel_leiden(quality, rng)
    else:
        individual[:] = run_leiden(quality, labels, rng)


@builtin_operator("improve")
@supports(Feature.CONSTRAINTS, Feature.SLICES, Feature.UPDATES)
def louvain(individual: Genome, quality: Score, rng: np.random.Generator) -> None:
    """Run one pass of the Louvain algorithm: move nodes, and contract the graph."""
    individual[:] = run_leiden(quality, np.asarray(individual), rng, refining=False)


@builtin_operator("improve")
def anneal(individual: Genome, quality: Score, rng: np.random.Generator, effort: int | None = None) -> None:
    """Run simulated annealing and then Leiden. Slower than Leiden alone, but can escape its local optima.

    By default it makes about 200 sweeps over the nodes. The individual is kept if the result is worse.
    """
    effort = effort or _default_effort(quality)
    downhill_rate = rng.uniform(*_INITIAL_DOWNHILL_RATES)
    individual[:] = annealing.anneal(quality, np.asarray(individual), effort, downhill_rate, rng)


@builtin_operator("improve")
def reheat(individual: Genome, quality: Score, rng: np.random.Generator, effort: int | None = None) -> None:
    """Run many short simulated annealings, and keep only the regions of the network that improve.

    This suits dense networks, on which a short run is cheap.
    """
    effort = effort or _default_effort(quality)
    individual[:] = annealing.reheat(quality, np.array(individual), effort, rng)


def _default_effort(score: Score) -> int:
    return _DEFAULT_ANNEALING_PASSES * (len(score.graph.indices) + len(score))
