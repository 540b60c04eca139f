"""Initialisers, crossovers, mutations and local searches, one file to a family."""

from . import alphabet, brim, labels, locus, memetic, permutation, tightness
from .binding import operator

__all__ = ["alphabet", "brim", "labels", "locus", "memetic", "operator", "permutation", "tightness"]
