"""`evocom report`."""

import click

from .. import options
from ..output.terminal import say
from ..preparing import protect_inputs
from ..settings import Command


@click.command(cls=Command)
@click.argument("result")
@options.outputs("Write a page as .html, or an image as .png, .svg or .pdf.", required=True)
@options.figure
@options.pick
def report(result: str, outputs: tuple[str, ...], pick: int | None, figures: tuple[str, ...]) -> None:
    """Draw a saved result.

    RESULT is the .json file of a run. The network's own file is not needed.
    """
    from ...algorithms.pipeline.result_files import pick_in_document, read_result
    from ...algorithms.report import check_picture, save_picture
    from ...framework.errors import InputError

    protect_inputs(outputs, [result])
    for path in outputs:
        check_picture(path)
    document = read_result(result)
    try:
        if pick is not None:
            document = pick_in_document(document, pick)
        for path in outputs:
            save_picture(document, path, figures)
            say(f"Wrote {path}.")
    except (LookupError, TypeError) as error:
        raise InputError(f"{result} is damaged: it lacks a part of a result ({error}).") from error
