"""`evocom compare`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from .. import options
from ..output.summary import say_what_was_read
from ..output.tables import TABLE_WRITERS, show_comparison
from ..output.terminal import INTERRUPTED, counted, emit_json, say

if TYPE_CHECKING:
    from ...algorithms.comparison.runs import Comparison, Variant

_FIGURES = (".png", ".svg", ".pdf")


@click.command()
@click.argument("networks", nargs=-1, required=True)
@click.option(
    "-a",
    "--algorithm",
    "algorithms",
    multiple=True,
    required=True,
    metavar="NAME[:A=1,B=2]",
    help="An algorithm, perhaps with settings of its own. Repeatable.",
)
@click.option("--runs", type=click.IntRange(1), default=10, show_default=True, metavar="N", help="Seeds for each pair.")
@click.option("--seed", type=click.IntRange(0), default=1, show_default=True, metavar="N", help="The first seed.")
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    metavar="FILE",
    help="Write .csv, .md, .tex or .json, or plots as .png, .svg or .pdf. Repeatable.",
)
@click.option(
    "--store",
    default="evocom-runs",
    show_default=True,
    metavar="FOLDER",
    help="Where finished runs are kept.",
)
@click.option(
    "--truth",
    "truths",
    multiple=True,
    metavar="FILE",
    help="Known communities: one for each network, in order.",
)
@options.column
@options.as_json
@options.problem
@options.population
@options.stopping
@options.settings
@click.option("--overlap", is_flag=True, default=None, help="A node may be in several communities.")
@options.resolution
@options.constraints
@options.backend
@options.plugins
@options.reading
def compare(
    networks: tuple[str, ...], algorithms: tuple[str, ...], runs: int, seed: int, outputs: tuple[str, ...], store: str,
    truths: tuple[str, ...], as_json: bool, problem: str | None, settings: dict[str, str], backend: str | None,
    workers: int | None, hostfile: str | None, column: str | None, plugins: tuple[str, ...], **values: Any,
) -> int:  # fmt: skip
    """Run algorithms on NETWORKS with many seeds, and make one table. Run it again to go on after a stop."""
    from ...algorithms.comparison.runs import Comparison
    from ...algorithms.pipeline.progress import progress_bar
    from ...problems.io.networks import read_quietly, split_reading
    from ...problems.io.partitions.reader import CommunityReader
    from ...problems.io.partitions.slices import truth_for
    from ..launch import claim_files
    from ..scoop.job import relaunched

    if len(truths) not in (0, 1, len(networks)):
        raise click.UsageError(f"Give --truth once, or once for each of the {len(networks)} networks.")
    options.spare_inputs(outputs, [*networks, *truths, values["nodes"], *plugins])
    _check_outputs(outputs)
    if backend is None:
        claim_files(outputs)
    if (status := relaunched(backend, workers, hostfile)) is not None:
        return status
    options.load_plugins(plugins)
    reading, shared = split_reading(settings | options.given(values))
    short = [Path(name).name for name in networks]
    names = short if len(set(short)) == len(short) else networks
    loaded = {name: read_quietly(path, **reading) for name, path in zip(names, networks)}
    known = {}
    for name, truth in zip(names, truths * len(names) or [None] * len(names)):
        known[name] = truth_for(loaded[name], truth, reader := CommunityReader(loaded[name], column))
        reader.finish()
    variants = _variants(algorithms, problem, shared)
    salt = "".join(Path(path).read_text(errors="replace") for path in plugins)
    comparison = Comparison(loaded, variants, range(seed, seed + runs), known, Path(store), salt)
    for name, network in loaded.items():
        say_what_was_read(name, network)
    total = len(comparison.pending())
    say(f"{counted(total, 'run')} to do. Finished ones are kept in {store}.")
    with progress_bar("compare") as update:
        for done, _ in enumerate(comparison.run(backend, workers), 1):
            update(done / total, f"{done} of {total} runs")
    return _deliver(comparison, outputs, as_json)


def _variants(specs: tuple[str, ...], problem: str | None, shared: dict[str, Any]) -> list["Variant"]:
    """A shared setting goes to the algorithms that have it. One that none has goes to all, and is refused."""
    from ...algorithms.comparison.runs import Variant
    from ...algorithms.pipeline.plan import takes

    variants = []
    for spec in dict.fromkeys(specs):
        name, _, own = spec.partition(":")
        settings: dict[str, Any] = options.split_pairs(filter(None, own.split(",")), "-a NAME:")
        variants.append(Variant(spec, name, settings.pop("problem", problem), settings))
    for name, value in shared.items():
        for variant in [each for each in variants if takes(each.algorithm, each.problem, name)] or variants:
            variant.settings.setdefault(name, value)
    return variants


def _check_outputs(outputs: tuple[str, ...]) -> None:
    from ...algorithms.report import check_picture
    from ...framework.storage.files import ensure_writable

    for path in outputs:
        suffix = Path(path).suffix.lower()
        if suffix not in (*TABLE_WRITERS, *_FIGURES):
            raise click.UsageError(
                f"Cannot write {path}: its name must end in one of {', '.join((*TABLE_WRITERS, *_FIGURES))}."
            )
        (check_picture if suffix in _FIGURES else ensure_writable)(path)


def _deliver(comparison: "Comparison", outputs: tuple[str, ...], as_json: bool) -> int:
    from ...algorithms.comparison.statistics import finished_runs, judged, summarise
    from ...algorithms.report import save_figure
    from ...framework.storage.files import write_text

    rows = summarise(comparison.records)
    for path in outputs:
        if (suffix := Path(path).suffix.lower()) in _FIGURES:
            from ...algorithms.report.comparison import comparison_figure

            done = finished_runs(comparison.records)
            save_figure(comparison_figure(done, judged(done)), path)
        else:
            write_text(path, TABLE_WRITERS[suffix](rows))
        say(f"Wrote {path}.")
    emit_json({"rows": rows}) if as_json else show_comparison(rows)
    failures = {
        (*cell, run["error"]): None
        for cell, runs in comparison.records.items()
        for run in runs.values()
        if "error" in run
    }
    for network, algorithm, error in failures:
        say(f"Error: {algorithm} failed on {network}: {error}")
    if comparison.interrupted:
        say("Interrupted. The same command goes on from here.")
    return INTERRUPTED if comparison.interrupted else int(bool(failures))
