"""What `run` and `resume` share: their output options, and the way from a search to its files and its summary."""

import shlex
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING

import click

from ..algorithms.pipeline.options import ALL_OPTIONS
from ..framework.parameters.declaration import declared
from . import options
from .output.summary import Commands, show_result
from .output.terminal import INTERRUPTED, emit_json, notice, say
from .preparing import load_plugins, protect_inputs
from .settings import GroupedOption, Settings, as_words, combined, input_files

if TYPE_CHECKING:
    from ..algorithms import Result
    from ..algorithms.pipeline.request import Request
    from ..algorithms.pipeline.search import Search

# The inputs that an output may overwrite, since a result can replace the earlier one that it improves on.
_REPLACEABLE_INPUTS = ("initial", "numbered_as", "update")
_IMAGES = (".png", ".svg", ".pdf")
_FILES_WITH_COLUMNS = (".csv", ".graphml", ".gexf")

output_options = combined(
    options.outputs("Write the result as .csv, .html, .png, .svg, .pdf, .json, .graphml, .gexf or .clu."),
    options.as_json,
    options.figure,
    click.option(
        "--levels",
        "with_levels",
        cls=GroupedOption,
        group=options.OUTPUT,
        is_flag=True,
        help="Add a column for each level of the hierarchy to CSV and graph files.",
    ),
    click.option(
        "--front",
        "whole_front",
        cls=GroupedOption,
        group=options.OUTPUT,
        is_flag=True,
        help="List every alternative solution that the search kept. These are called the front.",
    ),
    options.pick,
)


@dataclass(frozen=True)
class Output:
    """The values of `output_options`."""

    outputs: tuple[str, ...]
    as_json: bool
    figures: tuple[str, ...]
    with_levels: bool
    whole_front: bool
    pick: int | None

    def writes_any(self, suffixes: Sequence[str]) -> bool:
        return any(Path(path).suffix.lower() in suffixes for path in self.outputs)


def prepare(
    network: str | None, settings: Settings, output: Output, plugins: tuple[str, ...], hostfile: str | None
) -> int | None:
    """Refuse what can be refused before reading. If scoop's launcher did the whole job, return its exit status."""
    from ..algorithms.pipeline.result_files import check_output
    from ..framework.storage.files import ensure_writable
    from .launch import lock_output_files
    from .scoop.job import relaunch_under_scoop

    checkpoint = settings.get("checkpoint")
    files = input_files(settings)
    protected = [path for name, path in files.items() if name not in _REPLACEABLE_INPUTS]
    protect_inputs([*output.outputs, checkpoint], [network, *protected, *plugins])
    protect_inputs([checkpoint], files.values())
    for path in output.outputs:
        check_output(path)
    if checkpoint is not None:
        ensure_writable(checkpoint)
    if "backend" not in settings:
        lock_output_files([*output.outputs, checkpoint])
    status = relaunch_under_scoop(settings.get("backend"), settings.get("workers"), hostfile)
    if status is None:
        load_plugins(plugins)
    return status


def search_and_report(search: "Search", output: Output, plugins: Sequence[str]) -> int:
    """Run the search, write its files and print its summary. Return the exit status."""
    from ..algorithms.pipeline.progress import progress_bar, report_to
    from ..framework.control.signals import signal_handlers
    from .scoop.connection import rescue_callbacks

    _warn_about_unused(output)
    failures: list[Exception] = []
    signalled = Event()

    def interrupt() -> None:
        run.interrupt()
        signalled.set()

    with ExitStack() as handlers:
        with progress_bar(search.request.recipe.name) as update:
            run = search.start([report_to(update)])
            rescue_callbacks[:] = [run.rescue]
            # A launcher may repeat a signal. One that arrives after the search must not cost its result.
            handlers.enter_context(signal_handlers(interrupt))
            result = search.result(run.finish())
        try:
            result = result if output.pick is None else result.pick(output.pick)
        except ValueError as error:
            failures.append(error)
        with progress_bar("stability"):
            result = search.with_stability(result, signalled.is_set())
        lacks_stability = result.parameters["stability"] and result.stability is None
        is_interrupted = result.stopped_by == "interrupt" or (lacks_stability and signalled.is_set())
        if is_interrupted:
            _say_interrupted(search.request.execution.checkpoint if run.has_checkpoint else None)
        _deliver(result, output, _commands_for(search, plugins), failures)
    return INTERRUPTED if is_interrupted else int(lacks_stability)


def _warn_about_unused(output: Output) -> None:
    if output.figures and not output.writes_any(_IMAGES):
        notice(f"--figure is not used: no output file ends in {', '.join(_IMAGES)}.")
    if output.with_levels and not output.writes_any(_FILES_WITH_COLUMNS):
        notice(f"--levels is not used: no output file ends in {', '.join(_FILES_WITH_COLUMNS)}.")


def _say_interrupted(checkpoint: str | None) -> None:
    message = "Interrupted. This is the best result so far."
    if checkpoint:
        message += f" To continue: evocom resume {shlex.quote(checkpoint)}"
    say(message)


def _deliver(result: "Result", output: Output, commands: Commands, failures: list[Exception]) -> None:
    """Write the files and print the summary. One failure does not cost the rest, and is raised at the end."""
    from ..algorithms.pipeline.progress import progress_bar
    from ..algorithms.pipeline.verdict import doubt

    if output.as_json and (reason := doubt(result)):  # Without --json, the summary says it.
        notice(reason)
    # The files come first, since a closed pipe ends the program while it prints.
    for path in output.outputs:
        try:
            with progress_bar(result.algorithm):
                result.save(path, output.with_levels, output.figures)
            say(f"Wrote {path}.")
        except (OSError, ValueError) as error:
            failures.append(error)
    if output.as_json:
        emit_json(result.to_dict())
    else:
        show_result(result, output.whole_front, commands)
    if failures:
        raise failures[0]


def _commands_for(search: "Search", plugins: Sequence[str]) -> Commands:
    request = search.request
    same_network = ["evocom", "run", str(request.graph), *_reading_words(request)]
    if search.checkpoint is None:
        same_run = [*same_network, *_search_words(request)]
    else:
        same_run = ["evocom", "resume", str(request.execution.checkpoint)]
    for plugin in plugins:
        same_run += ["--plugin", plugin]
    return Commands(shlex.join(same_network), shlex.join(same_run))


def _search_words(request: "Request") -> list[str]:
    """Return the options that repeat a search."""
    words = ["-a", request.recipe.name]
    if request.problem.name != request.recipe.problem:
        words += ["-p", request.problem.name]
    declarations = {name: declaration for group in ALL_OPTIONS for name, declaration in declared(group).items()}
    partitions = {name: value for name, value in request.partitions.parameters().items() if value is not None}
    for name, value in {**request.parameters, **partitions, "seed": request.seed}.items():
        has_flag = name in declarations and value is not False and value is not None
        words += as_words(declarations[name], value) if has_flag else ["--set", f"{name}={value}"]
    return words


def _reading_words(request: "Request") -> list[str]:
    """Return the options that read the same network in the same way."""
    words = []
    declarations = declared(type(request.reading))
    set_aside = ",".join(filter(None, [request.reading.set_aside, *request.reading.held_out])) or None
    for name, value in replace(request.reading, set_aside=set_aside).changed().items():
        if name in declarations:
            words += as_words(declarations[name], value)
    return words
