"""Whole tables are read correctly, in spellings that none of the files in tests/inputs has."""

import csv
import io
import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import EDGES, FRAME, MATRIX, edges_of, grid, lines, workbook

from evocom.framework import InputError
from evocom.problems import load_network

LETTERS = list("abcdef")
SQUARE = pd.DataFrame(MATRIX, LETTERS, LETTERS)
PLAIN = dict.fromkeys(EDGES, 1)


def lettered(network):
    """Return the edges with the nodes renamed to a to f, whether the file numbers them or uses capitals."""
    letters = dict(zip("012345" if "0" in network.nodes else "123456", LETTERS))
    return {tuple(sorted(letters.get(end, end.lower()) for end in pair)): w for pair, w in edges_of(network).items()}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (lines("{i} {j} 16000{n}0000123"), PLAIN),
        (lines("{i} {j} 160000{n}000.25"), PLAIN),
        (lines("{u},{v},2021030{n}"), PLAIN),
        (lines("{u},{v},199{n}"), PLAIN),
        (lines("{u} {v} 2021-03-0{n} 09:00:00"), PLAIN),
        (lines("{u};{v};0{n}.03.2021;{w}"), EDGES),
        (lines('{u},{v},"Mar {n}, 2021"'), PLAIN),
        (lines("2021-03-0{n}T09:00:00Z,{u},{v},{w}"), EDGES),
        (lines("{i},{j},160000{n}000,{w}"), EDGES),
        (lines("{u},{v},160000{n}000", "from,to,sent\n"), PLAIN),
        (lines("{u},{v},{n},{w}", "who,whom,created_at,calls\n"), EDGES),
        (lines("{u},{v},{n}0,{n}5", "one,other,start,end\n"), PLAIN),
        (lines("{u},{v},2021-01-0{n},2021-02-0{n}", "mentor,pupil,from,to\n"), PLAIN),
        (lines("{n},{u},{v},{w}"), EDGES),
        (lines("{n},{u},{v},{w}", "edge_id,who,whom,n_calls\n"), EDGES),
        (lines("e{n},{u},knows,{v}", "code,who,how,whom\n"), PLAIN),
        (lines("{u},{v},lunch"), PLAIN),
        (lines("{u} -- {v};"), PLAIN),
        (lines("({i}, {j}, {w})"), EDGES),
        (lines("{i}::{j}::{w}"), EDGES),
        (lines("{u},{v},{w},x;y", "source,target,weight,tags\n"), EDGES),
        (lines("{u},{v}", "person,friend\n"), PLAIN),
        (lines("{u}\t{v}\t0.0{n}\t{w}", "#Gene A\tGene B\tp_value\tmy_score\n"), EDGES),
        (lines("{u},{v},{i}0,{j}0", "source,target,source_age,target_age\n"), PLAIN),
        (lines("{u},x{i},{v},x{j},{w}", "origin_city,origin_code,dest_city,dest_code,flights\n"), EDGES),
        (lines("{i} {j} {w}", "# Columns: from to weight\n"), EDGES),
        (lines("{i}.0,{j},{w}"), EDGES),
        (lines("{i}.0,{j}", "u,v\n", ",1\n"), PLAIN),
        (lines("{i},{j}", "u,v\n", "1,NA\n"), PLAIN),
        (lines("{u}\t{v}", "", "a\t\\N\n"), PLAIN),
        (lines('"{u}" "{v}" {w}', '"from" "to" "n"\n', '"a" NA NA\n'), EDGES),
        (lines("{u},{v}", "source,target\n").replace("d,e", "source,target\nd,e"), PLAIN),
        (lines("{j} {i}", "6 6 7\n"), PLAIN),
        (lines("{j} {i}", "6\n7\n"), PLAIN),
        (lines("{u},{v},{w}", "0,1,2\n"), EDGES),
        (lines("| {u} | {v} | ${w}.00 |", "| from | to | amount |\n|---|---|--:|\n"), EDGES),
        (lines('{n}9,"{u} (pp) {v}",{w}', "SUID,name,weight\n"), EDGES),
        (FRAME.to_csv(header=False), EDGES),
        (FRAME.set_axis(range(3), axis=1).to_csv(), EDGES),
        (SQUARE.to_csv(index=False), EDGES),
        (SQUARE.to_csv(header=False), EDGES),
        (SQUARE.reset_index(drop=True).to_csv(), EDGES),
        (SQUARE.rename(columns=str.upper).to_csv(), EDGES),
        (SQUARE.set_axis([f"V{index}" for index in range(1, 7)], axis=1).to_csv(), EDGES),
        (pd.DataFrame(MATRIX).to_csv(index=False), EDGES),
        (pd.DataFrame(MATRIX).to_csv(index_label="id"), EDGES),
        (SQUARE.assign(Sum=SQUARE.sum()).to_csv(), EDGES),
        (SQUARE.where(np.triu(MATRIX >= 0, 1)).to_csv(), EDGES),
        (SQUARE.where(np.tril(MATRIX >= 0)).to_csv(na_rep="NA"), EDGES),
        (SQUARE.where(~np.eye(6, dtype=bool)).to_csv(na_rep="-"), EDGES),
        ((SQUARE + 2 * np.eye(6)).to_csv(), EDGES),
        (SQUARE.assign(team=list("xxxyyy")).to_csv(), EDGES),
        (SQUARE.assign(name=LETTERS).to_csv(index=False), EDGES),
        ("Year,(All)\n\nSum of n,Column Labels\n" + SQUARE.to_csv(index_label="Row Labels"), EDGES),
        (lines("{u},{v},4425{n}"), PLAIN),
        (lines("{u},{v}", "from,to\n", "a,NA\n"), PLAIN),
        ((SQUARE > 0).to_csv(), PLAIN),
        (grid(lambda index, row: row[: index + 1]), EDGES),
        (grid(lambda index, row: [LETTERS[index], *row[: index + 1]], ","), EDGES),
        (",a,b,c,d,e,f\n" + grid(lambda index, row: [LETTERS[index], *row[: index + 1]], ","), EDGES),
        (
            workbook(
                M=[[None, *LETTERS], *([LETTERS[index], *row[:index].tolist()] for index, row in enumerate(MATRIX))]
            ),
            EDGES,
        ),
    ],
    ids=lambda value: "" if isinstance(value, dict) else str(value)[:28],
)
def test_other_spellings_of_the_same_network(read, content, expected):
    network = read(content)
    assert (lettered(network), len(network), network.directed, network.bipartite) == (expected, 6, False, False)


