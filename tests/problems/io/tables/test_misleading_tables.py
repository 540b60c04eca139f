"""Tables whose ends, weights or header are easily mistaken. Each is read rightly, refused, or read with a notice."""

import io
import itertools

import pandas as pd
import pytest

from evocom.framework import InputError
from evocom.problems import load_network

NAMES = dict(enumerate(["Ada", "Ben", "Cleo", "Dan", "Eve", "Finn"], start=1))
PAIRS = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]  # Two triangles and a bridge.
PLAIN = {frozenset(NAMES[node] for node in pair): 1 for pair in PAIRS}
SIGNED = PLAIN | {frozenset(["Cleo", "Dan"]): -1}
RATINGS = "1,1\n1,2\n2,1\n2,2\n3,2\n3,3\n3,4\n4,3\n4,4\n5,3\n5,5\n4,5\n"
CAST = [("Dawn", "Ada"), ("Dawn", "Ben"), ("Dawn", "Cleo"), ("Dusk", "Cleo"), ("Dusk", "Dan"), ("Dusk", "Eve")]
UNWEIGHTED = {"unweighted": True}


def table(header, pattern, signs="+-"):
    """Write a row for each edge. Its ends are u and v by name, or i and j by number. The bridge has the second sign."""
    rows = [header] if header else []
    for n, (i, j) in enumerate(PAIRS):
        counts = {"c": (1, 4, 2, 6, 4, 1, 2)[n], "d": (2, 1, 4, 2, 6, 6, 1)[n], "f": n % 2, "g": int(n % 3 == 0)}
        rows.append(pattern.format(u=NAMES[i], v=NAMES[j], i=i, j=j, n=n + 1, sign=signs[n == 3], **counts))
    return "\n".join(rows) + "\n"


def every_pair(heading, tie, no_tie):
    rows = [f"{i},{j},{tie if (i, j) in PAIRS else no_tie}\n" for i, j in itertools.combinations(NAMES, 2)]
    return f"ego,alter,{heading}\n" + "".join(rows)


def roster(header, spell=str, nobody="", between=""):
    rows = [header]
    for node in NAMES:
        friends = [spell(sum(pair) - node) for pair in PAIRS if node in pair]
        rows.append(f"{spell(node)},{between}" + ",".join([*friends, nobody][:3]))
    return "\n".join(rows) + "\n"


def named_edges(network):
    names = [NAMES[int(node)] if str(node).isdecimal() else node for node in network.nodes]
    edges = zip(network.sources, network.targets, network.weights)
    return {frozenset([names[source], names[target]]): weight for source, target, weight in edges}


def notices(network):
    return " ".join(map(str, network.notices))


def first_line(value):
    return value.partition("\n")[0] if isinstance(value, str) else ""


@pytest.fixture(params=["file", "frame"])
def load(request, read):
    """Read a table with a header, from a file or through pandas."""
    if request.param == "file":
        return lambda text, **options: read(text, header=True, **options)
    return lambda text, **options: load_network(pd.read_csv(io.StringIO(text)), **options)


@pytest.mark.parametrize(
    "header", ["userId,movieId", "USERID,ITEMID", "id_usuario,id_pelicula", "Kunde,Artikel", "widget_id,gadget_id"]
)
def test_equal_ids_of_two_kinds_are_different_nodes(load, header):
    network = load(f"{header}\n{RATINGS}")
    assert (len(network), len(network.weights), network.bipartite) == (10, 12, True)
    assert "--no-bipartite" in notices(network)
    assert len(load(f"{header}\n{RATINGS}", bipartite=False)) == 5


def test_shared_numbers_under_unknown_headings_get_a_notice(load):
    assert "--bipartite" in notices(load(f"widget,gadget\n{RATINGS}"))
    assert len(load(f"widget,gadget\n{RATINGS}", bipartite=True)) == 10


