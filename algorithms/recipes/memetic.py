"""`memetic`, the default."""

from ...problems.network import Network
from ...problems.objectives import Problem
from ..strategies.memetic import Memetic
from .recipe import Settings, recipe

# Up to so many edges: founders and generations. Larger networks get less, to keep the time in bounds.
_MEMETIC_BUDGETS = (
    (200, 8, 22),
    (1500, 12, 96),
    (3000, 12, 62),
    (10_000, 12, 46),
    (300_000, 8, 24),
    (3_000_000, 6, 4),
    (float("inf"), 4, 2),
)


def budget_for(network: Network, budgets: tuple[tuple[float, int, int], ...]) -> dict[str, int]:
    _, population, generations = next(row for row in budgets if len(network.weights) <= row[0])
    return {"population": population, "generations": generations}


def _memetic(network: Network, problem: type[Problem], given: Settings) -> Settings:
    if problem.climbable:
        return budget_for(network, _MEMETIC_BUDGETS)
    # Leiden would climb modularity, not this objective.
    return {
        "population": 8,
        "generations": 12,
        "mate": "one_way",
        "mutate": "neighbour",
        "improve": "hill_climb",
    }


LEIDEN_OPERATORS = {
    "initialise": "varied_leiden",
    "mate": "overlay",
    "mutate": "regroup",
    "improve": "leiden",
}

recipe(
    "memetic",
    "The highest modularity: Leiden's optima, crossed on what they agree on. The default.",
    Memetic,
    adapt=_memetic,
    **LEIDEN_OPERATORS,  # type: ignore[arg-type]
)
