"""Pajek's networks (`.net`), projects (`.paj`) and partitions (`.clu`), and Infomap's dialect of the format.

A file consists of sections. Each starts with a line such as `*Vertices 34` or `*Edges`.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ..files.errors import quote_value, truncated_file_error
from ..files.source import Source
from ..objects.matrices import nonzero, numbered_names
from ..records import AttributeColumns, choose_node_names
from ..tables.numbers import WeightColumn, is_number, parse_node_number, parse_sizes, parse_weight
from ..tables.splitting import Row, split_words
from .node_numbers import is_node_number
from .registry import FORMATS, Format

Edges = tuple[np.ndarray, np.ndarray, np.ndarray]  # The sources, the targets, and the weights, with NaN for none.

_SIGNATURE = re.compile(
    r"^\*((vertices|nodes)\s+\d|(vertices|links|edges|arcs)( \d+)?$|network\b|partition\b|vector\b)",
    re.IGNORECASE | re.MULTILINE,
)
# Each of these sections is followed by a *Vertices section of its own, which has one value for each node.
_ATTRIBUTE_SECTIONS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_EDGE_SECTIONS = ("arcs", "edges", "arcslist", "edgeslist", "matrix", "links", "bipartite")
_HIGHER_ORDER_SECTIONS = ("states", "multilayer", "multiplex", "intra", "inter", "paths", "contexts")
_IGNORED_SECTIONS = ("", "network", "description")


class _Section(NamedTuple):
    keyword: str
    arguments: list[str]
    line: int
    rows: list[Row]


@dataclass
class _NetworkSections:
    """The sections of one network. `attributes` has the name and the rows of each partition or vector."""

    vertices: _Section | None = None
    edges: list[_Section] = field(default_factory=list)
    attributes: list[tuple[str, list[Row]]] = field(default_factory=list)


class _Nodes:
    """The numbers by which a file refers to its nodes.

    Attributes:
        ids: The numbers in ascending order, as text.
        first_set_size: In a bipartite network, the number of nodes in the first node set. Otherwise 0.
    """

    def __init__(self, ids: list[str], first_set_size: int) -> None:
        self.ids = ids
        self.first_set_size = first_set_size if 0 < first_set_size < len(ids) else 0
        counts_from_one = not ids or (ids[0] == "1" and ids[-1] == str(len(ids)))
        self._positions = None if counts_from_one else {node_id: index for index, node_id in enumerate(ids)}

    def position(self, token: str, line: int) -> int:
        if self._positions is None:
            return parse_node_number(token, len(self.ids), line)
        if token not in self._positions:
            raise InputError(f"line {line}: {quote_value(token)} is not the number of a node.")
        return self._positions[token]


def recognise(source: Source) -> bool:
    return bool(_SIGNATURE.search(source.head))


def read(source: Source) -> EdgeList:
    sections = _first_network(source)
    if sections.vertices is None and not sections.edges:
        raise InputError("the file holds no network: it has neither the *Vertices nor the *Edges of one.")
    vertices = sections.vertices or _Section("vertices", [], 1, [])
    nodes = _find_nodes(vertices, sections.edges, source)
    if not sections.edges:
        raise truncated_file_error("it has no *Edges, *Arcs or *Matrix section")
    (sources, targets, weights), is_directed = _read_edge_sections(sections.edges, nodes)
    names, node_data = _read_vertices(vertices, nodes, source)
    node_data |= _read_attributes(sections.attributes, len(names))
    edges = EdgeList(names, sources, targets, node_data=node_data)
    if not np.isnan(weights).all():
        edges.weights = np.where(np.isnan(weights), 1.0, weights)
    if nodes.first_set_size:
        edges.side = np.arange(len(names)) >= nodes.first_set_size
    return edges.set_directions(is_directed, source.options.directed)


def read_partition(source: Source) -> list[str]:
    """Return the community of each node in a `.clu` file, in the order of the nodes."""
    section = next((section for section in _split_sections(source) if section.keyword == "vertices"), None)
    if section is None:
        return []
    if section.arguments:
        n_nodes = parse_sizes(section.arguments[:1], section.line, 1)[0]
        if len(section.rows) < n_nodes:
            raise truncated_file_error(f"it has {len(section.rows):,} of the {n_nodes:,} nodes that it declares")
    return [row.cells[0] for row in section.rows]


def _split_sections(source: Source) -> Iterator[_Section]:
    """Yield the sections. The first has an empty keyword, and holds any lines before the first asterisk."""
    section = _Section("", [], 0, [])
    for number, line in source.lines(comment=("%", "#")):
        if line.startswith("*"):
            yield section
            keyword, *arguments = line[1:].split() or [""]
            section = _Section(keyword.lower().replace("nodes", "vertices"), arguments, number, [])
        else:
            section.rows.append(Row(number, split_words(line) if '"' in line else line.split()))
    yield section


def _first_network(source: Source) -> _NetworkSections:
    """Sort the sections by their purpose, up to the start of a second network."""
    network = _NetworkSections()
    pending_attribute = None
    for section in _split_sections(source):
        if section.keyword in _ATTRIBUTE_SECTIONS:
            pending_attribute = " ".join(section.arguments) or section.keyword
        elif section.keyword in _EDGE_SECTIONS:
            network.edges.append(section)
        elif section.keyword != "vertices":
            _check_can_be_ignored(section)
        elif pending_attribute is not None:
            network.attributes.append((pending_attribute, section.rows))
            pending_attribute = None
        elif network.vertices is None:
            network.vertices = section
        else:
            message = f"A second network starts at line {section.line}. Only the first was read."
            source.notices.append(Notice(message, "several-networks"))
            break
    return network


def _check_can_be_ignored(section: _Section) -> None:
    if section.keyword in _HIGHER_ORDER_SECTIONS:
        raise InputError(f"line {section.line}: evocom does not read Infomap's *{section.keyword.capitalize()}.")
    if section.keyword not in _IGNORED_SECTIONS:
        raise InputError(f"line {section.line}: {quote_value('*' + section.keyword)} is not a section of a Pajek file.")


def _find_nodes(vertices: _Section, edge_sections: list[_Section], source: Source) -> _Nodes:
    """Pajek declares `*Vertices n [size of the first set]`. Infomap may omit the count, and may count from 0.

    networkx keeps the numbers that the nodes had in a larger network. It lists all the nodes, so the list is used.
    """
    listed = {row.cells[0] for row in vertices.rows}
    first_set_size = 0
    if vertices.arguments and "0" not in listed:
        sizes = parse_sizes(vertices.arguments[:2], vertices.line, 1)
        source.declare(sizes[0])
        ids = numbered_names(sizes[0])
        if len(sizes) > 1:
            first_set_size = sizes[1]
        elif len(listed) == sizes[0] and _has_numbers_above(listed, sizes[0]):
            ids = sorted(listed, key=int)
    else:
        ids = sorted(filter(is_node_number, listed | _endpoint_tokens(edge_sections)), key=int)
    for section in edge_sections:
        if section.keyword == "bipartite":  # Infomap gives the number of the first node in the second set.
            second_set_start = parse_sizes(section.arguments[:1], section.line, 1)[0]
            first_set_size = sum(int(node_id) < second_set_start for node_id in ids)
    return _Nodes(ids, first_set_size)


def _has_numbers_above(tokens: set[str], n_nodes: int) -> bool:
    return all(map(is_node_number, tokens)) and any(int(token) > n_nodes for token in tokens)


def _endpoint_tokens(edge_sections: list[_Section]) -> set[str]:
    return {cell for section in edge_sections for row in section.rows for cell in row.cells[:2]}


def _read_vertices(section: _Section, nodes: _Nodes, source: Source) -> tuple[list[str], AttributeColumns]:
    """Read lines of `number [label [x y]]`, and return the names and the attributes of the nodes."""
    if not section.rows:
        return nodes.ids, {}
    labels = nodes.ids.copy()
    node_data: AttributeColumns = {}
    for line, cells in section.rows:
        node = nodes.position(cells[0], line)
        if len(cells) > 1 and cells[1]:
            labels[node] = cells[1]
        for axis, cell in zip("xy", cells[2:4]):
            if is_number(cell) and "," not in cell:
                node_data.setdefault(axis, {})[node] = parse_weight(cell, f"line {line}")
    return choose_node_names(labels, nodes.ids, node_data, source), node_data


def _read_attributes(attributes: list[tuple[str, list[Row]]], n_nodes: int) -> AttributeColumns:
    """Turn partitions and vectors into node attributes. One of another length belongs to another network."""
    return {
        name: {node: row.cells[0] for node, row in enumerate(rows)} for name, rows in attributes if len(rows) == n_nodes
    }


def _read_edge_sections(sections: list[_Section], nodes: _Nodes) -> tuple[Edges, np.ndarray]:
    """Return the edges of all the sections, and whether each edge is directed."""
    parts = []
    for section in sections:
        directed = section.keyword.startswith("arcs")
        if section.keyword == "matrix":
            edges = _read_matrix(section, nodes)
            directed = nodes.first_set_size == 0
        elif section.keyword.endswith("list"):
            edges = _read_neighbour_lists(section, nodes)
        else:
            edges = _read_pairs(section, nodes)
        parts.append((*edges, np.full(len(edges[0]), directed)))
    sources, targets, weights, is_directed = map(np.concatenate, zip(*parts))
    return (sources, targets, weights), is_directed


def _read_matrix(section: _Section, nodes: _Nodes) -> Edges:
    """Read an adjacency matrix or, in a bipartite network, the matrix of the first node set by the second."""
    n_rows = nodes.first_set_size or len(nodes.ids)
    n_columns = len(nodes.ids) - nodes.first_set_size
    values = [WeightColumn(".", {}).read(cells, [line] * len(cells)) for line, cells in section.rows]
    n_values = sum(map(len, values))
    if n_values != n_rows * n_columns or n_values == 0:
        raise InputError(
            f"the *Matrix at line {section.line} has {n_values:,} values, but must have {n_rows} by {n_columns}."
        )
    rows, columns, weights = nonzero(np.concatenate(values).reshape(n_rows, n_columns))
    return rows, columns + nodes.first_set_size, weights


def _read_neighbour_lists(section: _Section, nodes: _Nodes) -> Edges:
    """Read lines of `node neighbour neighbour ...`. A minus sign before a neighbour gives the weight -1."""
    sources = []
    targets = []
    weights = []
    for line, cells in section.rows:
        first, *neighbours = _without_relation(cells)
        node = nodes.position(first, line)
        for neighbour in neighbours:
            sources.append(node)
            targets.append(nodes.position(neighbour.removeprefix("-"), line))
            weights.append(-1.0 if neighbour.startswith("-") else np.nan)
    return np.array(sources, int), np.array(targets, int), np.array(weights)


def _read_pairs(section: _Section, nodes: _Nodes) -> Edges:
    """Read lines of `source target [weight] [drawing parameters]`."""
    sources = []
    targets = []
    weights = []
    for line, all_cells in section.rows:
        cells = _without_relation(all_cells)
        if len(cells) < 2:
            raise InputError(f"line {line} has only one endpoint of an edge. The file may be truncated.")
        sources.append(nodes.position(cells[0], line))
        targets.append(nodes.position(cells[1], line))
        # A drawing parameter, such as `c Blue`, has a name of one or two letters and then a value.
        starts_parameter = len(cells) > 3 and cells[2].isalpha() and len(cells[2]) <= 2
        has_weight = len(cells) > 2 and not starts_parameter
        weights.append(parse_weight(cells[2], f"line {line}") if has_weight else np.nan)
    return np.array(sources, int), np.array(targets, int), np.array(weights)


def _without_relation(cells: list[str]) -> list[str]:
    """In a network with several relations, a line may start with the number of its relation, such as `2:`."""
    return cells[1:] if cells[0].endswith(":") and len(cells) > 1 else cells


FORMATS.add("pajek", Format(read, recognise, order=100, aliases=("net", "paj", "infomap"), declares_nodes=True))
