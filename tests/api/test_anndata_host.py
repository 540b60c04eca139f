"""The keywords of `cluster`, on small graphs."""

import networkx as nx
import numpy as np
import pytest
from anndata import AnnData
from scipy.sparse import csr_array

import evocom
from evocom.framework import InputError, Notice

pytestmark = pytest.mark.filterwarnings("ignore::evocom.framework.Notice")

QUICK = {"algorithm": "leiden"}
QUICK_LEVELS = {"generations": 1, "population": 20}


def cells_of(graph):
    matrix = nx.to_scipy_sparse_array(graph, range(len(graph)), dtype=float)
    return AnnData(np.zeros((len(graph), 1)), obsp={"connectivities": matrix})


@pytest.fixture
def cells():
    """Four cliques of five cells, in order."""
    return cells_of(nx.ring_of_cliques(4, 5))


def test_the_seed_has_three_names(cells):
    def seed_used(**given):
        return evocom.cluster(cells, 1, copy=True, **QUICK, **given).uns["evocom"]["params"]["random_state"]

    assert [seed_used(), seed_used(random_state=5), seed_used(rng=6), seed_used(seed=7)] == [0, 5, 6, 7]
    assert seed_used(rng=np.random.default_rng(1)) == seed_used(rng=np.random.SeedSequence(1))
    assert seed_used(rng=None) != seed_used(rng=None)
    for given in ({"rng": 1, "seed": 1}, {"rng": 1, "random_state": 2}, {"rng": "one"}, {"random_state": "one"}):
        with pytest.raises(InputError, match=r"random_state|seed"):
            seed_used(**given)


@pytest.mark.parametrize("n_jobs", [None, 1, -1, -99])
def test_n_jobs_and_no_key(cells, n_jobs):
    evocom.cluster(cells, 1, key_added=None, n_jobs=n_jobs, **QUICK)
    assert list(cells.obs) == ["evocom"]
    assert cells.obs.evocom.value_counts().tolist() == [5] * 4


@pytest.mark.parametrize("resolution", [1, 2.5])
@pytest.mark.parametrize("use_weights", [False, True])
@pytest.mark.parametrize("symmetric", [False, True])
def test_the_stored_modularity_is_that_of_scanpys_undirected_graph(resolution, use_weights, symmetric):
    from scanpy._utils import get_igraph_from_adjacency

    rng = np.random.default_rng(1)
    matrix = rng.random((30, 30)) * (rng.random((30, 30)) < 0.3)
    assert matrix.diagonal().any()
    matrix = csr_array(matrix + matrix.T if symmetric else matrix)
    cells = AnnData(np.zeros((30, 1)))
    evocom.cluster(cells, resolution, adjacency=matrix, directed=False, use_weights=use_weights, **QUICK)
    graph = get_igraph_from_adjacency(matrix, directed=False)
    expected = graph.modularity(cells.obs.evocom.cat.codes.tolist(), "weight" if use_weights else None, resolution)
    assert cells.uns["evocom"]["modularity"] == pytest.approx(expected)


@pytest.mark.parametrize("wanted", [[1], ["1"], np.array([1.0])])
def test_categories_can_be_numbers(cells, wanted):
    cells.obs["batch"] = [0] * 10 + [1] * 10
    evocom.cluster(cells, 1, restrict_to=("batch", wanted), **QUICK)
    assert cells.obs.evocom_R.value_counts(sort=False).to_dict() == {"0": 10, "1,0": 5, "1,1": 5}
    assert cells.obs.batch.tolist() == [0] * 10 + [1] * 10


@pytest.mark.parametrize(
    ("restrict_to", "message"),
    [
        *((shape, "restrict_to takes") for shape in ("batch", ("batch", 1), ("batch", []))),
        (("batch", [2]), "no category of .*'2'.*Choose from: 1"),
        (("other", [1]), "no column of obs called 'other'.*batch"),
    ],
)
def test_a_wrong_restriction_is_refused(cells, restrict_to, message):
    cells.obs["batch"] = 1
    with pytest.raises(InputError, match=message):
        evocom.cluster(cells, restrict_to=restrict_to)


