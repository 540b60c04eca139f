"""`evocom info`."""

from typing import Any

import click

from .. import options
from ..output.terminal import emit_json, notice, show, show_table


@click.command()
@click.argument("network")
@options.as_json
@options.reading
def info(network: str, as_json: bool, **reading: Any) -> None:
    """Say how a file was read, and show its first edges as they were understood."""
    from ...problems.io.networks import read_quietly

    loaded = read_quietly(network, **options.given(reading))
    for message in loaded.notices:
        notice(str(message))
    summary = loaded.summary()
    if as_json:
        emit_json(summary)
        return
    total = summary["total_weight"]
    rows = {
        "nodes": f"{summary['nodes']:,}",
        "edges": f"{summary['edges']:,}",
        "total weight": "beyond a float's range" if total is None else f"{total:,.10g}",
        "kind": loaded.kind,
        **({} if loaded.side is None else {"sides": f"{(~loaded.side).sum():,} and {loaded.side.sum():,} nodes"}),
        **loaded.reading,
        "node attributes": ", ".join(map(str, loaded.node_data)),
        "edge attributes": ", ".join(map(str, loaded.edge_data)),
        "first nodes": ", ".join(map(str, loaded.nodes[:6])),
    }
    show_table(["", ""], [(name.capitalize(), str(value)[:400]) for name, value in rows.items() if value])
    if loaded.first_edges:
        names, mark = loaded.nodes, "->" if loaded.directed else "--"
        edges = [(names[tail], mark, names[head], f"{weight:.10g}") for tail, head, weight in loaded.first_edges]
        show()
        show_table(["First edges", "", "", "Weight"], edges, right=(3,))
