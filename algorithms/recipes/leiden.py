"""The two local searches that our own algorithms build on."""

from ...problems.network import Network
from ...problems.objectives import Problem
from ..strategies.local_search import LocalSearch
from .recipe import Settings, recipe


def _adapt_to_size(network: Network, problem: type[Problem], given: Settings) -> Settings:
    """On a large network the first step already has two passes. A further one would double the time and the memory."""
    return {"generations": 0} if network.edges.is_large else {}


recipe(
    "leiden",
    "Two passes of the Leiden algorithm. The fastest way to a good partition.",
    LocalSearch,
    source="Traag, Waltman and van Eck, From Louvain to Leiden (2019)",
    adapt=_adapt_to_size,
    initialise="alone",
    improve="leiden",
    generations=1,
)
recipe(
    "louvain",
    "The Louvain algorithm, repeated until modularity stops rising.",
    LocalSearch,
    source="Blondel, Guillaume, Lambiotte and Lefebvre, Fast unfolding of communities in large networks (2008)",
    initialise="alone",
    improve="louvain",
)
