"""Joining a table of node attributes to a network."""

from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from evocom.algorithms import detect
from evocom.framework import InputError, Notice
from evocom.problems import load_network
from evocom.problems.reading_rules import only_rules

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


@pytest.mark.parametrize("marker", ["NA", "#N/A", "\\N", "NULL", "n/a", "-", ""])
def test_rows_without_a_name_are_left_out(edges, marker):
    rows = [*TEAMS.items(), (marker, "p"), (marker, "q")]
    Path("nodes.csv").write_text("code,team\n" + "".join(f"{node},{team}\n" for node, team in rows))
    for table in ("nodes.csv", pd.read_csv("nodes.csv")):
        with pytest.warns(Notice, match="2 row.* name no node"):
            network = load_network(edges, nodes=table)
        assert (len(network), by_name(network, "team")) == (6, TEAMS)


@pytest.mark.filterwarnings("ignore:.*have no edges")
@pytest.mark.parametrize("pairs", [[("ZA", "NA"), ("US", "ZA")], [("US", "ZA")]])
def test_na_is_namibia_and_north_america_among_codes_that_it_fits(tmp_path, pairs):
    (tmp_path / "nodes.csv").write_text("iso,continent,band,bloc\nZA,AF,A,AU\nNA,AF,NA,AU\nUS,NA,B,N/A\n")
    network = load_network(pairs, nodes=tmp_path / "nodes.csv")
    assert by_name(network, "continent") == {"ZA": "AF", "NA": "AF", "US": "NA"}
    assert by_name(network, "band") == {"ZA": "A", "US": "B"}
    assert by_name(network, "bloc") == {"ZA": "AU", "NA": "AU"}


@pytest.mark.parametrize("units", [",years,", "-,[a],-", "unit,kg/m2,none", "Name,Age in 2020,Team\ntext,years,text"])
def test_a_row_of_units_is_left_out(edges, units):
    rows = "".join(f"{node},{30 + i},{team}\n" for i, (node, team) in enumerate(TEAMS.items()))
    Path("nodes.csv").write_text(f"id,age,team\n{units}\n{rows}")
    for table in ("nodes.csv", pd.read_csv("nodes.csv")):
        with pytest.warns(Notice, match="left out as units"):
            network = load_network(edges, nodes=table)
        assert (len(network), by_name(network, "age")) == (6, dict(zip("abcdef", range(30, 36))))


@pytest.mark.filterwarnings("ignore:.*(have no edges|no row for)")
@pytest.mark.parametrize(("node", "age"), [("a", "young"), ("z", "unknown"), ("z", "65+"), ("z", "")])
def test_a_first_row_of_data_is_not_taken_for_units(edges, node, age):
    Path("nodes.csv").write_text(f"id,age,team\n{node},{age},x\nb,31,x\nc,35,y\n")
    assert by_name(load_network(edges, nodes="nodes.csv"), "team")[node] == "x"


def test_a_row_that_starts_with_an_error_of_a_spreadsheet_is_not_a_comment(edges):
    rows = "".join(f"{'#N/A' if node == 'c' else 'x'},{node},{team}\n" for node, team in TEAMS.items())
    Path("nodes.csv").write_text("office,id,team\n" + rows)
    network = load_network(edges, nodes="nodes.csv")
    assert (by_name(network, "team"), by_name(network, "office")) == (TEAMS, dict.fromkeys("abdef", "x"))


def test_a_stray_word_that_turns_numbers_into_text_is_reported(edges):
    table = "id,age\na,30\nb,about 31\nc,35\nd,41\ne,28\nf,52\n"
    Path("nodes.csv").write_text(table)
    with pytest.warns(Notice, match="read as text, because line 3 has 'about 31'"):
        load_network(edges, nodes="nodes.csv")
    Path("nodes.csv").write_text(table.replace("about 31", ""))
    assert by_name(load_network(edges, nodes="nodes.csv"), "age")["a"] == 30


def test_the_nodes_may_be_one_level_of_an_index(edges):
    frame = pd.DataFrame({"team": TEAMS.values(), "who": TEAMS.keys(), "age": 30}).set_index(["team", "who"])
    assert by_name(load_network(edges, nodes=frame), "team") == TEAMS


@pytest.mark.parametrize("frame", [pd.DataFrame(), pd.DataFrame({"id": []})])
def test_an_empty_frame_is_refused(edges, frame):
    with pytest.raises(InputError, match="node table is empty"):
        load_network(edges, nodes=frame)


@pytest.mark.filterwarnings("ignore")
def test_an_earlier_run_keeps_the_units_and_the_marker_as_nodes(edges):
    Path("nodes.csv").write_text("id,age\nunit,years\na,31\nb,35\nc,33\n\\N,40\n")
    with only_rules([]):
        assert list(load_network(edges, nodes="nodes.csv").nodes) == [*"abcdef", "unit", "\\N"]
