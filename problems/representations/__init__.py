"""Genomes for communities, each with its decoder. Problem and representation together fill a toolbox."""

from .. import operators  # noqa: F401  (registers ours)
from .labels import Labels
from .locus import Locus
from .permutation import Permutation
from .representation import FIRST, REPRESENTATIONS, Representation

__all__ = ["FIRST", "REPRESENTATIONS", "Labels", "Locus", "Permutation", "Representation"]
