"""Collect nodes and edges that arrive one at a time with attributes, as in GML, GraphML, JSON and graph objects."""

import math
from collections.abc import Hashable, Mapping
from typing import Any, cast

import numpy as np

from ...framework.errors import InputError, Notice, unknown
from ..edge_list import EdgeList
from ..network import NAME_ATTRIBUTES
from ..reading_rules import ReadingRule, is_on
from .files.errors import quote_value
from .files.source import Source
from .options import ReadOptions
from .tables import headings
from .tables.numbers import approximate_value, parse_weight

# The edge attributes that are taken as the weight in a file, in order of preference.
DEFAULT_WEIGHT_NAMES = ("weight", "value", "sign")

Attributes = dict[str, Any]  # The attributes of one node or edge.
AttributeColumns = dict[str, dict[int, Any]]  # The values of all nodes or edges, by attribute and then by position.


class Records:
    """A builder of an `EdgeList`. Call `node` and `edge` in any order, and then `edge_list` once.

    Args:
        options: The user's reading options.
        weight_names: The edge attributes that may hold the weight if the user names none, in lower case.

    Attributes:
        positions: The position of each node, in order of first appearance.
    """

    def __init__(self, options: ReadOptions, weight_names: tuple[str, ...] = DEFAULT_WEIGHT_NAMES) -> None:
        self.positions: dict[Hashable, int] = {}
        self._options = options
        self._weight_names = weight_names
        self._node_data: AttributeColumns = {}
        self._edge_data: AttributeColumns = {}
        self._endpoints: list[int] = []  # The source and the target of each edge in turn.
        self._is_directed: list[bool] = []
        self._has_declared_nodes = False

    def node(self, name: Hashable, attributes: Mapping[str, Any]) -> None:
        """Add a node, or add attributes to a known one. Attributes that are None are skipped."""
        self._has_declared_nodes = True
        position = self.positions.setdefault(name, len(self.positions))
        _store(self._node_data, position, attributes)

    def edge(self, source: Hashable, target: Hashable, directed: bool, attributes: Mapping[str, Any]) -> None:
        """Add an edge, and any of its endpoints that is new. Attributes that are None are skipped."""
        _store(self._edge_data, len(self._is_directed), attributes)
        self._endpoints.append(self.positions.setdefault(source, len(self.positions)))
        self._endpoints.append(self.positions.setdefault(target, len(self.positions)))
        self._is_directed.append(directed)

    def edge_list(self, directed: bool) -> EdgeList:
        """Return what was collected. Each edge has its own direction, so `directed` applies only if there are none."""
        sources, targets = np.array(self._endpoints, np.int32).reshape(-1, 2).T
        edges = EdgeList(list(self.positions), sources, targets, nodes_declared=self._has_declared_nodes)
        edges.node_data = self._node_data
        edges.edge_data = cast(dict[str, Mapping[int, Any]], self._edge_data)
        weight_name = self._find_weight_attribute()
        edges.reading.used_options.add("weight")
        if weight_name is None:
            self._suggest_weight_attribute(edges)
        else:
            edges.reading.weight = str(weight_name)
            edges.weights = self._parse_weights(self._edge_data.pop(weight_name), edges)
        edges.side = self._find_node_sets(edges)
        edges.has_timestamps = any(_is_time_attribute(name) for name in self._edge_data)
        return edges.set_directions(np.array(self._is_directed or [directed]), self._options.directed)

    def _find_weight_attribute(self) -> str | None:
        """Return the attribute that the user named, or the first usual one. Only "weight" need not be numeric."""
        by_lower_case = {str(name).casefold(): name for name in self._edge_data}
        requested = self._options.weight
        if requested is not None:
            if requested in self._edge_data:
                return requested
            if requested.casefold() not in by_lower_case:
                raise unknown("edge attribute", requested, map(str, self._edge_data))
            return by_lower_case[requested.casefold()]
        for usual_name in self._weight_names:
            name = by_lower_case.get(usual_name)
            if name is not None and (usual_name == "weight" or _is_numeric(self._edge_data[name])):
                return name
        return None

    def _suggest_weight_attribute(self, edges: EdgeList) -> None:
        """Add a notice if the edges have a numeric attribute that could serve as their weight."""
        if self._options.unweighted:
            return
        candidates = [
            name
            for name, values in self._edge_data.items()
            if _may_be_weight(name) and _is_numeric(values) and not _is_flag(str(name), values)
        ]
        if candidates:
            best = max(candidates, key=lambda name: headings.names_weight(str(name)))
            message = (
                f"The edges were read without weights. To use the attribute {quote_value(best)}, name it with --weight."
            )
            edges.notices.append(Notice(message, "possible-weights"))

    def _parse_weights(self, values: Mapping[int, Any], edges: EdgeList) -> np.ndarray:
        """Return the weight of each edge. It is 1 if it is missing, or if it is invalid and weights are ignored."""
        weights = np.ones(len(self._is_directed))
        for edge, value in values.items():
            try:
                weights[edge] = parse_weight(value, "")
            except InputError:
                if not self._options.unweighted:
                    # Describing every edge would be slow, so the call is repeated to raise the error with its place.
                    source = quote_value(edges.nodes[edges.sources[edge]])
                    target = quote_value(edges.nodes[edges.targets[edge]])
                    parse_weight(value, f"the edge from {source} to {target}")
        return weights

    def _find_node_sets(self, edges: EdgeList) -> np.ndarray | None:
        """Return True for each node in the second node set of a bipartite network, or None for other networks.

        networkx marks the node sets with the attribute `bipartite`, and igraph with a boolean attribute `type`.
        """
        side = _split_in_two(self._node_data.get("bipartite", {}), len(edges.nodes))
        if side is not None:
            if _all_edges_cross(edges, side):
                return side
            message = (
                "The nodes have the attribute 'bipartite', but some edges join two nodes of the same set. "
                "The network was not read as bipartite."
            )
            edges.notices.append(Notice(message, "not-bipartite"))
        types = self._node_data.get("type", {})
        if not all(isinstance(value, bool | np.bool_) for value in types.values()):
            return None
        side = _split_in_two(types, len(edges.nodes))
        return side if side is not None and _all_edges_cross(edges, side) else None


