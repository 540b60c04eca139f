"""Reading communities from the files that people and programs save, and from Python objects."""

import json

import numpy as np
import pytest
from samples import archive, workbook, written
from support import TRIANGLES, as_sets

from evocom.framework import InputError, Notice
from evocom.problems import score

NUMBERED = [(ord(u) - 97, ord(v) - 97) for u, v, _ in TRIANGLES]


def rows(pattern, head=""):
    """Format one line for each of the nodes a to f.

    `i` and `n` count the rows from 0 and from 1. `g` is the node's triangle (0 or 1), and `h` is the other one.
    """
    return head + "".join(
        pattern.format(node=node, i=i, n=i + 1, g=i // 3, h=1 - i // 3, odd=i % 2) + "\n"
        for i, node in enumerate("abcdef")
    )


@pytest.mark.parametrize(
    "content",
    [
        "a 1\nb 1\nc 1\nd 2\ne 2\nf 2",
        "Node;Community\r\n" + "".join(f"{node};{'xy'[node > 'c']}\r\n" for node in "abcdef"),
        "group,colour,name\n" + "".join(f"{'xy'[node > 'c']},red,{node}\n" for node in "abcdef"),
        "Our groups\n\n,person,team\n" + "".join(f"{i},{node},{i // 3}\n" for i, node in enumerate("abcdef")),
        "*Vertices 6\n1\n1\n1\n2\n2\n2\n",
        json.dumps({node: node > "c" for node in "abcdef"}),
        "".join(f"{node}\t{'xy'[node > 'c']}\n" for node in "abcdef").encode("utf-16"),
        workbook(Sheet1=[["node", "cluster"], *([node, int(node > "c")] for node in "abcdef")]),
    ],
    ids=lambda value: str(value)[:20],
)
def test_separators_encodings_and_titles_are_handled_as_for_networks(tmp_path, content):
    (tmp_path / "truth").write_bytes(content.encode() if isinstance(content, str) else content)
    assert as_sets(score(TRIANGLES, tmp_path / "truth").communities) == as_sets(["abc", "def"])


def test_names_match_however_their_accents_are_composed():
    assert len(score([("K\u00f6ln", "b")], {"Ko\u0308ln": 1, "b": 1}).communities) == 1


def test_the_truth_may_be_a_node_attribute():
    assert sorted(map(len, score("karate", "club").communities)) == [17, 17]


@pytest.mark.parametrize("separator", [" ", "\t", ","])
@pytest.mark.parametrize("title", ["", "# Two factions\n", "Two factions of the club\n"])
def test_a_row_may_list_a_whole_community(tmp_path, separator, title):
    groups = [list(map(str, group)) for group in (range(12), range(10, 33), [33])]
    (tmp_path / "truth").write_text(title + "".join(separator.join(group) + "\n" for group in groups))
    with pytest.warns(UserWarning, match="read as one community"):
        assert as_sets(score("karate", tmp_path / "truth").communities) == as_sets(groups)


def test_numbered_overlapping_memberships_are_not_taken_for_members(tmp_path):
    (tmp_path / "truth").write_text("".join(f"{node} {node % 2} {2 + node % 3}\n" for node in range(34)))
    assert sorted(map(len, score("karate", tmp_path / "truth").communities)) == [11, 11, 12, 17, 17]


def test_equivalent_unicode_labels_are_merged_and_similar_labels_get_a_notice():
    assert len(score([("a", "b")], {"a": "K\u00f6ln", "b": "Ko\u0308ln"}).communities) == 1
    with pytest.warns(UserWarning, match=r"'north' and 'North\.' count as different"):
        assert len(score([("a", "b")], {"a": "north", "b": "North."}).communities) == 2


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("edges", "content", "options"),
    [
        (TRIANGLES, rows("{node},{odd},0.{n},{g}", "cell,batch,pct_mt,louvain\n"), {}),
        (TRIANGLES, rows("{node},{odd},{g}", "name,sex,dept\n"), {"column": "dept"}),
        (TRIANGLES, rows("{node} {odd} {g}"), {"column": 3}),
        (TRIANGLES, rows("{node},team {g},{n}.5", "person,squad,height\n"), {}),
        (TRIANGLES, rows('"{n}","{node}",{g}', '"","name","membership"\n'), {}),
        (TRIANGLES, rows('"{n}",{g}', '"","x"\n'), {}),
        (TRIANGLES, rows("{g},{node}"), {}),
        (TRIANGLES, rows("{node},G{g},role{odd}"), {}),
        (TRIANGLES, rows("{node},{g},{h}", "node,community1,community2\n"), {}),
        (TRIANGLES, "node,p0,p1\na,.9,.1\nb,.8,.2\nc,.6,.4\nd,.3,.7\ne,0,1\nf,.1,.9\n", {}),
        (TRIANGLES, "a b c\nd e f\n", {}),
        (TRIANGLES, "circle0\ta\tb\tc\ncircle1\td\te\tf\n", {}),
        (TRIANGLES, "a a\nb a\nc a\nd d\ne d\nf d\n", {}),
        (TRIANGLES, json.dumps({"0": list("abc"), "1": list("def")}), {}),
        (TRIANGLES, json.dumps([0, 0, 0, 1, 1, 1]), {}),
        (TRIANGLES, rows('{{"id": "{node}", "cluster": {g}}}'), {}),
        (TRIANGLES, json.dumps({"nodes": [{"id": v, "group": v > "c"} for v in "abcdef"], "links": []}), {}),
        (TRIANGLES, written(np.save, np.arange(6) // 3), {}),
        (TRIANGLES, archive({"groups.txt": rows("{node} {g}")}), {}),
        (TRIANGLES, workbook(Edges=[["source", "target"]], Nodes=[["id", "group"], *zip("abcdef", "xxxyyy")]), {}),
        (NUMBERED, rows("{i},{g}", ",0\n"), {}),
        (NUMBERED, rows('"{n}",{g}', '"","x"\n'), {}),
        (NUMBERED, rows("{i},{i}.0,{g}", ",node,cluster\n"), {}),
        (NUMBERED, rows("{i}.000e+00 {g}.000e+00"), {}),
        (NUMBERED, rows("{g}", "label\n"), {}),
        (NUMBERED, rows('{g}:{n}:1 0.1{n} "{i}" {i}'), {}),
        (NUMBERED, rows("{g} {i}"), {}),
        (NUMBERED, "0 1 2\n3 4 5\n", {}),
    ],
    ids=lambda value: str(value)[:24],
)
def test_the_node_and_community_columns_are_found_from_headings_and_content(tmp_path, edges, content, options):
    (tmp_path / "groups").write_bytes(content.encode() if isinstance(content, str) else content)
    expected = ["abc", "def"] if edges is TRIANGLES else [range(3), range(3, 6)]
    assert as_sets(score(edges, tmp_path / "groups", **options).communities) == as_sets(expected)


def test_na_is_a_label_when_the_other_labels_are_codes(tmp_path):
    (tmp_path / "groups").write_text("node,region\na,NA\nb,NA\nc,NA\nd,EU\ne,EU\nf,EU\n")
    assert as_sets(score(TRIANGLES, tmp_path / "groups").communities) == as_sets(["abc", "def"])


@pytest.mark.parametrize(
    ("options", "words"), [({}, "'sex', 'dept'.*--column"), ({"column": "team"}, "no column 'team'|column 'team'")]
)
def test_an_ambiguous_or_missing_column_is_refused(tmp_path, options, words):
    (tmp_path / "groups").write_text(rows("{node},{odd},d{g}", "name,sex,dept\n"))
    with pytest.raises(InputError, match=words):
        score(TRIANGLES, tmp_path / "groups", **options)


def test_missing_and_unknown_nodes_get_notices_with_different_codes():
    with pytest.warns(Notice) as caught:
        score(TRIANGLES, {"a": 1, "b": 1, "z": 2})
    assert [warning.message.code for warning in caught] == ["incomplete-partition", "unknown-nodes"]


@pytest.mark.parametrize(
    "head",
    [
        "name,age,party\nXan,40,red\nYul,51,blue\n",
        "name,age,party\nXan,40,group 7\n",
        "Our survey\nwer,alter,party\nXan,40,green\nYul,51,pink\n",
    ],
)
def test_rows_about_unknown_nodes_are_not_taken_for_the_header(tmp_path, head):
    (tmp_path / "groups").write_text(head + "a,1,red\nb,2,red\nc,3,red\nd,4,blue\ne,5,blue\nf,6,blue\n")
    with pytest.warns(Notice, match="such as 'Xan'"):
        assert as_sets(score(TRIANGLES, tmp_path / "groups", column="party").communities) == as_sets(["abc", "def"])


def test_a_first_row_about_an_unknown_node_is_not_a_header(tmp_path):
    (tmp_path / "groups").write_text(rows("{node},{g}", "Xan,1\n"))
    with pytest.warns(Notice, match="such as 'Xan'"):
        score(TRIANGLES, tmp_path / "groups")


@pytest.mark.parametrize("marker", ["NA", "N/A", "NULL"])
def test_a_marker_among_single_letters_is_a_missing_label(tmp_path, marker):
    (tmp_path / "groups").write_text(f"node,class\na,A\nb,A\nc,{marker}\nd,{marker}\ne,B\nf,B\n")
    with pytest.warns(Notice):
        assert as_sets(score(TRIANGLES, tmp_path / "groups").communities) == as_sets(["ab", "c", "d", "ef"])


@pytest.mark.parametrize("sections", ["*Links undirected\n", "*Modules\n1 0.5 0.1\n*Links\n"])
def test_the_links_at_the_end_of_an_ftree_are_not_memberships(tmp_path, sections):
    links = "#*Links path enterFlow exitFlow numEdges numChildren\n*Links root 0 0 1 2\n1 2 0.07\n*Links 1 0 0 3 3\n"
    tree = rows('1{g}:{n} 0.1{n} "{i}" {i}', "# v2.8.0\n# path flow name node_id\n")
    (path := tmp_path / "out.ftree").write_text(tree + sections + links + "1 2 0.1\n1 3 0.1\n2 3 0.1\n" * 3)
    assert as_sets(score(NUMBERED, path).communities) == as_sets([range(3), range(3, 6)])
    with pytest.raises(InputError, match="communities that Infomap found"):
        score(path, path)


@pytest.mark.filterwarnings("ignore")
def test_damaged_content_is_read_or_refused_with_a_cause(tmp_path):
    (tmp_path / "groups").write_text("a,NA,0.5\n")
    assert len(score(TRIANGLES, tmp_path / "groups").communities) == 6
    (tmp_path / "groups").write_text('{"best":{"communities":[true,["d"]],"names":[1,2]}}')
    with pytest.raises(InputError, match="JSON must be"):
        score(TRIANGLES, tmp_path / "groups")
