"""`evocom run` and `evocom resume`."""

from typing import TYPE_CHECKING, Any

import click

from . import options
from .progress import progress_bar
from .summary import say_what_was_read, show_result
from .terminal import INTERRUPTED, emit_json, notice, say

if TYPE_CHECKING:
    from ..algorithms import Result
    from ..algorithms.search import Search
    from ..framework import Run

_output = click.option(
    "-o", "--output", "outputs", multiple=True, metavar="FILE",
    help="Write .json, .csv, .graphml, .gexf, .clu, .html, .png, .svg or .pdf. Repeatable.",
)  # fmt: skip
_front = click.option("--front", "whole_front", is_flag=True, help="List every solution of the front.")
_every = click.option(
    "--checkpoint-every", type=click.FloatRange(0), default=60.0, metavar="SECONDS", show_default=True,
    help="How often the checkpoint is saved.",
)  # fmt: skip
_CONDUCT = (
    "outputs",
    "as_json",
    "pick",
    "whole_front",
    "backend",
    "workers",
    "hostfile",
    "checkpoint",
    "checkpoint_every",
)


@click.command()
@click.argument("network")
@click.option("-a", "--algorithm", metavar="NAME", help="See `evocom list algorithms`.  [default: memetic]")
@options.problem
@_output
@options.as_json
@click.option("--seed", type=click.IntRange(0), metavar="N", help="Without it, one is drawn and reported.")
@options.population
@options.stopping
@options.settings
@click.option("--initial", metavar="FILE", help="Start from these communities.")
@click.option("--overlap", is_flag=True, default=None, help="A node may be in several communities.")
@options.truth
@options.column
@options.pick
@_front
@options.backend
@click.option("--checkpoint", metavar="FILE", help="Saved on a timer, on a signal and at the end, for `evocom resume`.")
@_every
@options.plugins
@options.reading
def run(
    network: str, algorithm: str | None, problem: str | None, seed: int | None, initial: str | None,
    truth: str | None, settings: dict[str, str], plugins: tuple[str, ...], **values: Any,
) -> int:  # fmt: skip
    """Find the communities of NETWORK: a file, - for standard input, or a built-in name."""
    conduct = {name: values.pop(name) for name in _CONDUCT}
    if (status := _prepare(conduct, plugins, [network, truth, *plugins], initial)) is not None:
        return status
    from ..algorithms.recipes import RECIPES
    from ..algorithms.search import Search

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
    return _conduct(search, **conduct)


@click.command()
@click.argument("checkpoint")
@_output
@options.as_json
@options.stopping
@options.settings
@click.option("--network", metavar="FILE", help="Where the network is now, if it has moved.")
@options.truth
@options.column
@options.pick
@_front
@options.backend
@_every
@options.plugins
def resume(
    network: str | None, truth: str | None, settings: dict[str, str], plugins: tuple[str, ...], **values: Any
) -> int:
    """Go on with a stopped run. Limits count from its very start, and replace the saved ones."""
    conduct = {name: values.pop(name) for name in _CONDUCT}
    if (status := _prepare(conduct, plugins, [network, truth, *plugins], None)) is not None:
        return status
    from ..algorithms.search import Search

    search = Search.resumed(conduct["checkpoint"], network, settings | options.given(values), truth)
    options.spare_inputs(conduct["outputs"], [search.origin["network"]])
    say_what_was_read(search.origin["network"] or "-", search.network)
    return _conduct(search, **conduct)


def _prepare(
    conduct: dict[str, Any], plugins: tuple[str, ...], inputs: list[str | None], initial: str | None
) -> int | None:
    """Refuse what can be refused before reading. Returns a status if scoop's launcher did the whole job."""
    from ..algorithms.result import check_output
    from ..framework.files import ensure_writable
    from .scoop_job import relaunched

    options.spare_inputs([*conduct["outputs"], conduct["checkpoint"]], inputs)
    options.spare_inputs([conduct["checkpoint"]], [initial])  # A result may replace the one that it improves.
    for path in conduct["outputs"]:
        check_output(path)
    if conduct["checkpoint"] is not None:
        ensure_writable(conduct["checkpoint"])
    status = relaunched(conduct["backend"], conduct["workers"], conduct.pop("hostfile"))
    if status is None:
        options.load_plugins(plugins)
    return status


def _conduct(
    search: "Search", outputs: tuple[str, ...], as_json: bool, pick: int | None, whole_front: bool, **how: Any
) -> int:
    from ..framework.executors import launched_by
    from ..framework.signals import trapped

    spread = (how["backend"] or launched_by()) in ("mpi", "scoop") or (how["workers"] or 1) > 1
    if spread and (reason := search.plan.strategy.idle_workers()):
        notice(f"More workers may not help. {reason}")
    callbacks: list[Any] = []
    started = search.run(callbacks=callbacks, **how)
    # Launchers repeat a signal. One that comes after the search must not cost its result.
    with trapped(started.interrupt, lambda: None):
        with progress_bar(search.plan.recipe.name) as update:
            callbacks.append(lambda run: update(run.progress, _remark(run)))
            outcome = started.finish()
        result = search.result(outcome)
        _comment_on(result, how["checkpoint"])
        pickable = pick is not None and pick < len(result.front)
        _deliver(result.pick(pick or 0) if pickable else result, outputs, as_json, whole_front)
    if pick is not None and not pickable:
        result.pick(pick)
    return INTERRUPTED if result.stopped_by == "interrupt" else 0


def _remark(run: "Run") -> str:
    row = run.logbook[-1]
    return f"best {row['best']:.6f}, generation {row['generation']}"


def _comment_on(result: "Result", checkpoint: str | None) -> None:
    if result.stopped_by == "interrupt":
        say(
            "Interrupted. This is the best result so far." + f" To go on: evocom resume {checkpoint}" * bool(checkpoint)
        )
    bits = result.best.bits_saved
    if bits is None or bits > 0 or not len(result.network.weights):
        return
    if result.parameters["choose"] == "description-length":
        notice("No communities: no division describes this network better than leaving it whole.")
    elif result.algorithm == "memetic" and result.best.cover.count > 1:
        notice("These communities may be noise: they save no bits against one community. Try -a multiscale.")


def _deliver(result: "Result", outputs: tuple[str, ...], as_json: bool, whole_front: bool) -> None:
    """Files first, since a closed pipe ends the printing. One that fails costs neither the others nor the summary."""
    failures = []
    for path in outputs:
        try:
            result.save(path)
            say(f"Wrote {path}.")
        except (OSError, ValueError) as error:
            failures.append(error)
    emit_json(result.to_dict()) if as_json else show_result(result, whole_front)
    if failures:
        raise failures[0]
