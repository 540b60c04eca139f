"""`evocom info`."""

from typing import TYPE_CHECKING

import click

from ...problems.io.options import ReadOptions
from .. import options
from ..output.terminal import emit_json, notice, show, show_table
from ..settings import Command, Settings

if TYPE_CHECKING:
    from ...problems import Network
    from ...problems.reading import Reading

_FIRST_NODES = 6
_MAX_VALUE_LENGTH = 400
_MAX_HEADING_LENGTH = 60
_MAX_FEATURES_LISTED = 30


@click.command(cls=Command)
@click.argument("network")
@options.as_json
@options.reading
def info(network: str, as_json: bool, settings: Settings) -> None:
    """Show how a file is read, and its first edges."""
    from ...algorithms.pipeline.progress import progress_bar
    from ...problems.io.networks import read_quietly

    with progress_bar("info"):
        loaded = read_quietly(network, ReadOptions.parse(settings))
    for message in loaded.notices:
        notice(str(message))
    if as_json:
        emit_json(loaded.summary())
        return
    facts = [(name.capitalize(), str(value)[:_MAX_VALUE_LENGTH]) for name, value in _facts(loaded).items() if value]
    show_table(["", ""], facts)
    if loaded.reading.columns:
        _show_columns(loaded.reading)
    if loaded.first_edges:
        _show_first_edges(loaded)


def _facts(network: "Network") -> dict[str, str]:
    from ...problems.reading import describe_reading

    summary = network.summary()
    total = summary["total_weight"]
    facts = {
        "nodes": f"{summary['nodes']:,}",
        "edges": f"{summary['edges']:,}",
        "total weight": "too large for a floating-point number" if total is None else f"{total:,.10g}",
        "kind": network.kind,
    }
    if network.side is not None:
        facts["node sets"] = f"{(~network.side).sum():,} and {network.side.sum():,} nodes"
    return facts | {
        **describe_reading(network.reading),
        "node attributes": ", ".join(map(str, network.node_data)),
        "edge attributes": ", ".join(map(str, network.edge_data)),
        "first nodes": ", ".join(map(str, network.nodes[:_FIRST_NODES])),
    }


def _show_columns(reading: "Reading") -> None:
    """List each column with its fate. A table of samples can have thousands, and its features are shown above."""
    from ...problems.reading import Fate

    rows = [
        (column.position + 1, column.heading[:_MAX_HEADING_LENGTH], fate.value)
        for column, fate in reading.columns
        if fate is not Fate.FEATURE or len(reading.features) <= _MAX_FEATURES_LISTED
    ]
    show()
    show_table(["Column", "Heading", "Read as"], rows, right=(0,))


def _show_first_edges(network: "Network") -> None:
    arrow = "->" if network.directed else "--"
    rows = [
        (network.nodes[source], arrow, network.nodes[target], f"{weight:.10g}")
        for source, target, weight in network.first_edges
    ]
    show()
    show_table(["First edges", "", "", "Weight"], rows, right=(3,))
