"""Evolution on DEAP: the run loop, stopping, random streams, back ends and checkpoints."""

from .errors import InputError, Notice
from .outcome import Outcome
from .parameters.declaration import parameter
from .run import Run, evolve
from .strategy import Strategy
from .work import Work

__all__ = ["InputError", "Notice", "Outcome", "Run", "Strategy", "Work", "evolve", "parameter"]
