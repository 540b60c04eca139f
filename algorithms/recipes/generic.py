"""General multi-objective strategies, for any problem with two objectives and any representation."""

from typing import Any

from ..strategies.caea import CAEA
from ..strategies.dominance import NSGA2
from ..strategies.moead import MOEAD
from .recipe import recipe

_DEFAULTS: dict[str, Any] = {"problem": "intra-inter", "representation": "locus", "generations": 100}

recipe(
    "caea",
    "The conical area evolutionary algorithm, for any problem with two objectives.",
    CAEA,
    source="Ying, Xu, Feng and Wu, An efficient conical area evolutionary algorithm (2012)",
    **_DEFAULTS,
)
recipe(
    "moead",
    "MOEA/D, which optimises many weighted combinations of the objectives at once.",
    MOEAD,
    source="Zhang and Li, MOEA/D (2007)",
    **_DEFAULTS,
)
recipe(
    "nsga2",
    "NSGA-II, which ranks individuals by Pareto dominance.",
    NSGA2,
    source="Deb, Pratap, Agarwal and Meyarivan, NSGA-II (2002)",
    **_DEFAULTS,
)
