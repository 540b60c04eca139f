"""Compare individuals by fitness, and select them at random."""

from collections.abc import Sequence
from math import isclose

import numpy as np

from ...framework.individuals.feasibility import INFEASIBLE, constrained_fitness
from ...framework.individuals.genome import Individual

# Two scores with a smaller relative difference count as equal. The score of one solution can vary by rounding errors.
SCORE_TOLERANCE = 1e-12


def score_of(individual: Individual) -> float:
    """Return the single objective, with a sign such that higher is better. Infeasible individuals score lowest."""
    return float(constrained_fitness(individual)[0])


def scores_of(individuals: Sequence[Individual]) -> np.ndarray:
    return np.array([score_of(individual) for individual in individuals])


def same_score(first: float, second: float) -> bool:
    """Return whether two scores are equal, apart from rounding errors."""
    return isclose(first, second, rel_tol=SCORE_TOLERANCE)


def ranked(individuals: Sequence[Individual]) -> list[Individual]:
    """Sort individuals from best to worst. Individuals with equal scores keep their order."""
    return sorted(individuals, key=score_of, reverse=True)


def elite_size(elite_share: float, population_size: int) -> int:
    """Return the size of the elite. It has at least one member, and leaves room for at least one child."""
    size = round(elite_share * population_size)
    return min(max(size, 1), population_size - 1)


def fitness_shares(scores: np.ndarray) -> np.ndarray:
    """Return selection probabilities that are proportional to the scores.

    If a score is negative, all scores are shifted so that the lowest is zero. If all scores are then zero, all
    individuals get the same probability. Infeasible individuals get probability zero, unless all are infeasible.
    """
    eligible = scores > INFEASIBLE
    if not eligible.any():
        eligible = np.ones(len(scores), bool)
    offset = min(scores[eligible].min(), 0)
    weights = np.where(eligible, scores - offset, 0.0)
    if not weights.any():
        return eligible / eligible.sum()
    return weights / weights.sum()


def roulette(rng: np.random.Generator, shares: np.ndarray, count: int) -> list[int]:
    """Draw `count` indices with replacement, each with a probability that is proportional to its share."""
    wheel = np.cumsum(shares)
    indices = np.searchsorted(wheel, rng.random(count) * wheel[-1], side="right")
    return list(indices.clip(max=len(wheel) - 1).tolist())


def random_choice(rng: np.random.Generator, indices: Sequence[int] | np.ndarray) -> int:
    """Draw one of the indices uniformly. For a single draw, this is much faster than `rng.choice`."""
    return indices[int(rng.random() * len(indices))]
