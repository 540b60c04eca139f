"""Crossovers. Like all our operators, they change their individuals in place."""

import numpy as np

from ...framework.individuals.genome import Genome
from ..kernels.tightness import match_partially
from ..local_search import leiden as search
from ..local_search.graft import grafted
from ..scores.score import Score
from .binding import operator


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


@operator("mate", "labels")
@operator("mate", "locus")
def two_point(first: Genome, second: Genome, rng: np.random.Generator) -> None:
    """Swap the genes between two random points."""
    start, end = sorted(int(rng.random() * (len(first) + 1)) for _ in range(2))
    first[start:end], second[start:end] = second[start:end], first[start:end]


@operator("mate")
def overlay(first: Genome, second: Genome, quality: Score, rng: np.random.Generator) -> None:
    """Contract what both parents keep together, and search that small graph. The first becomes the child."""
    first[:] = search.cross(np.asarray(first), np.asarray(second), quality, rng)


@operator("mate")
def graft(first: Genome, second: Genome, quality: Score) -> None:
    """The first parent takes over each region that the second divides better."""
    first[:] = grafted(quality, np.asarray(first), np.asarray(second))


@operator("mate", "permutation")
def pmx(first: Genome, second: Genome, rng: np.random.Generator) -> None:
    """Goldberg and Lingle's partially matched crossover: exchange a stretch, and mend the rest by swaps."""
    a, b = np.asarray(first), np.asarray(second)
    start, end = np.sort(rng.integers(len(a) + 1, size=2))
    stretch = a[start:end].copy()
    match_partially(a, b[start:end], start)
    match_partially(b, stretch, start)
