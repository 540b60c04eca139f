"""Lists of edges, plain or CSV, as SNAP, LFR, Gephi, networkx, pandas, R and spreadsheets write them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice

import numpy as np

from ....framework.errors import InputError, Notice
from ...columns import Coded
from ...edge_list import EdgeList
from ..files.source import shown
from .cells import CellList, Names, in_order
from .headings import names_total
from .identifiers import absent_names, respelt
from .numbers import ABSENT, FORMULA, WeightColumn, not_a_weight, uncomputed
from .preamble import Body, comments_above, declared_count, find_body, heads_edges
from .profiles import Column, kind_of
from .roles import SIGNS, RoleFinder, Roles, further_columns, holds_signs, is_arc, name_for
from .splitting import Row, Table
from .traits import traits_to_nodes
from .values import typed

_BLANK, _UNUSABLE = math.nan, math.inf  # Weights that are judged once it is known which rows are edges.
_WITH_ATTRIBUTES = 100_000_000  # Characters. Of a longer table, further columns are not kept.


@dataclass
class _Rows:
    """The whole table, with its ends as positions in `names`."""

    names: list[str]
    ends: np.ndarray
    weights: np.ndarray | None
    arcs: np.ndarray | None
    lines: list[Sequence[int]] = field(repr=False)  # By block.
    short: np.ndarray  # Rows that have nothing in the column after their ends.
    further: dict[str, Coded]

    def line(self, chosen: np.ndarray) -> int:
        """The line of the first of the chosen rows."""
        return next(islice(chain.from_iterable(self.lines), int(chosen.argmax()), None))


def read_edges(table: Table, rows: list[Row]) -> EdgeList:
    source, body = table.source, find_body(table, rows, heads_edges)
    options = replace(source.options, weight=None) if "attributes" in source.reading else source.options
    ragged = len(set(body.widths) - {1}) > 1
    roles = RoleFinder(body.columns, options, table.refusal, ragged, source.notices).roles()
    if not body.headed and len(body.columns) == 2 and not options.unweighted:
        roles = replace(roles, weight=Column(2, "", ()))  # A weight that the sample missed still counts.
    edges = read_with_roles(table, body, roles)
    source.reading["ends"] = f"{roles.source} and {roles.target}"
    source.reading["weights"] = "none" if edges.weights is None else str(roles.weight)
    _hold_to_comments(table, body, edges)
    if options.bipartite is None and options.columns is None and edges.side is None:
        _mention_sides(edges, source.notices)
    return edges


def read_with_roles(table: Table, body: Body, roles: Roles) -> EdgeList:
    source, rows = table.source, _split(table, body, roles)
    rows, total = _without_total(rows, source.notices)
    weights = rows.weights
    weighted = np.zeros(len(rows.ends), bool) if weights is None else np.isfinite(weights)
    absent = absent_names(rows.names, rows.ends, weighted, table.quotes_text, source.notices)
    _refuse_shifted(rows, body, roles)
    whole = _whole_rows(rows, absent, weighted, source.notices)
    absent |= total
    spellings = respelt(rows.names, rows.ends, absent, source.notices)
    if absent or spellings is not rows.names:
        kept = {name: at for at, name in enumerate(dict.fromkeys(each for each in spellings if each not in absent))}
        nodes, position = in_order(list(kept))
        position = np.append(position, 0)[[kept.get(name, -1) for name in spellings]]
    else:
        nodes, position = in_order(spellings)
    chosen = slice(None) if whole.all() else whole
    if weights is not None:
        weights = _settled(table, rows, roles, weights, whole)
    ends = position[rows.ends[chosen]]
    edges = EdgeList(nodes, ends[:, 0], ends[:, 1], None if weights is None else weights[chosen], timed=roles.timed)
    edges.edge_data = {name: column.take(chosen) for name, column in rows.further.items()}
    traits_to_nodes(edges, roles)
    edges.strata = name_for(roles.strata) if roles.strata else None
    return edges if rows.arcs is None else edges.with_arcs(rows.arcs[chosen], source.options.directed)


def _split(table: Table, body: Body, roles: Roles) -> _Rows:
    width, names = len(body.columns), Names()
    words = {"": _BLANK} | dict.fromkeys(ABSENT | {"-"}, _UNUSABLE)
    signs = SIGNS if roles.weight and holds_signs(roles.weight) else {}
    numbers = WeightColumn(table.source.options.decimal, words | signs)
    after = max(roles.source.at, roles.target.at) + 1
    lines, ends, weights, arcs, short = [], [], [], [], []
    kept = further_columns(body.columns, roles, every=len(table.text) <= _WITH_ATTRIBUTES)
    further: dict[str, tuple[Names, list[np.ndarray]]] = {name: (Names(), []) for name in kept}
    for block, cells in table.columns(body.first_line, width):
        if len(cells) > width and not (roles.weight and roles.weight.at == width):
            _refuse_surplus(block, cells[-1], width)
        tails, heads = cells[roles.source.at], cells[roles.target.at]
        if "" in tails or "" in heads:  # Nodes that stand alone come first, as they always have.
            names.of([tail or head for tail, head in zip(tails, heads) if not (tail and head)])
        lines.append(block)
        ends.append(names.of(tails, heads))
        if roles.weight:
            present = roles.weight.at < len(cells)
            weights.append(numbers.read(list(cells[roles.weight.at]), block) if present else None)
        if roles.direction:
            kinds = {cell: is_arc(cell, roles.direction) for cell in set(cells[roles.direction.at])}
            arcs.append(np.fromiter((bool(kinds[cell]) for cell in cells[roles.direction.at]), bool))
        for name, (values, codes) in further.items():
            codes.append(values.of(cells[kept[name].at]))
        gaps = after < width and "" in cells[after]
        short.append(np.array([not cell for cell in cells[after]]) if gaps else np.zeros(len(block), bool))
    if numbers.decimal == ",":
        table.source.reading["decimal mark"] = "comma"
    joined = None
    if any(each is not None for each in weights):
        joined = np.concatenate(
            [np.full(len(at), _BLANK) if each is None else each for each, at in zip(weights, lines)]
        )
    all_arcs = np.concatenate(arcs) if arcs else None
    coded = {name: _coded(values.listed(), np.concatenate(codes), table) for name, (values, codes) in further.items()}
    pairs = np.concatenate(ends).reshape(-1, 2)
    return _Rows(names.listed(), pairs, joined, all_arcs, lines, np.concatenate(short), coded)


def _coded(cells: list[str], codes: np.ndarray, table: Table) -> Coded:
    cells = ["" if cell == FORMULA else cell for cell in cells]
    values = Coded.of(typed(cells, range(len(cells)), table.source.options.decimal), len(cells))
    return values.take(codes)


def _refuse_surplus(lines: Sequence[int], surplus: CellList, width: int) -> None:
    for line, cell in zip(lines, surplus):
        if cell:
            raise InputError(
                f"line {line} has more than the {width} cells of the rest: {shown(cell)} is left over. "
                "Put quotes around a name that holds the separator."
            )


def _without_total(rows: _Rows, notices: list[Notice]) -> tuple[_Rows, set[str]]:
    """A last row is a spreadsheet's total if it is called so, has no other end, and adds up. Also gives its label."""
    if rows.weights is None or len(rows.ends) < 3:  # One edge is no sum.
        return rows, set()
    blank, label = sorted(rows.names[at] for at in rows.ends[-1])
    if blank or not names_total(label) or not np.isclose(np.nansum(rows.weights[:-1]), rows.weights[-1], 5e-3, 0):
        return rows, set()
    notices.append(Notice(f"The total under {shown(label)} was left out."))
    further = {name: column.take(slice(-1)) for name, column in rows.further.items()}
    arcs = None if rows.arcs is None else rows.arcs[:-1]
    rest = _Rows(rows.names, rows.ends[:-1], rows.weights[:-1], arcs, rows.lines, rows.short[:-1], further)
    return rest, set() if rows.names.index(label) in rest.ends else {label}


