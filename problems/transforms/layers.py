"""Splitting an edge list into layers or time slices, and combining several edge lists as layers."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...framework.errors import InputError, unknown
from ..columns import CategoricalColumn, select_rows
from ..edge_list import EdgeList
from ..network import Network, Strata
from ..reading import Reading
from ..reading_rules import ReadingRule, is_on
from .intervals import Slicing, report_unused_end, slice_events, slice_intervals, slice_times
from .layer_weights import LayerWeights, scale_edges, weights_by_name
from .time_columns import DistinctValues, join_date_and_time, names_duration, report_missing_dates
from .time_slices import Bound

_LAYER_ATTRIBUTE = "layer"  # The edge attribute in which `stack_layers` records the layer of each edge.


def build_with_strata(
    edges: EdgeList,
    build: Callable[[EdgeList], Network],
    layer: str | None = None,
    time: str | None = None,
    window: str | None = None,
    date_order: str | None = None,
    layer_weights: LayerWeights | None = None,
) -> Network:
    """Split the edges into layers or time slices. Return their sum, with the individual ones in `Network.strata`.

    Args:
        edges: The edges. If `edges.strata` is set, it names the attribute to split by.
        build: Turns an edge list into a network. It is called once for all strata together, so that they all get the
            same rule for repeated pairs.
        layer: The edge attribute that holds the layers.
        time: The edge attribute that holds the times, or two with a comma between them: a start with an end or a
            duration, or a date with a time of day.
        window: The length of a time slice, such as "7d". By default, each distinct time is a slice.
        date_order: The order of day, month and year in dates such as 01/02/24. By default it is detected.
        layer_weights: Factors on the edge weights of the layers. They apply after repeated pairs have been merged.
    """
    by_time = bool(time or window)
    if layer and by_time:
        raise InputError("A network can have layers or time slices, but not both. Give either --layer or --time.")
    attribute = edges.strata or layer or time
    if attribute is None:
        raise InputError("--window needs a column of times. Name that column with --time.")

    names: Sequence[Any]
    if by_time:
        edges, stratum_of_row, names = _cut_into_slices(edges, attribute, Slicing(window, date_order))
    else:
        stratum_of_row, names = _encode_attribute(edges, attribute)
        edges.reading.layer_attribute = attribute

    copies, node_of_copy, stratum_of_copy = _copy_nodes_per_stratum(edges, stratum_of_row)
    copies.has_timestamps |= by_time
    expanded = build(copies)
    if layer_weights is not None:
        expanded = _weigh_layers(expanded, stratum_of_copy, names, layer_weights)
    first_edges = [
        (int(node_of_copy[source]), int(node_of_copy[target]), weight)
        for source, target, weight in expanded.first_edges
    ]
    # Names and attributes are kept only on the summed network.
    bare = replace(expanded, nodes=range(len(node_of_copy)), edge_data={})
    return replace(
        _sum_strata(edges, expanded, node_of_copy),
        reading=expanded.reading,
        notices=expanded.notices,
        first_edges=first_edges,
        strata=Strata(by_time, names, bare, node_of_copy, stratum_of_copy),
    )


def _weigh_layers(expanded: Network, layer_of_copy: np.ndarray, names: Sequence[Any], weights: LayerWeights) -> Network:
    """A graph without edges is not among the `names`, but it still has its place in a list of weights."""
    by_name = weights_by_name(weights, expanded.reading.stacked_layers or names)
    factors = np.array([by_name[str(name)] for name in names])
    weighted = scale_edges(expanded, factors[layer_of_copy[expanded.sources]])
    return replace(weighted, reading=replace(expanded.reading, layer_weights=tuple(by_name.items())))


def _cut_into_slices(
    edges: EdgeList, attribute: str, slicing: Slicing
) -> tuple[EdgeList, np.ndarray, list[tuple[Bound, Bound]]]:
    """Return the edges with a row for each slice that they are in, the slice of each row, and the slices' bounds."""
    start, end = _start_and_end(edges, attribute)
    moments = None if end is None else join_date_and_time(edges, start, end, slicing.date_order, edges.notices)
    if end is not None and (moments is not None or names_duration(end)):
        edges.reading.time_attribute = f"{start},{end}"
    else:
        edges.reading.time_attribute = start
        edges.reading.end_attribute = end
    if moments is not None:
        return edges, *slice_times(moments, slicing.window, edges.notices)

    report_missing_dates(edges, start, slicing.date_order, edges.notices)
    if end is None:
        time_of_row, times = _encode_attribute(edges, start)
        slice_of_time, bounds = slice_events(times, start, slicing, edges.notices)
        report_unused_end(edges, start, slicing, edges.notices)
        return edges, slice_of_time[time_of_row], bounds

    rows, slice_of_row, bounds = slice_intervals(edges, start, end, slicing, edges.notices)
    edges.reading.rows.copied += len(rows) - len(edges.sources)
    columns = {name: CategoricalColumn.of(column, len(edges.sources)) for name, column in edges.edge_data.items()}
    repeated = replace(
        edges,
        sources=np.asarray(edges.sources)[rows],
        targets=np.asarray(edges.targets)[rows],
        weights=None if edges.weights is None else np.asarray(edges.weights)[rows],
        edge_data=select_rows(columns, rows),
    )
    return repeated, slice_of_row, bounds


def _start_and_end(edges: EdgeList, attribute: str) -> tuple[str, str | None]:
    """Return the attributes of the times. The second is None unless the edges last from a start to an end."""
    if edges.strata or attribute in edges.edge_data or "," not in attribute:
        return attribute, edges.interval_end
    start, end = (name.strip() for name in attribute.split(",", 1))
    for name in (start, end):
        if name not in edges.edge_data:
            raise unknown("edge attribute", name, map(str, edges.edge_data))
    return start, end


