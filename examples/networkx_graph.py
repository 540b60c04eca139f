"""The communities of a networkx graph, in three lines."""

import networkx as nx

from evocom.algorithms import detect

graph = nx.les_miserables_graph()
result = detect(graph, seed=1)
print(f"modularity {result.best.modularity:.6f}", *map(sorted, result.best.communities), sep="\n")
