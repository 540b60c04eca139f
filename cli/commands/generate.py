"""`evocom generate`."""

from pathlib import Path

import click

from .. import options
from ..output.terminal import counted, emit_json, say


@click.command()
@click.argument("model")
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="An edge list, .csv, .graphml or .gexf.  [default: standard output]",
)
@click.option("--truth", metavar="FILE", help="Write the planted communities here.")
@click.option("--seed", type=click.IntRange(0), metavar="N", help="Without it, one is drawn and reported.")
@options.settings
@options.as_json
def generate(
    model: str,
    output: str | None,
    truth: str | None,
    seed: int | None,
    settings: dict[str, str],
    as_json: bool,
) -> None:
    """Make a benchmark network; see `evocom list generators`."""
    from ...framework.storage.files import ensure_writable, write_text
    from ...problems import generators
    from ...problems.io.writing.writers import check_network_suffix, network_text, truth_text

    if as_json and output is None:
        raise click.UsageError("--json needs -o FILE, or the network would go to standard output too.")
    options.spare_inputs([output, truth], [])
    for path in filter(None, (output, truth)):
        ensure_writable(path)
    suffix = check_network_suffix(Path(output or "").suffix.lower())
    planted = generators.generate(model, seed=seed, **settings)
    network, text = planted.network, network_text(planted.network, suffix)
    write_text(output, text) if output else click.echo(text, nl=False)
    if truth:
        write_text(truth, truth_text(network, planted.truth, Path(truth).suffix.lower()))
    communities = counted(planted.truth.count, "community", "communities")
    sizes = f"{counted(len(network), 'node')}, {counted(len(network.weights), 'edge')}, {communities}"
    say(f"Made {model} with seed {planted.seed}: {sizes}; {network.kind}.")
    if as_json:
        emit_json(network.summary() | {"seed": planted.seed, "communities": planted.truth.count})
