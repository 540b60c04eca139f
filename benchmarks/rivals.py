"""The peers, each behind one function. A graph is converted before the clock starts."""

import os
import random
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import networkx as nx
import numpy as np
import scipy.sparse
from harness import timed

from evocom.problems import Modularity, Network
from evocom.problems.edge_list import EdgeList
from evocom.problems.scores.multislice import coupling_edges

Trace = list[tuple[float, float]]  # Seconds, and the best modularity by then.


def modularity(network: Network) -> Callable[[Any], float]:
    """The one function that scores everybody's labels."""
    problem = Modularity(network)
    return lambda labels: problem.modularity(np.unique(labels, return_inverse=True)[1].astype(np.int32))


def as_igraph(network: Network, keep: Any = slice(None)) -> Any:
    import igraph

    edges = np.column_stack([network.sources, network.targets])[keep]
    graph = igraph.Graph(n=len(network), edges=edges, directed=network.directed)
    graph.es["weight"] = np.abs(network.weights[keep]).tolist()
    return graph


def as_networkx(network: Network) -> nx.Graph:
    """The positive edges, for peers that know neither signs nor direction."""
    graph, positive = nx.empty_graph(len(network)), network.weights > 0
    graph.add_edges_from(zip(network.sources[positive].tolist(), network.targets[positive].tolist()))
    return graph


def restarts(network: Network, attempt: Callable[[], Any], seconds: float) -> Trace:
    """Scoring is not charged to the peer, and its last attempt may run over."""
    measure, trace = modularity(network), [(0.0, -1.0)]
    while trace[-1][0] < seconds:
        began = time.perf_counter()
        labels = attempt()
        trace.append((trace[-1][0] + time.perf_counter() - began, max(trace[-1][1], measure(labels))))
    return trace[1:]


def igraph_leiden(network: Network, iterations: int = 2) -> Callable[[], Any]:
    graph, weights = as_igraph(network), "weight" if network.weighted else None
    return lambda: graph.community_leiden("modularity", weights, n_iterations=iterations).membership


def _optimiser() -> Any:
    import leidenalg

    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(random.randrange(2**31))
    return optimiser


def leidenalg_leiden(network: Network, everywhere: bool = False) -> Callable[[], Any]:
    """leidenalg on the modularity of the network's kind, in layers as its manual has it, until it gains no more.

    `everywhere` lets a node move to any community, which the manual advises for negative layers.
    """
    import leidenalg

    whole, positive = as_igraph(network), network.weights > 0
    graphs = [as_igraph(network, positive), as_igraph(network, ~positive)] if network.signed else [whole]
    if network.side is not None:  # Barber's modularity is the directed one, with all arcs from one side.
        flip = network.side[network.sources]
        ends = (
            np.where(flip, network.targets, network.sources),
            np.where(flip, network.sources, network.targets),
        )
        graphs = [as_igraph(EdgeList(network.nodes, *ends, network.weights, directed=True).build())]

    def attempt() -> Any:
        optimiser = _optimiser()
        optimiser.consider_comms = leidenalg.ALL_COMMS if everywhere else leidenalg.ALL_NEIGH_COMMS
        layers = [leidenalg.RBConfigurationVertexPartition(graph, weights="weight") for graph in graphs]
        optimiser.optimise_partition_multiplex(layers, [1, -1][: len(layers)], n_iterations=-1)
        return layers[0].membership

    return attempt


def leidenalg_constrained(network: Network, largest: int | None, groups: np.ndarray) -> Callable[[], Any]:
    """With a greatest size, or with the nodes fixed whose group is not -1.

    From leidenalg 0.12 on, a size is only enforced by a penalty. Each attempt draws one, and must keep the size.
    """
    import leidenalg

    graph, free = as_igraph(network), groups < 0
    start = np.unique(np.where(free, len(groups) + np.arange(len(groups)), groups), return_inverse=True)[1].tolist()

    def attempt() -> Any:
        optimiser, partition = _optimiser(), leidenalg.ModularityVertexPartition(graph, start, weights="weight")
        optimiser.max_comm_size = largest or 0
        optimiser.community_constraint_enforcement = 10 ** random.uniform(-4, 1)
        optimiser.optimise_partition(partition, -1, (~free).tolist())
        return start if largest and max(partition.sizes()) > largest else partition.membership

    return attempt