@pytest.mark.parametrize("pattern", ["{n} {u} {v}", "{step} {u} {v}", "{u} {v} {step}", "{layer} {u} {v} 1"])
def test_a_sorted_column_of_small_numbers_can_be_a_time_or_a_layer(read, pattern):
    events = [edge for *edge, times in nx.karate_club_graph().edges(data="weight") for _ in range(times)]
    shuffled = enumerate(np.random.default_rng(1).permutation(events))
    text = "".join(pattern.format(u=u, v=v, n=n, step=n // 9, layer=n // 80) + "\n" for n, (u, v) in shuffled)
    expected = {(str(u), str(v)): w for u, v, w in nx.karate_club_graph().edges(data="weight")}
    assert edges_of(read(text)) == expected


def test_a_cross_table_of_edges_is_read_as_an_adjacency_matrix_without_its_totals(read):
    crossed = pd.crosstab(FRAME.source, FRAME.target, FRAME.weight, aggfunc="sum", margins=True)
    assert lettered(read(crossed.to_csv())) == EDGES


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("source,target\nZA,NA\nBW,NA\nZA,BW\n", {("ZA", "NA"): 1, ("NA", "BW"): 1, ("ZA", "BW"): 1}),
        ('"from","to"\n"NA","ZA"\n"ZA",NA\n', {("NA", "ZA"): 1}),
        ("a,b,value\nx,y,1386000017\ny,z,1412345678\n", {("x", "y"): 1386000017, ("y", "z"): 1412345678}),
        ('x,y,"1,386,000,017"\ny,z,"1,412,345,678"\n', {("x", "y"): 1386000017, ("y", "z"): 1412345678}),
        ("x y 1386000000\ny z 1412000000\n", {("x", "y"): 1386e6, ("y", "z"): 1412e6}),
        ("from,to,travel_time\nx,y,12\ny,z,7\n", {("x", "y"): 12, ("y", "z"): 7}),
        ("1.1,1.10\n1.10,1.2\n1.2,1.1\n", {("1.1", "1.10"): 1, ("1.10", "1.2"): 1, ("1.1", "1.2"): 1}),
        ("1.0,2.0\n2.0,3.0\n", {("1.0", "2.0"): 1, ("2.0", "3.0"): 1}),
        ("1600000001 1500000002 3\n", {("1500000002", "1600000001"): 3}),
        (",BP,Eni,Total\nBP,0,1,5\nEni,1,0,0\nTotal,5,0,0\n", {("BP", "Eni"): 1, ("BP", "Total"): 5}),
        ("n1 n2\nn2 n3\nn1 n3\n", {("n1", "n2"): 1, ("n2", "n3"): 1, ("n1", "n3"): 1}),
        ("a,b,+\nb,c,-\n", {("a", "b"): 1, ("b", "c"): -1}),
        ("1 2 1\n2 3 2\n3 4 3\n4 5 4\n5 6 5\n", {(str(index), str(index + 1)): index for index in range(1, 6)}),
        ("user,item,rating,time\nu,x,5,9\nv,x,3,9\n", {("u", "x"): 5, ("x", "v"): 3}),
    ],
    ids=lambda value: "" if isinstance(value, dict) else value[:28],
)  # fmt: skip
def test_heuristics_do_not_misread_ordinary_tables(read, content, expected):
    assert edges_of(read(content)) == expected


