"""DIMACS graphs.

The line `p kind nodes edges` declares the sizes. Each later line starts with `e` for an undirected edge, `a` for a
directed edge, or `c` for a comment. The files of the PACE challenge leave out the `e`.
"""

import re
from collections.abc import Iterator

import numpy as np

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ..files.errors import quote_value, truncated_file_error
from ..files.source import Source
from ..objects.matrices import numbered_names
from ..tables.numbers import parse_node_number, parse_sizes, parse_weight
from .registry import FORMATS, Format, Stage

_PROBLEM_LINE = re.compile(r"(?:c\b.*\n)*+p[ \t]+([a-zA-Z]+)[ \t]+\d+[ \t]+\d+$", re.MULTILINE)
_FIRST_EDGE_OR_END = re.compile(r"(\n[cnv]\b.*)*+(\Z|\n([ea][ \t]+)?-?\d+[ \t]+-?\d)")
_IGNORED_LETTERS = ("n", "v", "d", "x")  # These lines describe nodes or a drawing.
_SATISFIABILITY_KINDS = ("cnf", "wcnf")  # Boolean formulas have the same kind of header.


def recognise(source: Source) -> bool:
    problem = _PROBLEM_LINE.match(source.head)
    return bool(problem and _FIRST_EDGE_OR_END.match(source.head, problem.end()))


def read(source: Source) -> EdgeList:
    lines = source.lines(comment="c")
    n_nodes, n_edges = _read_problem_line(lines)
    source.declare(n_nodes, n_edges)
    sources = []
    targets = []
    weights = []
    is_directed = []
    has_weights = False
    for number, letter, words in _edge_lines(lines):
        sources.append(parse_node_number(words[0], n_nodes, number))
        targets.append(parse_node_number(words[1], n_nodes, number))
        is_directed.append(letter == "a")
        if len(words) > 2:
            # In a flow problem, the lower bound comes first and the capacity second. The capacity is the weight.
            weights.append(parse_weight(words[3] if len(words) > 3 else words[2], f"line {number}"))
            has_weights = True
        else:
            weights.append(1.0)
    _check_edge_count(len(sources), n_edges, source)
    edges = EdgeList(numbered_names(n_nodes), np.array(sources, int), np.array(targets, int))
    edges.weights = weights if has_weights else None
    return edges.set_directions(np.array(is_directed, bool), source.options.directed)


def _read_problem_line(lines: Iterator[tuple[int, str]]) -> list[int]:
    """Consume the first line, and return the numbers of nodes and edges that it declares."""
    number, line = next(lines, (1, ""))
    words = line.split()
    if len(words) < 2 or words[0] != "p" or words[1] in _SATISFIABILITY_KINDS:
        raise InputError("this is not a DIMACS graph, which begins with a line such as 'p edge 6 7'.")
    return parse_sizes(words[2:], number, 2)[:2]


def _edge_lines(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str, list[str]]]:
    """Yield the number, the letter and the remaining words of each line that holds an edge."""
    for number, line in lines:
        words = line.split()
        letter = "e" if words[0].isdecimal() else words.pop(0)
        if letter in _IGNORED_LETTERS:
            continue
        if letter not in ("e", "a") or len(words) < 2:
            raise InputError(f"line {number} must be an edge such as 'e 1 2', but is {quote_value(line)}.")
        yield number, letter, words


def _check_edge_count(n_found: int, n_declared: int, source: Source) -> None:
    """A factor of two is accepted, because files differ in whether they count and list an edge once or twice."""
    if n_found < n_declared and 2 * n_found != n_declared:
        raise truncated_file_error(f"it has {n_found:,} of the {n_declared:,} edges that it declares")
    if n_found > n_declared and n_found != 2 * n_declared:
        message = f"The file declares {n_declared:,} edges, but has {n_found:,}. All of them were read."
        source.notices.append(Notice(message, "edge-count-mismatch"))


FORMATS.add("dimacs", Format(read, recognise, stage=Stage.HEURISTIC, order=10, declares_nodes=True))
