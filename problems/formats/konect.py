"""KONECT: an edge list below `% sym`, `% asym` or `% bip`, and perhaps `% edges nodes nodes`."""

import re

from ...framework.errors import InputError
from ..draft import Draft, split_sides
from .edgelist import read_edges
from .layout import Layout
from .source import Source, ends_early
from .table import Table

_BANNER = re.compile(r"\s*%\s*(sym|asym|bip)\b.*\n?(?:%\s*(\d+)\s+(\d+)\s+(\d+)\s*\n)?")


def recognise(source: Source) -> bool:
    return bool(_BANNER.match(source.text))


def read(source: Source) -> Draft:
    if (banner := _BANNER.match(source.text)) is None:
        raise InputError("a KONECT file begins with % sym, % asym or % bip.")
    edges, lefts, rights = (int(size or 0) for size in banner.groups()[1:])
    source.declare(max(lefts, rights), edges)
    table = Table(source)
    if not table.head:
        raise ends_early("it has no edges")
    width = max(2, *(len(row.cells) for row in table.head))
    draft = read_edges(table, table.head, Layout(table.head[0].line, width, 0, 1, 2, None, ()))
    if len(draft.sources) < edges:
        raise ends_early(f"{len(draft.sources):,} of its {edges:,} edges are there")
    draft.directed = banner[1] == "asym"
    if banner[1] == "bip":
        return split_sides(draft)
    if "".join(map(str, draft.nodes)).isdecimal() and max(int(str(node)) for node in draft.nodes) <= lefts:
        used = set(draft.nodes)
        draft.nodes = [*draft.nodes, *(str(node) for node in range(1, lefts + 1) if str(node) not in used)]
    return draft
