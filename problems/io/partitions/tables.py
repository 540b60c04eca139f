"""Tables of communities: a row for each node, a row for each community, or a label on each line."""

import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from ....framework.errors import InputError, Notice
from ..tables import headings
from ..tables.cells import unguarded
from ..tables.identifiers import are_codes, are_numbers, as_seen
from ..tables.numbers import ABSENT, FORMULA, MAYBE_VALUES, NEVER_VALUES, uncomputed, value_of, whole_number
from ..tables.preamble import Body, find_body
from ..tables.profiles import Column, kind_of
from ..tables.roles import find_column
from ..tables.splitting import Row, Table, usual_width

Memberships = list[tuple[Hashable, Hashable]]
_PATH = re.compile(r"\d+(:\d+)+")  # Infomap's way down its tree.


def loosely(name: str) -> str:
    """What two programs may agree on where they spell a name differently."""
    return whole_number(name) or as_seen(name)


@dataclass
class Request:
    """What is known of the network whose communities are read, and what was asked."""

    names: list[str]  # In the order of the nodes.
    aliases: set[str]  # Every name by which a node may be called.
    column: str | None = None
    column_found: bool = False
    notices: list[Notice] = field(default_factory=list)

    @cached_property
    def _loose(self) -> set[str]:
        return set(map(loosely, self.aliases))

    def knows(self, cell: str) -> bool:
        return cell in self.aliases or unguarded(cell) in self.aliases or loosely(cell) in self._loose

    def hits(self, column: Column) -> int:
        """How many different nodes a column names."""
        return sum(map(self.knows, set(column.cells)))

    def chosen(self, columns: list[Column]) -> Column | None:
        """The column that was asked for, if this file has it. Another file of the same command may."""
        try:
            found = None if self.column is None else find_column(self.column, columns)
        except InputError:
            return None
        self.column_found |= found is not None
        return found

    def in_turn(self, labels: list[str]) -> Memberships:
        if len(labels) != len(self.names):
            raise InputError(
                f"the file has one label a line for {len(labels):,} nodes, and the network {len(self.names):,}."
            )
        return labelled(list(zip(self.names, labels)), False, self.notices)


def labelled(pairs: list[tuple[str, str]], quoted: bool, notices: list[Notice]) -> Memberships:
    """Without the labels that stand for none, and with 1.0 as 1. `NA` stays among codes such as EU."""
    labels = {label for _, label in pairs} - {""}
    others, absent = labels - ABSENT, labels & NEVER_VALUES
    numbers = are_numbers(others)
    if others and (numbers or not (quoted or are_codes({each for each in others if each.isalpha()}))):
        absent |= labels & MAYBE_VALUES
    if absent:
        notices.append(Notice(f"{min(absent).strip('<>')!r} was read as no label."))
    spelt = {label: whole_number(label) if numbers else label for label in labels - absent}
    return [(node, spelt[label] or label) for node, label in pairs if label in spelt]


def read_table(table: Table, request: Request) -> Memberships:
    if not table.head:
        raise InputError("the file holds no communities.")
    if request.column is None and (members := _member_lists(table, request)):
        request.notices.append(
            Notice("Each line of the communities' file names nodes, so it is read as one community.")
        )
        return [(node, at) for at, nodes in enumerate(members) for node in nodes]
    if usual_width(table.head) == 1:
        labels = [row.cells[0] for row in table.rows(1)]
        if len(set(labels)) == len(labels) > 2 and all(
            request.knows(each) and not each.isdecimal() for each in labels[1:]
        ):
            raise table.refusal("the file has nodes and no communities", "Is a column missing?")
        odd = kind_of(labels[0]) == "text" and (labels[0] not in labels[1:] or are_numbers(labels[1:]))
        return request.in_turn(labels[odd and len(labels) == len(request.names) + 1 :])
    rows = table.head
    first = next((at for at, row in enumerate(rows[:20]) if _is_data(row, request)), None)
    above = range((first or 0) - 1, -1, -1)
    speaking = (at for at in above if any(headings.names_community(cell) is not None for cell in rows[at].cells[1:]))
    top = next(speaking, next(iter(above), 0))
    body = find_body(table, rows[top:], lambda *_: first != 0 and _is_header(rows[top:]))
    if not body.headed and first:
        body = find_body(table, rows[first:], lambda *_: False)  # What stood above was a title.
    node = _node_column(body, request)
    groups = _group_columns(table, body, node, request)
    cells = [row.cells + [""] * (len(body.columns) - len(row.cells)) for row in table.rows(body.first_line)]
    if any(FORMULA in row[each.at] for row in cells for each in (node, *groups)):
        raise uncomputed("a column of nodes or communities")
    if _numbers_rows(node, len(cells), request):
        request.notices.append(
            Notice("The first column only numbers the rows, so they were read in the order of the nodes.")
        )
        for row, name in zip(cells, request.names):
            row[node.at] = name
    pairs = _pairs(cells, node, groups, open_ended=groups[-1] is body.columns[-1] and request.column is None)
    return labelled(pairs, table.quotes_text, request.notices)


