"""Options that several commands share, and what becomes of their values."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

import click

F = TypeVar("F", bound=Callable[..., Any])


def _together(*decorators: Callable[[F], F]) -> Callable[[F], F]:
    def apply(command: F) -> F:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def split_pairs(pairs: Iterable[str], option: str) -> dict[str, str]:
    settings = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals or not name.strip():
            raise click.UsageError(f"{option} takes NAME=VALUE, not '{pair}'.")
        settings[name.strip().replace("-", "_")] = value.strip()
    return settings


def _pairs(context: click.Context, option: click.Parameter, pairs: Iterable[str]) -> dict[str, str]:
    settings = split_pairs(pairs, option.opts[0])
    taken = {
        "graph",
        "model",
        "algorithm",
        "problem",
        "seed",
        "truth",
        *["communities"] * (context.info_name == "score"),
    }
    for name in settings.keys() & taken:
        raise click.UsageError(f"{name} is not set by {option.opts[0]}. See: {context.command_path} --help")
    return settings


as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON alone on standard output.")
problem = click.option("-p", "--problem", metavar="NAME", help="What to optimise; see `evocom list problems`.")
plugins = click.option(
    "--plugin",
    "plugins",
    multiple=True,
    metavar="FILE.py",
    help="Load your operators, problems and algorithms.",
)
truth = click.option(
    "--truth", metavar="FILE", help="Known communities, or a node attribute. They never steer the search."
)
column = click.option(
    "--column", metavar="COLUMN", help="The column of a file of communities that holds them, by name or from 1."
)
figure = click.option(
    "--figure", "figures", multiple=True, type=click.Choice(["network", "front", "convergence", "flows", "sizes"]),
    help="What an image shows; by default the network. Repeatable.",
)  # fmt: skip
pick = click.option("--pick", type=click.IntRange(0), metavar="N", help="Take solution N of the front as the best.")
settings = click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    callback=_pairs,
    help="Any parameter; see `evocom list NAME`.",
)
stopping = _together(
    click.option("--generations", type=click.IntRange(0), metavar="N", help="Stop after N generations."),
    click.option(
        "--time-limit",
        type=click.FloatRange(0),
        metavar="SECONDS",
        help="Stop after this long. Alone, all of it is used.",
    ),
)
resolution = click.option(
    "--resolution",
    type=click.FloatRange(0),
    metavar="X",
    help="Above 1 gives smaller communities, below 1 larger ones.",
)
constraints = _together(
    click.option("--communities", type=click.IntRange(1), metavar="K", help="Exactly K communities."),
    click.option("--min-size", type=click.IntRange(1), metavar="N", help="No community has fewer nodes."),
    click.option("--max-size", type=click.IntRange(1), metavar="N", help="No community has more nodes."),
)
population = click.option("--population", type=click.IntRange(2), metavar="N", help="The number of individuals.")
backend = _together(
    click.option(
        "--backend",
        metavar="NAME",
        help="serial, threads, processes, scoop or mpi. By default the launcher's, or threads where they help.",
    ),
    click.option(
        "--workers",
        type=click.IntRange(1),
        metavar="N",
        help="Threads, processes or scoop's workers; by default all cores.",
    ),
    click.option(
        "--hostfile",
        type=click.Path(exists=True, dir_okay=False),
        help="More hosts for scoop. Trusted networks only.",
    ),
)
reading = _together(
    click.option("--format", metavar="NAME", help="The file's format; see `evocom list formats`."),
    click.option("--directed/--undirected", default=None, help="Override the direction that was detected."),
    click.option(
        "--bipartite/--no-bipartite", default=None, help="The first column is one side, the second the other."
    ),
    click.option("--weight", metavar="COLUMN", help="The column or attribute that holds the weights."),
    click.option("--unweighted", is_flag=True, default=None, help="Ignore the weights, but for their signs."),
    click.option("--columns", metavar="SOURCE,TARGET", help="The columns of an edge's ends, by name or from 1."),
    click.option("--header/--no-header", default=None, help="Whether the first row names the columns."),
    click.option("--separator", metavar="CHARACTER", help="What separates cells: a character, tab or space."),
    click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark."),
    click.option("--encoding", metavar="NAME", help="The text encoding, such as cp1250."),
    click.option("--sheet", metavar="NAME", help="The worksheet of an .xlsx file."),
    click.option(
        "--limit",
        multiple=True,
        metavar="NAME=N",
        callback=_pairs,
        help="Raise a limit: nodes, edges, depth, line, expansion.",
    ),
    click.option("--repeats", type=click.Choice(["add", "once"]), help="What a pair that is listed repeatedly weighs."),
    click.option("--loops/--no-loops", default=None, help="Keep or drop self-loops, such as a matrix's diagonal."),
    click.option("--member", metavar="NAME", help="The file of an archive, or the array of a .mat or .npz file."),
    click.option(
        "--neighbours",
        "nearest",
        type=click.IntRange(1),
        metavar="K",
        help="The rows are samples by features: join each to its K nearest.",
    ),
    click.option(
        "--standardise", is_flag=True, default=None, help="With --neighbours: give each feature the same say."
    ),
    click.option("--set-aside", metavar="COLUMNS", help="With --neighbours: columns of numbers that are no features."),
    click.option(
        "--nodes", metavar="FILE", help="A table of the nodes' attributes, which then describe the communities."
    ),
    click.option("--layer", metavar="COLUMN", help="Each edge's kind: one division, and a null model for each kind."),
    click.option("--time", metavar="COLUMN", help="Each edge's time: a division for each slice."),
    click.option("--window", metavar="LENGTH", help="A slice's length, in the column's unit or like 1h or 7d."),
)


def reading_options() -> list[click.Parameter]:
    return list(reading(click.Command(None)).params)


def given(values: dict[str, Any]) -> dict[str, Any]:
    """The options that the user gave, under the names that `detect` takes."""
    limits = {f"max_{name}": value for name, value in values.get("limit", {}).items()}
    return {name: value for name, value in values.items() if value is not None and name != "limit"} | limits


def load_plugins(paths: Iterable[str]) -> None:
    """Ours are registered first, so that a plugin cannot take their names."""
    from .. import algorithms  # noqa: F401
    from ..framework.parameters.plugins import load_installed_plugins, load_plugin
    from .output.progress import announce_compiling

    announce_compiling()
    load_installed_plugins()
    for path in paths:
        load_plugin(path)


def spare_inputs(outputs: Iterable[str | None], inputs: Iterable[str | None]) -> None:
    """Refuse to write over a file that is being read, or to write one file twice."""
    read = [path for path in inputs if path and os.path.isfile(path)]
    written = [path for path in outputs if path]
    for at, output in enumerate(written):
        if os.path.isfile(output) and any(os.path.samefile(output, path) for path in read):
            raise click.UsageError(f"{output} is an input of this command. Write to another file.")
        if Path(output).resolve() in [Path(other).resolve() for other in written[:at]]:
            raise click.UsageError(f"{output} is named twice among the files to write.")
