"""What `run` and `resume` share: their options, and the way from a search to its files."""

import shlex
from typing import TYPE_CHECKING, Any

import click

from . import options
from .output.summary import show_result
from .output.terminal import INTERRUPTED, emit_json, notice, say
from .scoop.lifeline import before_failing

if TYPE_CHECKING:
    from ..algorithms import Result
    from ..algorithms.pipeline.search import Search

output_option = click.option(
    "-o", "--output", "outputs", multiple=True, metavar="FILE",
    help="Write .json, .csv, .graphml, .gexf, .clu, .html, .png, .svg or .pdf. Repeatable.",
)  # fmt: skip
front_option = click.option("--front", "whole_front", is_flag=True, help="List every solution of the front.")
levels_option = click.option(
    "--levels", "with_levels", is_flag=True, help="Give CSV and graph files a column for each level."
)
every_option = click.option(
    "--checkpoint-every", type=click.FloatRange(0), default=60.0, metavar="SECONDS", show_default=True,
    help="How often the checkpoint is saved.",
)  # fmt: skip
RUN_OPTIONS = (
    "outputs",
    "as_json",
    "pick",
    "whole_front",
    "with_levels",
    "figures",
    "backend",
    "workers",
    "hostfile",
    "checkpoint",
    "checkpoint_every",
)


def prepare(
    how: dict[str, Any], plugins: tuple[str, ...], inputs: list[str | None], earlier: list[str | None]
) -> int | None:
    """Refuse what can be refused before reading. Returns a status if scoop's launcher did the whole job."""
    from ..algorithms.pipeline.result import check_output
    from ..framework.storage.files import ensure_writable
    from .launch import claim_files
    from .scoop.job import relaunched

    options.spare_inputs([*how["outputs"], how["checkpoint"]], inputs)
    options.spare_inputs([how["checkpoint"]], earlier)  # A result may replace the one that it improves.
    for path in how["outputs"]:
        check_output(path)
    if how["checkpoint"] is not None:
        ensure_writable(how["checkpoint"])
    if how["backend"] is None:
        claim_files([*how["outputs"], how["checkpoint"]])
    status = relaunched(how["backend"], how["workers"], how.pop("hostfile"))
    if status is None:
        options.load_plugins(plugins)
    return status


def search_and_report(
    search: "Search",
    outputs: tuple[str, ...],
    as_json: bool,
    pick: int | None,
    whole_front: bool,
    with_levels: bool,
    figures: tuple[str, ...],
    **how: Any,
) -> int:
    from ..algorithms.pipeline.progress import progress_bar, remark_on
    from ..framework.control.signals import trapped

    callbacks: list[Any] = []
    started = search.run(callbacks=callbacks, **how)
    before_failing[:] = [started.rescue]
    # Launchers repeat a signal. One that comes after the search must not cost its result.
    with trapped(started.interrupt):
        with progress_bar(search.plan.recipe.name) as update:
            callbacks.append(lambda run: update(run.progress, remark_on(run)))
            outcome = started.finish()
        result = search.result(outcome)
        _comment_on(result, how["checkpoint"] if started.has_checkpoint else None, as_json)
        pickable = pick is not None and pick < len(result.front)
        shown = result.pick(pick or 0) if pickable else result
        failures = _written(shown, outputs, with_levels, figures)  # Files first, since a closed pipe ends the printing.
        emit_json(shown.to_dict()) if as_json else show_result(shown, whole_front, _command_for(search))
        if failures:
            raise failures[0]
    if pick is not None and not pickable:
        result.pick(pick)
    return INTERRUPTED if result.stopped_by == "interrupt" else 0


def _comment_on(result: "Result", checkpoint: str | None, as_json: bool) -> None:
    from ..algorithms.pipeline.verdict import doubt

    if result.stopped_by == "interrupt":
        say(
            "Interrupted. This is the best result so far." + f" To go on: evocom resume {checkpoint}" * bool(checkpoint)
        )
    if as_json and (remark := doubt(result)):  # Otherwise the summary says it.
        notice(remark)


def _command_for(search: "Search") -> str:
    """The start of a command that reads the same network in the same way."""
    context = click.get_current_context()
    words = ["evocom", "run", context.params.get("network") or search.origin["network"] or "-"]
    flags = {each.name: each for each in options.reading_options()}
    for name, value in search.origin["reading"].items():
        value = context.params.get(name) or value  # As it was typed.
        if name not in flags:
            words += ["--set", f"{name}={value}"]
        else:
            flag = flags[name]
            words += flag.secondary_opts if value is False else flag.opts + [str(value)] * (value is not True)
    return shlex.join(words)


def _written(
    result: "Result", outputs: tuple[str, ...], with_levels: bool, figures: tuple[str, ...]
) -> list[Exception]:
    """A file that fails costs neither the others nor the summary."""
    failures: list[Exception] = []
    for path in outputs:
        try:
            result.save(path, with_levels, figures)
            say(f"Wrote {path}.")
        except (OSError, ValueError) as error:
            failures.append(error)
    return failures
