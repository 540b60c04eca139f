"""Writing a generated network as an edge list. Its nodes are numbers, so nothing has to be quoted."""

import numpy as np

from ...network import Network, Strata


def edge_list_text(network: Network, separator: str) -> str:
    """Write one line per edge, followed by one line per isolated node. The separator is a comma or a space."""
    names = np.array(network.names())
    columns = {"source": names[network.sources].tolist(), "target": names[network.targets].tolist()}
    if network.weighted or network.signed:
        columns["weight"] = [repr(weight).removesuffix(".0") for weight in network.weights.tolist()]

    lines = []
    # KONECT's comment lines declare the kind of network, so that the file is read back as the same kind.
    if network.bipartite:
        lines.append("% bip")
    elif network.directed:
        lines.append("% asym")
    elif separator == ",":
        lines.append(",".join(columns))
    lines.extend(map(separator.join, zip(*columns.values())))

    # A node that has only a self-loop counts as isolated, but it already has a line.
    without_edges = np.setdiff1d(network.isolated, network.sources)
    lines += [name + separator.strip() for name in names[without_edges].tolist()]
    return "\n".join([*lines, ""])


def timed_edge_list_text(strata: Strata, separator: str) -> str:
    """Write one line per edge of each time slice. The time is the start of the slice, which is a whole number."""
    expanded = strata.expanded
    sources = strata.node[expanded.sources]
    targets = strata.node[expanded.targets]
    times = np.array([start for start, _ in strata.names])[strata.stratum[expanded.sources]]
    rows = [("source", "target", "time"), *np.column_stack([sources, targets, times]).tolist()]
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)
