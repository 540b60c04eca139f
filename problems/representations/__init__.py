"""Representations: the ways to encode communities as a genome. With a problem, each of them fills a DEAP toolbox."""

from .. import operators  # noqa: F401  (Importing it registers the built-in operators.)
from .base import FIRST, Representation
from .labels import Labels
from .locus import Locus
from .permutation import Permutation
from .representation import REPRESENTATIONS

REPRESENTATIONS.reserve_names()

__all__ = ["FIRST", "REPRESENTATIONS", "Labels", "Locus", "Permutation", "Representation"]
