"""A layer's weight multiplies the weights of its edges."""

import networkx as nx
import numpy as np
import pytest
from anndata import AnnData
from scipy import sparse

from evocom import cluster, detect, score
from evocom.algorithms import resume
from evocom.algorithms.pipeline.request import Request
from evocom.framework import InputError
from evocom.problems import load_network

pytestmark = pytest.mark.filterwarnings("ignore::evocom.framework.Notice")

HALVES = np.arange(8) // 4
PARITY = np.arange(8) % 2
TABLE = "source,target,kind\na,b,work\nb,c,work\nc,d,work\na,c,lunch\nb,d,lunch\n"


def cliques(labels):
    return (labels[:, None] == labels) - np.eye(len(labels))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weights", [[1, 1, 1], [2, 0.5, 1], [0, 3, 1]])
def test_the_modularity_is_the_weighted_mean_of_those_of_the_layers(weights, directed):
    graphs = [nx.gnm_random_graph(8, n_edges, seed=n_edges, directed=directed) for n_edges in (9, 14, 20)]
    communities = [{0, 1, 2}, {3, 4}, {5, 6, 7}]
    expected = np.average(
        [nx.community.modularity(graph, communities) for graph in graphs], weights=np.multiply(weights, [9, 14, 20])
    )
    for given in (weights, np.array(weights), {0: weights[0], 1: weights[1]}):
        assert score(graphs, communities, layer_weights=given).modularity == pytest.approx(expected)


def test_a_graph_without_edges_keeps_its_place_in_the_list():
    network = load_network([nx.empty_graph(3), nx.path_graph(2), nx.path_graph([1, 2])], layer_weights=[7, 2, 3])
    assert network.weights.tolist() == [2, 3]


def test_the_weights_reach_a_checkpoint_the_digest_and_a_comparison(cli, tmp_path):
    (path := tmp_path / "edges.csv").write_text(TABLE)
    options = [path, "--layer", "kind", "--unweighted", "--layer-weights"]
    run = cli("run", *options, "lunch=5", "--generations", 1, "--checkpoint", "c", "--json")
    assert run.json["network"]["total_weight"] == resume("c", generations=2).network.weights.sum() == 13
    assert "work=1, lunch=5" in cli("info", *options, "lunch=5").out
    with pytest.raises(InputError, match="network has changed"):
        resume("c", layer_weights={"lunch": 4})

    requests = [Request.parse(path, {"layer": "kind", "seed": 1, "layer_weights": {"lunch": x}}) for x in (4, 5)]
    assert len({request.digest(request.load()) for request in requests}) == 2
    for weights, modularity in (("work=0", "0.5"), ("lunch=0", "0.166")):
        assert modularity in cli("compare", *options, weights, "-a", "leiden", "--runs", 1, "--store", "runs").out


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        ("wrk=2", "no layer 'wrk'. Did you mean 'work'"),
        ("1,2", "takes NAME=X"),
        ("work=1,lunch", "takes NAME=X"),
        ("work=1,work=2", "two weights"),
        ("work=-1", "0 or more"),
        ("work=nan", "0 or more"),
        ([1, 2, 3], "3 layer weight.* for 2 layer"),
        ([0, 0], "leave no edge"),
        (2, "takes a list"),
    ],
)
def test_bad_weights_are_refused(read, weights, cause):
    with pytest.raises(InputError, match=cause):
        read(TABLE, layer="kind", layer_weights=weights)


def test_weights_need_layers(read):
    with pytest.raises(InputError, match="need a network with layers"):
        detect("karate", layer_weights=[1])
    with pytest.raises(InputError, match="Time slices cannot"):
        read("source,target,day\na,b,1\nb,c,2\n", time="day", layer_weights=[1, 2])


@pytest.mark.parametrize("options", [{}, {"directed": False}, {"use_weights": False}, {"resolution": None}])
def test_cluster_follows_the_graph_that_weighs_more(options, tmp_path):
    cells = AnnData(np.zeros((8, 1)), obsp={"a": cliques(HALVES), "b": sparse.csr_matrix(cliques(PARITY))})
    for weights, expected in (([1, 0.01], HALVES), ({"a": 0.01}, PARITY)):
        cluster(cells, obsp=["a", "b"], layer_weights=weights, **{"resolution": 1} | options)
        assert (cliques(cells.obs["evocom"].cat.codes.to_numpy()) == cliques(expected)).all()
    assert cells.uns["evocom"]["params"]["layer_weights"] == [0.01, 1]
    cells.write_h5ad(tmp_path / "cells.h5ad")


def test_undirected_graphs_of_cells_keep_their_proportion_if_only_one_is_symmetric():
    cells = AnnData(np.zeros((8, 1)), obsp={"mutual": cliques(HALVES), "one way": np.triu(cliques(PARITY))})
    cluster(cells, 1, obsp=["mutual", "one way"], layer_weights=[1, 1.5], directed=False)
    assert (cliques(cells.obs["evocom"].cat.codes.to_numpy()) == cliques(HALVES)).all()
    with pytest.raises(InputError, match="several graphs"):
        cluster(cells, obsp="mutual", layer_weights=[1])
