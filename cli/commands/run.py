"""`evocom run`."""

from typing import Any

import click

from ...algorithms.pipeline.options import ALL_OPTIONS
from ...problems.io.options import ReadOptions
from .. import options
from ..output.summary import say_what_was_read
from ..searching import Output, output_options, prepare, search_and_report
from ..settings import Command, Settings, options_of

_EXAMPLES = """\b
Examples:
  evocom run karate
  evocom run edges.csv -o communities.csv -o picture.png -o explore.html
  evocom run edges.csv --nodes people.csv -a multiscale
  evocom run measurements.csv --knn 15 --standardise -a multiscale
"""


@click.command(cls=Command, epilog=_EXAMPLES)
@click.argument("network")
@output_options
@options_of(*(group for group in ALL_OPTIONS if group is not ReadOptions))
@options.parameters
@options.hostfile
@options.reading
@options.plugins
def run(network: str, settings: Settings, plugins: tuple[str, ...], hostfile: str | None, **values: Any) -> int:
    """Find the communities of a network.

    NETWORK is a file, - for standard input, or a built-in name such as karate.
    """
    output = Output(**values)
    status = prepare(network, settings, output, plugins, hostfile)
    if status is not None:
        return status
    from ...algorithms.pipeline.progress import progress_bar
    from ...algorithms.pipeline.request import Request
    from ...algorithms.pipeline.search import Search

    request = Request.parse(network, settings)
    with progress_bar(request.recipe.name):
        search = Search.prepare(request)
    say_what_was_read(network, search.inputs.network)
    return search_and_report(search, output, plugins)
