"""MAGA, and the algorithms that its paper compares it to."""

from typing import Any

from ..strategies.genetic import Genetic
from ..strategies.local_search import LocalSearch
from ..strategies.maga import MAGA, MOGA
from .recipe import recipe

_SOURCE = "Zhan, Zhang, Guan and Zhou, Evolutionary method for finding communities in bipartite networks"
_PAPER: dict[str, Any] = {
    "source": _SOURCE,
    "representation": "locus",
    "population": 100,
    "generations": 3000,
}

recipe(
    "maga",
    "An adaptive genetic algorithm that mutates the genes about which the population is least certain.",
    MAGA,
    elite_share=0.1,
    **_PAPER,
)
recipe(
    "moga",
    "The predecessor of maga. It measures that uncertainty by the standard deviation of each gene.",
    MOGA,
    **_PAPER,
)
recipe(
    "sga",
    "A standard genetic algorithm on the locus representation.",
    Genetic,
    selection="roulette",
    mate="uniform",
    mutate="one_neighbour",
    crossover=0.8,
    mutation=0.2,
    elite_share=0.1,
    **_PAPER,
)
recipe(
    "brim",
    "For bipartite networks: the two node sets take turns to move to their best communities.",
    LocalSearch,
    source="Barber, Modularity and community detection in bipartite networks (2007)",
    bipartite=True,
    initialise="side_at_random",
    improve="brim",
)
