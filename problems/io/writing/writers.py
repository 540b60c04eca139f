"""Choosing a writer by a file's suffix, and writing communities as CSV, Pajek partitions and plain text."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ....framework.control.progress import report_progress
from ....framework.errors import InputError
from ...cover import Cover
from ...network import Network
from ...node_names import IntegerNames
from ..origin import edges_digest
from ..tables.cells import escape_formula
from ..tables.numbers import POSSIBLY_MISSING
from .edge_lists import edge_list_text, timed_edge_list_text
from .written import COMMENT_MARK, FIRST_UNUSED, CommunityOutput

# A name that needs no quotes, and that a spreadsheet cannot take for a formula.
_PLAIN_NAME = re.compile(r"\w[\w .:/-]*")
# Text that a reader could take for a comment or for the start of another format, or that contains another separator.
_NEEDS_QUOTES = re.compile(r"^\s*[#%/{\[<*]|[;|\t\r]")

_NODES_PER_BLOCK = 1 << 16  # The number of nodes whose rows are held as text at once.

_GRAPH_SUFFIXES = (".graphml", ".gexf")
# These suffixes promise a format that cannot be written. Any other unknown suffix gets a plain edge list.
_READ_ONLY_SUFFIXES = (".gml", ".net", ".paj", ".json", ".mtx", ".xlsx", ".gz", ".bz2", ".xz", ".dl", ".graph")


def csv_text(rows: Iterable[Iterable[object]], quote_all: bool = False) -> str:
    """Format rows as CSV. Text is escaped so that it is neither run as a spreadsheet formula nor read as a comment."""
    text = io.StringIO()
    plain_writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_MINIMAL)
    quoting_writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    for row in rows:
        cells = [escape_formula(cell) if isinstance(cell, str) else cell for cell in row]
        needs_quotes = any(isinstance(cell, str) and _NEEDS_QUOTES.search(cell) for cell in cells)
        writer = quoting_writer if quote_all or needs_quotes else plain_writer
        writer.writerow(cells)
    return text.getvalue()


def as_csv(network: Network, communities: CommunityOutput) -> Iterator[str]:
    """Write one row per membership, so a node that is in several communities has several rows."""
    cover = communities.cover
    numbers = _node_numbers(network)
    names = network.names() if numbers is None else []
    # A name such as NA is read as a missing value, unless all the text of the table is in quotes.
    quote_all = not POSSIBLY_MISSING.isdisjoint(communities.names or ())
    yield csv_text([("node", "community", *communities.extra_columns)], quote_all)
    for first_node in _block_starts(network):
        starts = cover.starts[first_node : first_node + _NODES_PER_BLOCK + 1]
        nodes = np.repeat(np.arange(first_node, first_node + len(starts) - 1), np.diff(starts))
        node_column = [names[node] for node in nodes.tolist()] if numbers is None else numbers[nodes].tolist()
        community_column = communities.names_of(cover.groups[starts[0] : starts[-1]])
        extra_columns = [column[nodes].tolist() for column in communities.extra_columns.values()]
        has_plain_names = numbers is not None or all(map(_PLAIN_NAME.fullmatch, node_column))
        if has_plain_names and not extra_columns and not communities.names:
            yield _plain_rows(node_column, community_column)
        else:
            yield csv_text(zip(map(str, node_column), community_column, *extra_columns), quote_all)


def _node_numbers(network: Network) -> np.ndarray | None:
    """Return the nodes as an array, if they are known to be numbers without a sign. No list of names is needed then."""
    nodes = network.nodes
    if isinstance(nodes, IntegerNames):
        return nodes.numbers if nodes.numbers.min(initial=0) >= 0 else None
    return np.arange(len(nodes)) if isinstance(nodes, range) and nodes == range(len(nodes)) else None


def _block_starts(network: Network) -> Iterator[int]:
    for first_node in range(0, len(network), _NODES_PER_BLOCK):
        report_progress("writing", first_node / len(network))
        yield first_node


def _plain_rows(first_column: list[Any], second_column: list[Any]) -> str:
    """Format cells that need no escaping. This is much faster than `csv_text`, since it has no loop in Python."""
    cells = first_column + second_column
    cells[0::2] = first_column
    cells[1::2] = second_column
    return ("%s,%s\n" * len(first_column)) % tuple(cells)


def timeline_csv(network: Network, community_of_copy: Sequence[int | str]) -> str:
    """Write one row per node and time slice. The communities are in the order of the copies in `network.strata`."""
    assert network.strata is not None
    names = network.names()
    node_column = [names[node] for node in network.strata.node.tolist()]
    slices = network.strata.stratum.tolist()
    bounds = network.strata.names
    rows = [(*row, *bounds[row[1]]) for row in zip(node_column, slices, community_of_copy)]
    return csv_text([("node", "slice", "community", "from", "to"), *rows])


def as_clu(network: Network, communities: CommunityOutput) -> Iterator[str]:
    """Write a Pajek partition, with one line per node in the order of the network.

    The format allows only numbers from 1. So community names are used only if all are non-negative integers. Other
    names are listed in a comment at the end.
    """
    uses_names = all(isinstance(name, int) and name >= 0 for name in communities.names or ())
    yield f"*Vertices {len(network)}\n"
    for first_node in _block_starts(network):
        labels = communities.labels[first_node : first_node + _NODES_PER_BLOCK]
        yield "".join(f"{int(label) + 1}\n" for label in (communities.names_of(labels) if uses_names else labels))
    record: dict[str, Any] = {} if uses_names else {"names": communities.names}
    if FIRST_UNUSED in communities.extra_columns:
        record[FIRST_UNUSED] = int(communities.extra_columns[FIRST_UNUSED][0])
    if record:
        yield f"% {COMMENT_MARK} {json.dumps(record)}\n"


def _graph_text(suffix: str, network: Network, communities: CommunityOutput | None) -> str:
    from .xml_writers import as_gexf, as_graphml  # Python's XML escaping is slow to import.

    write = as_gexf if suffix == ".gexf" else as_graphml
    if communities is None:
        return write(network, None)
    # The file's own edges cannot tell where the communities were found, since a user may add to them.
    record = json.dumps({"edges_digest": edges_digest(network)})
    return f"{write(network, communities)}<!-- {COMMENT_MARK} {record} -->\n"


# The writers of communities, by the suffix of the file. Each gives the file's text in parts.
WRITERS: dict[str, Callable[[Network, CommunityOutput], Iterable[str]]] = {
    ".csv": as_csv,
    ".clu": as_clu,
    ".graphml": lambda network, communities: [_graph_text(".graphml", network, communities)],
    ".gexf": lambda network, communities: [_graph_text(".gexf", network, communities)],
}


def truth_text(network: Network, cover: Cover, suffix: str) -> str:
    """Write the planted communities of a generated network.

    Time slices are always written as CSV. Otherwise the suffix chooses one of the `WRITERS`, and any other suffix gives
    lines of the form `node community [community ...]`.
    """
    if network.timed:
        return timeline_csv(network, cover.labels.tolist())
    if suffix in WRITERS:
        return "".join(WRITERS[suffix](network, CommunityOutput(cover, cover.labels)))
    labels = list(map(str, cover.groups.tolist()))
    spans = pairwise(cover.starts.tolist())
    return "".join(f"{name} {' '.join(labels[start:end])}\n" for name, (start, end) in zip(network.names(), spans))


def check_network_suffix(suffix: str) -> str:
    """Return the suffix if a network can be written to a file that has it, and otherwise raise an error."""
    if suffix in _READ_ONLY_SUFFIXES:
        raise InputError(
            f"A network cannot be written as {suffix}. Use .csv, .graphml, .gexf, or .txt for a plain edge list."
        )
    return suffix


def network_text(network: Network, suffix: str) -> str:
    """Write a generated network in a form that is read back as the same kind of network."""
    if suffix in _GRAPH_SUFFIXES:
        if network.strata:
            raise InputError(
                f"A network with time slices cannot be written as {suffix}. Use .csv, or .txt for a plain edge list."
            )
        return _graph_text(suffix, network, None)
    separator = "," if suffix == ".csv" else " "
    if network.strata:
        return timed_edge_list_text(network.strata, separator)
    return edge_list_text(network, separator)
