"""`evocom report`."""

import click

from .. import options
from ..output.terminal import say


@click.command()
@click.argument("result")
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    required=True,
    metavar="FILE",
    help=".html, .png, .svg or .pdf. Repeatable.",
)
@options.pick
@options.figure
def report(result: str, outputs: tuple[str, ...], pick: int | None, figures: tuple[str, ...]) -> None:
    """Draw RESULT, the .json of a run. It needs no other file."""
    from ...algorithms.pipeline.result import picked, read_result
    from ...algorithms.report import check_picture, save_picture
    from ...framework.errors import InputError

    options.spare_inputs(outputs, [result])
    for path in outputs:
        check_picture(path)
    document = read_result(result)
    for path in outputs:
        try:
            save_picture(document if pick is None else picked(document, pick), path, figures)
        except (LookupError, TypeError) as error:
            raise InputError(f"{result} is damaged: it lacks a part of a result ({error}).") from error
        say(f"Wrote {path}.")
