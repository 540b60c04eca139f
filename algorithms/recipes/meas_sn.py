"""MEAs-SN, for signed networks."""

from ...problems.network import Network
from ...problems.objectives import Problem
from ..strategies.moead import MOEAD
from .recipe import Settings, recipe


def _permutations_for_overlap(network: Network, problem: type[Problem], given: Settings) -> Settings:
    """The paper encodes overlapping communities as a permutation of the nodes."""
    if not given.get("overlap"):
        return {}
    operators = {"initialise": "shuffled", "mate": "pmx", "mutate": "swap"}
    # These depart from the paper. Its objectives reward merged communities, so a full run ends with a worse result
    # than both its initial population and the published figures.
    short_run = {"replacements": 1, "keep_best": True, "generations": 10}
    return {"representation": "permutation", "overlapping": True, **operators, **short_run}


recipe(
    "meas-sn",
    "For signed networks: MOEA/D on signed similarity. It can also find overlapping communities.",
    MOEAD,
    source="Liu, Liu and Jiang, A Multiobjective Evolutionary Algorithm Based on Similarity for Community "
    "Detection from Signed Social Networks (2014)",
    problem="signed-similarity",
    adapt=_permutations_for_overlap,
    representation="labels",
    self_weight=0.0,
    initialise="named_tightness",
    mate="one_way",
    mutate="contrary_tightness",
    decomposition="tchebycheff",
    neighbours=20,
    near_mating=0.0,
    crossover=0.7,
    population=100,
    generations=100,
)
