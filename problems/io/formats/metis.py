"""METIS graphs.

The header is `nodes edges [format [constraints]]`. After it, line i lists the neighbours of node i, counted from 1.
The three digits of `format` say whether there are node sizes, node weights and edge weights. `constraints` is the
number of weights of each node.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.errors import truncated_file_error
from ..files.source import Source
from ..objects.matrices import numbered_names
from ..tables.numbers import parse_node_number, parse_sizes, parse_weight
from .node_numbers import is_node_number
from .registry import FORMATS, Format, Stage

# The first lines are enough to see whether they differ in length.
_SAMPLE_CHARACTERS = 20_000
_SAMPLE_LINES = 100
# Besides one line for each node, a file has its header and perhaps a few blank lines.
_MAX_EXTRA_LINES = 5


class _Header(NamedTuple):
    n_nodes: int
    n_edges: int
    n_node_values: int  # The size and the weights of a node, which come before its neighbours.
    has_edge_weights: bool


def recognise(source: Source) -> bool:
    """The header could also be a row of an edge list, so the suffix or the rest of the file must confirm it."""
    rows = _first_rows(source)
    if not rows or not _may_be_header(rows[0]):
        return False
    # The rows of an edge list all have the same length. The last row of the sample may be cut off.
    if source.suffix in (".graph", ".metis") and len({len(row) for row in rows[1:-1] if row}) > 1:
        return True
    return _is_valid(source, n_nodes=int(rows[0][0]))


def _first_rows(source: Source) -> list[list[str]]:
    lines = [line for line in source.head[:_SAMPLE_CHARACTERS].split("\n") if not line.startswith("%")]
    return [line.split() for line in lines[:_SAMPLE_LINES]]


def _may_be_header(words: list[str]) -> bool:
    return 2 <= len(words) <= 4 and all(map(is_node_number, words))


def _is_valid(source: Source, n_nodes: int) -> bool:
    """Return whether the whole file can be read. Counting its lines first rules out most edge lists quickly."""
    text = source.paged_text
    n_comments = sum(f"\n{page}".count("\n%") for page in text.pages(text.line_start(2), containing="%"))
    n_lines = text.n_line_ends - n_comments
    if not 0 < n_nodes <= n_lines <= n_nodes + _MAX_EXTRA_LINES:
        return False
    try:
        read(source)
    except InputError:
        return False
    return True


def read(source: Source) -> EdgeList:
    lines = source.lines(keep_blank=True)  # A blank line is an isolated node.
    header = _read_header(lines)
    source.declare(header.n_nodes, header.n_edges)
    sources: list[int] = []
    targets: list[int] = []
    weights: list[float] = []
    n_nodes_read = 0
    for node, (number, line) in enumerate(islice(lines, header.n_nodes)):
        neighbours, edge_weights = _read_neighbours(line, number, header)
        sources += [node] * len(neighbours)
        targets += neighbours
        weights += edge_weights
        n_nodes_read += 1
    _check_edges(sources, targets, n_nodes_read, header)
    if any(line for _, line in lines):
        raise InputError(f"the file has more than the {header.n_nodes:,} nodes that it declares.")
    edge_list = EdgeList(numbered_names(header.n_nodes), sources, targets, mirrored=True)
    edge_list.weights = weights if header.has_edge_weights else None
    return edge_list


def _read_header(lines: Iterator[tuple[int, str]]) -> _Header:
    """Consume the lines up to the first that is not blank, and parse that one."""
    number, text = next(((number, line) for number, line in lines if line), (1, ""))
    n_nodes, n_edges, digits, n_constraints = [*parse_sizes(text.split(), number, 2), 0, 0][:4]
    n_sizes = digits // 100 % 10
    n_weights = (digits // 10 % 10) * (n_constraints or 1)
    return _Header(n_nodes, n_edges, n_sizes + n_weights, has_edge_weights=digits % 10 != 0)


def _read_neighbours(line: str, number: int, header: _Header) -> tuple[list[int], list[float]]:
    """Return the positions of a node's neighbours, and the weights of the edges to them if the file has any."""
    words = line.split()[header.n_node_values :]
    weights = []
    if header.has_edge_weights:
        if len(words) % 2:
            raise InputError(f"line {number}: a neighbour has no weight.")
        weights = [parse_weight(word, f"line {number}") for word in words[1::2]]
        words = words[::2]
    return [parse_node_number(word, header.n_nodes, number) for word in words], weights


def _check_edges(sources: list[int], targets: list[int], n_nodes_read: int, header: _Header) -> None:
    """Every edge must be listed from both of its endpoints. A self-loop may be listed once."""
    n_loops = sum(source == target for source, target in zip(sources, targets))
    if len(sources) + n_loops < 2 * header.n_edges:
        raise truncated_file_error(
            f"it has {n_nodes_read:,} of {header.n_nodes:,} nodes and {len(sources) // 2:,} of {header.n_edges:,} edges"
        )
    if len(sources) > 2 * header.n_edges:
        raise InputError(f"the file has more than the {header.n_edges:,} edges that it declares.")
    if sorted(zip(sources, targets)) != sorted(zip(targets, sources)):
        raise InputError("a METIS file must list each edge from both endpoints, but this one does not.")


FORMATS.add("metis", Format(read, recognise, stage=Stage.HEURISTIC, order=20, declares_nodes=True))
