"""Files of communities: a result of ours, `node community [community ...]`, lists of members, `.clu`, graph files."""

import warnings
from collections.abc import Hashable, Iterable
from itertools import chain
from unicodedata import normalize

from ...framework.errors import InputError
from ...framework.files import PathLike
from . import FORMATS, detect_format, headers, nodelink, pajek, xlsx
from .cells import unguarded
from .options import ReadOptions
from .source import NotText, Source
from .table import Row, Table, usual_width

Memberships = list[tuple[Hashable, Hashable]]
_NODES = ("node", "nodes", "nodeid", "id", "vertex", "name", "nodename", "label", "knoten", "member")
_COMMUNITIES = (
    *("community", "communities", "cluster", "modularityclass", "class", "group", "module", "partition"),
    *("membership", "truth", "gt", "block", "gruppe", "club", "value", "label"),
)


def read_memberships(path: PathLike, known: dict[str, int], names: list[str]) -> Memberships:
    """Pairs of a node's name and a community. `known` has every name by which a node may be called."""
    source = Source(path, ReadOptions())
    try:
        kind = detect_format(source)
    except NotText:
        raise InputError("this is no file of communities.") from None
    if kind == "json":
        return _from_json(nodelink.parse(source))
    if kind == "pajek":
        return _in_turn(pajek.read_partition(source), names)
    if kind in ("graphml", "gexf", "gml"):
        draft = FORMATS[kind].read(source)
        if (at := _named(list(draft.node_data), _COMMUNITIES[:-1])) is None:
            raise InputError("no attribute of its nodes is called community.")
        values = list(draft.node_data.values())[at]
        several = draft.node_data.get("communities", {})
        return [
            (draft.nodes[node], str(group))
            for node, value in values.items()
            for group in (str(several[node]).split() if node in several else [value])
        ]
    if kind == "xlsx":
        xlsx.unpack(source)
    return _from_table(Table(source), known, names)


def _from_json(document: object) -> Memberships:
    if isinstance(document, dict):
        solution = document.get("best", document)
        if isinstance(solution, dict) and isinstance(solution.get("communities"), list):
            return [(str(node), at) for at, members in enumerate(solution["communities"]) for node in members]
        if all(isinstance(group, str | int) for group in document.values()):
            return list(document.items())
    raise InputError("its JSON is no result of evocom, and no map from nodes to communities.")


def _in_turn(groups: list[str], names: list[str]) -> Memberships:
    if len(groups) != len(names):
        raise InputError(f"the file has one label a line for {len(groups):,} nodes, and the network {len(names):,}.")
    return list(zip(names, groups))


def _named(cells: list[str], vocabulary: tuple[str, ...], but: int | None = None) -> int | None:
    names = ["" if at == but else headers.plain(cell).rstrip("0123456789") for at, cell in enumerate(cells)]
    return next((names.index(word) for word in vocabulary if word in names), None)


def _from_table(table: Table, known: dict[str, int], names: list[str]) -> Memberships:
    if not table.head:
        raise InputError("the file holds no communities.")
    rows = table.head
    if members := _member_lists(table, known):
        warnings.warn(
            "Each line of the communities' file names many nodes, so it is read as one community.", stacklevel=2
        )
        return [(node, at) for at, nodes in enumerate(members) for node in nodes]
    if usual_width(rows) == 1:
        return _in_turn([row.cells[0] for row in table.rows(1)], names)
    top = next((at for at, row in enumerate(rows[:20]) if _is_header(row, known)), None)
    if top is None:
        return _pairs(table, *_by_position(rows, known))
    return _pairs(table, rows[top].line + 1, *_by_name(rows[top].cells, rows[top + 1 :], known))


def _member_lists(table: Table, known: dict[str, int]) -> list[list[str]]:
    """The rows, if each lists a community's members.

    Numbered communities look like numbered nodes. But a row for each node brings at most two new names.
    """
    if max(len(row.cells) for row in table.head) < 3:
        return []
    names = {normalize("NFKC", name) for name in known}

    def lists(rows: Iterable[Row]) -> list[list[str]]:
        cells = ([unguarded(cell) for cell in row.cells if cell] for row in rows)
        return [each for each in cells if 2 * sum(normalize("NFKC", cell) in names for cell in each) > len(each)]

    members = lists(table.rows(1)) if 2 * len(lists(table.head)) >= len(table.head) else []  # Titles drop out.
    return members if len(set(chain.from_iterable(members))) > 2 * len(members) else []


def _by_position(rows: list[Row], known: dict[str, int]) -> tuple[int, int, slice]:
    """The first line of data, the column of nodes, and those of communities. A title or header names no node."""
    skipped = next((at for at, row in enumerate(rows[:5]) if any(cell in known for cell in row.cells[:2])), 0)
    body = rows[skipped:]
    node = min(next(at for at, cell in enumerate(row.cells) if cell) for row in body)
    if usual_width(body) > node + 2:
        unnamed = skipped and not any(rows[skipped - 1].cells[: node + 1])
        node += bool(unnamed or _hits(body, node, known) < _hits(body, node + 1, known) / 2)  # Row numbers.
    return body[0].line, node, slice(node + 1, None)


def _by_name(header: list[str], body: list[Row], known: dict[str, int]) -> tuple[int, slice]:
    """The column of nodes, and those of communities."""
    if all(len(row.cells) == len(header) + 1 for row in body) and _hits(body, 1, known) == len(body):
        header = ["", *header] if headers.counts_rows(body, 0) else header  # R writes no name above row numbers.
    group = _named(header, _COMMUNITIES) or 0
    others = [at for at, cell in enumerate(header) if at != group and (cell or len(header) == 2)]
    node = max(others, key=lambda at: (_hits(body, at, known), -at))
    if len(others) == 1 and node < group == len(header) - 1:
        return node, slice(group, None)
    stem = header[group].rstrip("0123456789")  # As in community1, community2.
    alike = [at for at, cell in enumerate(header) if cell.rstrip("0123456789") == stem]
    return node, slice(min(alike), max(alike) + 1)


def _is_header(row: Row, known: dict[str, int]) -> bool:
    group = _named(row.cells, _COMMUNITIES)
    if group is None or len(row.cells) < 2 or any(cell in known for cell in row.cells):
        return False
    return _named(row.cells, _NODES, but=group) is not None or (len(row.cells) == 2 and group == 1)


def _hits(rows: list[Row], at: int, known: dict[str, int]) -> int:
    """How many different nodes a column names."""
    return len({unguarded(cell) for row in rows for cell in row.cells[at : at + 1]} & known.keys())


def _pairs(table: Table, first: int, node: int, groups: slice) -> Memberships:
    rows = [row.cells for row in table.rows(first) if len(row.cells) > node]
    return [(unguarded(cells[node]), group) for cells in rows for group in cells[groups] if group]