@pytest.mark.parametrize("column", ["z", "z_level_1"])
def test_dividing_a_cluster_under_the_same_key_keeps_the_levels(column):
    # Each half has two groups of four blocks of ten cells.
    density = 0.8 * np.eye(8) + 0.19 * np.kron(np.eye(2), np.ones((4, 4))) + 0.005
    half = nx.stochastic_block_model([10] * 8, density, seed=1)
    cells = cells_of(nx.disjoint_union(half, half))
    cells.obs["z"] = cells.obs["z_level_1"] = ["a"] * 80 + ["b"] * 80
    cells.obs["z_level_2"] = np.arange(160) // 10
    cells.uns["z"] = {"levels": ["z_level_1", "z_level_2"]}
    levels = cells.obs.drop(columns="z")
    with pytest.warns(Notice, match="another key_added"):
        evocom.cluster(cells, restrict_to=(column, ["a"]), key_added="z", **QUICK_LEVELS)
    assert cells.obs.drop(columns="z").equals(levels)
    assert cells.uns["z"]["levels"] == ["z_level_1", "z_level_2"]
    assert cells.obs.z.str[:2].tolist() == ["a,"] * 80 + ["b"] * 80

    evocom.cluster(cells, restrict_to=("z_level_1", ["a"]), key_added="y", **QUICK_LEVELS)
    assert cells.obs.y_level_1.str[:2].tolist() == ["a,"] * 80 + ["b"] * 80


def test_a_new_run_removes_the_earlier_levels_and_no_other_column(cells):
    cells.obs["z_level_1"] = cells.obs["donor"] = "a"
    cells.uns["z"] = {"levels": ["z_level_1", "donor"]}
    evocom.cluster(cells, 1, key_added="z", **QUICK)
    assert list(cells.obs) == ["donor", "z"]


def test_the_clusters_take_the_names_of_earlier_ones(cells):
    names = [name for name in ("T", "B", "NK", "DC") for _ in range(5)]
    evocom.cluster(cells, 1, numbered_as=dict(enumerate(names)), **QUICK)
    assert cells.obs.evocom.tolist() == names


def test_overlap_that_a_column_cannot_hold_gets_a_notice():
    cells = cells_of(nx.windmill_graph(3, 9))  # Three cliques that share the cell 0.
    with pytest.warns(Notice, match="several clusters"):
        evocom.cluster(cells, 1, overlap=True, generations=1)
    best = evocom.detect(cells.obsp["connectivities"], overlap=True, seed=0, generations=1).best
    assert [0 in members for members in best.communities] == [True] * 3


def test_each_cell_gets_the_stability_of_its_cluster():
    """A large clique always stays whole. A pair falls apart whenever its only edge is left out."""
    cells = cells_of(nx.disjoint_union_all([nx.complete_graph(20), *[nx.path_graph(2)] * 3]))
    evocom.cluster(cells, 0.5, stability=True, **QUICK)
    first = cells.obs.evocom_stability.to_numpy().copy()
    assert (first == 1).tolist() == [True] * 20 + [False] * 6

    evocom.cluster(cells, 0.5, stability=True, restrict_to=("evocom", ["1", "2"]), **QUICK)
    assert cells.obs.evocom_R_stability.notna().tolist() == [False] * 20 + [True] * 4 + [False] * 2

    evocom.cluster(cells, 0.5, stability=True, key_added="own", **QUICK)
    evocom.cluster(cells, 0.5, restrict_to=("own", ["0"]), key_added="own", **QUICK)
    assert np.array_equal(cells.obs.own_stability, [np.nan] * 20 + first[20:].tolist(), equal_nan=True)
    evocom.cluster(cells, 0.5, key_added="own", **QUICK)
    assert "own_stability" not in cells.obs


@pytest.mark.parametrize("keyword", ["update", "numbered_as"])
@pytest.mark.filterwarnings("ignore:.*does not record its edges")
def test_earlier_clusters_are_matched_by_the_names_of_the_cells(cells, keyword):
    cells.obs["old"] = [name for name in ("T", "B", "NK", "DC") for _ in range(5)]
    by_name = cells.obs["old"].to_dict()
    for earlier in (by_name, "old"):
        later = cells[::-1][:-5].copy()
        evocom.cluster(later, 1, seed=1, **{keyword: earlier})
        assert later.obs.evocom.tolist() == later.obs.old.tolist()
