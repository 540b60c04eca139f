"""Barber's BRIM for bipartite networks, and its three kinds of start."""

import numpy as np

from ...framework.control.deadline import deadline_passed
from ...framework.errors import InputError
from ...framework.individuals.genome import Genome
from ..kernels.moves import greedy_moves
from ..network import Network
from ..scores.score import Score
from .binding import operator

_TRIES = 3  # Random starts for each number of communities.


def _sides(network: Network) -> tuple[np.ndarray, np.ndarray]:
    if network.side is None:
        raise InputError("BRIM's operators need a bipartite network. See --bipartite.")
    return np.flatnonzero(~network.side), np.flatnonzero(network.side)


def _alternate(labels: np.ndarray, network: Network, quality: Score) -> np.ndarray:
    sums = quality.sums(labels)
    changed = np.ones(len(labels), bool)
    while changed.any() and not deadline_passed():
        changed[:] = False
        for side in _sides(network):  # Nodes of one side do not sway each other, so their order is free.
            greedy_moves(*quality.graph, sums, labels, side, changed)
    return labels


@operator("improve")
def brim(individual: Genome, network: Network, quality: Score) -> None:
    """Give each node of one side its best community, with the other side fixed, in turn until Q stops rising."""
    _alternate(np.asarray(individual), network, quality)


@operator("initialise")
def side_together(network: Network, rng: np.random.Generator) -> np.ndarray:
    """BRIM's start with all of the second side in one community."""
    return _seeded(network, 1, rng)


@operator("initialise")
def side_at_random(network: Network, quality: Score, rng: np.random.Generator) -> np.ndarray:
    """BRIM's adaptive start: double the number of random communities while Q rises, then bisect."""
    most = max(len(_sides(network)[1]), 1)
    found: dict[int, tuple[float, np.ndarray]] = {}

    def score(count: int) -> float:
        if count not in found:
            starts = [_seeded(network, count, rng) for _ in range(_TRIES)]
            ends = [_alternate(labels, network, quality) for labels in starts]
            found[count] = max(((quality.value(labels), labels) for labels in ends), key=lambda pair: pair[0])
        return found[count][0]

    count = min(2, most)
    while 2 * count <= most and score(2 * count) > score(count):
        count *= 2
    low, high = max(count // 2, 1), min(2 * count, most)
    while high - low > 2:
        probe = (low + count) // 2 if count - low > high - count else (count + high + 1) // 2
        if score(probe) > score(count):
            low, high, count = (low, count, probe) if probe < count else (count, high, probe)
        else:
            low, high = (probe, high) if probe < count else (low, probe)
    score(count)
    return found[count][1]


def _seeded(network: Network, count: int, rng: np.random.Generator) -> np.ndarray:
    """The second side in so many random communities. The first side moves next, so its labels only break ties.

    With one community all is tied, between that and an empty one, and a coin decides.
    """
    labels = rng.integers(min(max(count, 2), len(network)), size=len(network)).astype(np.int32)
    labels[_sides(network)[1]] %= count
    return labels
