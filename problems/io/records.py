"""Nodes and edges that come one by one with attributes, as in GML, GraphML, GEXF, JSON and graph objects."""

import math
from collections.abc import Hashable, Mapping
from typing import Any, cast

import numpy as np

from ...framework.errors import InputError, Notice, unknown
from ..edge_list import EdgeList
from ..network import NAME_ATTRIBUTES
from .files.source import Source, shown
from .options import ReadOptions
from .tables import headings
from .tables.numbers import value_of, weight_of

FILE_WEIGHTS = ("weight", "value", "sign")


class Records:
    def __init__(self, options: ReadOptions, weight_names: tuple[str, ...] = FILE_WEIGHTS) -> None:
        self._options, self._weight_names = options, weight_names
        self.positions: dict[Hashable, int] = {}
        self.node_data: dict[str, dict[int, Any]] = {}
        self._edge_data: dict[str, dict[int, Any]] = {}
        self._ends: list[int] = []
        self._arcs: list[bool] = []
        self._declared = False

    def node(self, name: Hashable, attributes: Mapping[str, Any]) -> None:
        self._declared = True
        _enter(self.node_data, self.positions.setdefault(name, len(self.positions)), attributes)

    def edge(self, source: Hashable, target: Hashable, arc: bool, attributes: Mapping[str, Any]) -> None:
        _enter(self._edge_data, len(self._arcs), attributes)
        self._ends += [self.positions.setdefault(end, len(self.positions)) for end in (source, target)]
        self._arcs.append(arc)

    def edge_list(self, directed: bool) -> EdgeList:
        """`directed` is what holds where there are no edges to say."""
        ends = np.array(self._ends, np.int32).reshape(-1, 2)
        nodes = list(self.positions)
        edges = EdgeList(nodes, ends[:, 0], ends[:, 1], node_data=self.node_data, edge_data=cast(Any, self._edge_data))
        name, edges.declared = self._weight_name(), self._declared
        edges.reading["weights"] = "none" if name is None else f"the attribute {name}"
        if name is not None:
            edges.weights = self._weights(self._edge_data.pop(name), edges)
        times = [key for key in self._edge_data if headings.names_time(str(key)) or key in ("start", "end")]
        others = [key for key in self._edge_data if key not in times and not headings.names_no_weight(str(key))]
        others = [key for key in others if not headings.names_serial(str(key)) and _numbers(self._edge_data[key])]
        if name is None and others and not self._options.unweighted:
            likeliest = max(others, key=lambda key: headings.names_weight(str(key)))
            edges.notices.append(
                Notice(f"The edges have no weights. To use {shown(likeliest)}, name it with --weight.")
            )
        edges.side, edges.timed = self._sides(edges), bool(times)
        return edges.with_arcs(np.array(self._arcs or [directed]), self._options.directed)

    def _weights(self, given: Mapping[int, Any], edges: EdgeList) -> np.ndarray:
        weights = np.ones(len(self._arcs))
        for edge, value in given.items():
            try:
                weights[edge] = weight_of(value, "")
            except InputError:
                if not self._options.unweighted:
                    tail, head = (shown(edges.nodes[ends[edge]]) for ends in (edges.sources, edges.targets))
                    weight_of(value, f"the edge from {tail} to {head}")
        return weights

    def _weight_name(self) -> str | None:
        names = {str(name).casefold(): name for name in self._edge_data}
        if (wanted := self._options.weight) is not None:
            if wanted not in self._edge_data and wanted.casefold() not in names:
                raise unknown("edge attribute", wanted, map(str, self._edge_data))
            return wanted if wanted in self._edge_data else names[wanted.casefold()]
        found = [names[name] for name in self._weight_names if name in names]
        return next((name for name in found if name.casefold() == "weight" or _numbers(self._edge_data[name])), None)

    def _sides(self, edges: EdgeList) -> np.ndarray | None:
        """The sides as networkx marks them, by `bipartite`, or as igraph does, by a boolean `type`."""
        for name in ("bipartite", "type"):
            marks = self.node_data.get(name, {})
            kinds = sorted({str(mark) for mark in marks.values()})
            typed = name == "bipartite" or all(isinstance(mark, bool | np.bool_) for mark in marks.values())
            if len(marks) == len(edges.nodes) and len(kinds) == 2 and typed:
                side = np.array([str(marks[node]) == kinds[1] for node in range(len(marks))])
                if (side[edges.sources] != side[edges.targets]).all():
                    return side
                if name == "bipartite":
                    edges.notices.append(
                        Notice("Some edges stay on one side, so the network is not read as bipartite.")
                    )
        return None


def _enter(data: dict[str, dict[int, Any]], position: int, attributes: Mapping[str, Any]) -> None:
    for name, value in attributes.items():
        if value is not None:
            data.setdefault(name, {})[position] = value


def _numbers(values: Mapping[int, Any]) -> bool:
    """Numbers in quotes count, as data that came from a CSV has them."""
    return all(
        not math.isnan(value_of(value))
        if isinstance(value, str)
        else type(value) is not bool and hasattr(value, "real")
        for value in values.values()
    )


def distinct(labels: list[str], ids: list[str], data: dict[str, dict[int, Any]], source: Source) -> list[str]:
    """The labels as names, or the ids where labels repeat. The other of the two becomes an attribute."""
    if len(set(labels)) == len(labels):
        if labels != ids:
            data["id"] = dict(enumerate(ids))
        return labels
    source.notices.append(Notice("Some nodes share a label, so nodes are named by their ids."))
    data["label"] = dict(enumerate(labels))
    return ids


def named_by_label(edges: EdgeList, source: Source) -> EdgeList:
    """For formats whose ids are only a program's serial numbers."""
    key = next((key for key in NAME_ATTRIBUTES if key in edges.node_data), "")
    ids, labels = [str(node) for node in edges.nodes], edges.node_data.pop(key, {})
    edges.nodes = distinct([str(labels.get(at, name)) for at, name in enumerate(ids)], ids, edges.node_data, source)
    return edges
