"""Joining a table of node attributes to a network."""

from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from evocom.algorithms import detect
from evocom.framework import InputError, Notice
from evocom.problems import load_network

EDGES = "from,to,weight,kind\na,b,1,kin\nb,c,1,kin\nc,a,2,work\nd,e,1,kin\ne,f,1,kin\nf,d,1,kin\nc,d,1,<&>\n"
TEAMS = dict(zip("abcdef", ["=x", "=x", "=x", "y", "y", "y"]))


def by_name(network, attribute):
    return {network.nodes[node]: value for node, value in network.node_data[attribute].items()}


@pytest.fixture
def edges(cli):
    Path("edges.csv").write_text(EDGES)
    return "edges.csv"


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("id,team,age", "{node},{team},{i}.5"),
        ("team;age;person", "{team};{i},5;{node}"),
        (",name,team,age", "{i},{node},{team},{i}.5"),
        ('"Id"\t"team"\t"age"', '"{node}"\t"{team}"\t{i}.5'),
    ],
)
def test_the_column_that_names_the_nodes_is_found(edges, header, row):
    rows = [row.format(node=node, team=team, i=i) for i, (node, team) in enumerate(TEAMS.items())]
    Path("nodes.txt").write_text("\n".join([header, *rows]))
    network = load_network(edges, nodes="nodes.txt")
    assert by_name(network, "team") == TEAMS
    assert by_name(network, "age") == {node: i + 0.5 for i, node in enumerate(TEAMS)}


@pytest.mark.parametrize("indexed", [False, True])
def test_a_frame_adds_nodes_that_have_no_edge(edges, indexed):
    frame = pd.DataFrame({"who": [*TEAMS, "g"], "team": [*TEAMS.values(), None]})
    with pytest.warns(Notice, match="1 node.* no edge"):
        result = detect(edges, nodes=frame.set_index("who") if indexed else frame, seed=1)
    assert (result.best.communities[-1], by_name(result.network, "team")) == ({"g"}, TEAMS)


@pytest.mark.parametrize(
    ("table", "cause"), [("id,team\nx,1\ny,2\n", "names nodes"), ("id,team\na,1\nb,1\na,2\n", "line 4.*second value")]
)
def test_a_table_with_no_known_node_or_with_conflicting_rows_is_refused(edges, table, cause):
    Path("nodes.csv").write_text(table)
    with pytest.raises(InputError, match=f"nodes.csv.*{cause}"):
        load_network(edges, nodes="nodes.csv")


@pytest.mark.parametrize(("suffix", "read"), [("graphml", nx.read_graphml), ("gexf", nx.read_gexf)])
def test_attributes_are_written_to_graph_files_and_can_be_the_truth(cli, edges, suffix, read):
    pd.DataFrame({"id": list(TEAMS), "team": list(TEAMS.values()), "age": range(30, 36)}).to_csv("n.csv", index=False)
    result = cli("run", edges, "--nodes", "n.csv", "--truth", "team", "-o", f"out.{suffix}", "--json").json
    graph = read(f"out.{suffix}")
    assert (result["best"]["truth"]["nmi"], dict(graph.nodes(data="team"))) == (1, TEAMS)
    assert (graph.nodes["f"]["age"], graph.edges["c", "d"]["kind"]) == (35, "<&>")


@pytest.mark.parametrize(("node", "cell"), [("7", 7), (7, "7.0"), ("K\u00f6ln", "Ko\u0308ln"), ("a b", "a\u00a0b")])
def test_another_spelling_of_a_name_finds_the_same_node(node, cell):
    network = load_network([(node, "x")], nodes=pd.DataFrame({"id": [cell, "x"], "team": ["red", "blue"]}))
    assert by_name(network, "team") == {node: "red", "x": "blue"}
