"""Strategies, the recipes that name them with a representation and a problem, and `detect`."""

from .pipeline.detection import detect, resume
from .pipeline.result import Result
from .recipes import recipe
from .strategies.caea import CAEA
from .strategies.dominance import NSGA2, SPEA2
from .strategies.genetic import Genetic
from .strategies.islands import Islands
from .strategies.maga import MAGA
from .strategies.memetic import Memetic
from .strategies.moead import MOEAD
from .strategies.niches import NicheShift

__all__ = [
    "CAEA",
    "MAGA",
    "MOEAD",
    "NSGA2",
    "SPEA2",
    "Genetic",
    "Islands",
    "Memetic",
    "NicheShift",
    "Result",
    "detect",
    "recipe",
    "resume",
]
