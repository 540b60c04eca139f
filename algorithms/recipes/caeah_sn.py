"""CAEAh-SN, for signed networks."""

from ..strategies.caea import CAEA
from .recipe import recipe

recipe(
    "caeah-sn",
    "For signed networks: CAEA on objectives that combine node similarity with edge weights.",
    CAEA,
    source="Ying, Chao, Xie, Wang and Wu, A Hybrid-based Conical Area Evolutionary Algorithm for Community "
    "Detection from Signed Social Networks",
    problem="hybrid-similarity",
    representation="labels",
    initialise="named_tightness",
    mate="one_way",
    mutate="rare_contrary_tightness",
    gene_rate=0.1,
    parents="turn",
    crossover=1.0,
    population=100,
    generations=100,
)
