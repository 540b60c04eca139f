"""Reading a table of samples as a nearest-neighbour graph."""

import numpy as np
import pandas as pd
import pytest
from sklearn.datasets import load_iris, load_wine
from sklearn.neighbors import kneighbors_graph
from sklearn.preprocessing import scale
from support import matrix_of

from evocom.algorithms import detect, resume
from evocom.framework import InputError, Notice
from evocom.problems import load_network
from evocom.problems.columns import NumberColumn
from evocom.problems.evaluation.traits import traits_of


def neighbour_matrix(points, count):
    nearest = kneighbors_graph(points, count).toarray()
    return np.maximum(nearest, nearest.T)


@pytest.mark.parametrize("dimensions", [1, 3, 40])
def test_the_graph_equals_the_neighbour_graph_of_scikit_learn(dimensions):
    points = np.random.default_rng(1).normal(size=(200, dimensions)) + 1e4
    assert (matrix_of(load_network(points, neighbours=7)) == neighbour_matrix(points, 7)).all()


def test_duplicate_samples_get_no_self_loops():
    network = load_network(np.repeat([[0.0, 0], [5, 5]], 10, axis=0), neighbours=3)
    assert (network.sources != network.targets).all()
    assert (matrix_of(network).sum(axis=1) >= 3).all()


@pytest.mark.parametrize(
    "save",
    [
        lambda frame, path: frame.to_csv(path),
        lambda frame, path: frame.to_csv(path, sep=";", decimal=",", index=False),
        lambda frame, path: frame.set_axis([f"wine {row}" for row in frame.index]).to_csv(path, sep="\t"),
        lambda frame, path: frame.to_parquet(path),
        lambda frame, path: frame.to_json(path, orient="records"),
        lambda frame, path: np.savetxt(path, frame.drop(columns="target")),
    ],
)
def test_names_and_classes_are_not_features_in_any_kind_of_table(save, tmp_path):
    wine = load_wine(as_frame=True)
    save(wine.frame, tmp_path / "wine")
    network = load_network(tmp_path / "wine", neighbours=5, standardise=True)
    assert (matrix_of(network) == neighbour_matrix(scale(wine.data), 5)).all()


def test_a_feature_that_dominates_the_distances_gets_a_notice():
    with pytest.warns(Notice, match="'proline'.*use standardise=True"):
        load_network(load_wine(as_frame=True).data, neighbours=5)


def test_the_column_of_the_truth_is_not_a_feature_even_after_a_resume(cli):
    frame = pd.DataFrame(np.random.default_rng(1).normal(size=(90, 2)), columns=["u", "v"])
    frame.assign(grade=np.arange(90) % 3 * 50).to_csv("samples.csv", index=False)
    run = cli(
        "run", "samples.csv", "--neighbours", 5, "--truth", "grade", "--generations", 1, "--checkpoint", "c", "--json"
    )
    assert run.json["best"]["truth"]["ari"] < 0.1
    assert resume("c").network.summary() == run.json["network"]


def test_a_missing_value_is_refused_with_its_line_and_column(read):
    with pytest.raises(InputError, match=r"line 3 has no number in column 2 \(b\)"):
        read("a,b\n1.5,2\n2.5,\n3,4\n4,1\n", neighbours=1)


def test_neighbours_stays_the_parameter_of_moead_on_a_network():
    assert detect("karate", "multiscale", neighbours=3, generations=0).parameters["neighbours"] == 3
    result = detect(load_iris().data, "multiscale", neighbours=10, generations=0)
    assert (result.parameters["neighbours"], len(result.network), result.network.bipartite) == (5, 150, False)


