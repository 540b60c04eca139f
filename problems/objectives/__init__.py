"""Problems: a network and the objectives to optimise on it. Importing a module of this package registers it."""

# `evocom list` shows the problems in this order.
from . import community_score, modularity, similarity, map_equation, description, multislice  # noqa: F401, I001
from .problem import PROBLEMS, Problem

PROBLEMS.reserve_names()

__all__ = ["PROBLEMS", "Problem"]
