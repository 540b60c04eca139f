"""Community detection: networks and their files, problems, representations, operators and metrics."""

from .evaluation.divisions import ari, nme, nmi
from .evaluation.solution import Solution, score
from .generators import generate
from .io.networks import as_bipartite, load_network
from .network import Network
from .objectives.community_score import CommunityScore
from .objectives.modularity import CPM, IntraInter, Modularity
from .objectives.problem import objective
from .objectives.similarity import HybridSimilarity, SignedSimilarity
from .operators import operator
from .representations import Labels, Locus, Permutation, Representation
from .representations.representation import representation

__all__ = [
    "CPM",
    "CommunityScore",
    "HybridSimilarity",
    "IntraInter",
    "Labels",
    "Locus",
    "Modularity",
    "Network",
    "Permutation",
    "Representation",
    "SignedSimilarity",
    "Solution",
    "ari",
    "as_bipartite",
    "generate",
    "load_network",
    "nme",
    "nmi",
    "objective",
    "operator",
    "representation",
    "score",
]
