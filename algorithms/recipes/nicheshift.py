"""NicheShift, and the algorithms that its paper compares it to."""

from typing import Any

from ..strategies.genetic import Genetic
from ..strategies.niches import Monolithic, NicheShift
from .recipe import recipe

_PAPER: dict[str, Any] = {
    "source": "Grappiolo, Togelius and Yannakakis, Shifting Niches for Community Structure Detection",
    "initialise": "random_symbols",
    "mate": "uniform",
    "mutate": "random_symbol",
}

recipe(
    "nicheshift",
    "Evolves one subpopulation for each number of communities. Designed for complete weighted networks.",
    NicheShift,
    **_PAPER,
)
recipe(
    "monolithic",
    "The predecessor of nicheshift: one population, which is allowed more and more communities.",
    Monolithic,
    **_PAPER,
)
recipe(
    "ga-net",
    "A genetic algorithm that maximises the community score.",
    Genetic,
    source="Pizzuti, GA-Net: A Genetic Algorithm for Community Detection in Social Networks (2008)",
    problem="community-score",
    representation="locus",
    selection="roulette",
    mate="uniform",
    mutate="one_neighbour",
    crossover=0.8,
    mutation=0.2,
    elite_share=0.1,
    population=300,
    generations=30,
)
recipe(
    "tasgin",
    "A genetic algorithm whose crossover copies whole communities.",
    Genetic,
    source="Tasgin, Herdagdelen and Bingol, Community Detection in Complex Networks Using Genetic Algorithms (2007)",
    initialise="spread",
    selection="next",
    mate="one_way",
    mutate="swap",
    crossover=0.8,
    mutation=0.2,
    elite_share=0.1,
    population=100,
    generations=500,
)
