"""`memetic`, the default algorithm."""

from typing import Any

from ...problems.network import Network
from ...problems.objectives import Problem
from ..strategies.adaptive import AdaptiveMemetic
from .recipe import Settings, recipe

# With a user's crossover or mutation, the best score must be reached this often before the run counts as converged.
# Otherwise an initial population that agrees would end the run before those operators were ever tried.
_HITS_WITH_CHOSEN_OPERATORS = 60

LEIDEN_OPERATORS: dict[str, Any] = {
    "initialise": "varied_leiden",
    "mate": "overlay",
    "mutate": "regroup",
    "improve": "leiden",
}
# Leiden would improve modularity instead of the problem's own objective, so such a problem gets general operators.
_WITHOUT_LEIDEN = {
    "adaptive": False,
    "population": 8,
    "generations": 12,
    "mate": "one_way",
    "mutate": "neighbour",
    "improve": "hill_climb",
}


def _adapt_to_problem(network: Network, problem: type[Problem], given: Settings) -> Settings:
    if not problem.supports_local_search:
        return _WITHOUT_LEIDEN
    defaults: dict[str, float] = {"population": 6, "growth": 5}
    if given.keys() & {"mate", "mutate"}:
        defaults["hits"] = _HITS_WITH_CHOSEN_OPERATORS
    if problem.default_effort is not None:
        defaults["effort"] = problem.default_effort
    return defaults


recipe(
    "memetic",
    "The default. Finds the highest modularity by recombining many results of the Leiden algorithm.",
    AdaptiveMemetic,
    adapt=_adapt_to_problem,
    **LEIDEN_OPERATORS,
)
