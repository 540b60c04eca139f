"""A table of the nodes' attributes."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ....framework.errors import InputError, Notice
from ...network import NAME_ATTRIBUTES, Network
from ..files.source import Source, blaming, shown
from ..options import ReadOptions
from ..partitions.tables import loosely
from . import headings
from .profiles import Column
from .sheets import Sheet, is_frame, looks_like_header, sheet_of_file, sheet_of_frame
from .splitting import Row, Table, spelt

Finder = Callable[[Any], int | None]


def with_attributes(network: Network, table: Any) -> Network:
    """`table` is a data frame or a path. Its nodes count even where they have no edge."""
    if is_frame(table):
        return _joined(network, sheet_of_frame(table))
    with blaming(table):
        source = Source(table, ReadOptions())
        source.fallback_encoding = network.reading.get("encoding")
        return _joined(network, sheet_of_file(source, partial(_is_header, _finders(network))))


def _finders(network: Network) -> list[Finder]:
    """By the nodes' names, and by any ids or labels that the network's file gave them."""
    others = (network.node_data.get(key, {}).items() for key in ("id", *NAME_ATTRIBUTES))
    namings = [list(enumerate(network.nodes)), *map(list, others)]
    return [_finder(naming) for naming in namings if naming]


def _finder(naming: list[tuple[int, Any]]) -> Finder:
    exact: dict[Any, int] = {spelt(name): at for at, name in naming} | {
        name: at for at, name in naming if isinstance(name, Hashable)
    }
    loose: dict[str, int] = {}

    def find(name: Any) -> int | None:
        if name in (None, "") or not isinstance(name, Hashable):
            return None
        if (at := exact.get(name, exact.get(spelt(name)))) is not None:
            return at
        loose.update(() if loose else ((loosely(spelt(each)), at) for at, each in naming))
        return loose.get(loosely(spelt(name)))

    return find


def _is_header(finders: list[Finder], table: Table, rows: list[Row]) -> bool:
    """A header names no node in the column that names the most."""
    width = min(len(rows[0].cells), 12)

    def hits(at: int) -> int:
        cells = {cell for row in rows[1:] for cell in row.cells[at : at + 1]}
        return max(sum(find(cell) is not None for cell in cells) for find in finders)

    key = rows[0].cells[max(range(width), key=hits)]
    if any(find(key) is not None for find in finders):
        return not rows[0].cells[0] and looks_like_header(table, rows)
    return not key or headings.is_familiar(key) or looks_like_header(table, rows)


def _joined(network: Network, sheet: Sheet) -> Network:
    key, names, find = _key(network, sheet)
    nodes, notices, places = list(network.nodes), [*network.notices, *sheet.notices], []
    new: dict[Hashable, int] = {}
    for row, name in enumerate(names, 1):
        at = find(name)
        if at is None and row == len(names) and headings.names_total(spelt(name)):
            notices.append(Notice(f"The totals under {shown(name)} were left out."))
        elif at is None and name not in (None, ""):
            name = spelt(name) if isinstance(network.nodes[0], str) else name
            at = new.setdefault(name, len(nodes) + len(new))
        places.append(at)
    data = {name: dict(values) for name, values in network.node_data.items()}
    for column in sheet.columns:
        if (
            column is not key
            and column.filled
            and not (column.counts_rows and headings.names_serial(column.heading) and any(sheet.headings))
        ):
            data[_name_of(column, sheet)] = _by_node(sheet, column, places, names)
    if new:
        sides = " They were put on the first side." * network.bipartite
        notices.append(
            Notice(f"{len(new):,} node(s) of the table have no edge, such as {shown(next(iter(new)))}.{sides}")
        )
    if lacking := len(nodes) + len(new) - len(set(places) - {None}):
        notices.append(Notice(f"The table of nodes has no row for {lacking:,} of the network's {len(nodes):,}."))
    side = None if network.side is None else np.pad(network.side, (0, len(new)))
    reading = {**network.reading, "nodes' names": str(key or "the index")}
    return replace(network, nodes=[*nodes, *new], side=side, node_data=data, notices=tuple(notices), reading=reading)


def _name_of(column: Column, sheet: Sheet) -> str:
    return column.heading if column.heading and sheet.headings.index(column.heading) == column.at else str(column)


def _key(network: Network, sheet: Sheet) -> tuple[Column | None, Sequence[Any], Finder]:
    """The column that names the most nodes, or a frame's index. Numbers that only count the rows come last."""
    candidates: list[tuple[Column | None, Sequence[Any]]] = [(each, sheet.names(each)) for each in sheet.columns[:40]]
    if sheet.lines is None:
        candidates.append((None, sheet.index or range(len(sheet))))
    ranked: list[tuple[float, int, Column | None, Sequence[Any], Finder]] = []
    for column, names in candidates:
        named = column is not None and headings.plain(column.heading) in (*headings.NODES, "source")
        counting = (
            sheet.index is None if column is None else column.counts_rows and not column.heading and any(sheet.headings)
        )
        for find in _finders(network):
            hits = len(set(map(find, names[:20_000])) - {None})
            distinct = len(set(map(spelt, names[:20_000]))) / min(len(names), 20_000)
            ranked.append(
                (hits * distinct * (2 if named else 0.4 if counting else 1), -len(ranked), column, names, find)
            )
    merit, _, column, names, find = max(ranked, key=lambda each: each[:2])
    if not merit:
        raise InputError(
            f"no column of the table names nodes of the network. It begins with {shown(spelt(sheet.cells[0][0]))}, "
            f"and the network has names like {shown(network.nodes[0])}."
        )
    return column, names, find


def _by_node(sheet: Sheet, column: Column, places: list[int | None], names: Sequence[Any]) -> dict[int, Any]:
    values: dict[int, Any] = {}
    for row, (at, value) in enumerate(zip(places, sheet.values(column))):
        if at is not None and value is not None and values.setdefault(at, value) is not value and values[at] != value:
            raise InputError(f"{sheet.where(row)} gives {shown(names[row])} a second value in {column}. Keep one row.")
    return values