def _refuse_shifted(rows: _Rows, body: Body, roles: Roles) -> None:
    """A row that has lost a cell has the next column's value where its end should be."""
    if not rows.short.any() or rows.short.mean() > 0.5:
        return
    side = int(roles.target.at > roles.source.at)
    end = (roles.source, roles.target)[side]
    following = body.columns[end.at + 1]
    expected = {"whole", "fraction"} if following.numeric else {following.kind} - {"text"}
    usual = {kind_of(rows.names[at]) for at in np.unique(rows.ends[~rows.short])[:5000].tolist()}
    for at in np.unique(rows.ends[rows.short, side]).tolist():
        if kind_of(rows.names[at]) in expected - usual:
            raise InputError(
                f"line {rows.line(rows.short & (rows.ends[:, side] == at))} has lost a cell: "
                f"{shown(rows.names[at])} stands where a node should, and belongs in {following}."
            )


def _whole_rows(rows: _Rows, absent: set[str], weighted: np.ndarray, notices: list[Notice]) -> np.ndarray:
    """The rows that have both ends. The others only name a node."""
    if not absent:
        return np.ones(len(rows.ends), bool)
    where = {name: (rows.ends == rows.names.index(name)).any(axis=1) for name in absent}
    if FORMULA in where:
        raise uncomputed(f"line {rows.line(where[FORMULA])}")
    if "" in where and (broken := where[""] & weighted).any():
        raise InputError(f"line {rows.line(broken)} has a weight but not both ends of an edge.")
    partial = np.logical_or.reduce(list(where.values()))
    if not partial.any():
        return ~partial
    marks = " or ".join(repr(name.strip("<>")) for name in sorted(absent) if name)
    notices.append(
        Notice(
            f"{partial.sum():,} line(s) name one node and no edge, first line {rows.line(partial)}. "
            "Those nodes are kept."
            + f" {marks} was read as a missing end; if it is a name, put all names in quotes."
            * bool(marks)
        )
    )
    return ~partial