def _is_data(row: Row, request: Request) -> bool:
    """A header or a title names no node, unless it is pandas' `,0` over numbered ones."""
    cells = row.cells[:12]
    unnamed = not cells[0] and cells[1:] == list(map(str, range(len(cells) - 1)))
    numbered_words = any(headings.plain(cell) in headings.NODES for cell in cells[:1] if not request.knows(cell))
    return len(cells) > 1 and any(map(request.knows, filter(None, cells))) and not unnamed and not numbered_words


def _is_header(rows: list[Row]) -> bool:
    cells, width = rows[0].cells, usual_width(rows[1:])
    words = any(map(headings.is_familiar, cells)) or not cells[0] or len(cells) == width - 1
    fits = width - 1 <= len(cells) <= width or (len(cells) > width and words and not any(" " in c for c in cells[:1]))
    return fits and (sum(map(bool, cells)) > 1 or not cells[0] or len(cells) < width) and (words or len(cells) == width)


def _member_lists(table: Table, request: Request) -> list[list[str]]:
    """The rows, if each lists a community's members.

    Numbered communities look like numbered nodes. But labels repeat, and bring few new names.
    """

    def lists(rows: Iterable[Row]) -> list[list[str]]:
        cells = ([unguarded(cell) for cell in row.cells if cell] for row in rows)
        return [each for each in cells if 2 * sum(map(request.knows, each)) > len(each)]

    head = lists(table.head)
    if 2 * len(head) < len(table.head) or max(map(len, head)) < 2:
        return []
    members = lists(table.rows(1))  # Titles drop out.
    if not any(request.knows(each[0]) for each in members):  # Each row begins with its community's name.
        members = [each[1:] for each in members]
    named = [cell for cell in chain.from_iterable(members) if request.knows(cell)]
    distinct, pure = len(set(named)), len(named) == sum(map(len, members))
    if distinct > 2 * len(members) and (pure or len({len(each) for each in members}) > 1):
        return members
    unrepeated = distinct == len(named) or (not are_numbers(named) and 2 * distinct > 3 * len(members))
    return members if pure and unrepeated and distinct > len(members) else []


def _node_column(body: Body, request: Request) -> Column:
    """The one that names the most nodes. Of equals, one that is called so, and not one of row numbers."""

    def merit(column: Column) -> tuple[int, bool, bool, int]:
        heading = column.heading
        hits = request.hits(column) * (headings.names_community(heading) is None or headings.plain(heading) == "label")
        if column.at and headings.plain(heading) not in headings.NODES:  # Numbered communities pass for nodes.
            hits *= 3 * len(column.distinct) > len(column.cells) and (column.is_key or not body.columns[0].is_key)
        return hits, headings.plain(heading) in headings.NODES, bool(heading), -column.at

    used = [column for column in body.columns if any(column.cells)]
    if len(used) == 2 and body.headed and not used[0].heading:
        return used[0]  # The index of a vector.
    best = max(used, key=merit)
    named = [each for each in used if merit(each)[1] and 2 * merit(each)[0] >= merit(best)[0] > 0]
    return max(named, key=merit) if named and not best.heading and best.counts_rows else best


def _numbers_rows(node: Column, rows: int, request: Request) -> bool:
    """Whether R or pandas numbered a vector of labels, and those numbers are not the nodes' names."""
    if node.heading or not node.counts_rows or rows != len(request.names):
        return False
    return request.hits(node) < len(node.cells) and node.at == 0 and request.column != "1" and _unnamed(request)


def _unnamed(request: Request) -> bool:
    return not all(map(request.knows, map(str, range(1, len(request.names) + 1))))


