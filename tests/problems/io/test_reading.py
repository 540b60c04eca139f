"""Files as people and programs save them."""

import bz2
import gzip
import lzma

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import EDGES, SAMPLES, archive, edges_of, workbook
from support import DATA, needs_data, rows_of

from evocom.framework import InputError
from evocom.problems import load_network, score
from evocom.problems.io.tables import splitting


@needs_data
def test_every_public_file_is_read_as_its_manifest_says():
    for row in rows_of(DATA / "formats/MANIFEST.tsv"):
        if row["format"] == "lfr-community":
            assert len(score(DATA / "formats/lfr_network.dat", DATA / "formats" / row["file"]).communities) == 5
            continue
        expected = {key: row[key] == "yes" for key in ("directed", "bipartite", "signed")}
        expected |= {key: float(row[key]) for key in ("nodes", "edges", "total_weight")}
        if row["file"] == "eies_messages.dl":
            expected["total_weight"] = 15514  # Every row adds, as exports/MANIFEST.tsv has it.
        assert load_network(DATA / "formats" / row["file"]).summary() == pytest.approx(expected), row["file"]


@needs_data
@pytest.mark.parametrize(
    ("name", "directed", "edges", "weight"),
    [
        ("stranke94.net", False, 45, -1844),
        ("revije.paj", False, 6096, 992476),
        ("ragusa16.mtx", False, 68, 113),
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
    letters = dict(zip("012345" if "0" in network.nodes else "123456", "abcdef"))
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
        (archive({"one.csv": "a,b\n", "two.csv": "c,d\n"}), "one.csv, two.csv.*--member"),
        (archive({"big.txt": b"a b\n" * 10_000_000}), "--limit expansion"),
        ("graph {" + "{" * 200, "--limit depth"),
        ("*Vertices 9000000\n*Edges\n1 2\n", "9,000,000 nodes in 29 bytes.*--limit nodes"),
        (workbook(One=[["a", "b"]], Two=[["c", "d"]]), "--sheet"),
    ],
    ids=lambda each: str(each)[:25],
)
def test_doubt_and_danger_are_refused_with_the_way_out(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)


@pytest.mark.parametrize("content", ['2 "c"\n4 "d"\n5 6\n""\n'])
def test_what_fuzzing_found_is_read(read, content):
    assert len(read(content).weights) == 3


def test_limits_are_adjustable(read):
    with pytest.raises(InputError, match=r"line 2.*--limit line"):
        read("a b\n" + "c" * 50 + " d\n", max_line=20)
    assert len(read("graph [ node [ id 1 " + "x [ " * 150 + "] " * 152, max_depth=200)) == 1


@pytest.mark.parametrize(
    "name",
    [
        "gml",
        "graphml",
        "gexf",
        "json",
        "mtx",
        "mtx array",
        "metis",
        "konect",
        "dl half",
        "xlsx",
        "dot",
        "dimacs",
        "xgmml",
        "cx",
        "npy",
        "npz",
        "mat",
        "zip",
    ],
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


@pytest.mark.filterwarnings("error", "ignore::evocom.framework.Notice")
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
    monkeypatch.setattr(splitting, "_BLOCK", 500)
    assert edges_of(read(text)) == expected
    with pytest.raises(InputError, match="line 3003"):
        read(text + "\n" + pattern.format(1, 2, "x"))
