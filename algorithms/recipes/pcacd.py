"""PCACD, and the algorithms that its paper compares it to."""

from typing import Any

from ..strategies.caea import CAEA
from ..strategies.dominance import SPEA2
from .recipe import recipe

_PAPER: dict[str, Any] = {
    "source": "Ying, Jalil, Wu, Wu, Ying, Luo and Wang, Parallel Conical Area Community Detection Using "
    "Evolutionary Multi-Objective Optimization (2019)",
    "problem": "intra-inter",
    "representation": "locus",
    "mate": "two_point",
    "mutate": "neighbour",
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
    "cacd on eight islands, with targeted elitist migration.",
    CAEA,
    improve="greedy",
    islands=8,
    migration="targeted",
    **_PAPER,
)
recipe("mocd", "SPEA2 on the two terms of modularity, with no local search.", SPEA2, **_PAPER)
