"""`evocom score` and `evocom info`."""

from typing import Any

import click

from . import options
from .summary import say_what_was_read, show_solution
from .terminal import emit_json, notice, show, show_table


@click.command()
@click.argument("network")
@click.argument("communities")
@options.problem
@options.settings
@options.truth
@options.column
@options.as_json
@options.plugins
@options.reading
def score(
    network: str, communities: str, problem: str | None, settings: dict[str, str], truth: str | None,
    column: str | None, as_json: bool, plugins: tuple[str, ...], **reading: Any,
) -> None:  # fmt: skip
    """Measure a given division. COMMUNITIES is a result, lines of `node community ...`, or a node attribute."""
    from .. import problems

    options.load_plugins(plugins)
    loaded = problems.load_network(network, **options.given(reading))
    solution = problems.score(loaded, communities, problem or "modularity", truth=truth, column=column, **settings)
    say_what_was_read(network, loaded)
    emit_json(solution.to_dict()) if as_json else show_solution(solution)


@click.command()
@click.argument("network")
@options.as_json
@options.reading
def info(network: str, as_json: bool, **reading: Any) -> None:
    """Say how a file was read, and show its first edges as they were understood."""
    from ..problems import load_network

    loaded = load_network(network, **options.given(reading))
    for message in loaded.notices:
        notice(message)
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
    show_table(["", ""], [(name.capitalize(), value) for name, value in rows.items() if value])
    if loaded.first_edges:
        names, mark = loaded.nodes, "->" if loaded.directed else "--"
        edges = [(names[tail], mark, names[head], f"{weight:.10g}") for tail, head, weight in loaded.first_edges]
        show()
        show_table(["First edges", "", "", "Weight"], edges, right=(3,))
