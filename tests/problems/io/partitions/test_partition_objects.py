"""A partition gives the same communities and notices, whether it is in a file or in any Python object."""

import json
import warnings

import duckdb
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from support import TRIANGLES, as_sets

from evocom.algorithms import detect
from evocom.framework import InputError, Notice
from evocom.problems import ari, load_network, nme, nmi, score
from evocom.problems.inputs import load_partitions
from evocom.problems.io.partitions.options import GivenPartitions
from evocom.problems.io.partitions.reader import CommunityReader

NUMBERS = dict(zip("abcdef", [3, 5, 1, 0, 4, 2]))
NUMBERED = [(NUMBERS[u], NUMBERS[v]) for u, v, _ in TRIANGLES]


def read(edges, source, column=None):
    """Return the members of each community by its name, and the codes of the notices."""
    network = load_network(edges)
    reader = CommunityReader(network, column)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        reader.read(source, "It", "")
    with warnings.catch_warnings(action="ignore"):
        nodes, communities, names, *_ = reader.named(source)
    members = {}
    for node, community in zip(nodes, communities):
        members.setdefault(names[community], set()).add(network.nodes[node])
    return members, [warning.message.code for warning in caught]


def forms(labels, folder):
    columns = {"node": list(labels), "community": list(labels.values())}
    frame = pd.DataFrame(columns)
    frame.to_csv(folder / "plain.csv", index=False)
    frame.to_csv(folder / "indexed.csv")
    (folder / "map.json").write_text(json.dumps(labels))
    return {
        "file": folder / "plain.csv",
        "file with an index": folder / "indexed.csv",
        "JSON": folder / "map.json",
        "dict": labels,
        "pairs": list(labels.items()),
        "series": pd.Series(labels),
        "nullable series": pd.Series(labels).convert_dtypes(),
        "categorical series": pd.Series(labels, dtype="category"),
        "frame": frame,
        "reordered frame": frame.iloc[::-1, ::-1],
        "frame with an index": frame.set_index("node"),
        "frame without headings": pd.DataFrame(list(labels.items())),
        "polars": pl.DataFrame(columns),
        "lazy polars": pl.LazyFrame(columns),
        "Arrow": pa.table(columns),
        "DuckDB": duckdb.from_arrow(pa.table(columns)),
    }


@pytest.mark.parametrize("numbered", [False, True])
@pytest.mark.parametrize(
    ("labels", "expected", "codes"),
    [
        ([1, 1, 1, 2, 2, 2], {1: "abc", 2: "def"}, []),
        ([1, None, 1, None, 2, 2], {1: "ac", 2: "ef"}, ["incomplete-partition"]),
        (["x", "x", None, "y", "y", "y", "y"], {"x": "ab", "y": "def"}, ["incomplete-partition", "unknown-nodes"]),
        (["NA", "NA", "NA", "EU", "EU", "EU"], {"NA": "abc", "EU": "def"}, []),
        (["1", "1", "NA", "2", "2", "2"], {1: "ab", 2: "def"}, ["missing-labels", "incomplete-partition"]),
        (["x", "x", "nan", "y", "y", "y"], {"x": "ab", "y": "def"}, ["missing-labels", "incomplete-partition"]),
        (["x", "x", "x", "X", "X", "X"], {"x": "abc", "X": "def"}, ["similar-labels"]),
    ],
)
def test_the_same_content_is_read_alike_in_every_form(tmp_path, numbered, labels, expected, codes):
    node = NUMBERS | {"z": 99} if numbered else dict(zip("abcdefz", "abcdefz"))
    communities = {name: {node[letter] for letter in letters} for name, letters in expected.items()}
    for form, source in forms(dict(zip(node.values(), labels)), tmp_path).items():
        assert read(NUMBERED if numbered else TRIANGLES, source) == (communities, codes), form


@pytest.mark.parametrize("blank", [None, np.nan, np.float32("nan"), pd.NA, pd.NaT, ""])
def test_a_missing_label_is_no_community(blank):
    labels = [0, blank, blank, blank, blank, 1]
    graph = nx.Graph([edge[:2] for edge in TRIANGLES])
    for source in (labels, np.array(labels, object), dict(zip("abcdef", labels)), pd.Series(labels, list("abcdef"))):
        fixed = load_partitions(load_network(graph), GivenPartitions(fixed=source)).fixed
        assert fixed.tolist() == [0, -1, -1, -1, -1, 1]
    with pytest.warns(Notice, match="compared on the other 4"):
        assert nmi([0, 0, 1, 1, blank, blank], [5, 5, 6, 6, 5, 6]) == 1


def test_nan_in_a_node_attribute_is_no_community():
    graph = nx.Graph([edge[:2] for edge in TRIANGLES])
    nx.set_node_attributes(graph, dict(zip("abcdef", [1.0, 1.0, np.nan, np.nan, 2.0, 2.0])), "side")
    assert read(graph, "side") == ({1: set("ab"), 2: set("ef")}, ["incomplete-partition"])


