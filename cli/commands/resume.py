"""`evocom resume`."""

from typing import Any

import click

from .. import options
from ..output.summary import say_what_was_read
from ..searching import (
    RUN_OPTIONS,
    every_option,
    front_option,
    levels_option,
    output_option,
    prepare,
    search_and_report,
)


@click.command()
@click.argument("checkpoint")
@output_option
@options.as_json
@options.stopping
@options.settings
@click.option("--network", metavar="FILE", help="Where the network is now, if it has moved.")
@options.truth
@options.column
@options.pick
@front_option
@levels_option
@options.figure
@options.backend
@every_option
@options.plugins
def resume(
    network: str | None, truth: str | None, settings: dict[str, str], plugins: tuple[str, ...], **values: Any
) -> int:
    """Go on with a stopped run. Limits count from its very start, and replace the saved ones."""
    how = {name: values.pop(name) for name in RUN_OPTIONS}
    if (status := prepare(how, plugins, [network, truth, *plugins], [])) is not None:
        return status
    from ...algorithms.pipeline.search import Search

    search = Search.resumed(how["checkpoint"], network, settings | options.given(values), truth)
    options.spare_inputs(how["outputs"], [search.origin["network"]])
    say_what_was_read(search.origin["network"] or "-", search.network)
    return search_and_report(search, **how)
