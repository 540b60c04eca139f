"""Named algorithms: a strategy, a representation, its operators, a default problem, and defaults."""

from . import defaults, signed, conical, locus_mutation, shifting, bare  # noqa: I001  (the order of `evocom list`)
from .recipe import RECIPES, Recipe, recipe

__all__ = [
    "RECIPES",
    "Recipe",
    "bare",
    "conical",
    "defaults",
    "locus_mutation",
    "recipe",
    "shifting",
    "signed",
]
