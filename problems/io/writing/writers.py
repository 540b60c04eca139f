"""Choosing a writer by a file's suffix, and writing communities as CSV, Pajek partitions and plain text."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from ....framework.errors import InputError
from ...cover import Cover
from ...network import Network
from ..tables.cells import escape_formula
from .edge_lists import edge_list_text, timed_edge_list_text
from .written import CommunityOutput
from .xml_writers import as_gexf, as_graphml

# A name that needs no quotes, and that a spreadsheet cannot take for a formula.
_PLAIN_NAME = re.compile(r"\w[\w .:/-]*")
# Text that a reader could take for a comment or for the start of another format, or that contains another separator.
_NEEDS_QUOTES = re.compile(r"^\s*[#%/{\[<*]|[;|\t\r]")

_GRAPH_WRITERS = {".graphml": as_graphml, ".gexf": as_gexf}
# These suffixes promise a format that cannot be written. Any other unknown suffix gets a plain edge list.
_READ_ONLY_SUFFIXES = (".gml", ".net", ".paj", ".json", ".mtx", ".xlsx", ".gz", ".bz2", ".xz", ".dl", ".graph")


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Format rows as CSV. Text is escaped so that it is neither run as a spreadsheet formula nor read as a comment."""
    text = io.StringIO()
    plain_writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_MINIMAL)
    quoting_writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    for row in rows:
        cells = [escape_formula(cell) if isinstance(cell, str) else cell for cell in row]
        needs_quotes = any(isinstance(cell, str) and _NEEDS_QUOTES.search(cell) for cell in cells)
        writer = quoting_writer if needs_quotes else plain_writer
        writer.writerow(cells)
    return text.getvalue()


def as_csv(network: Network, communities: CommunityOutput) -> str:
    """Write one row per membership, so a node that is in several communities has several rows."""
    names = network.names()
    nodes = communities.cover.nodes
    node_column = [names[node] for node in nodes.tolist()]
    community_column = communities.names_of(communities.cover.groups)
    if not communities.extra_columns and not communities.names and all(map(_PLAIN_NAME.fullmatch, names)):
        # This is much faster than `csv_text`, which matters when a run has to save its result and stop.
        lines = [f"{name},{community}\n" for name, community in zip(node_column, community_column)]
        return "node,community\n" + "".join(lines)
    header = ("node", "community", *communities.extra_columns)
    extra_columns = [column[nodes].tolist() for column in communities.extra_columns.values()]
    return csv_text([header, *zip(node_column, community_column, *extra_columns)])


def timeline_csv(network: Network, community_of_copy: Sequence[int | str]) -> str:
    """Write one row per node and time slice. The communities are in the order of the copies in `network.strata`."""
    assert network.strata is not None
    names = network.names()
    node_column = [names[node] for node in network.strata.node.tolist()]
    slices = network.strata.stratum.tolist()
    bounds = network.strata.names
    rows = [(*row, *bounds[row[1]]) for row in zip(node_column, slices, community_of_copy)]
    return csv_text([("node", "slice", "community", "from", "to"), *rows])


def as_clu(network: Network, communities: CommunityOutput) -> str:
    """Write a Pajek partition, with one line per node in the order of the network.

    The format allows only numbers from 1. So community names are used only if all are non-negative integers.
    """
    labels = communities.labels.tolist()
    if all(isinstance(name, int) and name >= 0 for name in communities.names or ()):
        labels = communities.names_of(communities.labels)
    return "\n".join([f"*Vertices {len(network)}", *(str(label + 1) for label in labels), ""])


# The writers of communities, by the suffix of the file.
WRITERS: dict[str, Callable[[Network, CommunityOutput], str]] = {".csv": as_csv, ".clu": as_clu, **_GRAPH_WRITERS}


def truth_text(network: Network, cover: Cover, suffix: str) -> str:
    """Write the planted communities of a generated network.

    Time slices are always written as CSV. Otherwise the suffix chooses one of the `WRITERS`, and any other suffix gives
    lines of the form `node community [community ...]`.
    """
    if network.timed:
        return timeline_csv(network, cover.labels.tolist())
    if suffix in WRITERS:
        return WRITERS[suffix](network, CommunityOutput(cover, cover.labels))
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
    if suffix in _GRAPH_WRITERS:
        if network.strata:
            raise InputError(
                f"A network with time slices cannot be written as {suffix}. Use .csv, or .txt for a plain edge list."
            )
        return _GRAPH_WRITERS[suffix](network, None)
    separator = "," if suffix == ".csv" else " "
    if network.strata:
        return timed_edge_list_text(network.strata, separator)
    return edge_list_text(network, separator)
