"""Nodes and edges that come one by one with attributes, as in GML, GraphML, GEXF, JSON and graph objects."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from ...framework.errors import InputError, unknown
from ..draft import Draft
from .numbers import weight_of
from .options import ReadOptions
from .source import Source, shown

_FILE_WEIGHTS = ("weight", "value", "sign")


class Records:
    def __init__(self, options: ReadOptions, weight_names: tuple[str, ...] = _FILE_WEIGHTS) -> None:
        self._options, self._weight_names = options, weight_names
        self.positions: dict[Hashable, int] = {}
        self.node_data: dict[str, dict[int, Any]] = {}
        self._edge_data: dict[str, dict[int, Any]] = {}
        self._ends: list[int] = []
        self._arcs: list[bool] = []

    def node(self, name: Hashable, attributes: Mapping[str, Any]) -> None:
        _enter(self.node_data, self.positions.setdefault(name, len(self.positions)), attributes)

    def edge(self, source: Hashable, target: Hashable, arc: bool, attributes: Mapping[str, Any]) -> None:
        _enter(self._edge_data, len(self._arcs), attributes)
        self._ends += [self.positions.setdefault(end, len(self.positions)) for end in (source, target)]
        self._arcs.append(arc)

    def draft(self, directed: bool) -> Draft:
        """`directed` is what holds where there are no edges to say."""
        nodes, weights = list(self.positions), np.ones(len(self._arcs))
        ends = np.array(self._ends, np.int32).reshape(-1, 2)
        draft = Draft(nodes, ends[:, 0], ends[:, 1], weights, node_data=self.node_data, edge_data=self._edge_data)
        name = self._weight_name()
        draft.reading["weights"] = "none" if name is None else f"the attribute {name}"
        for edge, value in self._edge_data.pop(name or "", {}).items():
            try:
                weights[edge] = weight_of(value, "")
            except InputError:
                if not self._options.unweighted:
                    weight_of(value, f"the edge from {shown(nodes[ends[edge, 0]])} to {shown(nodes[ends[edge, 1]])}")
        others = [key for key, values in self._edge_data.items() if key != "id" and _numbers(values)]
        if name is None and others and not self._options.unweighted:
            draft.notices.append(f"The edges have no weights. To use {shown(others[0])}, name it with --weight.")
        draft.side = self._sides(draft)
        draft.with_arcs(np.array(self._arcs or [directed]), self._options.directed)
        return draft

    def _weight_name(self) -> str | None:
        names = {str(name).casefold(): name for name in self._edge_data}
        if (wanted := self._options.weight) is not None:
            if wanted not in self._edge_data and wanted.casefold() not in names:
                raise unknown("edge attribute", wanted, map(str, self._edge_data))
            return wanted if wanted in self._edge_data else names[wanted.casefold()]
        found = [names[name] for name in self._weight_names if name in names]
        return next((name for name in found if name.casefold() == "weight" or _numbers(self._edge_data[name])), None)

    def _sides(self, draft: Draft) -> np.ndarray | None:
        """The sides as networkx marks them, by `bipartite`, or as igraph does, by a boolean `type`."""
        for name in ("bipartite", "type"):
            marks = self.node_data.get(name, {})
            kinds = sorted({str(mark) for mark in marks.values()})
            typed = name == "bipartite" or all(isinstance(mark, bool | np.bool_) for mark in marks.values())
            if len(marks) == len(draft.nodes) and len(kinds) == 2 and typed:
                side = np.array([str(marks[node]) == kinds[1] for node in range(len(marks))])
                if (side[draft.sources] != side[draft.targets]).all():
                    return side
                if name == "bipartite":
                    draft.notices.append("Some edges stay on one side, so the network is not read as bipartite.")
        return None


def _enter(data: dict[str, dict[int, Any]], position: int, attributes: Mapping[str, Any]) -> None:
    for name, value in attributes.items():
        if value is not None:
            data.setdefault(name, {})[position] = value


def _numbers(values: Mapping[int, Any]) -> bool:
    return all(isinstance(value, int | float) and not isinstance(value, bool) for value in values.values())


def distinct(labels: list[str], ids: list[str], data: dict[str, dict[int, Any]], source: Source) -> list[str]:
    """The labels as names, or the ids where labels repeat. The other of the two becomes an attribute."""
    if len(set(labels)) == len(labels):
        if labels != ids:
            data["id"] = dict(enumerate(ids))
        return labels
    source.notices.append("Some nodes share a label, so nodes are named by their ids.")
    data["label"] = dict(enumerate(labels))
    return ids