def _group_columns(table: Table, body: Body, node: Column, request: Request) -> list[Column]:
    if chosen := request.chosen(body.columns):
        return [chosen]
    others = [each for each in body.columns if each is not node and any(each.cells)]
    if paths := [each for each in others if all(map(_PATH.fullmatch, each.cells))]:
        return paths[:1]
    if not others:
        raise table.refusal("the file has nodes and no communities", "Check its separator.")
    if len(others) > 1:
        others = [each for each in others if not (each.at < node.at and each.counts_rows)] or others
    if len(others) == 1:
        return others
    if _are_indicators(flags := [each for each in others if each.kind != "text" or _is_flag(each)]):
        request.notices.append(
            Notice("Each column was read as one community, of the nodes that it marks. Else use --column.")
        )
        return flags
    ranks = {each: headings.names_community(each.heading) for each in others}
    named = sorted((each for each in others if ranks[each] is not None and _may_label(each)), key=ranks.__getitem__)  # type: ignore[arg-type]
    stem = named[0].heading.rstrip("0123456789") if named else ""
    if len(alike := [each for each in named if each.heading.rstrip("0123456789") == stem]) > 1 and stem[-1] != ".":
        return alike  # As in community1, community2.
    if body.headed and named:
        likely = named[:1]
        if len(named) == 1 and ranks[named[0]] in range(5):  # Called by a word that can mean nothing else.
            return likely
    else:
        likely = [each for each in others if _may_label(each) and len(each.distinct) > body.headed]
        if body.headed and len(likely) != 1:
            listed = ", ".join(repr(each.heading) for each in (likely or others)[:8])
            lacking = f"it has no column {request.column!r}, and " * bool(request.column)
            raise InputError(f"{lacking}any of {listed} may hold the communities. Choose with --column.")
        if not body.headed and len(set(body.widths)) > 1 and all(each.kind != "fraction" for each in others):
            return others  # A node, and as many communities as it has.
        likely = _one_kind(likely or others[:1])
    where = " and ".join(map(str, likely[:4]))
    request.notices.append(Notice(f"The communities were read from {where}. For another, use --column."))
    return likely


def _may_label(column: Column) -> bool:
    """Whether a column is neither a measure nor a second name."""
    return column.kind in ("whole", "text") and not (column.is_key and len(column.filled) == len(column.cells) > 3)


def _one_kind(columns: list[Column]) -> list[Column]:
    """The first column, with those that can be further communities of the same division."""
    first = columns[0]
    return [each for each in columns if each.kind == first.kind and (each.numeric or each.distinct & first.distinct)]


def _is_flag(column: Column) -> bool:
    return all(cell.lower() in ("0", "1", "0.0", "1.0", "true", "false") for cell in set(column.filled))


def _shares(cells: Iterable[str]) -> list[float]:
    return [share if (share := float(cell.lower() == "true") or value_of(cell)) > 0 else 0.0 for cell in cells]


def _are_indicators(columns: list[Column]) -> bool:
    """Whether there is a column for each community, with 1 for its members, or with shares that add up to 1."""
    alike = len({each.heading.rstrip("0123456789") for each in columns}) == 1
    if len(columns) < 2 or (not alike and any(headings.names_community(each.heading) is not None for each in columns)):
        return False
    sums = [sum(_shares(row)) for row in zip(*(each.cells for each in columns))]
    if all(map(_is_flag, columns)):
        return alike or all(sums)
    return all(abs(total - 1) < 0.02 for total in sums)


def _pairs(rows: list[list[str]], node: Column, groups: list[Column], open_ended: bool) -> list[tuple[str, str]]:
    """`open_ended` says that cells beyond the last known column are communities too."""
    rows = [row for row in rows if row[node.at]]
    pairs = []
    indicators, paths = _are_indicators(groups), all(map(_PATH.fullmatch, groups[0].cells))
    for row in rows:
        cells = [row[each.at] for each in groups]
        if indicators:
            shares = _shares(cells)
            most = max(shares) or 1
            cells = [str(each.at) for each, share in zip(groups, shares) if share == most]
        elif paths:
            cells = [cells[0].partition(":")[0]]
        elif open_ended:
            cells += row[groups[-1].at + 1 :]
        pairs += [(unguarded(row[node.at]), cell) for cell in cells]
    return pairs
