"""Layouts that occur in published data, each reduced to a few rows."""

from itertools import pairwise

import pytest

from evocom.framework import InputError

TRIPLES = [(f"group{n}", "uses" if k else "hits", f"tool{(n + k) % 6}") for n in range(6) for k in range(4)]
GAMES = [("a", "b", 1), ("b", "c", 0), ("c", "a", 0.5), ("c", "d", 0), ("d", "e", 1)]
MATRIX = ",a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n"


def csv(header, rows):
    return "".join(",".join(map(str, row)) + "\n" for row in ([[header]] if header else []) + list(rows))


def pairs(network):
    return {frozenset([network.nodes[u], network.nodes[v]]) for u, v in zip(network.sources, network.targets)}


def pairs_of(rows, source, target):
    return {frozenset([row[source], row[target]]) for row in rows}


def notices(network):
    return " ".join(map(str, network.notices))


@pytest.mark.parametrize("options", [{}, {"bipartite": True}])
@pytest.mark.parametrize("header", ["", "model,qualifier,annotation"])
def test_triples_join_subject_and_object_even_if_those_share_no_names(read, header, options):
    network = read(csv(header, TRIPLES), header=bool(header), **options)
    assert pairs(network) == pairs_of(TRIPLES, 0, 2)
    assert "Edges were read from column 1" in notices(network)


def test_columns_that_describe_an_end_are_not_the_ends(read):
    sectors = [("IT", "Finance"), ("Finance", "Health"), ("Health", "IT")]
    rows = [(f"fund{n}", f"firm{k}", *sectors[k % 3], f"land{n % 2}") for n in range(5) for k in range(n, n + 3)]
    network = read(csv("Investor,Company,Industry,Vertical,InvestorCountry", rows))
    assert pairs(network) == pairs_of(rows, 0, 1)


def test_a_third_column_with_some_of_the_same_names_is_mentioned(read):
    rows = [(n // 2, f"p{n % 30}", f"p{n // 2 + 26}") for n in range(60)]
    text = csv("lot_id,bidder_id,maker", [(f"lot{lot}", *people) for lot, *people in rows])
    assert "To choose other columns" in notices(read(text))
    assert pairs(read(text, columns="2,3")) == pairs_of(rows, 1, 2)


@pytest.mark.parametrize("counts", ["n_following,n_followers", "numPosts,numLikes", "number of posts,number of likes"])
def test_the_counts_in_a_table_of_profiles_are_not_ends(read, counts):
    rows = [(f"p{n}", f"text {n}", n % 7, (3 * n + 1) % 7) for n in range(12)]
    with pytest.raises(InputError, match="table of nodes"):
        read(csv(f"handle,motto,{counts}", rows))


def test_two_kinds_of_node_with_a_weight_are_edges_even_if_no_source_repeats(read):
    rows = [(f"d{n}", f"G{n % 2}", (n + 1) / 10) for n in range(6)]
    assert pairs(read(csv("drug,gene,evidenceScore", rows))) == pairs_of(rows, 0, 1)


@pytest.mark.parametrize("header", ["White,Black,Score", "home_team,away_team,result", "Heim,Gast,Tore"])
def test_the_result_of_a_game_is_not_its_weight(read, header):
    network = read(csv(header, GAMES))
    assert network.weights.tolist() == [1] * 5
    assert "--weight 3" in notices(network)
    assert read(csv(header, GAMES), weight="3").weights.sum() == 2.5
    assert len(read(csv(header, GAMES), unweighted=True).weights) == 5


def test_an_age_and_a_row_number_are_neither_weights_nor_times(read):
    rows = [(n, 20 + n % 4, f"club{n}", f"club{n + 1}") for n in range(7)] + [(7, 30, "club1", "club0")]
    network = read(csv(",age,from,to", rows))
    assert network.weights.tolist() == [1] * 7
    assert "times" not in notices(network)


def test_a_short_count_in_the_first_column_is_not_the_weight(read):
    assert read("Column 1,from,to\n0,a,b\n1,b,c\n2,c,d\n").weights.tolist() == [1, 1, 1]


@pytest.mark.parametrize("header", ["desde,hasta", "Откуда,Куда", "departure,arrival", "honnan,hova"])
def test_a_header_above_the_names_of_places(read, header):
    places = ["Ash", "Birch", "Cedar", "Elm", "Fir", "Oak"]
    assert sorted(read(csv(header, pairwise(places))).nodes) == places


def test_a_header_above_names_with_prefixes(read):
    assert len(read(csv("curie,xref", [(f"x:{a}", f"y:{b}") for a, b in zip("abcde", "bcdea")]))) == 10


@pytest.mark.parametrize("mark", [",,,-", ",NA,NA,NA", ",.,,"])
def test_a_stray_mark_below_a_matrix_is_not_a_node(read, mark):
    network = read(f"{MATRIX},,,\n{mark}\n")
    assert list(network.nodes) == ["a", "b", "c"]
    assert not network.notices


def test_a_row_of_a_matrix_with_values_but_no_label_is_reported(read):
    assert "Row 4 of the matrix has no label" in notices(read(f"{MATRIX},1,0,7\n"))


@pytest.mark.parametrize("marker", ["#", "# ", "%", "// "])
def test_a_line_inside_a_quoted_cell_is_no_comment(read, marker):
    text = f'source,text,target\na,"Hello\n{marker}news",b\n# A "comment\nb,plain,c\nc,"one\ntwo",d\nd,plain,e\n'
    assert pairs(read(text)) == set(map(frozenset, ["ab", "bc", "cd", "de"]))


def test_rows_that_are_dropped_are_not_also_counted_as_merged(read):
    assert "1 repeated edge(s)" in notices(read("a b 1\na b 2\nb c 0\nb c 0\nb c 0\n"))


def test_pajek_may_keep_the_numbers_of_a_larger_network(read):
    text = "*vertices 3\n59 a 0.0 0.0 ellipse\n7 b 0.0 0.0 ellipse\n2 c 0.0 0.0 ellipse\n*edges\n59 2 1.0\n7 2 1.0\n"
    assert pairs(read(text)) == {frozenset("ac"), frozenset("bc")}
    with pytest.raises(InputError, match="'3' is not the number of a node"):
        read(text + "3 2 1.0\n")


@pytest.mark.parametrize(("name", "is_suggested"), [("reply", False), ("is_linked", True)])
def test_a_flag_is_only_suggested_as_the_weight_if_it_marks_ties(read, name, is_suggested):
    edges = f"edge [ source 1 target 2 {name} 0 ] edge [ source 2 target 3 {name} 1 ]"
    assert ("--weight" in notices(read(f"graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] {edges} ]"))) == is_suggested


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{'a': ['b', 'c'], 'b': ['c']}\n", "as Python prints it"),
        ("[{'source': 'a', 'target': 'b'},\n {'source': 'b', 'target': 'c'}]\n", "as Python prints it"),
        ('var graph = {"nodes": [{"id": 1}], "edges": []};\n', "JavaScript"),
    ],
)
def test_source_code_that_resembles_json_is_refused_as_such(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
