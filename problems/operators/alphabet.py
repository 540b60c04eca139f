"""Operators that know nothing of the edges, for NicheShift and the monolithic algorithm."""

import numpy as np

from ...framework.genome import Genome
from ..network import Network
from .binding import operator


@operator("initialise")
def random_symbols(network: Network, rng: np.random.Generator, alphabet: int | None = None) -> np.ndarray:
    """Each gene drawn from the alphabet; without one, from as many labels as the root of the number of nodes."""
    return rng.integers(alphabet or int(len(network) ** 0.5), size=len(network))


@operator("mutate")
def random_symbol(individual: Genome, rng: np.random.Generator, alphabet: int | None = None) -> None:
    """Draw one random gene anew from the alphabet; without one, from the labels up to one past the highest."""
    symbols = alphabet or min(int(np.asarray(individual).max()) + 2, len(individual))
    individual[int(rng.random() * len(individual))] = int(rng.random() * symbols)
