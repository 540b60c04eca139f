"""The networks that networkx ships, by name."""

from typing import Any, NamedTuple

from ...framework.parameters.registry import Registry


class Builtin(NamedTuple):
    function: str
    summary: str
    source: str
    truth: str | None = None  # The attribute that holds the known communities.
    weighted: bool = True

    def graph(self) -> Any:
        import networkx

        graph = networkx.relabel_nodes(getattr(networkx, self.function)(), str)
        if not self.weighted:
            for _, _, attributes in graph.edges(data=True):
                attributes.clear()
        return graph


NETWORKS: Registry[Builtin] = Registry("network")
NETWORKS.add(
    "karate",
    Builtin("karate_club_graph", "A karate club and its split, without weights.", "Zachary 1977", "club", False),
)
NETWORKS.add("lesmis", Builtin("les_miserables_graph", "Co-appearances in Les Misérables.", "Knuth 1993"))
NETWORKS.add(
    "southern-women",
    Builtin("davis_southern_women_graph", "Women and the events they attended.", "Davis, Gardner and Gardner 1941"),
)
NETWORKS.add(
    "florentine-families",
    Builtin("florentine_families_graph", "Marriages in Renaissance Florence.", "Breiger and Pattison 1986"),
)
NETWORKS.add("krackhardt-kite", Builtin("krackhardt_kite_graph", "A small example of centrality.", "Krackhardt 1990"))
