"""`multiscale`: all resolutions in one run."""

from ...problems.network import Network
from ...problems.objectives import Problem
from ..strategies.moead import GuidedMOEAD
from .memetic import LEIDEN_OPERATORS
from .recipe import Settings, recipe

# Up to so many edges: subproblems and generations. Larger networks get less, to keep the time in bounds.
_BUDGETS = ((30_000, 40, 15), (300_000, 32, 15), (3_000_000, 16, 4), (float("inf"), 10, 1))


def _multiscale(network: Network, problem: type[Problem], given: Settings) -> Settings:
    _, population, generations = next(row for row in _BUDGETS if len(network.weights) <= row[0])
    population = population * (3 if network.signed else 2) // 2
    return {"population": population, "generations": generations, "batch": given.get("population", population)}


recipe(
    "multiscale",
    "The likeliest true communities: all resolutions in one run, chosen by bits and persistence.",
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
    choose="persistence",
    **LEIDEN_OPERATORS,  # type: ignore[arg-type]
)