def _encode_attribute(edges: EdgeList, attribute: str) -> tuple[np.ndarray, Sequence[Any]]:
    """Return the index of each row's value, and the distinct values. Every row must have a value."""
    if attribute not in edges.edge_data:
        raise unknown("column or edge attribute", attribute, map(str, edges.edge_data))
    column = DistinctValues.of(edges, attribute)
    column.require_values(edges)
    return column.indices, column.values


def _copy_nodes_per_stratum(edges: EdgeList, stratum_of_row: np.ndarray) -> tuple[EdgeList, np.ndarray, np.ndarray]:
    """Give each node one copy for each stratum in which it has an edge.

    Returns:
        The edges between the copies, the original node of each copy, and the stratum of each copy.
    """
    n_nodes = len(edges.nodes)
    endpoint_keys = stratum_of_row * n_nodes + np.array([edges.sources, edges.targets], np.int64)
    copy_keys, copy_of_endpoint = np.unique(endpoint_keys, return_inverse=True)
    stratum_of_copy, node_of_copy = np.divmod(copy_keys, n_nodes)
    sources, targets = copy_of_endpoint.reshape(2, -1)
    copies = replace(
        edges,
        nodes=_CopyNames(edges.nodes, node_of_copy),
        sources=sources,
        targets=targets,
        side=None if edges.side is None else np.asarray(edges.side)[node_of_copy],
        node_data={},
    )
    return copies, node_of_copy, stratum_of_copy


def _sum_strata(original: EdgeList, expanded: Network, node_of_copy: np.ndarray) -> Network:
    """Merge the copies of each node again, and add up the weights that a pair has in the different strata."""
    n_edges = expanded.n_edges
    summed = EdgeList(
        original.nodes,
        node_of_copy[expanded.sources],
        node_of_copy[expanded.targets],
        expanded.weights,
        directed=original.directed,
        side=original.side,
        mirrored=False,
        node_data=original.node_data,
        edge_data={name: CategoricalColumn.of(column, n_edges) for name, column in expanded.edge_data.items()},
    )
    return summed.build("add")


class _CopyNames(Sequence[Hashable]):
    """The name of the original node of each copy. Only error messages need it, so it is looked up on demand."""

    def __init__(self, nodes: Sequence[Hashable], node_of_copy: np.ndarray) -> None:
        self._nodes = nodes
        self._node_of_copy = node_of_copy

    def __len__(self) -> int:
        return len(self._node_of_copy)

    def __getitem__(self, copy: Any) -> Any:
        return self._nodes[self._node_of_copy[copy]]


def stack_layers(layers: dict[Any, EdgeList], as_directed: bool = False) -> EdgeList:
    """Combine named edge lists into one, in which each edge has its layer as an attribute.

    Nodes are matched by name. The result is directed if any layer is, and bipartite if all layers are.
    `as_directed` says that the caller will read the rows as directed edges in any case.
    """
    directed = any(layer.directed for layer in layers.values())
    position_of: dict[Hashable, int] = {}
    side_of: dict[int, bool] = {}
    node_data: dict[str, dict[int, Any]] = {}
    endpoints = []
    weights = []
    notices = []
    for layer in layers.values():
        if not (layer.mirrored and is_on(ReadingRule.SYMMETRIC_LAYER_COUNTS_ONCE)):
            layer.add_reverse_edges(directed and not layer.directed)
        elif not (directed or as_directed):
            # A symmetric matrix lists each edge in both directions.
            layer.keep_rows(np.asarray(layer.sources) <= np.asarray(layer.targets))
        positions = _assign_positions(layer.nodes, position_of)
        endpoints.append(positions[np.array([layer.sources, layer.targets], int)])
        weights.append(np.ones(len(layer.sources)) if layer.weights is None else layer.weights)
        if layer.side is not None:
            side_of.update(zip(positions.tolist(), layer.side))
        _add_node_data(node_data, layer, positions)
        notices += layer.notices

    side = None
    if all(layer.side is not None for layer in layers.values()):
        side = np.array([side_of[position] for position in range(len(position_of))])
    sources, targets = np.hstack(endpoints)
    layer_of_row = np.repeat(np.arange(len(layers)), list(map(len, weights)))
    return EdgeList(
        list(position_of),
        sources,
        targets,
        np.concatenate(weights),
        directed=directed,
        side=side,
        mirrored=False,
        nodes_declared=True,
        node_data=node_data,
        edge_data={_LAYER_ATTRIBUTE: CategoricalColumn(layer_of_row, list(layers))},
        strata=_LAYER_ATTRIBUTE,
        reading=_combined_reading(layers),
        notices=notices,
    )


def _combined_reading(layers: dict[Any, EdgeList]) -> Reading:
    combined = Reading(stacked_layers=tuple(layers))
    for reading in (layer.reading for layer in layers.values()):
        combined.used_options |= reading.used_options
        combined.rows.copied += reading.rows.copied
        combined.rows.dropped += reading.rows.dropped
    return combined


def _assign_positions(nodes: Sequence[Hashable], position_of: dict[Hashable, int]) -> np.ndarray:
    """Return the position of each node in the combined network. New nodes are added to `position_of`."""
    return np.array([position_of.setdefault(node, len(position_of)) for node in nodes], np.int32)


def _add_node_data(node_data: dict[str, dict[int, Any]], layer: EdgeList, positions: np.ndarray) -> None:
    for name, values in layer.node_data.items():
        node_data.setdefault(name, {}).update({int(positions[node]): value for node, value in values.items()})
