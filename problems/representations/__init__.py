"""Genomes for communities, each with its decoder. Problem and representation together fill a toolbox."""

from .. import operators  # noqa: F401  (registers ours)
from .labels import Labels
from .locus import Locus
from .permutation import Permutation
from .representation import REPRESENTATIONS, Representation

for _each in (Labels, Locus, Permutation):
    REPRESENTATIONS.add(_each.name, _each)

__all__ = ["REPRESENTATIONS", "Labels", "Locus", "Permutation", "Representation"]
