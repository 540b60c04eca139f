"""Our own algorithms, and the two local searches that they build on."""

from ...problems.network import Network
from ...problems.objectives import Problem
from ..strategies.climb import Climb
from ..strategies.memetic import Memetic
from ..strategies.moead import Ladder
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
_MULTISCALE_BUDGETS = ((30_000, 40, 15), (300_000, 32, 15), (3_000_000, 16, 4), (float("inf"), 10, 1))


def _budget(network: Network, budgets: tuple[tuple[float, int, int], ...]) -> dict[str, int]:
    _, population, generations = next(row for row in budgets if len(network.weights) <= row[0])
    return {"population": population, "generations": generations}


def _memetic(network: Network, problem: type[Problem], given: Settings) -> Settings:
    if problem.climbable:
        return _budget(network, _MEMETIC_BUDGETS)
    # Leiden would climb modularity, not this objective.
    return {
        "population": 8,
        "generations": 12,
        "mate": "one_way",
        "mutate": "neighbour",
        "improve": "hill_climb",
    }


def _multiscale(network: Network, problem: type[Problem], given: Settings) -> Settings:
    budget = _budget(network, _MULTISCALE_BUDGETS)
    population = budget["population"] * (3 if network.signed else 2) // 2
    return budget | {"population": population, "batch": given.get("population", population)}


_MEMETIC_OPERATORS = {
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
    **_MEMETIC_OPERATORS,  # type: ignore[arg-type]
)
recipe(
    "multiscale",
    "The likeliest true communities: all resolutions in one run, chosen by description length.",
    Ladder,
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
    **_MEMETIC_OPERATORS,  # type: ignore[arg-type]
)
recipe(
    "leiden",
    "Two passes of Leiden: the fastest good partition.",
    Climb,
    source="Traag, Waltman and van Eck, From Louvain to Leiden (2019)",
    initialise="alone",
    improve="leiden",
    generations=1,
)
recipe(
    "louvain",
    "Louvain, repeated until it gains no more.",
    Climb,
    source="Blondel, Guillaume, Lambiotte and Lefebvre, Fast unfolding of communities in large networks (2008)",
    initialise="alone",
    improve="louvain",
)
