"""Pajek: `.net` and `.paj`, one-mode and two-mode, Infomap's dialect, and partitions as `.clu`."""

import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ..files.source import Source, ends_early, shown
from ..objects.matrices import nonzero, numbered
from ..records import distinct
from ..tables.numbers import WeightColumn, is_number, position_of, sizes_in, weight_of
from ..tables.splitting import Row, words

_OTHER_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")
_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix", "links", "bipartite")
_HIGHER_ORDERS = ("states", "multilayer", "multiplex", "intra", "inter", "paths", "contexts")
Position = Callable[[str, int], int]  # Of a node, from its number and its line.


class _Section(NamedTuple):
    keyword: str
    arguments: list[str]
    line: int
    rows: list[Row]


def recognise(source: Source) -> bool:
    keywords = r"\*((vertices|nodes)\s+\d|(vertices|links|edges|arcs)( \d+)?$|network\b|partition\b|vector\b)"
    return bool(re.search(rf"^{keywords}", source.head, re.IGNORECASE | re.MULTILINE))


def _sections(source: Source) -> Iterator[_Section]:
    section = _Section("", [], 0, [])
    for number, line in source.lines(("%", "#")):
        if line.startswith("*"):
            yield section
            keyword, *arguments = line[1:].split() or [""]
            section = _Section(keyword.lower().replace("nodes", "vertices"), arguments, number, [])
        else:
            section.rows.append(Row(number, words(line) if '"' in line else line.split()))
    yield section


def read(source: Source) -> EdgeList:
    vertices, links, others, owner = None, [], [], None
    for section in _sections(source):
        if section.keyword in _OTHER_DATA:
            owner = section
        elif section.keyword == "vertices" and owner is not None:
            others.append((" ".join(owner.arguments) or owner.keyword, section.rows))
            owner = None
        elif section.keyword == "vertices" and vertices is not None:
            source.notices.append(
                Notice(f"The file holds another network from line {section.line}. The first was read.")
            )
            break
        elif section.keyword == "vertices":
            vertices = section
        elif section.keyword in _LINKS:
            links.append(section)
        elif section.keyword in _HIGHER_ORDERS:
            raise InputError(f"line {section.line}: evocom does not read Infomap's *{section.keyword.capitalize()}.")
        elif section.keyword not in ("", "network", "description"):
            raise InputError(f"line {section.line}: Pajek has no section {shown('*' + section.keyword)}.")
    if vertices is None and not links:
        raise InputError("the file holds no network: it has no *Vertices line of one.")
    vertices = vertices or _Section("vertices", [], 1, [])
    ids, lefts = _ids(vertices, links, source)
    if not links:
        raise ends_early("it has no *Edges, *Arcs or *Matrix")
    n, position = len(ids), _positions(ids)
    parts = [_links(section, position, n, lefts) for section in links]
    tails, heads, weights = (np.concatenate(column) for column in zip(*parts))
    arcs = [each.keyword.startswith("arcs") or (each.keyword == "matrix" and not lefts) for each in links]
    names, data = _vertices(vertices, ids, position, source)
    data |= {name: {at: row.cells[0] for at, row in enumerate(rows)} for name, rows in others if len(rows) == n}
    given = None if np.isnan(weights).all() else np.where(np.isnan(weights), 1.0, weights)
    edges = EdgeList(names, tails, heads, given, side=np.arange(n) >= lefts if lefts else None, node_data=data)
    return edges.with_arcs(np.repeat(arcs, [len(part[0]) for part in parts]), source.options.directed)


def _ids(vertices: _Section, links: list[_Section], source: Source) -> tuple[list[str], int]:
    """The nodes' numbers, and how many are on the first side, or 0. Infomap needs no count, and may begin at 0."""
    listed = {row.cells[0] for row in vertices.rows}
    if vertices.arguments and "0" not in listed:
        n, *first_side = sizes_in(vertices.arguments[:2], vertices.line, 1)
        source.declare(n)
        ids, lefts = numbered(n), first_side[0] if first_side else 0
    else:
        listed |= {cell for section in links for row in section.rows for cell in row.cells[:2]}
        ids, lefts = sorted((each for each in listed if each.isdecimal() and len(each) < 19), key=int), 0
    for section in (each for each in links if each.keyword == "bipartite"):
        start = sizes_in(section.arguments[:1], section.line, 1)[0]
        lefts = sum(int(each) < start for each in ids)
    return ids, lefts if 0 < lefts < len(ids) else 0


def _positions(ids: list[str]) -> Position:
    if not ids or (ids[0] == "1" and ids[-1] == str(len(ids))):
        return lambda token, line: position_of(token, len(ids), line)
    known = {name: at for at, name in enumerate(ids)}

    def position(token: str, line: int) -> int:
        if token not in known:
            raise InputError(f"line {line}: {shown(token)} is no node number.")
        return known[token]

    return position


def _vertices(
    section: _Section, ids: list[str], position: Position, source: Source
) -> tuple[list[str], dict[str, dict[int, Any]]]:
    if not section.rows:
        return ids, {}
    labels, data = ids.copy(), dict[str, dict[int, Any]]()
    for line, cells in section.rows:
        node = position(cells[0], line)
        labels[node] = cells[1] if len(cells) > 1 and cells[1] else labels[node]
        for axis, cell in zip("xy", cells[2:4]):
            if is_number(cell) and "," not in cell:
                data.setdefault(axis, {})[node] = weight_of(cell, f"line {line}")
    return distinct(labels, ids, data, source), data


def _links(section: _Section, position: Position, n: int, lefts: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Ends and weights, which are NaN where none is given."""
    if section.keyword == "matrix":
        shape = (lefts or n, n - lefts)
        values = [WeightColumn(".", {}).read(cells, [line] * len(cells)) for line, cells in section.rows]
        if (found := sum(map(len, values))) != shape[0] * shape[1] or not found:
            raise InputError(f"the *Matrix of line {section.line} has {found:,} values, not {shape[0]} by {shape[1]}.")
        tails, heads, weights = nonzero(np.concatenate(values).reshape(shape))
        return tails, heads + lefts, weights
    ends, listed = [], []
    for line, cells in section.rows:
        if cells[0].endswith(":") and len(cells) > 1:  # The number of a relation.
            cells = cells[1:]
        if section.keyword.endswith("list"):
            node = position(cells[0], line)
            ends += [(node, position(cell.removeprefix("-"), line)) for cell in cells[1:]]
            listed += [-1.0 if cell.startswith("-") else np.nan for cell in cells[1:]]
        elif len(cells) < 2:
            raise InputError(f"line {line} has one end of an edge. Does the file end early?")
        else:
            ends.append((position(cells[0], line), position(cells[1], line)))
            styled = len(cells) > 3 and cells[2].isalpha() and len(cells[2]) <= 2  # Such as `c Blue`.
            listed.append(weight_of(cells[2], f"line {line}") if len(cells) > 2 and not styled else np.nan)
    pairs = np.array(ends, int).reshape(-1, 2)
    return pairs[:, 0], pairs[:, 1], np.array(listed)


def read_partition(source: Source) -> list[str]:
    """The community of each node in turn."""
    section = next((each for each in _sections(source) if each.keyword == "vertices"), _Section("", [], 1, []))
    if section.arguments and len(section.rows) < sizes_in(section.arguments[:1], section.line, 1)[0]:
        raise ends_early(f"{len(section.rows):,} of its {section.arguments[0]} nodes are there")
    return [row.cells[0] for row in section.rows]
