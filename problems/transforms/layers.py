"""Networks of several layers, or of slices of time."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...framework.errors import InputError, unknown
from ..columns import Coded
from ..edge_list import EdgeList
from ..network import Network, Strata
from .time_slices import sliced

LAYER = "layer"  # The attribute of the edges of a list of graphs.


def stratified(
    edges: EdgeList,
    build: Callable[[EdgeList], Network],
    layer: str | None = None,
    time: str | None = None,
    window: str | None = None,
) -> Network:
    """The sum of the strata, which holds each of them too. Repeated pairs are settled once for all."""
    if layer and (time or window):
        raise InputError("Give --layer or --time, and not both.")
    timed, name = bool(time or window), edges.strata or layer or time
    if name is None:
        raise InputError("--window needs the column of the times. Name it with --time.")
    if name not in edges.edge_data:
        raise unknown("column or edge attribute", name, map(str, edges.edge_data))
    column = Coded.of(edges.edge_data[name], len(edges.sources))
    if (lacking := column.codes < 0).any():
        ends = (edges.nodes[each[int(lacking.argmax())]] for each in (edges.sources, edges.targets))
        raise InputError(f"the edge from {next(ends)!r} to {next(ends)!r} has no value in {name}.")
    used, codes = np.unique(column.codes, return_inverse=True)
    names: Sequence[Any] = [column.listed[at] for at in used.tolist()]
    if timed:
        slices, names = sliced(names, window)
        codes = slices[codes]
    n = len(edges.nodes)
    keys, ends_apart = np.unique(codes * n + np.array([edges.sources, edges.targets], np.int64), return_inverse=True)
    stratum, node = np.divmod(keys, n)
    side = None if edges.side is None else np.asarray(edges.side)[node]
    tails, heads = ends_apart.reshape(2, -1)
    copies = replace(edges, nodes=_Copies(edges.nodes, node), sources=tails, targets=heads, side=side, node_data={})
    copies.timed |= timed
    apart = build(copies)
    summed = EdgeList(edges.nodes, node[apart.sources], node[apart.targets], apart.weights, edges.directed, edges.side)
    summed.mirrored, summed.node_data = False, edges.node_data
    summed.edge_data = {key: Coded.of(each, len(apart.weights)) for key, each in apart.edge_data.items()}
    return replace(
        summed.build("add"),
        reading={**apart.reading, "times" if timed else "layers": name},
        notices=apart.notices,
        first_edges=[(int(node[tail]), int(node[head]), weight) for tail, head, weight in apart.first_edges],
        strata=Strata(timed, names, replace(apart, nodes=range(len(node)), edge_data={}), node, stratum),
    )


class _Copies(Sequence[Any]):
    """The copies' names, for a message about one of them."""

    def __init__(self, nodes: Sequence[Any], node: np.ndarray) -> None:
        self._nodes, self._node = nodes, node

    def __len__(self) -> int:
        return len(self._node)

    def __getitem__(self, at: Any) -> Any:
        return self._nodes[self._node[at]]


def stacked(layers: dict[Any, EdgeList]) -> EdgeList:
    """Several graphs on nodes of the same names, as one whose edges know their layer."""
    directed, places, data = any(each.directed for each in layers.values()), {}, {}  # type: ignore[var-annotated]
    sides: dict[int, bool] = {}
    ends, weights, notices = [], [], []
    for each in layers.values():
        each.both_ways(directed and not each.directed)
        place = np.array([places.setdefault(node, len(places)) for node in each.nodes], np.int32)
        ends.append(place[np.array([each.sources, each.targets], int)])
        weights.append(np.ones(len(each.sources)) if each.weights is None else each.weights)
        sides |= {} if each.side is None else dict(zip(place.tolist(), each.side))
        notices += each.notices
        for name, values in each.node_data.items():
            data.setdefault(name, {}).update({int(place[at]): value for at, value in values.items()})
    tails, heads = np.hstack(ends)
    two_sided = all(each.side is not None for each in layers.values())
    side = np.array([sides[at] for at in range(len(places))]) if two_sided else None
    codes = np.repeat(np.arange(len(layers)), list(map(len, weights)))
    return EdgeList(
        list(places), tails, heads, np.concatenate(weights), directed, side, mirrored=False, declared=True,
        node_data=data, edge_data={LAYER: Coded(codes, list(layers))}, strata=LAYER, notices=notices,
    )  # fmt: skip
