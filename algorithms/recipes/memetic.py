"""`memetic`, the default."""

from ...problems.network import Network
from ...problems.objectives import Problem
from ..strategies.adaptive import AdaptiveMemetic
from .recipe import Settings, recipe

# Their moves take logarithms. And under the map equation, one round leaves a hundred trials of Infomap behind.
_EFFORTS = {"map-equation": 0, "description-length": 500}


def _memetic(network: Network, problem: type[Problem], given: Settings) -> Settings:
    if problem.climbable:
        # Founders that agree end a run before it breeds, which is no trial of the operators that someone has chosen.
        trial = {"hits": 60} if given.keys() & {"mate", "mutate"} else {}
        effort = {"effort": _EFFORTS[problem.name]} if problem.name in _EFFORTS else {}
        return {"population": 6, "growth": 5} | trial | effort
    # Leiden would climb modularity, not this objective.
    return {
        "adaptive": False,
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
    AdaptiveMemetic,
    adapt=_memetic,
    **LEIDEN_OPERATORS,  # type: ignore[arg-type]
)
