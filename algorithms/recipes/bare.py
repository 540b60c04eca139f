"""Strategies by themselves, for any problem of two objectives and any representation."""

from ..strategies.caea import CAEA
from ..strategies.dominance import NSGA2
from ..strategies.moead import MOEAD
from .recipe import recipe

for _name, _strategy, _source in (
    ("caea", CAEA, "Ying, Xu, Feng and Wu, An efficient conical area evolutionary algorithm (2012)"),
    ("moead", MOEAD, "Zhang and Li, MOEA/D (2007)"),
    ("nsga2", NSGA2, "Deb, Pratap, Agarwal and Meyarivan, NSGA-II (2002)"),
):
    _summary = f"The bare {_strategy.__name__} strategy, for any two-objective problem and representation."
    recipe(
        _name,
        _summary,
        _strategy,
        problem="intra-inter",
        source=_source,
        representation="locus",
        generations=100,
    )
