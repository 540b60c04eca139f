"""DIMACS: `p kind nodes edges`, then `e` for an edge or `a` for an arc. PACE leaves the letter out."""

import re

import numpy as np

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ..files.source import Source, ends_early, shown
from ..objects.matrices import numbered
from ..tables.numbers import position_of, sizes_in, weight_of

_PROBLEM = re.compile(r"(?:c\b.*\n)*+p[ \t]+([a-zA-Z]+)[ \t]+\d+[ \t]+\d+$", re.MULTILINE)


def recognise(source: Source) -> bool:
    found = _PROBLEM.match(source.head)
    return bool(found and re.match(r"(\n[cnv]\b.*)*+(\Z|\n([ea][ \t]+)?-?\d+[ \t]+-?\d)", source.head[found.end() :]))


def read(source: Source) -> EdgeList:
    lines = ((number, line.split()) for number, line in source.lines("c"))
    number, (letter, *problem) = next(lines, (1, [""]))
    if letter != "p" or problem[:1] in (["cnf"], ["wcnf"]):
        raise InputError("this is no DIMACS graph, which begins with a line like: p edge 6 7")
    n, declared, *_ = sizes_in(problem[1:], number, 2)
    source.declare(n, declared)
    ends, weights, arcs, weighted = [], [], [], False
    for number, words in lines:
        letter, words = ("e", words) if words[0].isdecimal() else (words[0], words[1:])
        if letter in ("n", "v", "d", "x"):  # About nodes, or about the drawing.
            continue
        if letter not in ("e", "a") or len(words) < 2:
            raise InputError(f"line {number} is no whole edge: it begins with {shown(letter)}.")
        ends.append((position_of(words[0], n, number), position_of(words[1], n, number)))
        weight = words[3:4] or words[2:3]  # A flow has its least amount first, and then its capacity.
        weights.append(weight_of(weight[0], f"line {number}") if weight else 1.0)
        arcs.append(letter == "a")
        weighted |= bool(weight)
    if len(ends) < declared and 2 * len(ends) != declared:
        raise ends_early(f"{len(ends):,} of its {declared:,} edges are there")
    if len(ends) > declared and len(ends) != 2 * declared:
        source.notices.append(Notice(f"The file declares {declared:,} edges, and has {len(ends):,}."))
    tails, heads = np.array(ends, int).reshape(-1, 2).T
    edges = EdgeList(numbered(n), tails, heads, weights if weighted else None)
    return edges.with_arcs(np.array(arcs, bool), source.options.directed)
