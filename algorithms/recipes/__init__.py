"""Named algorithms, with one file for each paper. Importing a module of this package registers its algorithms."""

# `evocom list` shows the algorithms in this order.
from . import memetic, multiscale, leiden, caeah_sn, meas_sn, pcacd, maga, nicheshift, generic  # noqa: F401, I001
from .recipe import RECIPES, Recipe, recipe

RECIPES.reserve_names()

__all__ = ["RECIPES", "Recipe", "recipe"]
