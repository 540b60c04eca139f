"""KONECT: an edge list below `% sym`, `% asym` or `% bip`, and perhaps `% edges nodes nodes`."""

import re

from ....framework.errors import InputError
from ...edge_list import EdgeList, split_sides
from ..files.source import Source, ends_early
from ..tables.edges import read_with_roles
from ..tables.preamble import Body
from ..tables.profiles import profile
from ..tables.roles import Roles, find_column
from ..tables.splitting import Table

_BANNER = re.compile(
    r"%[ \t]*(sym|asym|bip)\b.*\n?(?:%[ \t]*(\d{1,30})[ \t]+(\d{1,30})[ \t]+(\d{1,30})$)?", re.MULTILINE
)


def recognise(source: Source) -> bool:
    return bool(_BANNER.match(source.head))


def read(source: Source) -> EdgeList:
    if (banner := _BANNER.match(source.head)) is None:
        raise InputError("a KONECT file begins with % sym, % asym or % bip.")
    declared, lefts, rights = (int(size or 0) for size in banner.groups()[1:])
    source.declare(max(lefts, rights), declared)
    table = Table(source)
    if not table.head:
        raise ends_early("it has no edges")
    sample = table.sample(1)
    width = min(max(2, *map(len, sample)), 4)
    columns = profile([], sample, 4)
    weight = find_column(source.options.weight, columns) if source.options.weight else columns[2]
    body = Body(table.head[0].line, False, columns[:width], [])
    asked = source.options.layer or source.options.time or (source.options.window and "4")
    strata = find_column(asked, columns[:width]) if asked else None
    edges = read_with_roles(table, body, Roles(columns[0], columns[1], weight, timed=width > 3, strata=strata))
    if len(edges.sources) < declared:
        raise ends_early(f"{len(edges.sources):,} of its {declared:,} edges are there")
    edges.directed = banner[1] == "asym"
    if banner[1] == "bip":
        return split_sides(edges)
    if all(str(node).isdecimal() and len(str(node)) < 19 and int(str(node)) <= lefts for node in edges.nodes):
        used = set(edges.nodes)
        edges.nodes = [*edges.nodes, *(str(node) for node in range(1, lefts + 1) if str(node) not in used)]
    return edges
