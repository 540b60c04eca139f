"""`evocom run`."""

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
@click.argument("network")
@click.option("-a", "--algorithm", metavar="NAME", help="See `evocom list algorithms`.  [default: memetic]")
@options.problem
@output_option
@options.as_json
@click.option("--seed", type=click.IntRange(0), metavar="N", help="Without it, one is drawn and reported.")
@options.population
@options.stopping
@options.settings
@click.option("--initial", metavar="FILE", help="Start from these communities.")
@click.option("--overlap", is_flag=True, default=None, help="A node may be in several communities.")
@options.resolution
@options.constraints
@click.option(
    "--fixed", metavar="FILE", help="Communities of some nodes, which stay together and apart as they are there."
)
@click.option(
    "--numbered-as", metavar="FILE", help="Name the communities after their best matches in an earlier result."
)
@options.truth
@options.column
@options.pick
@front_option
@levels_option
@options.figure
@options.backend
@click.option("--checkpoint", metavar="FILE", help="Saved on a timer, on a signal and at the end, for `evocom resume`.")
@every_option
@options.plugins
@options.reading
def run(
    network: str, algorithm: str | None, problem: str | None, seed: int | None, initial: str | None,
    truth: str | None, settings: dict[str, str], plugins: tuple[str, ...], **values: Any,
) -> int:  # fmt: skip
    """Find the communities of NETWORK: a file, - for standard input, or a built-in name."""
    how = {name: values.pop(name) for name in RUN_OPTIONS}
    inputs = [network, truth, values["fixed"], values["nodes"], *plugins]
    if (status := prepare(how, plugins, inputs, [initial, values["numbered_as"]])) is not None:
        return status
    from ...algorithms.pipeline.search import Search
    from ...algorithms.recipes import RECIPES

    RECIPES.find(algorithm or "memetic")
    search = Search(
        network,
        algorithm or "memetic",
        problem,
        settings | options.given(values),
        seed=seed,
        initial=initial,
        truth=truth,
    )
    say_what_was_read(network, search.network)
    return search_and_report(search, **how)
