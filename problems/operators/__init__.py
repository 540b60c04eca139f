"""The built-in operators, and the decorator that registers a user's own.

There is one module for each role. The operators of BRIM and the spectral split of MAGA have modules of their own.
The first line of an operator's docstring is its summary in `evocom list operators`.
"""

# Importing these modules registers their operators.
from . import brim, crossovers, initialisers, local_searches, mutations, spectral_split  # noqa: F401
from .binding import OPERATORS, operator

for _registry in OPERATORS.values():
    _registry.reserve_names()

__all__ = ["operator"]
