"""Generators of benchmark networks with planted communities."""

from .drifting import Drifting
from .model import GENERATORS, Planted, generate
from .planted import H134, Bipartite, CompleteWeighted, GirvanNewman
from .srn import SRN

for _model in (SRN, GirvanNewman, CompleteWeighted, Bipartite, H134, Drifting):
    GENERATORS.add(_model.name, _model)

GENERATORS.reserve_names()

__all__ = ["GENERATORS", "Planted", "generate"]