@pytest.mark.parametrize("edges", [TRIANGLES, NUMBERED])
def test_the_clusterings_of_igraph_list_indices(edges):
    graph = igraph.Graph.TupleList([edge[:2] for edge in edges])
    names = graph.vs["name"]
    halves = {0: set(names[:3]), 1: set(names[3:])}
    clustering = igraph.VertexClustering(graph, [0, 0, 0, 1, 1, 1])
    assert read(graph, clustering) == read(edges[::-1], clustering) == (halves, [])
    cover = igraph.VertexCover(graph, [[0, 1, 2, 3], [3, 4, 5]])
    assert read(graph, cover) == ({0: set(names[:4]), 1: set(names[3:])}, [])
    for other in ([7, 7, 7, 8, 8, 8], list(halves.values()), halves, clustering):
        assert (nmi(clustering, other), ari(other, clustering), nme(clustering, other)) == (1, 1, 0)


def test_a_clustering_of_a_converted_graph_fits_both_graphs():
    original = nx.Graph(NUMBERED)
    converted = igraph.Graph.from_networkx(original)
    clustering = igraph.VertexClustering(converted, [0, 0, 0, 1, 1, 1])
    assert read(original, clustering) == ({0: {3, 5, 1}, 1: {0, 4, 2}}, [])
    assert read(converted, clustering) == ({0: {0, 1, 2}, 1: {3, 4, 5}}, [])


def test_labels_that_are_only_numbered_are_matched_by_position(tmp_path):
    series = pd.Series([0, 0, 0, 1, 1, 1])
    series.to_csv(tmp_path / "labels.csv")
    clustering = igraph.VertexClustering(igraph.Graph(6), series.tolist())
    for source in (series, series.to_frame("cluster"), tmp_path / "labels.csv", clustering):
        assert read(TRIANGLES, source) == ({0: set("abc"), 1: set("def")}, ["matched-by-position"])
        assert read([(1, 2), (3, 4), (5, 6)], source)[0] == {0: {1, 2, 3}, 1: {4, 5, 6}}
        with pytest.raises(InputError, match="numbered from 0"):
            read([(2, 1), (3, 4), (5, 6)], source)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("graph", [TRIANGLES, NUMBERED, nx.grid_2d_graph(2, 4)])
def test_the_frame_of_a_result_gives_its_communities(graph):
    result = detect(graph, algorithm="leiden", seed=1)
    frame = result.to_frame()
    for source in (frame, frame.reset_index(), frame[["community"]], frame["community"]):
        assert read(graph, source) == (dict(enumerate(result.best.communities)), [])
        assert nmi(source, result) == nmi(source, frame) == 1


def test_a_frame_may_list_several_communities_or_only_singletons():
    several = [[0], [0], [0, 1], [1], [1], [1]]
    frame = pd.DataFrame({"community": [0, 0, 0, 1, 1, 1], "communities": several}, list("abcdef"))
    assert read(TRIANGLES, frame) == ({0: set("abc"), 1: set("cdef")}, [])
    assert read(TRIANGLES, frame, column="community") == ({0: set("abc"), 1: set("def")}, [])
    alone = pd.DataFrame({"community": range(6), "team": list("xxxyyy")}, list("abcdef"))
    assert len(read(TRIANGLES, alone)[0]) == 6
    assert as_sets(score(TRIANGLES, alone, column="team").communities) == as_sets(["abc", "def"])


def test_a_mapping_may_lead_from_communities_to_their_nodes():
    assert read(NUMBERED, {0: [3, 5, 1], 1: [0, 4, 2]}) == ({0: {3, 5, 1}, 1: {0, 4, 2}}, [])


def test_a_whole_number_finds_its_text_unless_it_is_a_node_itself():
    assert read("karate", {0: "a", np.int64(33): "a", 5.0: "b"})[0] == {"a": {"0", "33"}, "b": {"5"}}
    assert read([(7, "7")], {7: "x", "7": "y"})[0] == {"x": {7}, "y": {"7"}}
    assert read([("7.0", "7e0"), ("a", "007")], {7: "x", "a": "y"})[0] == {"y": {"a"}}
    assert nmi(pd.Series([0, 0, 1], [1, 2, 3]), pd.Series([1, 0, 0], ["3", "1", "2"])) == 1


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ([[["a"], "b"], ["c"]], "hashable"),
        ({"a": {"x": 1}}, "hashable"),
        (pd.DataFrame(), "empty"),
        (dict.fromkeys("abcdef"), "labels are missing"),
        (np.array(3), "must be a list"),
        (pd.DataFrame({"name": list("abcdef"), "sex": list("mfmfmf"), "dept": list("xxxyyy")}), "'sex', 'dept'"),
    ],
)
def test_an_object_that_is_no_partition_is_refused(source, cause):
    with pytest.raises(InputError, match=cause):
        score(TRIANGLES, source)
