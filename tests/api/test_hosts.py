"""evocom inside scikit-learn, scanpy, networkx, data frames and notebooks, each against the real one."""

import os
import subprocess
import sys

import nbformat
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from nbclient import NotebookClient
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score
from sklearn.neighbors import kneighbors_graph
from sklearn.utils.estimator_checks import check_estimator
from support import TRIANGLES, as_sets

import evocom
from evocom.framework import InputError

pytestmark = pytest.mark.filterwarnings("ignore::evocom.framework.Notice")


def test_importing_evocom_or_networkx_loads_no_host_and_no_compiler():
    code = "import sys, evocom, networkx; print({'numba', 'sklearn', 'pandas', 'anndata', 'deap'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_the_clusterer_passes_scikit_learns_checks():
    check_estimator(evocom.CommunityClustering(5, random_state=0))


def test_the_clusterer_takes_features_or_a_graph_and_a_resolution_or_a_number():
    points, known = make_blobs(450, centers=[(0, 0), (8, 0), (4, 8)], random_state=1)
    clusterer = evocom.CommunityClustering(random_state=0)
    assert adjusted_rand_score(known, clusterer.fit_predict(points)) > 0.98
    graph = kneighbors_graph(points, 10)
    assert adjusted_rand_score(known, clusterer.set_params(affinity="precomputed").fit_predict(graph)) > 0.98
    assert clusterer.set_params(resolution=1.0).fit(graph).n_clusters_ > 6
    assert clusterer.set_params(n_clusters=5).fit(graph).n_clusters_ == 5


@pytest.fixture(scope="module")
def cells():
    import scanpy

    return scanpy.datasets.pbmc68k_reduced()


def test_cells_get_the_kinds_of_field_that_scanpy_writes(cells, tmp_path):
    import scanpy

    theirs = scanpy.tl.leiden(cells, flavor="igraph", n_iterations=2, copy=True)
    ours = evocom.cluster(cells, resolution=1.0, key_added="leiden", copy=True, generations=2)
    assert "leiden" not in cells.obs
    assert ours.obs.leiden.cat.categories.tolist() == [str(at) for at in range(ours.obs.leiden.nunique())]
    assert adjusted_rand_score(theirs.obs.leiden, ours.obs.leiden) > 0.8
    assert ours.uns["leiden"]["params"]["resolution"] == 1
    assert evocom.cluster(ours, generations=2) is None
    assert ours.obs.evocom_level_1.nunique() < ours.obs.evocom_level_2.nunique()
    ours.write_h5ad(tmp_path / "cells.h5ad")


def test_a_restriction_divides_those_cells_alone_and_names_them_as_scanpy_does(cells):
    found = evocom.cluster(cells, 1.0, restrict_to=("louvain", ["1"]), copy=True, generations=1).obs
    assert found.evocom_R[found.louvain == "1"].str.fullmatch(r"1,\d+").all()
    assert found.evocom_R[found.louvain != "1"].tolist() == found.louvain[found.louvain != "1"].tolist()
    with pytest.raises(InputError, match=r"pp\.neighbors"):
        evocom.cluster(cells, obsp="none")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("function", [nx.community.louvain_communities, nx.community.leiden_communities])
def test_networkx_dispatches_to_us_and_its_arguments_mean_the_same(function):
    graph = nx.karate_club_graph()
    found = function(graph, weight=None, seed=1, backend="evocom")
    assert nx.community.modularity(graph, found, weight=None) == pytest.approx(0.419790, abs=1e-6)
    assert len(function(graph, resolution=0.01, backend="evocom")) == 1
    graph[0][1]["weight"] = -1
    for arguments in ({}, {"weight": None, "max_level": 1}):
        with pytest.raises(NotImplementedError):
            function(graph, backend="evocom", **arguments)


def test_the_sides_of_a_graph_do_not_change_networkxs_modularity():
    graph = nx.davis_southern_women_graph()
    ours = nx.community.modularity(graph, nx.community.louvain_communities(graph, seed=1, backend="evocom"))
    assert (
        ours
        >= max(nx.community.modularity(graph, nx.community.louvain_communities(graph, seed=each)) for each in range(30))
        - 1e-12
    )


