"""Operators, a file to a role. BRIM's and MAGA's split have their own, and each recipe names those of its paper."""

from . import brim, crossovers, initialisers, local_searches, mutations, spectral_split  # noqa: F401  (registers them)
from .binding import operator

__all__ = ["operator"]
