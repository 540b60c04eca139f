"""Keep a tree of small communities up to date as a network grows, and list what must be summarised again."""

import networkx as nx

from evocom import detect

graph = nx.powerlaw_cluster_graph(1000, 3, 0.8, seed=1)  # Its nodes are numbered in the order of their arrival.

result = detect(graph.subgraph(range(985)), "leiden", tree=10, seed=1)
for node_count in (990, 995, 1000):
    result = detect(graph.subgraph(range(node_count)), "leiden", tree=10, update=result, seed=1)
    assert result.tree and result.changes
    stale = [community for community in result.tree if community["id"] in result.changes["changed"]]
    print(f"With {node_count} nodes, summarise {len(stale)} of {len(result.tree)} communities again.")
    for community in reversed(stale):  # Leaves come first, since a parent's summary is made from its children's.
        print(f"  community {community['id']} at level {community['level']}, with {len(community['members'])} members")
