"""Community detection: networks and their files, problems, representations, operators and measures."""

from typing import TYPE_CHECKING

from ..framework.lazy_imports import export_lazily

if TYPE_CHECKING:
    from .evaluation.partition_measures import ari, nme, nmi
    from .evaluation.solution import Solution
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
    from .scoring import score
else:
    __getattr__, __dir__ = export_lazily(
        __name__,
        {
            ".evaluation.partition_measures": ["ari", "nme", "nmi"],
            ".evaluation.solution": ["Solution"],
            ".generators": ["generate"],
            ".io.networks": ["as_bipartite", "load_network"],
            ".network": ["Network"],
            ".objectives.community_score": ["CommunityScore"],
            ".objectives.modularity": ["CPM", "IntraInter", "Modularity"],
            ".objectives.problem": ["objective"],
            ".objectives.similarity": ["HybridSimilarity", "SignedSimilarity"],
            ".operators": ["operator"],
            ".representations": ["Labels", "Locus", "Permutation", "Representation"],
            ".representations.representation": ["representation"],
            ".scoring": ["score"],
        },
    )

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
