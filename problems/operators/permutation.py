"""Operators on permutations. The swap mutation is shared with label vectors."""

import numpy as np

from ...framework.genome import Genome
from ..kernels.tightness import match_partially
from ..network import Network
from .binding import operator


@operator("initialise", "permutation")
def shuffled(network: Network, rng: np.random.Generator) -> np.ndarray:
    """A random order of the nodes."""
    return rng.permutation(len(network))


@operator("mate", "permutation")
def pmx(first: Genome, second: Genome, rng: np.random.Generator) -> None:
    """Goldberg and Lingle's partially matched crossover: exchange a stretch, and mend the rest by swaps."""
    a, b = np.asarray(first), np.asarray(second)
    start, end = np.sort(rng.integers(len(a) + 1, size=2))
    stretch = a[start:end].copy()
    match_partially(a, b[start:end], start)
    match_partially(b, stretch, start)
