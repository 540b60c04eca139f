"""Files as people and programs save them."""

import bz2
import gzip
import io
import json
import lzma

import networkx as nx
import numpy as np
import openpyxl
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DATA, INPUTS, TRIANGLES, as_sets, needs_data, rows_of

from evocom.algorithms import detect
from evocom.framework import InputError
from evocom.problems import load_network, score
from evocom.problems.formats import table

GRAPH = nx.Graph((u, v, {"weight": w}) for u, v, w in TRIANGLES)
EDGES = {(u, v): w for u, v, w in TRIANGLES}
MATRIX = nx.to_numpy_array(GRAPH, dtype=int)
CAUSES = {
    "nan-weight.txt": "line 4.*'NaN'",
    "word-weight.csv": "line 6.*'strong'",
    "cut-short.gml": "ends early",
    "absurd-size.net": "limit of 50,000,000",
    "empty.txt": "holds no network",
    "picture.txt": "no network file.*graphml",
}


def lines(pattern, head="", tail=""):
    return (
        head
        + "".join(
            pattern.format(u=u, v=v, w=w, i=ord(u) - 96, j=ord(v) - 96, n=n) + "\n"
            for n, (u, v, w) in enumerate(TRIANGLES, 1)
        )
        + tail
    )


def grid(cells=lambda at, row: row, mark=" "):
    return "".join(mark.join(map(str, cells(at, list(row)))) + "\n" for at, row in enumerate(MATRIX))


def written(write, *arguments):
    write(*arguments, stream := io.BytesIO())
    return stream.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return written(book.save)


