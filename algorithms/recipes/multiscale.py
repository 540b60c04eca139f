"""`multiscale`: all resolutions in one run."""

from math import inf
from typing import NamedTuple

from ...problems.network import Network
from ...problems.objectives import Problem
from ..strategies.moead import GuidedMOEAD
from .memetic import LEIDEN_OPERATORS
from .recipe import Settings, recipe


class _Budget(NamedTuple):
    max_edges: float
    subproblems: int  # The number of resolutions, each with one individual.
    generations: int


# A larger network gets a smaller search, to keep the time within bounds.
_BUDGETS = (_Budget(30_000, 40, 15), _Budget(300_000, 32, 15), _Budget(3_000_000, 16, 4), _Budget(inf, 10, 1))
# A contracted network keeps all resolutions. It needs few generations, since its solutions are refined afterwards.
_CONTRACTED_BUDGETS = (_Budget(100_000, 32, 3), _Budget(inf, 32, 0))


def _adapt_to_size(network: Network, problem: type[Problem], given: Settings) -> Settings:
    budgets = _CONTRACTED_BUDGETS if given.get("contracted") else _BUDGETS
    budget = next(budget for budget in budgets if network.n_edges <= budget.max_edges)
    population = budget.subproblems
    if network.signed:
        population += population // 2  # The absolute weights need subproblems of their own.
    return {"population": population, "generations": budget.generations, "batch": given.get("population", population)}


recipe(
    "multiscale",
    "Searches all resolutions at once, and picks the communities that the data supports best.",
    GuidedMOEAD,
    problem="intra-inter",
    adapt=_adapt_to_size,
    absolute=True,
    decomposition="weighted-sum",
    neighbours=5,
    near_mating=1.0,
    replacements=1,
    crossover=1.0,
    mutation=0.1,
    choose="persistence",
    contract=True,
    **LEIDEN_OPERATORS,
)
