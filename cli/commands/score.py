"""`evocom score`."""

from typing import Any

import click

from .. import options
from ..output.summary import say_what_was_read, show_solution
from ..output.terminal import emit_json


@click.command()
@click.argument("network")
@click.argument("communities")
@options.problem
@options.settings
@options.resolution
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
    from ... import problems
    from ...problems.io.networks import read_quietly

    options.load_plugins(plugins)
    settings |= options.given({"resolution": reading.pop("resolution")})
    loaded = read_quietly(network, **options.given(reading))
    solution = problems.score(loaded, communities, problem or "modularity", truth=truth, column=column, **settings)
    say_what_was_read(network, loaded)
    emit_json(solution.to_dict()) if as_json else show_solution(solution)
