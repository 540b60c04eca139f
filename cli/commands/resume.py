"""`evocom resume`."""

from typing import Any

import click

from ...algorithms.pipeline.options import Execution
from ...framework.control.stopping import Stop
from ...problems.io.partitions.options import GivenPartitions
from .. import options
from ..output.summary import say_what_was_read
from ..preparing import protect_inputs
from ..searching import Output, output_options, prepare, search_and_report
from ..settings import Command, Settings, options_of


@click.command(cls=Command)
@click.argument("checkpoint")
@output_options
@options_of(Stop)
@options.parameters
@options_of(GivenPartitions, only=("truth", "column"))
@options_of(Execution, without=("checkpoint",))
@options.hostfile
@click.option("--network", metavar="FILE", help="Where the network is now, if it has moved.")
@options.plugins
def resume(
    checkpoint: str,
    network: str | None,
    settings: Settings,
    plugins: tuple[str, ...],
    hostfile: str | None,
    **values: Any,
) -> int:
    """Continue a run from its checkpoint.

    Limits that you give count from the start of the original run, and replace the saved ones.
    """
    output = Output(**values)
    status = prepare(network, settings | {"checkpoint": checkpoint}, output, plugins, hostfile)
    if status is not None:
        return status
    from ...algorithms.pipeline.progress import progress_bar
    from ...algorithms.pipeline.resuming import resume_search

    with progress_bar("resume"):
        search = resume_search(checkpoint, network, settings)
    request = search.request
    protect_inputs(output.outputs, [request.location, request.reading.nodes])
    say_what_was_read(request.location or "-", search.inputs.network)
    return search_and_report(search, output, plugins)