SAMPLES = {
    "bars": lines("{u}|{v}|{w}"),
    "hint": lines("{u}:{v}:{w}", "sep=:\n"),
    "any order": lines("{w},x,{v},{u}", "Weight (kg),note,To,From\n"),
    "R": lines('"{n}" "{u}" "{v}" {w}', '"from" "to" "weight"\n'),
    "margins": lines(";;{u};{v};{w};", ";;A title;;;\n;;;;;\n;;Source;Target;Weight;\n"),
    "header in a comment": lines("{u} {v} 2020 {w}", "# source target year weight\n"),
    "inline comments": lines("{u}\t {v}  {w}".replace("\t", " ") + " # note"),
    "decimal commas between blanks": lines("{u} {v} {w},0"),
    "unknown header": lines("{u},{v},{w}", "alpha,beta,gamma\n"),
    "sizes first": lines("{i} {j} {w}", "6 7\n"),
    "bare matrix": grid(),
    "matrix with a corner": "name;a;b;c;d;e;f\n"
    + grid(lambda at, row: ["abcdef"[at], *(cell or "" for cell in row)], ";"),
    "pajek": written(nx.write_pajek, GRAPH),
    "gml": written(nx.write_gml, GRAPH),
    "graphml": written(nx.write_graphml, GRAPH),
    "gexf": written(nx.write_gexf, GRAPH),
    "json": json.dumps(nx.node_link_data(GRAPH, edges="edges")),
    "mtx": written(lambda stream: scipy.io.mmwrite(stream, nx.to_scipy_sparse_array(GRAPH))),
    "mtx array": written(lambda stream: scipy.io.mmwrite(stream, MATRIX)),
    "metis": "6 7 1\n" + grid(lambda _, row: [f"{to} {w}" for to, w in enumerate(row, 1) if w]),
    "konect": lines("{i} {j}\t{w} 1234", "% sym posweighted\n% 7 6 6\n"),
    "dl list": lines("{u} {v} {w}", "dl n=6 format=edgelist1\nlabels embedded:\ndata:\n"),
    "dl half": "DL N = 6 FORMAT = LOWERHALF DIAGONAL ABSENT\nLABELS:\na,b,c,d,e,f\nDATA:\n"
    + grid(lambda at, row: row[:at]),
    "xlsx": workbook(
        Notes=[["x"]],
        Ties=[["A title"], [], [None, "Source", "Target", "Weight"], *([None, *edge] for edge in TRIANGLES)],
    ),
}
SAMPLES = {name: content.encode() if isinstance(content, str) else content for name, content in SAMPLES.items()}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    """Read content from a file whose name gives nothing away."""
    path = tmp_path_factory.mktemp("files") / "network.DAT"

    def load(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_network(path, **options)

    return load


def edges_of(network):
    return {
        (network.nodes[u], network.nodes[v]): w for u, v, w in zip(network.sources, network.targets, network.weights)
    }


@pytest.mark.parametrize("case", rows_of(INPUTS / "CASES.tsv"), ids=lambda case: case["file"])
def test_every_awkward_case_has_its_outcome(case):
    if case["expect"] == "refuse":
        with pytest.raises(InputError, match=CAUSES[case["file"]]):
            load_network(INPUTS / case["file"])
        return
    result = detect(INPUTS / case["file"], seed=1, directed=bool(case["options"]) or None)
    summary = result.network.summary()
    assert (summary["nodes"], summary["edges"]) == (int(case["nodes"]), int(case["edges"]))
    assert summary["total_weight"] == pytest.approx(float(case["total_weight"]))
    assert result.best.modularity == pytest.approx(float(case["best_modularity"]), abs=1e-6)


@needs_data
def test_every_public_file_is_read_as_its_manifest_says():
    for row in rows_of(DATA / "formats/MANIFEST.tsv"):
        if row["format"] == "lfr-community":
            assert len(score(DATA / "formats/lfr_network.dat", DATA / "formats" / row["file"]).communities) == 5
            continue
        expected = {key: row[key] == "yes" for key in ("directed", "bipartite", "signed")}
        expected |= {key: float(row[key]) for key in ("nodes", "edges", "total_weight")}
        assert load_network(DATA / "formats" / row["file"]).summary() == pytest.approx(expected), row["file"]


@needs_data
@pytest.mark.parametrize(
    ("name", "directed", "edges", "weight"),
    [
        ("stranke94.net", False, 45, -1844),
        ("revije.paj", False, 6096, 992476),
        ("ragusa16.mtx", False, 68, 103),
        ("as20graph.txt", True, 26467, 26467),
        ("interlocks_nl.dl", True, 120, 166),
        ("eies_messages.dl", True, 460, 15514),
        ("nodelist1.dl", True, 5, 5),
    ],
)
def test_an_option_reaches_the_other_reading(name, directed, edges, weight):
    summary = load_network(DATA / "formats" / name, directed=directed).summary()
    assert (summary["edges"], summary["total_weight"]) == (edges, weight)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_content_decides_the_format(read, name, pack):
    network = read(pack(SAMPLES[name]))
    letters = dict(zip("123456", "abcdef"))
    assert {tuple(sorted(letters.get(end, end) for end in pair)): w for pair, w in edges_of(network).items()} == EDGES
    assert (len(network), network.directed, network.bipartite) == (6, False, False)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_names_in_any_script_and_encoding(read, encoding, end):
    text = end.join(["source,target", "東京,Київ", "nan,None", "007,7"])
    assert list(read(text.encode(encoding)).nodes) == ["東京", "Київ", "nan", "None", "007", "7"]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a;b;1.234,5\nb;c;2", {}, {("a", "b"): 1234.5, ("b", "c"): 2}),
        ('a,b,"1,234.5"\nb,c,−2', {}, {("a", "b"): 1234.5, ("b", "c"): -2}),
        ("a;b;1,234\nb;c;2", {"decimal": ","}, {("a", "b"): 1.234, ("b", "c"): 2}),
        ("a b\nb c 3", {}, {("a", "b"): 1, ("b", "c"): 3}),
        ("#x,#y\n#y,z\nz,#x", {}, {("#x", "#y"): 1, ("#y", "z"): 1, ("#x", "z"): 1}),
        ("source,target,cost,profit\na,b,2,3", {"weight": "profit"}, {("a", "b"): 3}),
        ("a b 5\nb c -7\na b 1", {"unweighted": True}, {("a", "b"): 1, ("b", "c"): -1}),
        ("1 1\n1 2", {"bipartite": True}, {("left:1", "right:1"): 1, ("left:1", "right:2"): 1}),
        ("Source,Target,Type\na,b,Directed\nb,a,Directed", {}, {("a", "b"): 1, ("b", "a"): 1}),
        (",x,y\np,1,0\nq,2,3", {}, {("p", "x"): 1, ("q", "x"): 2, ("q", "y"): 3}),
        ("from,to\nto,be\nbe,from", {}, {("from", "to"): 1, ("to", "be"): 1, ("from", "be"): 1}),
        ("a b c\nb d", {"format": "adjacency-list"}, {("a", "b"): 1, ("a", "c"): 1, ("b", "d"): 1}),
        ("a b 1e308\nb c 5e-324", {}, {("a", "b"): 1e308, ("b", "c"): 5e-324}),
    ],
)
def test_tables_are_read_as_meant(read, text, options, expected):
    assert edges_of(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("a;b;1,234\nb;c;2", "line 1.*--decimal"),
        ("source,target,cost,profit\na,b,2,3", "--weight"),
        ("source,target,weight\na,b,2\nTotal,,2", "line 3"),
        ("source,target,weight\n" + "a,b,2\n" * 5 + "Mill, North,c,2", "line 7.*quotes"),
        ('a,b,1\n"c,d,2\n', "line 2.*quote"),
        ("Köln,Málaga\nÉvora,".encode() + b"\xffx", "line 2.*--encoding"),
        ("a b inf\n", "line 1.*'inf'"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3.*'3'"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 99999999999\n", "--limit edges"),
        ("graph [" + " x [" * 200, "--limit depth"),
        ("<graphml>" + "<x>" * 200, "--limit depth"),
        ('{"a":' + "[" * 200, "--limit depth"),
        ('<!DOCTYPE x [<!ENTITY a "b">]><graphml><graph><node id="&a;"/></graph></graphml>', "entity"),
        (bz2.compress(b"a b\n" * 10_000_000), "--limit expansion"),
        (workbook(One=[["a", "b"]], Two=[["c", "d"]]), "--sheet"),
    ],
    ids=lambda each: str(each)[:25],
)
def test_doubt_and_danger_are_refused_with_the_way_out(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_limits_are_adjustable(read):
    with pytest.raises(InputError, match=r"line 2.*--limit line"):
        read("a b\n" + "c" * 50 + " d\n", max_line=20)
    assert len(read("graph [ node [ id 1 " + "x [ " * 150 + "] " * 152, max_depth=200)) == 1


@pytest.mark.parametrize(
    "name", ["gml", "graphml", "gexf", "json", "mtx", "mtx array", "metis", "konect", "dl half", "xlsx"]
)
def test_a_file_cut_short_is_refused_where_its_format_tells(read, name):
    content = SAMPLES[name]
    with pytest.raises(InputError, match="ends early"):
        read(
            content[: content.rfind(b"\n", 0, len(content) * 4 // 5) + 1 or 50],
            format="metis" if name == "metis" else None,
        )
    with pytest.raises(InputError, match="ends early"):
        read(gzip.compress(content)[:-9])


@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=40)
@given(
    changes=st.lists(st.tuples(st.floats(0, 1), st.sampled_from([*b'\n ",[]<>*-09ae\x00\xff'])), max_size=3),
    cut=st.floats(0, 2),
)
def test_a_spoilt_file_gives_a_network_or_our_own_error(read, name, changes, cut):
    content = bytearray(SAMPLES[name])
    for where, byte in changes:
        content[int(where * (len(content) - 1))] = byte
    try:
        network = read(bytes(content[: int(cut * len(content))]))
    except InputError as error:
        assert "network.DAT" in str(error)
    else:
        assert np.isfinite(network.weights).all()
        assert (
            max(network.targets.max(initial=0), network.sources.max(initial=0))
            < len(network)
            == len(set(network.nodes))
        )


@pytest.mark.parametrize("pattern", ["{}\t{}\t{}", "n{} é{} {}", '"n {}", "{}" ,{}', '"{}";"{}";{}'])
def test_a_table_of_many_blocks_is_read_as_a_small_one(read, monkeypatch, pattern):
    rows = [pattern.format(*row) for row in np.random.default_rng(1).integers(1, 400, size=(3000, 3))]
    text = "\n".join([*rows[:1500], "# a comment", "", *rows[1500:]])
    expected = edges_of(read(text))
    monkeypatch.setattr(table, "_BLOCK", 500)
    assert edges_of(read(text)) == expected
    with pytest.raises(InputError, match="line 3003"):
        read(text + "\n" + pattern.format(1, 2, "x"))


@pytest.mark.parametrize(
    "content",
    [
        "a 1\nb 1\nc 1\nd 2\ne 2\nf 2",
        "Node;Community\r\n" + "".join(f"{node};{'xy'[node > 'c']}\r\n" for node in "abcdef"),
        "group,colour,name\n" + "".join(f"{'xy'[node > 'c']},red,{node}\n" for node in "abcdef"),
        "Our groups\n\n,person,team\n" + "".join(f"{at},{node},{at // 3}\n" for at, node in enumerate("abcdef")),
        "*Vertices 6\n1\n1\n1\n2\n2\n2\n",
        json.dumps({node: node > "c" for node in "abcdef"}),
        "".join(f"{node}\t{'xy'[node > 'c']}\n" for node in "abcdef").encode("utf-16"),
        workbook(Sheet1=[["node", "cluster"], *([node, int(node > "c")] for node in "abcdef")]),
    ],
    ids=lambda each: str(each)[:20],
)
def test_communities_get_the_same_tolerance(tmp_path, content):
    (tmp_path / "truth").write_bytes(content.encode() if isinstance(content, str) else content)
    assert as_sets(score(TRIANGLES, tmp_path / "truth").communities) == as_sets(["abc", "def"])


def test_names_match_however_their_accents_are_composed():
    assert len(score([("K\u00f6ln", "b")], {"Ko\u0308ln": 1, "b": 1}).communities) == 1


def test_the_truth_may_be_a_node_attribute():
    assert sorted(map(len, score("karate", "club").communities)) == [17, 17]


@pytest.mark.parametrize("separator", [" ", "\t", ","])
@pytest.mark.parametrize("title", ["", "# Two factions\n", "Two factions of the club\n"])
def test_a_row_may_list_a_whole_community(tmp_path, separator, title):
    groups = [list(map(str, each)) for each in (range(12), range(10, 33), [33])]
    (tmp_path / "truth").write_text(title + "".join(separator.join(each) + "\n" for each in groups))
    with pytest.warns(UserWarning, match="read as one community"):
        assert as_sets(score("karate", tmp_path / "truth").communities) == as_sets(groups)


def test_numbered_overlapping_memberships_are_not_taken_for_members(tmp_path):
    (tmp_path / "truth").write_text("".join(f"{node} {node % 2} {2 + node % 3}\n" for node in range(34)))
    assert sorted(map(len, score("karate", tmp_path / "truth").communities)) == [11, 11, 12, 17, 17]


def test_a_label_in_other_code_points_is_the_same_community_and_a_near_twin_gets_a_notice():
    assert len(score([("a", "b")], {"a": "K\u00f6ln", "b": "Ko\u0308ln"}).communities) == 1
    with pytest.warns(UserWarning, match=r"'north' and 'North\.' count as different"):
        assert len(score([("a", "b")], {"a": "north", "b": "North."}).communities) == 2
