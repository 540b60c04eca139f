"""Tables as delimited text."""

import numpy as np
import pytest
from samples import edges_of

from evocom.framework import InputError
from evocom.problems.io.tables import splitting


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


@pytest.mark.parametrize("content", ['2 "c"\n4 "d"\n5 6\n""\n'])
def test_a_row_with_only_empty_quotes_is_skipped(read, content):
    assert len(read(content).weights) == 3


@pytest.mark.parametrize("pattern", ["{}\t{}\t{}", "n{} é{} {}", '"n {}", "{}" ,{}', '"{}";"{}";{}'])
def test_a_table_of_many_blocks_is_read_as_a_small_one(read, monkeypatch, pattern):
    rows = [pattern.format(*row) for row in np.random.default_rng(1).integers(1, 400, size=(3000, 3))]
    text = "\n".join([*rows[:1500], "# a comment", "", *rows[1500:]])
    expected = edges_of(read(text))
    monkeypatch.setattr(splitting, "_BLOCK_SIZE", 500)
    assert edges_of(read(text)) == expected
    with pytest.raises(InputError, match="line 3003"):
        read(text + "\n" + pattern.format(1, 2, "x"))