@pytest.mark.parametrize(
    "text",
    [
        table("user_id,friend_id", "{j},{i}"),
        table("employee_id,manager_id", "{j},{i}"),
        table("winner_id,loser_id", "{j},{i}"),
        table("paper_id,cited_paper_id", "{j},{i}"),
        table("attacker_id,victim_id", "{i},{j}"),
        table("attacker,victim", "{v},{u}"),
        table("id,friend1,friend2", "{n},{i},{j}"),
        table("Id,Label,Source,Target", "{n},x,{u},{v}"),
        table("source,target,strand", "{u},{v},{sign}"),
        table("source,target,verified", "{u},{v},{sign}", ["True", "False"]),
        *(table(f"source,target,{code}", "{u},{v},{c}") for code in ("Linie", "line_no", "routeNumber", "rating_id")),
        table("source,target,entry", "{u},{v},{n}"),
    ],
    ids=first_line,
)
def test_an_ordinary_table_gets_no_notice(load, text):
    network = load(text)
    assert (named_edges(network), notices(network)) == (PLAIN, "")


@pytest.mark.parametrize(
    "text",
    [
        table("home_pts,away_pts,home_team,away_team", "{c},{d},{u},{v}"),
        table("goals1,goals2,team1,team2", "{c},{d},{u},{v}"),
        table("q1,q2,who,whom", "{c},{d},{u},{v}"),
        table("ok_a,ok_b,giver,taker", "{f},{g},{u},{v}"),
        table("winner_rank,winner_name,loser_rank,loser_name", "{c},{u},{d},{v}"),
        table("p,dataset_l,dataset_r,unique_id_l,unique_id_r,city_l,city_r", "0.9,a,b,{i},{j},c{f},c{g}"),
        table("_id,ltable_id,rtable_id,ltable_name,rtable_name", "{n},{i},{j},c{f},c{g}"),
    ],
    ids=first_line,
)
def test_flags_counts_and_attributes_are_not_the_ends(load, text):
    assert named_edges(load(text, **UNWEIGHTED)) == PLAIN


@pytest.mark.parametrize("options", [{}, {"bipartite": True}])
@pytest.mark.parametrize("header", ["Film,Rolle,Schauspieler", "movie,character,actor", "show,part,whoever"])
def test_a_role_between_the_ends_is_never_taken_in_silence(load, header, options):
    text = header + "\n" + "".join(f"{movie},role {n},{person}\n" for n, (movie, person) in enumerate(CAST))
    if not header.startswith("show"):
        assert named_edges(load(text, **options)) == dict.fromkeys(map(frozenset, CAST), 1)
    elif options:
        assert "--columns" in notices(load(text, **options))
    else:
        with pytest.raises(InputError, match="--columns"):
            load(text)


@pytest.mark.parametrize("options", [{}, UNWEIGHTED])
@pytest.mark.parametrize("signs", ["+-", ["1", "-1"], ["Activation", "Repression"], ["ALLY", "ENEMY"]], ids=str)
def test_signs_count_under_any_heading(load, signs, options):
    assert named_edges(load(table("source,target,relation", "{u},{v},{sign}", signs), **options)) == SIGNED


@pytest.mark.parametrize(
    ("text", "options", "hint", "expected"),
    [
        (table("source,target,weight,type", "{u},{v},2,{sign}"), {}, "4", SIGNED),
        (table("source,target,tone", "{u},{v},{sign}.{c}"), UNWEIGHTED, "3", SIGNED),
        (table("source,target,married", "{u},{v},1") + "Ada,Finn,0\n" + "Ben,Eve,0\n", {}, "3", PLAIN),
        (table("source,target,calls", "{u},{v},{c}") + "Ada,Finn,0\n" + "Ben,Eve,0\n", UNWEIGHTED, "3", PLAIN),
    ],
    ids=first_line,
)
def test_unused_signs_and_zeros_get_a_notice_whose_hint_uses_them(load, text, options, hint, expected):
    network = load(text, **options)
    assert named_edges(network) != expected
    assert f"--weight {hint}" in notices(network)
    assert named_edges(load(text, weight=hint, **options)) == expected


