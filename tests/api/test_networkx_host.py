"""The back end under the signatures of other versions of networkx, which are imitated here."""

import networkx as nx
import pytest
from support import as_sets, partitions

from evocom import networkx_host

BARBELL = nx.barbell_graph(4, 0)
CLIQUES = as_sets([range(4), range(4, 8)])


def louvain_of_3_2(G, weight="weight", resolution=1, threshold=1e-07, seed=None): ...


def leiden_of_3_7(G, *, weight="weight", resolution=1.0, max_level=None, seed=None, metric="cpm", theta=0.01): ...


def later_louvain(G, weight="weight", start=None, resolution=1, seed=None, *, rounds=2, **backend_kwargs): ...


def test_the_fifth_argument_of_networkx_3_2_is_the_seed(monkeypatch):
    monkeypatch.setattr(nx.community, "louvain_communities", louvain_of_3_2)
    assert as_sets(networkx_host.louvain_communities(BARBELL, "weight", 1, 1e-07, 5)) == CLIQUES


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("given", [{}, {"resolution": 0.3}])
def test_the_default_of_networkx_3_7_is_the_constant_potts_model(monkeypatch, kind, given):
    monkeypatch.setattr(nx.community, "leiden_communities", leiden_of_3_7, raising=False)
    edges = [(0, 1, 3), (1, 2, 1.2), (2, 0, 0.5), (2, 3, 0.9), (3, 4, 1.5), (4, 5, 2.5), (5, 3, -1), (5, 5, 2)]
    graph = kind()
    graph.add_weighted_edges_from(edges)
    cost = given.get("resolution", 1) / (1 if graph.is_directed() else 2)

    def potts(communities):
        return sum(graph.subgraph(members).size("weight") - cost * len(members) ** 2 for members in communities)

    best = max(potts(nx.utils.groups(dict(enumerate(labels))).values()) for labels in partitions(6))
    assert potts(networkx_host.leiden_communities(graph, seed=1, **given)) == pytest.approx(best)


def test_networkx_3_7_can_ask_for_modularity(monkeypatch):
    monkeypatch.setattr(nx.community, "leiden_communities", leiden_of_3_7, raising=False)
    found = networkx_host.leiden_communities(BARBELL, resolution=1.2, metric="modularity", theta=0.01, seed=1)
    assert as_sets(found) == CLIQUES
    assert "theta" in networkx_host.can_run("leiden_communities", (BARBELL,), {"theta": 1})
    assert "'other'" in networkx_host.can_run("leiden_communities", (BARBELL,), {"metric": "other"})


def test_a_new_argument_is_declined_only_if_it_is_set(monkeypatch):
    monkeypatch.setattr(nx.community, "louvain_communities", later_louvain)
    assert as_sets(networkx_host.louvain_communities(BARBELL, "weight", None, 1, 5, rounds=2)) == CLIQUES
    for name in ("start", "rounds", "unheard_of"):
        assert name in networkx_host.can_run("louvain_communities", (BARBELL,), {name: 3})
        with pytest.raises(NotImplementedError, match=name):
            networkx_host.louvain_communities(BARBELL, **{name: 3})