def test_networkxs_own_tests_pass_but_for_those_that_expect_one_run_of_its_louvain(tmp_path):
    """Those four want divisions of the karate club that are not the best."""
    modules = [f"networkx.algorithms.community.tests.test_{name}" for name in ("louvain", "leiden")]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-rf", "-p", "no:cacheprovider", "--pyargs", *modules],
        env=os.environ | {"NETWORKX_TEST_BACKEND": "evocom", "NETWORKX_FALLBACK_TO_NX": "True"},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    failed = {line.split("::")[1].split()[0] for line in done.stdout.splitlines() if line.startswith("FAILED")}
    assert failed == {
        "test_karate_club_partition",
        "test_undirected_selfloops",
        "test_none_weight_param",
        "test_multigraph",
    }, done.stdout
    assert " passed" in done.stdout


@pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table, pa.record_batch])
def test_a_table_of_any_library_is_read_by_the_rules_of_a_file(table):
    sources, targets, weights = map(list, zip(*TRIANGLES))
    columns = {"sent": [1_700_000_000 + at for at in range(7)], "to": targets, "count": weights, "from": sources}
    best = evocom.detect(table(columns), seed=1).best
    assert as_sets(best.communities) == as_sets(["abc", "def"])
    assert best.network.weights.sum() == 13
    with pytest.raises(InputError, match=r"Row 6.*no source or no target"):
        evocom.load_network(table(columns | {"to": [*targets[:-1], None]}))


def test_a_result_gives_labels_a_frame_and_a_short_repr():
    graph = nx.relabel_nodes(nx.ring_of_cliques(16, 6), lambda node: (node, "a"))
    result = evocom.detect(graph, "multiscale", seed=1, generations=2)
    frame = result.to_frame()
    assert frame.community.to_dict() == result.best.membership == dict(zip(graph, result.best.labels))
    assert frame.confidence.to_dict() == result.confidence
    assert np.issubdtype(result.best.labels.dtype, np.integer)
    assert len(repr(result)) < 100


def test_a_plain_function_is_a_problem():
    def two_halves(labels, network):
        return -abs(np.bincount(labels).max() - 17)

    result = evocom.detect("karate", problem=two_halves, seed=1, generations=3)
    assert (result.problem, result.best.objectives) == ("two_halves", {"two_halves": 0})
    assert evocom.score("karate", "club", lambda labels, network: labels.max()).objectives == {"objective": 1}


NOTEBOOK = """
import evocom
def kept(labels, network):
    return (labels[network.sources] == labels[network.targets]).mean() - (labels == labels[0]).mean()
how = {"seed": 1, "generations": 2}
spread, alone = (evocom.detect("karate", "tasgin", kept, backend=each, **how) for each in ("processes", "serial"))
assert spread.best.communities == alone.best.communities
evocom.detect([("<b>x</b>", "y"), ("y", "z"), ("v", "w")], seed=1, progress=True)
"""


def test_a_notebook_shows_a_bar_a_table_and_a_picture_and_can_use_processes(tmp_path):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(NOTEBOOK)])
    client = NotebookClient(notebook, timeout=300)
    client.create_kernel_manager().transport = "ipc"
    client.km.ip = str(tmp_path / "kernel")
    client.execute()
    bar, shown = (each.data["text/html"] for each in notebook.cells[0].outputs if "data" in each)
    assert '<progress value="1.000">' in bar
    assert all(part in shown for part in ("<table", "<svg", "&lt;b&gt;x"))
    assert "<b>x" not in shown


def test_without_a_random_state_the_clusterer_follows_numpys_global_seed():
    points = np.random.default_rng(0).random((150, 12))
    clusterer = evocom.CommunityClustering(resolution=2)
    np.random.seed(3)
    expected = clusterer.set_params(random_state=np.random.RandomState(3)).fit_predict(points)
    assert clusterer.set_params(random_state=None).fit_predict(points).tolist() == expected.tolist()
    assert np.random.random() == np.random.RandomState(3).random(2)[1]
