import networkx as nx
import numpy as np
import pytest
from anndata import AnnData
from scipy.sparse.csgraph import connected_components
from sklearn.neighbors import kneighbors_graph

import evocom


@pytest.fixture(scope="module")
def touching_groups():
    """A neighbour graph that is just large enough to be contracted first."""
    rng = np.random.default_rng(3)
    groups = rng.integers(20, size=25_000)
    points = 1.8 * rng.normal(size=(20, 4))[groups] + rng.normal(size=(len(groups), 4))
    nearest = kneighbors_graph(points, 15)
    return nearest.maximum(nearest.T)


def test_leiden_on_a_neighbour_graph_is_no_worse_than_igraph(touching_groups):
    import igraph

    graph = igraph.Graph(np.column_stack(touching_groups.nonzero()).tolist()).simplify()
    theirs = graph.community_leiden("modularity", n_iterations=2).modularity
    labels = evocom.detect(touching_groups, "leiden", seed=1, generations=0).best.labels
    assert graph.modularity(labels.tolist()) >= theirs


def test_the_communities_are_connected_and_do_not_depend_on_the_threads(touching_groups):
    serial = evocom.detect(touching_groups, "leiden", seed=1, generations=0, backend="serial").best.labels
    threaded = evocom.detect(touching_groups, "leiden", seed=1, generations=0, backend="threads", workers=3).best.labels
    assert (serial == threaded).all()
    inside = touching_groups.tocoo()
    inside.data = serial[inside.row] == serial[inside.col]
    inside.eliminate_zeros()
    assert connected_components(inside)[0] == serial.max() + 1


def test_cluster_uses_leiden_on_a_large_graph_unless_a_setting_says_otherwise(touching_groups):
    def algorithm(matrix, **settings):
        cells = AnnData(np.zeros((matrix.shape[0], 1)), obsp={"connectivities": matrix})
        evocom.cluster(cells, resolution=1, **settings)
        return cells.uns["evocom"]["params"]["algorithm"]

    assert algorithm(touching_groups, directed=False) == "leiden"
    assert algorithm(touching_groups, population=2, generations=0) == "memetic"
    assert algorithm(nx.to_scipy_sparse_array(nx.karate_club_graph())) == "memetic"
