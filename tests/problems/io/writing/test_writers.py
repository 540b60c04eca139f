"""Written files are read back unchanged, by evocom and by networkx."""

import csv
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import INPUTS, as_sets, matrix_of, networks

from evocom.algorithms import detect
from evocom.problems import load_network, score
from evocom.problems.cover import Cover
from evocom.problems.io.writing import writers
from evocom.problems.io.writing.writers import WRITERS, network_text
from evocom.problems.io.writing.written import CommunityOutput
from evocom.problems.node_names import IntegerNames

names = st.text(st.sampled_from([*"ab1 ,;|\t\"'=+-@#%<>&é東{*"]), min_size=1, max_size=5).filter(
    lambda name: name == name.strip()
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("written")


@pytest.mark.parametrize("suffix", WRITERS)
@given(network=networks(), data=st.data())
def test_written_communities_are_read_back_unchanged(folder, suffix, network, data):
    n = len(network)
    network = replace(network, nodes=data.draw(st.lists(names, min_size=n, max_size=n, unique=True)))
    memberships = st.sets(st.integers(0, 2), min_size=1, max_size=1 if suffix == ".clu" else 2)
    solution = score(network, {node: data.draw(memberships) for node in network.nodes})
    text = "".join(WRITERS[suffix](network, CommunityOutput(solution.cover, solution.labels)))
    (path := folder / f"out{suffix}").write_text(text, "utf-8")
    assert as_sets(score(network, path).communities) == as_sets(solution.communities)
    if suffix in (".graphml", ".gexf"):
        back = load_network(path)
        assert (back.nodes, back.summary()) == (network.nodes, network.summary())
        assert (matrix_of(back) == matrix_of(network)).all()


@pytest.mark.parametrize("suffix", [".edges", ".csv"])
@given(network=networks(bipartite=False))
def test_a_written_network_is_read_back_unchanged(folder, suffix, network):
    if len(network.weights):
        (path := folder / f"network{suffix}").write_text(network_text(network, suffix))
        back = load_network(path)
        assert (list(back.nodes), back.summary()) == (network.names(), network.summary())
        assert (matrix_of(back) == matrix_of(network)).all()


@pytest.mark.parametrize(
    ("suffix", "read", "write"),
    [(".graphml", nx.read_graphml, nx.write_graphml), (".gexf", nx.read_gexf, nx.write_gexf)],
)
def test_networkx_finds_the_community_and_the_files_own_attributes(tmp_path, suffix, read, write):
    graph = nx.relabel_nodes(nx.barbell_graph(3, 0), str)
    graph.add_node("0", age=41, city="Köln <&>", community="old", rich=True)
    graph.add_edge("0", "1", since=1.5)
    write(graph, tmp_path / f"in{suffix}")
    detect(tmp_path / f"in{suffix}", seed=1).save(tmp_path / f"out{suffix}")
    back = read(tmp_path / f"out{suffix}")
    assert back.nodes["0"].items() >= {"age": 41, "city": "Köln <&>", "original_community": "old", "rich": True}.items()
    assert back.edges["0", "1"]["since"] == 1.5
    assert [community for _, community in back.nodes(data="community")] == [0, 0, 0, 1, 1, 1]


def test_no_cell_of_a_csv_is_a_formula(tmp_path):
    result = detect(INPUTS / "markup-names.csv", seed=1)
    result.save(tmp_path / "out.csv")
    header, *rows = csv.reader((tmp_path / "out.csv").read_text().splitlines())
    assert (header, len(rows)) == (["node", "community"], 6)
    assert not any(name.startswith(("=", "+", "-", "@")) for name, _ in rows)
    assert Cover.identity(score(result.network, tmp_path / "out.csv").cover) == result.best.cover.identity()


@pytest.mark.parametrize(
    ("nodes", "names"),
    [
        (range(5), "0 1 2 3 4"),
        (range(1, 6), "1 2 3 4 5"),
        (IntegerNames(np.array([70, 8, 2**40, 0, 5]), as_text=True), f"70 8 {2**40} 0 5"),
        (list("abcde"), "a b c d e"),
    ],
)
def test_a_file_that_is_written_in_blocks_has_every_row(nodes, names, monkeypatch):
    monkeypatch.setattr(writers, "_NODES_PER_BLOCK", 2)
    network = replace(load_network(nx.path_graph(5)), nodes=nodes)
    cover = Cover.from_pairs(np.array([0, 1, 1, 2, 3, 4]), np.array([1, 0, 1, 0, 0, 0]), 5)
    output = CommunityOutput(cover, cover.labels)
    expected = "node,community\n{0},1\n{1},0\n{1},1\n{2},0\n{3},0\n{4},0\n".format(*names.split())
    assert "".join(WRITERS[".csv"](network, output)) == expected
    assert "".join(WRITERS[".clu"](network, output)) == "*Vertices 5\n2\n1\n1\n1\n1\n"