def _store(columns: AttributeColumns, position: int, attributes: Mapping[str, Any]) -> None:
    for name, value in attributes.items():
        if value is not None:
            columns.setdefault(name, {})[position] = value


def _is_time_attribute(name: str) -> bool:
    return headings.names_time(str(name)) or name in ("start", "end")


def _may_be_weight(name: str) -> bool:
    return not (_is_time_attribute(name) or headings.names_no_weight(str(name)) or headings.names_row_number(str(name)))


def _is_flag(name: str, values: Mapping[int, Any]) -> bool:
    """Whether an attribute of 0s and 1s describes the edges. As their weight, it would remove some of them."""
    if headings.names_tie(name) or headings.names_weight(name):
        return False
    return all(value in (0, 1, "0", "1") for value in values.values()) and len(set(values.values())) == 2


def _is_numeric(values: Mapping[int, Any]) -> bool:
    return all(map(_is_number, values.values()))


def _is_number(value: object) -> bool:
    """Numbers in quotes count too, because data that was converted from CSV often has them."""
    if isinstance(value, str):
        return is_on(ReadingRule.NUMBERS_IN_QUOTES) and not math.isnan(approximate_value(value))
    return not isinstance(value, bool) and hasattr(value, "real")


def _split_in_two(values: Mapping[int, Any], n_nodes: int) -> np.ndarray | None:
    """If every node has one of exactly two values, return True for the nodes whose value sorts last as text."""
    distinct = {str(value) for value in values.values()}
    if len(values) != n_nodes or len(distinct) != 2:
        return None
    second = max(distinct)
    return np.array([str(values[node]) == second for node in range(n_nodes)])


def _all_edges_cross(edges: EdgeList, side: np.ndarray) -> bool:
    return bool((side[edges.sources] != side[edges.targets]).all())


def choose_node_names(labels: list[str], ids: list[str], node_data: AttributeColumns, source: Source) -> list[str]:
    """Return the labels if they are unique, and otherwise the ids. The other list is added to `node_data`."""
    if len(set(labels)) == len(labels):
        if labels != ids:
            node_data["id"] = dict(enumerate(ids))
        return labels
    source.notices.append(Notice("Some nodes share a label, so nodes are named by their ids.", "duplicate-labels"))
    node_data["label"] = dict(enumerate(labels))
    return ids


def name_nodes_by_label(edges: EdgeList, source: Source) -> EdgeList:
    """Rename the nodes to their labels. This suits formats whose ids are only a program's serial numbers."""
    attribute = next((name for name in NAME_ATTRIBUTES if name in edges.node_data), "")
    given_labels = edges.node_data.pop(attribute, {})
    ids = [str(node) for node in edges.nodes]
    labels = [str(given_labels.get(position, node_id)) for position, node_id in enumerate(ids)]
    edges.nodes = choose_node_names(labels, ids, edges.node_data, source)
    return edges
