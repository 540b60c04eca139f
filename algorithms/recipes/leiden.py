"""The two local searches that our own algorithms build on."""

from ..strategies.local_search import LocalSearch
from .recipe import recipe

recipe(
    "leiden",
    "Two passes of the Leiden algorithm. The fastest way to a good partition.",
    LocalSearch,
    source="Traag, Waltman and van Eck, From Louvain to Leiden (2019)",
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