@pytest.mark.filterwarnings("ignore::evocom.framework.Notice")
@pytest.mark.parametrize(
    ("heading", "values", "role"),
    [
        ("city", [f"city {row}" for row in range(20)], "names"),
        ("patient_id", range(100, 120), "names"),
        ("age", range(100, 120), "feature"),
        ("patient_id", np.arange(20) + 0.5, "feature"),
        ("colour", ["red", "blue"] * 10, "attribute"),
        ("target", [0, 1] * 10, "attribute"),
        ("cluster", [0, 1] * 10, "attribute"),
        ("children", [0, 1] * 10, "feature"),
        ("target", [0.5, 1.5] * 10, "feature"),
        ("target", range(100, 120), "feature"),
    ],
)
def test_a_column_is_the_names_a_feature_or_only_an_attribute(heading, values, role):
    noise = np.random.default_rng(1).normal(size=20)
    frame = pd.DataFrame({heading: values, "noise": noise})
    network = load_network(frame, neighbours=3)
    features = [heading, "noise"] if role == "feature" else ["noise"]
    assert (matrix_of(network) == neighbour_matrix(frame[features], 3)).all()
    assert list(network.nodes) == list(values if role == "names" else range(20))
    assert (heading in network.node_data) == (role != "names")


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ([[1, 2], [3], [4, 5]], "differ in length"),
        (pd.DataFrame({"embedding": [[1.5, 2.0], [3.0, 1.0], [0.5, 1.0]], "age": [3, 4, 9]}), "lists of numbers"),
        (pd.DataFrame({"tags": [["a"], ["b"], []]}), "no column of numbers"),
        (pd.DataFrame(), "empty"),
    ],
)
def test_samples_that_are_not_a_table_of_numbers_are_refused(table, cause):
    with pytest.raises(InputError, match=cause):
        load_network(table, knn=1)


def test_a_row_of_units_is_not_a_sample(tmp_path):
    (tmp_path / "samples.csv").write_text("name,mass,length\n,kg,m\na,1.5,2\nb,1.6,2\nc,7,9\nd,7.5,9\n")
    with pytest.warns(UserWarning, match="left out as units"):
        network = load_network(tmp_path / "samples.csv", knn=1)
    assert (list(network.nodes), len(network.weights)) == (list("abcd"), 2)


@pytest.fixture(scope="module")
def long_table():
    """As a file, it has more than one block of text."""
    rng = np.random.default_rng(1)
    table = pd.DataFrame(rng.normal(size=(20_000, 3)) * [1, 1, 1e-40], columns=["a", "b", "tiny"])
    table.insert(0, "id", [f"{row:06}" for row in range(len(table))])
    return table.assign(
        count=rng.integers(3, size=len(table)), postcode=[f"{row % 50:05}" for row in range(len(table))]
    )


@pytest.mark.filterwarnings("ignore::evocom.framework.Notice")
@pytest.mark.parametrize("form", ["frame", "csv", "parquet"])
def test_the_numbers_of_a_long_table_stay_in_arrays(long_table, form, tmp_path):
    source = long_table if form == "frame" else tmp_path / f"samples.{form}"
    if form != "frame":
        getattr(long_table, f"to_{form}")(source, index=False)
    network = load_network(source, knn=2, set_aside="postcode")

    nearest = kneighbors_graph(long_table[["a", "b", "tiny", "count"]], 2).tocoo()
    pairs = {(min(pair), max(pair)) for pair in zip(nearest.row.tolist(), nearest.col.tolist())}
    assert set(zip(network.sources.tolist(), network.targets.tolist())) == pairs
    assert list(network.nodes) == long_table["id"].tolist()
    for name in ("a", "tiny", "count", "postcode"):
        assert isinstance(network.node_data[name], NumberColumn) == (name != "postcode")
        assert list(map(repr, network.node_data[name].values())) == list(map(repr, long_table[name].tolist()))
    traits = {trait.name: trait for trait in traits_of(network)}
    assert (traits["a"].codes == pd.qcut(long_table["a"], 6, labels=False)).all()
    assert sorted(traits["count"].classes) == [0, 1, 2]


@pytest.mark.parametrize("cell", ["", "oops", "inf"])
def test_a_late_cell_without_a_number_is_refused_with_its_line(long_table, cell, tmp_path):
    table = long_table.astype({"b": object})
    table.loc[19_990, "b"] = cell
    table.to_csv(tmp_path / "samples.csv", index=False)
    with pytest.raises(InputError, match="line 19992 has no number in"):
        load_network(tmp_path / "samples.csv", knn=2, set_aside="postcode")
