"""KONECT edge lists.

The first line is `% sym` (undirected), `% asym` (directed) or `% bip` (bipartite). An optional second line declares
the numbers of edges, of source nodes and of target nodes. The columns are source, target, weight and time, of which
the last two are optional.
"""

import re

import numpy as np

from ....framework.errors import InputError
from ...edge_list import EdgeList, make_bipartite
from ...node_names import IntegerNames
from ..files.errors import truncated_file_error
from ..files.source import Source
from ..options import TABLE_OPTIONS
from ..tables.edges import read_with_roles
from ..tables.preamble import Body
from ..tables.profiles import make_columns
from ..tables.roles import Roles, find_column
from ..tables.splitting import Table
from .node_numbers import is_node_number
from .registry import FORMATS, Format

_BANNER = re.compile(
    r"%[ \t]*(sym|asym|bip)\b.*\n?(?:%[ \t]*(\d{1,30})[ \t]+(\d{1,30})[ \t]+(\d{1,30})$)?", re.MULTILINE
)
_MAX_COLUMNS = 4
_TIME_COLUMN = "4"  # As the user would name it: counted from 1.


def recognise(source: Source) -> bool:
    return bool(_BANNER.match(source.head))


def read(source: Source) -> EdgeList:
    banner = _BANNER.match(source.head)
    if banner is None:
        raise InputError("a KONECT file must begin with '% sym', '% asym' or '% bip'.")
    kind, *sizes = banner.groups(default="0")
    n_edges, n_sources, n_targets = map(int, sizes)
    source.declare(max(n_sources, n_targets), n_edges)
    edges = _read_rows(source)
    if len(edges.sources) < n_edges:
        raise truncated_file_error(f"it has {len(edges.sources):,} of the {n_edges:,} edges that it declares")
    edges.directed = kind == "asym"
    if kind == "bip":
        return make_bipartite(edges)
    _add_isolated_nodes(edges, n_sources)
    return edges


def _read_rows(source: Source) -> EdgeList:
    """Read the table with the fixed meaning of its columns, unless the options choose other columns."""
    options = source.options
    table = Table(source)
    if not table.head:
        raise truncated_file_error("it has no edges")
    sample = table.sample(1)
    width = min(max([2, *map(len, sample)]), _MAX_COLUMNS)
    columns = make_columns([], sample, _MAX_COLUMNS)
    weight = find_column(options.weight, columns) if options.weight else columns[2]
    strata_name = options.layer or options.time
    if options.window and not strata_name:
        strata_name = _TIME_COLUMN
    strata = find_column(strata_name, columns[:width]) if strata_name else None
    times = tuple(columns[_MAX_COLUMNS - 1 : width])
    roles = Roles(columns[0], columns[1], weight, has_timestamps=bool(times), strata=strata, times=times)
    return read_with_roles(table, Body(table.head[0].line, False, columns[:width], []), roles)


def _add_isolated_nodes(edges: EdgeList, n_nodes: int) -> None:
    """If the nodes are numbers up to `n_nodes`, add the numbers from 1 to `n_nodes` that no edge uses."""
    if isinstance(edges.nodes, IntegerNames):
        numbers = edges.nodes.numbers
        if numbers.min() >= 0 and numbers.max() <= n_nodes:
            unused = np.setdiff1d(np.arange(1, n_nodes + 1), numbers, assume_unique=True)
            edges.nodes = IntegerNames(np.append(numbers, unused), as_text=True)
        return
    names = list(map(str, edges.nodes))
    if all(is_node_number(name) and int(name) <= n_nodes for name in names):
        used = set(edges.nodes)
        isolated = [name for name in map(str, range(1, n_nodes + 1)) if name not in used]
        edges.nodes = [*edges.nodes, *isolated]


FORMATS.add("konect", Format(read, recognise, order=70, options=TABLE_OPTIONS))
