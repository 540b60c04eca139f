"""The text of the files that hold communities, or a generated network."""

import csv
import io
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from ....framework.errors import InputError
from ...cover import Cover
from ...network import Network
from ..tables.cells import guarded
from .written import Written
from .xml_writers import as_gexf, as_graphml

_PLAIN = re.compile(r"\w[\w .:/-]*")  # A name that needs neither quotes nor a guard.


def csv_text(rows: Any) -> str:
    """Rows as CSV. Text that a spreadsheet would run stays text, and none passes for a comment."""
    text = io.StringIO()
    plain, quoting = (
        csv.writer(text, lineterminator="\n", quoting=how) for how in (csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC)
    )
    for row in rows:
        cells = [guarded(cell) if isinstance(cell, str) else cell for cell in row]
        awkward = any(isinstance(cell, str) and re.search(r"^\s*[#%/{\[<*]|[;|\t\r]", cell) for cell in cells)
        (quoting if awkward else plain).writerow(cells)
    return text.getvalue()


def as_csv(network: Network, division: Written) -> str:
    """One row for each membership."""
    names, cover, more = network.names(), division.cover, division.more
    rows = zip(map(names.__getitem__, cover.nodes.tolist()), division.called(cover.groups))
    if not (more or division.names) and all(map(_PLAIN.fullmatch, names)):  # Much sooner, and a run may be waiting.
        return "node,community\n" + "".join([f"{name},{group}\n" for name, group in rows])
    further = [column[cover.nodes].tolist() for column in more.values()]
    return csv_text([("node", "community", *more), *((*row, *rest) for row, *rest in zip(rows, *further))])


def timeline_csv(network: Network, by_copy: list[Any]) -> str:
    assert network.strata is not None
    nodes = map(network.names().__getitem__, network.strata.node.tolist())
    return csv_text([("node", "slice", "community"), *zip(nodes, network.strata.stratum.tolist(), by_copy)])


def as_clu(network: Network, division: Written) -> str:
    """Pajek's partition, in the order of the nodes. It has numbers only, from 1."""
    numbered = all(isinstance(name, int) and name >= 0 for name in division.names or ())
    labels = division.called(division.main) if numbered else division.main.tolist()
    return "\n".join([f"*Vertices {len(network)}", *(str(label + 1) for label in labels), ""])


WRITERS: dict[str, Callable[[Network, Written], str]] = {
    ".csv": as_csv,
    ".clu": as_clu,
    ".graphml": as_graphml,
    ".gexf": as_gexf,
}


def truth_text(network: Network, cover: Cover, suffix: str) -> str:
    """Lines of `node community [community ...]`, unless the suffix asks for another form."""
    if network.timed:
        return timeline_csv(network, cover.labels.tolist())
    if suffix in WRITERS:
        return WRITERS[suffix](network, Written(cover, cover.labels))
    groups, starts = list(map(str, cover.groups.tolist())), cover.starts.tolist()
    return "".join(
        f"{name} {' '.join(groups[start:end])}\n" for name, start, end in zip(network.names(), starts, starts[1:])
    )


def check_network_suffix(suffix: str) -> str:
    if suffix in (".gml", ".net", ".paj", ".json", ".mtx", ".xlsx", ".gz", ".bz2", ".xz", ".dl", ".graph"):
        raise InputError(f"Networks are written as edge lists, .csv, .graphml or .gexf, not as {suffix}.")
    return suffix


def network_text(network: Network, suffix: str) -> str:
    """A generated network, whose nodes are numbers, in a form that reads back as the same kind."""
    if strata := network.strata:
        if suffix in (".graphml", ".gexf"):
            raise InputError(f"A network with slices of time is written as an edge list or .csv, not as {suffix}.")
        ends = strata.node[strata.apart.sources], strata.node[strata.apart.targets]
        rows = [("source", "target", "time"), *np.column_stack([*ends, strata.stratum[strata.apart.sources]]).tolist()]
        return "".join(("," if suffix == ".csv" else " ").join(map(str, row)) + "\n" for row in rows)
    if suffix in (".graphml", ".gexf"):
        return (as_graphml if suffix == ".graphml" else as_gexf)(network, None)
    names = np.array(network.names())
    columns = [names[network.sources].tolist(), names[network.targets].tolist()]
    if network.weighted or network.signed:
        columns.append([repr(weight).removesuffix(".0") for weight in network.weights.tolist()])
    mark = "," if suffix == ".csv" else " "
    head = [",".join(["source", "target", "weight"][: len(columns)])] if suffix == ".csv" else []
    if network.directed or network.bipartite:
        head = [f"% {'bip' if network.bipartite else 'asym'}"]  # KONECT's way to declare it.
    lone = [name + mark.strip() for name in names[np.setdiff1d(network.isolated, network.sources)].tolist()]
    return "\n".join([*head, *map(mark.join, zip(*columns)), *lone, ""])
