"""The example networks that can be loaded by name. Their data comes with networkx."""

from typing import TYPE_CHECKING, NamedTuple

from ...framework.parameters.registry import Registry

if TYPE_CHECKING:
    import networkx


class Builtin(NamedTuple):
    """A built-in network.

    Attributes:
        function: The name of the networkx function that returns the graph.
        summary: A one-line description.
        source: The publication that the data is from.
        truth: The node attribute that holds the known communities, if there is one.
        weighted: Whether to keep the edge weights that networkx provides.
    """

    function: str
    summary: str
    source: str
    truth: str | None = None
    weighted: bool = True

    def graph(self) -> "networkx.Graph":
        """Return a new networkx graph. Its nodes are strings, like those of a network that is read from a file."""
        import networkx

        graph = networkx.relabel_nodes(getattr(networkx, self.function)(), str)
        if not self.weighted:
            for _, _, attributes in graph.edges(data=True):
                attributes.clear()
        return graph


NETWORKS: Registry[Builtin] = Registry("network")
NETWORKS.add(
    "karate",
    Builtin(
        "karate_club_graph",
        "Friendships in a karate club that split in two, without weights.",
        "Zachary 1977",
        truth="club",
        weighted=False,
    ),
)
NETWORKS.add(
    "lesmis",
    Builtin("les_miserables_graph", "Characters who appear together in Les Misérables.", "Knuth 1993"),
)
NETWORKS.add(
    "southern-women",
    Builtin("davis_southern_women_graph", "Women and the events they attended.", "Davis, Gardner and Gardner 1941"),
)
NETWORKS.add(
    "florentine-families",
    Builtin("florentine_families_graph", "Marriages in Renaissance Florence.", "Breiger and Pattison 1986"),
)
NETWORKS.add(
    "krackhardt-kite",
    Builtin("krackhardt_kite_graph", "A small network that illustrates measures of centrality.", "Krackhardt 1990"),
)
