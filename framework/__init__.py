"""Evolutionary computation on DEAP: the run loop, stopping rules, random streams, back ends and checkpoints."""

from typing import TYPE_CHECKING

from .lazy_imports import export_lazily
from .storage.migrations import keep_old_pickles_loadable

keep_old_pickles_loadable()

if TYPE_CHECKING:
    from .errors import InputError, Notice
    from .outcome import Outcome
    from .parameters.declaration import parameter
    from .run import Run, evolve
    from .strategy import Strategy
    from .work import Work
else:
    __getattr__, __dir__ = export_lazily(
        __name__,
        {
            ".errors": ["InputError", "Notice"],
            ".outcome": ["Outcome"],
            ".parameters.declaration": ["parameter"],
            ".run": ["Run", "evolve"],
            ".strategy": ["Strategy"],
            ".work": ["Work"],
        },
    )

__all__ = ["InputError", "Notice", "Outcome", "Run", "Strategy", "Work", "evolve", "parameter"]
