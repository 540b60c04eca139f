"""`multiscale`: all resolutions in one run."""

from ...problems.network import Network
from ...problems.objectives import Problem
from ..strategies.moead import GuidedMOEAD
from .memetic import LEIDEN_OPERATORS, budget_for
from .recipe import Settings, recipe

_MULTISCALE_BUDGETS = ((30_000, 40, 15), (300_000, 32, 15), (3_000_000, 16, 4), (float("inf"), 10, 1))


def _multiscale(network: Network, problem: type[Problem], given: Settings) -> Settings:
    budget = budget_for(network, _MULTISCALE_BUDGETS)
    population = budget["population"] * (3 if network.signed else 2) // 2
    return budget | {"population": population, "batch": given.get("population", population)}


recipe(
    "multiscale",
    "The likeliest true communities: all resolutions in one run, chosen by description length.",
    GuidedMOEAD,
    problem="intra-inter",
    adapt=_multiscale,
    absolute=True,
    decomposition="weighted-sum",
    neighbours=5,
    near_mating=1.0,
    replacements=1,
    crossover=1.0,
    mutation=0.1,
    choose="description-length",
    **LEIDEN_OPERATORS,  # type: ignore[arg-type]
)
