"""Problems: a network and the objectives to optimise on it. Importing a module here registers it."""

from . import community_score, modularity, similarity, map_equation, description, multislice  # noqa: F401, I001  (as listed)
from .problem import PROBLEMS, Problem

__all__ = ["PROBLEMS", "Problem"]