def test_the_initials_of_signs_get_a_notice(load):
    assert "signs in column 3" in notices(load(table("source,target,rel", "{u},{v},{sign}", "PN")))


@pytest.mark.parametrize("column", [("knows", 1, 0), ("label", 1, 0), ("knows", "TRUE", "FALSE"), ("calls", 1, 0.0)])
def test_a_table_of_every_pair_does_not_become_a_complete_graph(load, column):
    network = load(every_pair(*column))
    assert named_edges(network) == PLAIN
    assert "--unweighted" not in notices(network)
    with pytest.raises(InputError, match=r"every pair.*--weight 3"):
        load(every_pair(*column), **UNWEIGHTED)
    assert named_edges(load(every_pair(*column), weight="3", **UNWEIGHTED)) == PLAIN


@pytest.mark.parametrize("column", [("weight", 3, "NA"), ("similarity", 0.9, 0.1), ("how", "pal", "nothing")])
def test_a_complete_graph_without_weights_gets_a_notice(read, column):
    assert "every pair" in notices(read(every_pair(*column), **UNWEIGHTED))


@pytest.mark.parametrize("options", [{}, UNWEIGHTED])
@pytest.mark.parametrize("last_row", ["Ada,Finn,-", "Ada,Finn, $-  ", "Total,Total,7", ",,7"])
def test_a_dash_and_a_total_are_no_edges(read, last_row, options):
    network = read(table("source,target,amount", "{u},{v},1") + last_row, **options)
    assert (named_edges(network), len(network)) == (PLAIN, 6)
    assert network.notices


@pytest.mark.parametrize("options", [{}, UNWEIGHTED])
@pytest.mark.parametrize(("pattern", "ends"), [("{g},{d},{u},{v}", "3,4"), ("{g},{c},{d},{u},{v}", "4,5")])
def test_one_of_several_columns_before_the_ends_is_not_the_weight(read, pattern, ends, options):
    assert named_edges(read(table("", pattern), columns=ends, **options)) == PLAIN


def test_sif_is_only_suggested_if_it_gives_the_same_edges(read):
    text = table("", "{u}\tknows\t{v}")
    assert "--format sif" in notices(read(text))
    assert named_edges(read(text, format="sif")) == PLAIN
    assert "sif" not in notices(read(table("", "{u}\tknows\t{v}\t{c}")))


@pytest.mark.parametrize("header", ["Authors,Papers", "companies,directors", "Personen,Filme", "Sources,Targets"])
def test_plural_headings_are_a_header(read, header):
    network = read(header + "\n" + "".join(f"{person},{movie}\n" for movie, person in CAST))
    assert named_edges(network) == dict.fromkeys(map(frozenset, CAST), 1)


@pytest.mark.parametrize(
    "text",
    [
        roster("id,friend_1,friend_2,friend_3", nobody="NA"),
        roster("id,Q1,Q2,Q3"),
        roster("id,first_choice,second_choice,third_choice"),
        roster("id,sex,friend1,friend2,friend3", between="f,"),
        roster("Name,Wahl 1,Wahl 2,Wahl 3", NAMES.get),
        roster("name,friendA,friendB,friendC", NAMES.get),
    ],
    ids=first_line,
)
def test_a_roster_is_refused_and_the_hint_reads_it(read, text):
    with pytest.raises(InputError, match="--format adjacency-list"):
        read(text)
    assert named_edges(read(text, format="adjacency-list")) == PLAIN


def test_an_adjacency_list_may_have_a_header(read):
    assert named_edges(read(roster("node,neighbours"), format="adjacency-list")) == PLAIN
    assert named_edges(read(roster("wer,wen"), format="adjacency-list", header=True)) == PLAIN
    assert len(read(roster("node,neighbours"), format="adjacency-list", header=False)) == 8
    assert "'0' was read as a node" in notices(read(roster("id,a1,a2,a3", nobody="0"), format="adjacency-list"))


