"""Named algorithms, a file to a paper: a strategy, a representation, its operators, a problem and defaults."""

from . import memetic, multiscale, leiden, caeah_sn, meas_sn, pcacd, maga, nicheshift, bare  # noqa: F401, I001  (as listed)
from .recipe import RECIPES, Recipe, recipe

__all__ = ["RECIPES", "Recipe", "recipe"]
