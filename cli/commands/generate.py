"""`evocom generate`."""

from pathlib import Path

import click

from ...algorithms.pipeline.options import Method
from .. import options
from ..output.terminal import counted, emit_json, say
from ..preparing import protect_inputs
from ..settings import Command, Settings, options_of


class _Ungrouped(Command):
    """`generate` has too few options to need headings."""

    format_options = click.Command.format_options


@click.command(cls=_Ungrouped)
@click.argument("model")
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Write the network as an edge list, .csv, .graphml or .gexf.  [default: standard output]",
)
@click.option("--truth", metavar="FILE", help="Write the planted communities to this file.")
@options_of(Method, only=("seed",))
@options.parameters
@options.as_json
def generate(model: str, output: str | None, truth: str | None, settings: Settings, as_json: bool) -> None:
    """Make a benchmark network with planted communities.

    MODEL is one of the names in `evocom list generators`.
    """
    from ...framework.storage.files import ensure_writable, write_text
    from ...problems import generators
    from ...problems.io.writing.writers import check_network_suffix, network_text, truth_text

    if as_json and output is None:
        raise click.UsageError("--json needs -o FILE, or the network would be printed along with the JSON.")
    protect_inputs([output, truth], [])
    for path in filter(None, (output, truth)):
        ensure_writable(path)
    suffix = check_network_suffix(Path(output or "").suffix.lower())
    planted = generators.generate(model, **settings)
    network = planted.network
    if output:
        write_text(output, network_text(network, suffix))
    else:
        click.echo(network_text(network, suffix), nl=False)
    if truth:
        write_text(truth, truth_text(network, planted.truth, Path(truth).suffix.lower()))
    communities = counted(planted.truth.count, "community", "communities")
    sizes = f"{counted(len(network), 'node')}, {counted(network.n_edges, 'edge')}, {communities}"
    say(f"Made {model} with seed {planted.seed}: {sizes}; {network.kind}.")
    if as_json:
        emit_json(network.summary() | {"seed": planted.seed, "communities": planted.truth.count})