@pytest.mark.parametrize("pattern", ["{i}0,X{j}0", "{u} & Co,{v}...Co", "{u}-1,{v}.1", "St_{u},St {v}"])
def test_names_that_r_has_changed_in_one_column_are_the_same_nodes(load, pattern):
    network = load(table("from,to", pattern))
    assert (len(network), len(network.weights)) == (6, 7)
    assert "--bipartite" in notices(network)
    assert len(load(table("from,to", pattern), bipartite=True)) == 10


@pytest.mark.parametrize(
    "text",
    [
        "Id,Label\n1,Ada\n2,Ben\n3,Cleo\n",
        "Id,Label\nAda,Ada\nBen-Roy,Ben Roy\nCleo-Paz,Cleo Paz\nDan-Wu,Dan Wu\n",
        table("Id,Label,indegree,outdegree", "n{n},N{n},{c},{d}"),
        table("Id,Label,d1,d2", "n{n},N{n},{c},{d}"),
    ],
    ids=first_line,
)
def test_a_table_of_ids_and_labels_is_refused(load, text):
    with pytest.raises(InputError, match="table of nodes"):
        load(text)


def test_flags_are_refused_as_ends_if_no_columns_name_nodes(load):
    with pytest.raises(InputError, match="only 0s and 1s"):
        load(table("q1,q2,q3", "{f},{g},{f}"))


@pytest.mark.parametrize("heading", ["source_ids", "PMIDs", "zipCodes", "Study Identifier", "rating_ids"])
def test_ids_in_the_plural_are_no_weights(load, heading):
    network = load(table(f"giver,taker,{heading}", "{u},{v},{sign}", ["12", "3;4"]))
    assert named_edges(network) == PLAIN


def test_a_word_among_guessed_weights_is_refused_with_its_column(read):
    text = table("giver,taker,papers", "{u},{v},{sign}", ["12", "3;4"])
    with pytest.raises(InputError, match=r"line 5: the weight '3;4' in column 3 \(papers\)"):
        read(text)
    assert named_edges(read(text, unweighted=True)) == PLAIN


@pytest.mark.parametrize(
    ("header", "pattern", "reasons"),
    [
        (",post,time", "{n},{u} wrote,2024-01-0{n}", r"column 1 holds row numbers, and column 3 \(time\) holds times"),
        ("post,note,time", "{u} wrote,NA,2024-01-0{n}", r"column 2 \(note\) holds only missing values"),
    ],
)
def test_a_refusal_says_what_the_columns_hold_instead_of_nodes(read, header, pattern, reasons):
    with pytest.raises(InputError, match=reasons):
        read(table(header, pattern))


def contacts(pattern):
    """Write three contacts of 20 or 40 seconds for each pair, in the order of the pairs and not of the times."""
    rows = []
    for n, (i, j) in enumerate(sorted(3 * PAIRS)):
        start = 1000 * (8 * n % 21)
        rows.append(pattern.format(u=NAMES[i], v=NAMES[j], start=start, end=start + 20 * (1 + n % 2), far=3 * start))
    return "\n".join(rows) + "\n"


@pytest.mark.parametrize(
    "pattern", ["{u} {v} {start} {end}", "{u},{v},{start}.5,{end}.5", "{u},{v},{start},{end},hall"]
)
def test_the_start_and_end_of_contacts_are_no_weights(read, pattern):
    network = read(contacts(pattern))
    assert named_edges(network) == dict.fromkeys(PLAIN, 3)
    assert "--weight 3" in notices(network)
    assert read(contacts(pattern), time="3", window="10000").weights.sum() == 21
    assert read(contacts(pattern), weight="3").weights.sum() == pytest.approx(210_000, abs=11)


@pytest.mark.parametrize("pattern", ["{u} {v} {start} {far}", "{u} {v} {start} {start}"])
def test_two_amounts_are_no_period(read, pattern):
    assert read(contacts(pattern)).weights.sum() == 210_000


def test_weights_as_long_as_ids_get_a_notice(read):
    text = table("", "{u},{v},{sign}{c}", ["35817851", "80000000000000001"])
    assert "--unweighted" in notices(read(text))
    assert named_edges(read(text, unweighted=True)) == PLAIN
