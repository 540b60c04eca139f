"""PCACD, and the algorithms that its paper compares it to."""

from typing import Any

from ...problems.network import Network
from ...problems.objectives import Problem
from ..strategies.caea import CAEA
from ..strategies.dominance import SPEA2
from .recipe import Settings, recipe


def _adapt_mutation(network: Network, problem: type[Problem], given: Settings) -> Settings:
    """Mutate every child if the user sets `gene_rate` or `mutate`.

    Otherwise the paper's mutation rate of 0.1 is taken as the chance that a child is mutated at all.
    """
    return {"mutate": "neighbour", "mutation": 1.0} if given.keys() & {"gene_rate", "mutate"} else {}


_PAPER: dict[str, Any] = {
    "source": "Ying, Jalil, Wu, Wu, Ying, Luo and Wang, Parallel Conical Area Community Detection Using "
    "Evolutionary Multi-Objective Optimization (2019)",
    "problem": "intra-inter",
    "representation": "locus",
    "mate": "two_point",
    "mutate": "one_neighbour",
    "mutation": 0.1,
    "adapt": _adapt_mutation,
    "crossover": 0.8,
    "gene_rate": 0.1,
    "population": 100,
    "generations": 100,
}

recipe(
    "cacd",
    "CAEA on the two terms of modularity, with a greedy local search.",
    CAEA,
    improve="greedy",
    **_PAPER,
)
recipe(
    "pcacd",
    "The parallel form of cacd: eight islands that send each other their best individuals.",
    CAEA,
    improve="greedy",
    islands=8,
    migration="targeted",
    **_PAPER,
)
recipe("mocd", "SPEA2 on the two terms of modularity, with no local search.", SPEA2, **_PAPER)
