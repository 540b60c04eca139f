"""The options that exist on the command line only, and that several commands share."""

from collections.abc import Callable

import click

from ..algorithms.pipeline.options import Execution, Method
from ..algorithms.report import FIGURE_KINDS
from ..problems.io.options import ReadOptions
from .settings import F, GroupedOption, PairsOption, combined, options_of

OUTPUT = "Output"

as_json = click.option(
    "--json", "as_json", cls=GroupedOption, group=OUTPUT, is_flag=True, help="Print JSON instead of the summary."
)
figure = click.option(
    "--figure",
    "figures",
    cls=GroupedOption,
    group=OUTPUT,
    multiple=True,
    type=click.Choice(list(FIGURE_KINDS)),
    help="What an image shows; by default the network. Repeatable.",
)
pick = click.option(
    "--pick",
    cls=GroupedOption,
    group=OUTPUT,
    type=click.IntRange(0),
    metavar="N",
    help="Use solution N of the front instead of the best one.",
)
plugins = click.option(
    "--plugin",
    "plugins",
    multiple=True,
    metavar="FILE.py",
    help="Load your own operators, problems and algorithms. Repeatable.",
)
parameters = click.option(
    "--set",
    "parameters",
    cls=PairsOption,
    group=Method.title,
    metavar="NAME=VALUE",
    help="Set any parameter that `evocom list NAME` shows. Repeatable.",
)
hostfile = click.option(
    "--hostfile",
    cls=GroupedOption,
    group=Execution.title,
    type=click.Path(exists=True, dir_okay=False),
    help="The hosts on which scoop starts workers. Use it on trusted networks only.",
)
reading = combined(
    options_of(ReadOptions),
    click.option(
        "--limit",
        cls=PairsOption,
        group=ReadOptions.title,
        prefix="max_",
        metavar="NAME=N",
        help="Raise a safety limit on the file: nodes, edges, depth, line or expansion.",
    ),
)


def outputs(help: str, required: bool = False) -> Callable[[F], F]:
    return click.option(
        "-o",
        "--output",
        "outputs",
        cls=GroupedOption,
        group=OUTPUT,
        multiple=True,
        required=required,
        metavar="FILE",
        help=f"{help} Repeatable.",
    )
