"""Search strategies, the recipes that make named algorithms of them, and `detect`, which runs one."""

from typing import TYPE_CHECKING

from ..framework.lazy_imports import export_lazily

if TYPE_CHECKING:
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
else:
    __getattr__, __dir__ = export_lazily(
        __name__,
        {
            ".pipeline.detection": ["detect", "resume"],
            ".pipeline.result": ["Result"],
            ".recipes": ["recipe"],
            ".strategies.caea": ["CAEA"],
            ".strategies.dominance": ["NSGA2", "SPEA2"],
            ".strategies.genetic": ["Genetic"],
            ".strategies.islands": ["Islands"],
            ".strategies.maga": ["MAGA"],
            ".strategies.memetic": ["Memetic"],
            ".strategies.moead": ["MOEAD"],
            ".strategies.niches": ["NicheShift"],
        },
    )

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
