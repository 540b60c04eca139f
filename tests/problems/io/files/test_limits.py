"""Ambiguous files, and files beyond a limit, are refused with advice."""

import bz2

import pytest
from samples import archive, workbook

from evocom.framework import InputError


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
    ids=lambda value: str(value)[:25],
)
def test_an_ambiguous_or_unsafe_file_is_refused_with_advice(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_limits_are_adjustable(read):
    with pytest.raises(InputError, match=r"line 2.*--limit line"):
        read("a b\n" + "c" * 50 + " d\n", max_line=20)
    assert len(read("graph [ node [ id 1 " + "x [ " * 150 + "] " * 152, max_depth=200)) == 1


@pytest.mark.parametrize("start", ["graph {", '{"a":'])
def test_nesting_that_exhausts_the_stack_is_refused_even_with_a_high_limit(read, start):
    bracket = "{" if start == "graph {" else "["
    with pytest.raises(InputError, match="nested too deeply"):
        read(start + bracket * 100_000, max_depth=1_000_000)
