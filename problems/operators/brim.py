"""BRIM (Barber, 2007) for bipartite networks: its local search, and two of its ways to start.

Its third way to start, with every node alone, is the general operator `alone`.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from ...framework.control.deadline import deadline_passed
from ...framework.errors import InputError
from ...framework.individuals.genome import Genome
from ..kernels.moves import greedy_moves
from ..network import Network
from ..scores.score import Score
from .binding import builtin_operator

# The number of random partitions that `side_at_random` tries for each number of communities.
_STARTS_PER_COUNT = 3


@builtin_operator("improve")
def brim(individual: Genome, network: Network, quality: Score) -> None:
    """Bipartite only: move the nodes of each node set in turn to their best communities (Barber's BRIM).

    One node set stays fixed while the other moves. The two alternate until the score stops rising.
    """
    _run_brim(np.asarray(individual), network, quality)


@builtin_operator("initialise")
def side_together(network: Network, rng: np.random.Generator) -> np.ndarray:
    """Bipartite only: put the whole second node set in one community, as a start for BRIM."""
    return _random_start(network, 1, rng)


@builtin_operator("initialise")
def side_at_random(network: Network, quality: Score, rng: np.random.Generator) -> np.ndarray:
    """Bipartite only: run BRIM from random partitions, and search for the best number of communities.

    This is Barber's adaptive BRIM. The number of communities is doubled while the score rises, and is then refined
    by bisection.
    """

    @cache
    def best_partition(count: int) -> np.ndarray:
        starts = [_random_start(network, count, rng) for _ in range(_STARTS_PER_COUNT)]
        for labels in starts:
            _run_brim(labels, network, quality)
        return max(starts, key=quality.value)

    @cache
    def best_score(count: int) -> float:
        return quality.value(best_partition(count))

    _, second_set = _node_sets(network)
    return best_partition(_search_community_count(best_score, max(len(second_set), 1)))


def _search_community_count(score_of: Callable[[int], float], max_count: int) -> int:
    """Find a number of communities, up to `max_count`, at which `score_of` has a local maximum."""
    best = min(2, max_count)
    while 2 * best <= max_count and score_of(2 * best) > score_of(best):
        best *= 2

    low = max(best // 2, 1)
    high = min(2 * best, max_count)
    while high - low > 2:
        # Try the middle of the wider of the two intervals beside the best number so far.
        candidate = (low + best) // 2 if best - low > high - best else (best + high + 1) // 2
        worse = candidate
        if score_of(candidate) > score_of(best):
            worse = best
            best = candidate
        if worse < best:
            low = worse
        else:
            high = worse
    return best


def _run_brim(labels: np.ndarray, network: Network, score: Score) -> None:
    """Move the nodes of the two node sets alternately, in place, until no node moves."""
    sums = score.sums(labels)
    changed = np.ones(len(labels), bool)
    while changed.any() and not deadline_passed():
        changed[:] = False
        for nodes in _node_sets(network):
            # Nodes of the same set do not affect each other's gains, so their order does not matter.
            greedy_moves(*score.graph, sums, labels, nodes, changed)


def _random_start(network: Network, count: int, rng: np.random.Generator) -> np.ndarray:
    """Put the second node set into `count` random communities.

    The first node set moves first, so its labels only break ties. If `count` is 1, each of its nodes gains equally
    from that one community and from an empty one. It then gets one of two labels at random, which decides the tie.
    """
    label_count = min(max(count, 2), len(network))
    labels = rng.integers(label_count, size=len(network)).astype(np.int32)
    _, second_set = _node_sets(network)
    labels[second_set] %= count
    return labels


def _node_sets(network: Network) -> tuple[np.ndarray, np.ndarray]:
    if network.side is None:
        raise InputError(
            "The operators brim, side_together and side_at_random need a bipartite network. "
            "If this network has two node sets, read it with --bipartite."
        )
    return np.flatnonzero(~network.side), np.flatnonzero(network.side)