def leidenalg_slices(network: Network, coupling: float) -> Callable[[], Any]:
    """A layer for each slice and one for the couplings, as in `time_slices_to_layers`. A label for each copy."""
    import leidenalg

    strata = network.strata
    assert strata is not None
    apart, (earlier, later) = strata.expanded, coupling_edges(strata)
    graphs = [as_igraph(apart, strata.stratum[apart.sources] == at) for at in range(len(strata.names))]
    ties = as_igraph(EdgeList(apart.nodes, earlier, later, np.full(len(earlier), float(coupling))).build())

    def attempt() -> Any:
        layers = [leidenalg.RBConfigurationVertexPartition(graph, weights="weight") for graph in graphs]
        layers.append(leidenalg.CPMVertexPartition(ties, weights="weight", resolution_parameter=0))
        _optimiser().optimise_partition_multiplex(layers, n_iterations=-1)
        return layers[0].membership

    return attempt


def leidenalg_layers(network: Network, attempts: int = 20) -> Any:
    import leidenalg

    strata = network.strata
    assert strata is not None
    apart = strata.expanded
    edges = (strata.node[apart.sources], strata.node[apart.targets], apart.weights)
    in_layers = [strata.stratum[apart.sources] == layer for layer in range(len(strata.names))]
    graphs = [as_igraph(EdgeList(network.nodes, *(column[rows] for column in edges)).build()) for rows in in_layers]

    def attempt() -> tuple[float, Any]:
        layers = [leidenalg.RBConfigurationVertexPartition(graph, weights="weight") for graph in graphs]
        _optimiser().optimise_partition_multiplex(layers, n_iterations=-1)
        return sum(each.quality() for each in layers), layers[0].membership

    return max(attempt() for _ in range(attempts))[1]


@contextmanager
def _silenced() -> Iterator[None]:
    """For compiled code that prints."""
    kept, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    try:
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)
        os.close(nowhere)


def vieclus_labels(network: Network, seconds: float, seed: int) -> Any:
    import vieclus

    indptr, indices, _ = network.adjacency
    ones = [1] * len(indices)
    with _silenced():
        return vieclus.cluster(
            [1] * len(network), indptr.tolist(), ones, indices.tolist(), seed=seed, time_limit=seconds
        )[1]


def networkit_run(network: Network, algorithm: str, threads: int, **options: Any) -> Callable[[int], tuple[float, Any]]:
    """For a seed, the seconds and the labels."""
    import networkit

    networkit.setNumberOfThreads(threads)
    graph = networkit.GraphFromCoo(
        (network.sources.astype(np.uint64), network.targets.astype(np.uint64)), n=len(network)
    )

    def run(seed: int) -> tuple[float, Any]:
        networkit.setSeed(seed, True)
        seconds, search = timed(getattr(networkit.community, algorithm)(graph, **options).run)
        return seconds, search.getPartition().getVector()

    return run


def labels_of(membership: dict[int, int], nodes: int) -> list[int]:
    """A node that a peer leaves out, or marks with -1, stands alone."""
    return [nodes + node if membership.get(node, -1) < 0 else membership[node] for node in range(nodes)]


def infomap_labels(network: Network, seed: int, trials: int = 10) -> list[int]:
    import infomap

    search = infomap.Infomap(silent=True, two_level=True, num_trials=trials, directed=network.directed, seed=seed)
    for u, v, weight in zip(network.sources.tolist(), network.targets.tolist(), network.weights.tolist()):
        if weight > 0:
            search.add_link(u, v, weight)
    return labels_of(search.run().modules(), len(network))


def rimpso_labels(network: Network, seed: int) -> list[int]:
    import pymocd

    return labels_of(pymocd.rimpso(as_networkx(network), seed=seed), len(network))


def _signed_matrix(network: Network) -> Any:
    matrix = scipy.sparse.coo_array((network.weights, (network.sources, network.targets)), (len(network),) * 2)
    return (matrix + matrix.T).tocsr()


def chszlablib_labels(network: Network, seconds: float, seed: int) -> Any:
    """Its memetic correlation clustering, which takes whole weights."""
    from chszlablib import Decomposition, Graph

    matrix = _signed_matrix(network)
    graph = Graph.from_csr(matrix.indptr, matrix.indices, edge_weights=matrix.data.astype(np.int64))
    with _silenced():
        return Decomposition.evolutionary_correlation_clustering(graph, seed=seed, time_limit=seconds).assignment


def combo_labels(network: Network, seconds: float, seed: int) -> Any:
    """Clique partitioning by Combo, restarted until the time is up."""
    import pycombo

    graph, end, attempts = nx.from_scipy_sparse_array(_signed_matrix(network)), time.perf_counter() + seconds, []
    while time.perf_counter() < end:
        attempts.append(pycombo.execute(graph, treat_as_modularity=True, random_seed=seed + len(attempts)))
    return labels_of(max(attempts, key=lambda attempt: attempt[1])[0], len(network))
