"""Edge lists, plain or CSV, as SNAP, LFR, Gephi, networkx, pandas, R and spreadsheets write them."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from ...framework.errors import InputError
from ..draft import Draft
from .cells import Column, Names
from .layout import Layout, find_layout
from .numbers import WeightColumn
from .source import shown
from .table import Row, Table


def read_edges(table: Table, rows: list[Row], layout: Layout | None = None) -> Draft:
    layout = layout or find_layout(table, rows)
    source, names, column = table.source, Names(), WeightColumn(table.source.options.decimal, missing=1)
    ends, weights, kinds, lone = [], [], [], 0
    for lines, cells in table.columns(layout.first_line, layout.width):
        if len(cells) > layout.width and layout.weight != layout.width:
            _refuse_surplus(lines, cells[-1], layout)
        if "" in cells[layout.source] or "" in cells[layout.target]:
            lines, cells, alone = _whole_edges(lines, cells, layout)
            lone += len(names.of(alone))
        ends.append(names.of(cells[layout.source], cells[layout.target]))
        weighted = layout.weight is not None and layout.weight < len(cells)
        weights.append(column.read(list(cells[layout.weight or 0]), lines) if weighted else np.ones(len(lines)))
        if layout.direction is not None:
            kinds += [cell.lower() for cell in cells[layout.direction]]
    nodes, position = names.ordered()
    if lone:
        source.notices.append(f"{lone:,} line(s) name one node and no edge. Those nodes are kept.")
    if column.decimal == ",":
        source.reading["decimal mark"] = "comma"
    _mention_comments(table, layout)
    flat = position[np.concatenate(ends)]
    draft = Draft(nodes, flat[::2], flat[1::2], np.concatenate(weights))
    return draft.with_arcs(np.array(kinds) == "directed", source.options.directed) if "directed" in kinds else draft


def _refuse_surplus(lines: Sequence[int], surplus: Column, layout: Layout) -> None:
    for line, cell in zip(lines, surplus):
        if cell:
            raise InputError(
                f"line {line} has more than the {layout.width} cells of the rest: {shown(cell)} is left over. "
                "Put quotes around a name that holds the separator."
            )


def _whole_edges(
    lines: Sequence[int], cells: list[Column], layout: Layout
) -> tuple[list[int], list[Column], list[str]]:
    """The rows that have both ends, and the nodes that stand alone in the others."""
    weights = cells[layout.weight] if layout.weight is not None and layout.weight < len(cells) else [""] * len(lines)
    keep, alone = [], []
    for line, one, other, weight in zip(lines, cells[layout.source], cells[layout.target], weights):
        keep.append(bool(one and other))
        if not keep[-1] and weight:
            raise InputError(f"line {line} has the weight {shown(weight)} but not both ends of an edge.")
        if not keep[-1] and (one or other):
            alone.append(one or other)
    return list(compress(lines, keep)), [list(compress(column, keep)) for column in cells], alone


def _mention_comments(table: Table, layout: Layout) -> None:
    source = table.source
    if table.comments:
        source.reading["comments"] = f"{len(table.comments):,} line(s), skipped"
    above = " ".join(row.cells[0] for row in table.comments if row.line < layout.first_line).lower()
    if " directed" in above and source.options.directed is None:
        source.notices.append("A comment calls the network directed. It was read as undirected; see --directed.")
    for line, (text,) in table.comments:
        if line > layout.first_line and text.lstrip("#%/")[:1].isalnum() and len(table.split(text)) == layout.width:
            source.notices.append(f"Line {line} was skipped as a comment. If it is an edge, quote its first name.")
            break


def read_adjacency_list(table: Table) -> Draft:
    """Each row is a node and then its neighbours."""
    names, sources, targets = Names(), [], []
    for row in table.rows(1):
        node, *others = names.of(list(filter(None, row.cells))).tolist()
        sources += [node] * len(others)
        targets += others
    nodes, position = names.ordered()
    return Draft(nodes, position[sources], position[targets])