def _settled(table: Table, rows: _Rows, roles: Roles, weights: np.ndarray, whole: np.ndarray) -> np.ndarray | None:
    """The weights, with 1 for an empty cell. None if all are empty."""
    if np.isfinite(weights).all():
        return weights
    if (unusable := np.isinf(weights) & whole).any() and not table.source.options.unweighted:
        row = next(table.rows(rows.line(unusable)))
        raise not_a_weight(row.cells[roles.weight.at if roles.weight else -1].strip("<>"), f"line {row.line}")
    blank = ~np.isfinite(weights)
    if blank[whole].all():
        return None
    if (blank & whole).any() and not table.source.options.unweighted:
        table.source.notices.append(
            Notice(
                f"{(blank & whole).sum():,} edge(s) have no weight and count 1, first line {rows.line(blank & whole)}."
            )
        )
    return np.where(blank, 1.0, weights)


def _hold_to_comments(table: Table, body: Body, edges: EdgeList) -> None:
    """Compare the rows with what the comments above them declare."""
    source, above = table.source, comments_above(table, body.first_line)
    if table.comments:
        source.reading["comments"] = f"{len(table.comments):,} line(s)"
    declared, found = declared_count(above, "edges|links|arcs"), len(edges.sources)
    if declared is not None and found < declared:
        source.notices.append(
            Notice(f"A comment declares {declared:,} edges, and {found:,} are there. Is the file cut short?")
        )
    elif declared is not None and found not in (declared, 2 * declared):
        source.notices.append(Notice(f"A comment declares {declared:,} edges, and the file has {found:,} rows."))
    elif (nodes := declared_count(above, "nodes|vertices")) not in (None, len(edges.nodes)):
        source.notices.append(Notice(f"A comment declares {nodes:,} nodes, and the rows name {len(edges.nodes):,}."))
    flags = above.replace("=", ":").replace(" ", "").replace("\t", "")
    if any(f"{start}directed:{word}" in flags for start in "#%" for word in ("true", "yes", "1")):
        edges.directed = True
    elif " directed" in above and "directed:" not in flags and source.options.directed is None:
        source.notices.append(
            Notice("A comment calls the network directed. It was read as undirected; see --directed.")
        )
    for line, (text,) in table.comments[:1000]:
        if line > body.first_line and text.lstrip("#%/")[:1].isalnum() and len(table.split(text)) == len(body.columns):
            source.notices.append(
                Notice(f"Line {line} was skipped as a comment. If it is an edge, quote its first name.")
            )
            break


def _mention_sides(edges: EdgeList, notices: list[Notice]) -> None:
    firsts = np.zeros(len(edges.nodes), bool)
    firsts[edges.sources] = True
    if len(edges.sources) >= 5 and not firsts[edges.targets].any():
        if firsts.sum() == len(edges.sources):
            notices.append(
                Notice("Each row has a first node of its own. If this lists nodes, give the file of edges instead.")
            )
        else:
            notices.append(Notice("No node is in both columns. If they hold two kinds of node, use --bipartite."))


def read_adjacency_list(table: Table) -> EdgeList:
    """Each row is a node and then its neighbours."""
    names, sources, targets = Names(), [], []
    for row in table.rows(1):
        first, *rest = filter(None, row.cells)
        head, colon, tail = first.partition(": ") if ": " in first else (first.removesuffix(":"), "", "")
        cells = [head, *[tail] * bool(colon), *(cell for cell in rest if cell not in (":", "->"))]
        node, *others = names.of(cells).tolist()
        sources += [node] * len(others)
        targets += others
    nodes, position = in_order(names.listed())
    return EdgeList(nodes, position[sources], position[targets])
