"""The two local searches that our own algorithms build on."""

from ...problems.network import Network
from ...problems.objectives import Problem
from ...problems.scores.score import MIN_ENTRIES_FOR_THREADS
from ..strategies.local_search import LocalSearch
from .recipe import Settings, recipe


def _adapt_to_size(network: Network, problem: type[Problem], given: Settings) -> Settings:
    """On a large network the first step already has two passes. A further one would double the time and the memory.

    An update starts near its goal. So from the size at which a fresh run contracts first, it makes one pass too.
    """
    is_large_update = given.get("updating") and 2 * network.n_edges >= MIN_ENTRIES_FOR_THREADS
    return {"generations": 0} if network.edges.is_large or is_large_update else {}


def _adapt_to_update(network: Network, problem: type[Problem], given: Settings) -> Settings:
    """Louvain only ever merges the communities that it starts from. An update must also be able to split them."""
    return {"improve": "leiden"} if given.get("updating") else {}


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
    adapt=_adapt_to_update,
    initialise="alone",
    improve="louvain",
)