@pytest.mark.parametrize(
    ("content", "words", "remedy"),
    [
        ("1 2 3 4 5 6\n2 1 3\n3 1 2\n4 1\n", "--format adjacency-list", {"format": "adjacency-list"}),
        ("a: b c\nb: a c d\nc: a\nd: b\n", "--format adjacency-list", {"format": "adjacency-list"}),
        ("1 0 1\n0 1 1\n1 1 0\n0 0 1\n1 0 0\n", "--format biadjacency", {"format": "biadjacency"}),
        ("name,team\nann,x\nbob,x\ncy,y\ndi,y\n", "table of nodes.*--columns", {"columns": "name,team"}),
        ("5.1,3.5,1.4,rose\n4.9,3.0,1.3,rose\n6.4,3.2,4.5,iris\n6.9,3.1,4.9,iris\n", "measurements", None),
        ("(0, 0) (1, 0)\n(0, 0) (0, 1)\n", "bracket", None),
        ("from,to\na,b;c\nb,c;d\nc,a;d\n", "several nodes", None),
        ("no,alive,deck,port,sex\n" + "".join(f"{n},{n % 2},{n % 3},P,m\n" for n in range(9)), "--columns", None),
        ("date,visits\n2021-01-01,4\n2021-01-02,9\n", "times", None),
        ("Dear all,\nhere is the file that you asked for.\nIt is large.\nWith thanks\n", "first rows", None),
        (lines("{u},{v},2021-03-0{n}").replace("d,e,", "d,"), "line 4 has lost a cell", None),
        (lines("{i},{j},{w}.5").replace("4,5,", "4,"), "line 4 has lost a cell", None),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n", "Git LFS", None),
        ("nodes:\n  - a\n  - b\n", "YAML", None),
        ("@prefix x: <x> .\nx:a x:knows x:b .\n", "RDF", None),
        (b"\x80\x04\x95\x05\x00", "pickle", None),
        (b"MATLAB 7.3 MAT-file", "-v7", None),
        ("*Vertices 2\n*States\n1 1\n", "Infomap's \\*States", None),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_table_that_is_not_an_edge_list_is_refused_with_or_without_weights(read, content, words, remedy):
    for options in ({}, {"unweighted": True}):
        with pytest.raises(InputError, match=words):
            read(content, **options)
    assert remedy is None or len(read(content, **remedy).weights) >= 4


@pytest.mark.parametrize("word", ["Dirigido", "Gerichtet", "有向", "directed"])
def test_a_column_of_directions_is_found_by_what_it_says(read, word):
    assert read(lines("{u},{v}," + word, "Source,Target,Typ\n")).directed
    assert not read(lines("{u},{v},Non dirigé", "Source,Target,Type\n")).directed


ROWS = st.lists(st.tuples(st.sampled_from("abc"), st.sampled_from("abc"), st.integers(1, 2)), min_size=1, max_size=6)


@settings(max_examples=300)
@given(rows=ROWS, mirror=st.booleans(), kind=st.sampled_from(["plain", "weight", "time"]))
def test_repeated_pairs_are_decided_once_for_a_file(read, rows, mirror, kind):
    rows = [(u, v, w if kind == "weight" else 1) for u, v, w in rows if u != v] or [("a", "b", 1)]
    rows += [(v, u, w) for u, v, w in rows] * mirror
    directed_sums, counts, sums = Counter(), Counter((u, v) for u, v, _ in rows), Counter()
    for u, v, w in rows:
        directed_sums[u, v] += w
        sums[min(u, v), max(u, v)] += w
    if all((directed_sums[u, v], counts[u, v]) == (directed_sums[v, u], counts[v, u]) for u, v in list(counts)):
        sums = {pair: total / 2 for pair, total in sums.items()}
    elif kind == "plain" and max(counts.values()) == 1:
        sums = dict.fromkeys(sums, 1)
    text = "".join(f"{u},{v}{f',{w}' * (kind != 'plain')}\n" for u, v, w in [("source", "target", kind), *rows])
    assert {tuple(sorted(pair)): w for pair, w in edges_of(read(text)).items()} == sums


def test_a_data_frame_follows_the_same_rules():
    log = FRAME.assign(weight=1_600_000_000 + FRAME.index * 977).set_axis(["caller", "callee", "sent"], axis=1)
    assert edges_of(load_network(log[["sent", "caller", "callee"]])) == PLAIN


NAMES = {
    "numbers": lambda index: str(index + 1),
    "large": lambda index: str(10**12 + 7919 * index),
    "codes": lambda index: "".join(next(itertools.islice(itertools.product("NZB", "AWEFGHIJ"), index, None))),
    "people": lambda index: f"{['Zoë', 'Ann', 'Li', 'Omar'][index % 4]} O'Neil, no. {index}",
    "genes": lambda index: f"YKR{index:03}C",
}
HEADERS = [("source", "target"), ("From", "To"), ("protein1", "protein2"), ("Node A", "Node B"), ("src_id", "dst_id")]
EXTRAS = {
    "timestamp": lambda index: 1_500_000_000 + 4001 * index,
    "date": lambda index: f"2020-02-{index % 28 + 1:02}",
    "note": lambda index: ["ok", "call back", "n/a; see above"][index % 3],
}


@settings(max_examples=400)
@given(data=st.data(), seed=st.integers(0, 1000), n=st.integers(6, 24))
def test_a_random_network_in_a_random_dialect_is_read_correctly(read, data, seed, n):
    def draw(*choices):
        return data.draw(st.sampled_from(choices))

    graph, name, rng = nx.gnm_random_graph(n, 2 * n, seed), NAMES[draw(*NAMES)], np.random.default_rng(seed)
    scale, separator, header = draw(0, 1, 0.25), draw(*",;\t| "), draw(None, *HEADERS)
    expected = {frozenset(map(name, edge)): int(rng.integers(1, 9)) * scale or 1 for edge in graph.edges}
    rows = [[*map(name, edge[:: rng.choice([1, -1])]), expected[frozenset(map(name, edge))]] for edge in graph.edges]
    rows += [[v, u, w] for u, v, w in rows] * draw(0, 0, 1)
    columns = dict(zip(header or "uv", zip(*rows)))
    if scale:
        comma = separator == ";" and draw(False, True)
        columns[draw("weight", "Value")] = [str(row[2]).replace(".", ",") if comma else row[2] for row in rows]
    if extra := draw(None, *EXTRAS):
        columns[extra] = list(map(EXTRAS[extra], range(len(rows))))
    order = data.draw(st.permutations(list(columns))) if header else list(columns)
    text = io.StringIO()
    text.write(draw("", "# exported\n\n", "\n"))
    writer = csv.writer(text, delimiter=separator, quoting=draw(csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC))
    if header and draw(False, False, True) and separator != " ":
        text.write("#" + separator.join(order) + "\n")
    elif header:
        writer.writerow(order)
    writer.writerows(zip(*map(columns.get, order)))
    network = read(text.getvalue().encode(draw("utf-8", "utf-8-sig", "utf-16", "cp1252")))
    assert {frozenset(pair): w for pair, w in edges_of(network).items()} == expected


@pytest.mark.parametrize(("firm", "last"), [("d", "Total,,9.5,"), ("d", ",Summe,9.5,"), ("Total", "Total,,9.5,")])
def test_a_row_of_totals_is_neither_an_edge_nor_a_node(tmp_path, firm, last):
    (path := tmp_path / "edges.csv").write_text(f"from,to,weight,kind\na,b,2,x\nb,c,3,y\nc,{firm},4.5,x\n{last}\n")
    (nodes := tmp_path / "nodes.csv").write_text(f"name,staff\na,1\nb,2\nc,3\n{firm},4\nGrand Total,10\n")
    network = load_network(path, nodes=nodes)
    assert (set(network.nodes), sorted(network.weights)) == ({"a", "b", "c", firm}, [2, 3, 4.5])
    assert ["left out" in str(value) for value in network.notices] == [True, True]
    path.write_text(path.read_text().replace("9.5", "7"))
    with pytest.raises(InputError, match="line 5 has a weight but not both ends"):
        load_network(path)


@pytest.mark.parametrize("twin", ["IBM.", "Ibm", "\uff29\uff22\uff2d"])
def test_names_that_are_nearly_the_same_stay_apart_with_a_notice(tmp_path, twin):
    (path := tmp_path / "edges.csv").write_text(f"from,to\nIBM,a\na,b\nb,{twin}\n", "utf-8")
    network = load_network(path)
    assert len(network) == 4
    assert "different nodes" in str(network.notices[0])
