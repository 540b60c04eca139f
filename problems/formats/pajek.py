"""Pajek: `.net` and `.paj`, one-mode and two-mode, and partitions as `.clu`."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...framework.errors import InputError
from ..draft import Draft
from .matrix import nonzero, numbered
from .numbers import WeightColumn, is_number, position_of, sizes_in, weight_of
from .records import distinct
from .source import Source, ends_early, shown
from .table import Row, words

_OTHER_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")


class _Section(NamedTuple):
    keyword: str
    arguments: list[str]
    line: int
    rows: list[Row]


def recognise(source: Source) -> bool:
    keywords = r"\*(vertices\s+\d|network\b|partition\b|vector\b)"
    return bool(re.search(rf"^\s*{keywords}", source.text[:100_000], re.IGNORECASE | re.MULTILINE))


def _sections(source: Source) -> Iterator[_Section]:
    section = _Section("", [], 0, [])
    for number, line in source.lines():
        if line.startswith("*"):
            yield section
            keyword, *arguments = line[1:].split() or [""]
            section = _Section(keyword.lower(), arguments, number, [])
        else:
            section.rows.append(Row(number, words(line) if '"' in line else line.split()))
    yield section


def read(source: Source) -> Draft:
    vertices, links, others, owner = None, [], [], None
    for section in _sections(source):
        if section.keyword in _OTHER_DATA:
            owner = section
        elif section.keyword == "vertices" and owner is not None:
            others.append((" ".join(owner.arguments) or owner.keyword, section.rows))
            owner = None
        elif section.keyword == "vertices" and vertices is not None:
            source.notices.append(f"The file holds another network from line {section.line}. The first was read.")
            break
        elif section.keyword == "vertices":
            vertices = section
        elif section.keyword in ("arcs", "edges", "arcslist", "edgeslist", "matrix"):
            links.append(section)
        elif section.keyword not in ("", "network", "description"):
            raise InputError(f"line {section.line}: Pajek has no section {shown('*' + section.keyword)}.")
    if vertices is None:
        raise InputError("the file holds no network: it has no *Vertices line of one.")
    n, *first_side = sizes_in(vertices.arguments[:2], vertices.line, 1)
    source.declare(n)
    if not links:
        raise ends_early("it has no *Edges, *Arcs or *Matrix")
    lefts = first_side[0] if first_side and 0 < first_side[0] < n else 0
    parts = [_links(section, n, lefts) for section in links]
    tails, heads, weights = (np.concatenate(column) for column in zip(*parts))
    arcs = [each.keyword.startswith("arcs") or (each.keyword == "matrix" and not lefts) for each in links]
    names, data = _vertices(vertices, n, source)
    data |= {name: {at: row.cells[0] for at, row in enumerate(rows)} for name, rows in others if len(rows) == n}
    draft = Draft(names, tails, heads, weights, side=np.arange(n) >= lefts if lefts else None, node_data=data)
    return draft.with_arcs(np.repeat(arcs, [len(part[0]) for part in parts]), source.options.directed)


def _vertices(section: _Section, n: int, source: Source) -> tuple[list[str], dict[str, dict[int, Any]]]:
    ids = list(numbered(n))
    labels, data = ids.copy(), dict[str, dict[int, Any]]()
    for line, cells in section.rows:
        node = position_of(cells[0], n, line)
        labels[node] = cells[1] if len(cells) > 1 and cells[1] else labels[node]
        for axis, cell in zip("xy", cells[2:4]):
            if is_number(cell) and "," not in cell:
                data.setdefault(axis, {})[node] = weight_of(cell, f"line {line}")
    return distinct(labels, ids, data, source), data


def _links(section: _Section, n: int, lefts: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    if section.keyword == "matrix":
        shape = (lefts or n, n - lefts)
        values = [WeightColumn(".", 0).read(cells, [line] * len(cells)) for line, cells in section.rows]
        if (found := sum(map(len, values))) != shape[0] * shape[1] or not found:
            raise InputError(f"the *Matrix of line {section.line} has {found:,} values, not {shape[0]} by {shape[1]}.")
        tails, heads, weights = nonzero(np.concatenate(values).reshape(shape))
        return tails, heads + lefts, weights
    ends, listed = [], []
    for line, cells in section.rows:
        if cells[0].endswith(":"):  # The number of a relation.
            cells = cells[1:]
        if section.keyword.endswith("list"):
            node = position_of(cells[0], n, line)
            ends += [(node, position_of(cell.removeprefix("-"), n, line)) for cell in cells[1:]]
            listed += [-1.0 if cell.startswith("-") else 1.0 for cell in cells[1:]]
        elif len(cells) < 2:
            raise InputError(f"line {line} has one end of an edge. Does the file end early?")
        else:
            ends.append((position_of(cells[0], n, line), position_of(cells[1], n, line)))
            styled = len(cells) > 3 and cells[2].isalpha() and len(cells[2]) <= 2  # Such as `c Blue`.
            listed.append(weight_of(cells[2], f"line {line}") if len(cells) > 2 and not styled else 1.0)
    pairs = np.array(ends, int).reshape(-1, 2)
    return pairs[:, 0], pairs[:, 1], np.array(listed)


def read_partition(source: Source) -> list[str]:
    """The community of each node in turn."""
    section = next((each for each in _sections(source) if each.keyword == "vertices"), _Section("", [], 1, []))
    if len(section.rows) < sizes_in(section.arguments[:1], section.line, 1)[0]:
        raise ends_early(f"{len(section.rows):,} of its {section.arguments[0]} nodes are there")
    return [row.cells[0] for row in section.rows]
