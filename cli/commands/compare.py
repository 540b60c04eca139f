"""`evocom compare`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ...algorithms.pipeline.options import SEARCH_OPTIONS, CommonParameters, Execution, Method
from ...problems.io.partitions.options import GivenPartitions
from .. import options
from ..output.summary import say_what_was_read
from ..output.tables import TABLE_WRITERS, show_comparison
from ..output.terminal import INTERRUPTED, counted, emit_json, say
from ..preparing import load_plugins, protect_inputs
from ..settings import Command, GroupedOption, Settings, input_files, options_of, split_pairs

if TYPE_CHECKING:
    from ...algorithms.comparison.design import Dataset, Variant
    from ...algorithms.comparison.runs import Comparison

_FIGURES = (".png", ".svg", ".pdf")
_COMPARISON: dict[str, Any] = {"cls": GroupedOption, "group": "The comparison"}


@click.command(cls=Command)
@click.argument("networks", nargs=-1, required=True)
@click.option(
    "-a",
    "--algorithm",
    "algorithms",
    multiple=True,
    required=True,
    metavar="NAME[:A=1,B=2]",
    help="An algorithm, optionally with settings of its own. Repeatable.",
    **_COMPARISON,
)
@click.option(
    "--runs",
    type=click.IntRange(1),
    default=10,
    metavar="N",
    help="The number of runs of each algorithm on each network.  [default: 10]",
    **_COMPARISON,
)
@click.option(
    "--seed",
    type=click.IntRange(0),
    default=1,
    metavar="N",
    help="The seed of the first run. The others count up from it.  [default: 1]",
    **_COMPARISON,
)
@click.option(
    "--truth",
    "truths",
    multiple=True,
    metavar="FILE",
    help="Known communities. Give it once for all networks, or once for each, in their order.",
    **_COMPARISON,
)
@click.option(
    "--store",
    default="evocom-runs",
    metavar="FOLDER",
    help="Where finished runs are kept.  [default: evocom-runs]",
    **_COMPARISON,
)
@options.outputs("Write the table as .csv, .md, .tex or .json, or plots as .png, .svg or .pdf.")
@options.as_json
@options_of(Method, only=("problem",))
@options_of(CommonParameters, *SEARCH_OPTIONS, without=("stability", "tree"))
@options.parameters
@options_of(GivenPartitions, only=("column",))
@options_of(Execution, only=("backend", "workers"))
@options.hostfile
@options.reading
@options.plugins
def compare(
    networks: tuple[str, ...],
    algorithms: tuple[str, ...],
    runs: int,
    seed: int,
    truths: tuple[str, ...],
    store: str,
    outputs: tuple[str, ...],
    as_json: bool,
    settings: Settings,
    hostfile: str | None,
    plugins: tuple[str, ...],
) -> int:
    """Compare algorithms over many runs.

    Each algorithm runs on each of the NETWORKS with several seeds, and the results form one table. If the comparison is
    stopped, the same command continues it.
    """
    from ...algorithms.comparison.design import prepare_searches
    from ...algorithms.comparison.runs import Comparison
    from ...algorithms.pipeline.progress import progress_bar
    from ..launch import lock_output_files
    from ..scoop.job import relaunch_under_scoop

    datasets = _datasets(networks, truths)
    protect_inputs(outputs, [*networks, *truths, *input_files(settings).values(), *plugins])
    _check_outputs(outputs)
    execution = Execution(backend=settings.pop("backend", None), workers=settings.pop("workers", None))
    if execution.backend is None:
        lock_output_files(outputs)
    status = relaunch_under_scoop(execution.backend, execution.workers, hostfile)
    if status is not None:
        return status
    load_plugins(plugins)
    variants = [_variant(text) for text in dict.fromkeys(algorithms)]
    plugin_code = "".join(Path(path).read_text(errors="replace") for path in plugins)
    with progress_bar("compare"):
        searches = prepare_searches(datasets, variants, settings)
    comparison = Comparison(searches, range(seed, seed + runs), Path(store), plugin_code)
    for name, network in comparison.networks():
        say_what_was_read(name, network)
    _run_pending(comparison, execution, store)
    return _deliver(comparison, outputs, as_json)


def _datasets(networks: tuple[str, ...], truths: tuple[str, ...]) -> list["Dataset"]:
    """A network is called by its file's name, unless two files have the same one."""
    from ...algorithms.comparison.design import Dataset

    if len(truths) not in (0, 1, len(networks)):
        raise click.UsageError(f"Give --truth once, or once for each of the {len(networks)} networks.")
    file_names = [Path(network).name for network in networks]
    names = file_names if len(set(file_names)) == len(file_names) else networks
    truth_of_each = truths if len(truths) > 1 else [next(iter(truths), None)] * len(networks)
    return [Dataset(*fields) for fields in zip(names, networks, truth_of_each)]


def _variant(text: str) -> "Variant":
    from ...algorithms.comparison.design import Variant

    algorithm, _, pairs = text.partition(":")
    return Variant(text, split_pairs(filter(None, pairs.split(",")), "-a NAME:") | {"algorithm": algorithm})


def _check_outputs(outputs: tuple[str, ...]) -> None:
    from ...algorithms.report import check_picture
    from ...framework.storage.files import ensure_writable

    for path in outputs:
        suffix = Path(path).suffix.lower()
        if suffix in _FIGURES:
            check_picture(path)
        elif suffix in TABLE_WRITERS:
            ensure_writable(path)
        else:
            known = ", ".join((*TABLE_WRITERS, *_FIGURES))
            raise click.UsageError(f"Cannot write {path}: its name must end in one of {known}.")


def _run_pending(comparison: "Comparison", execution: Execution, store: str) -> None:
    from ...algorithms.pipeline.progress import progress_bar

    total = len(comparison.pending())
    say(f"{counted(total, 'run')} to do. Finished runs are kept in {store}.")
    with progress_bar("compare") as update:
        for done, _ in enumerate(comparison.run(execution.backend, execution.workers), 1):
            update(done / total, f"{done} of {total} runs")


def _deliver(comparison: "Comparison", outputs: tuple[str, ...], as_json: bool) -> int:
    """Write the files, print the table and the failures, and return the exit status."""
    from ...algorithms.comparison.statistics import summarise
    from ...framework.storage.files import write_text

    rows = summarise(comparison.records)
    for path in outputs:
        suffix = Path(path).suffix.lower()
        if suffix in _FIGURES:
            _save_plots(comparison, path)
        else:
            write_text(path, TABLE_WRITERS[suffix](rows))
        say(f"Wrote {path}.")
    if as_json:
        emit_json({"rows": rows})
    else:
        show_comparison(rows)
    failures = comparison.failures()
    for network, algorithm, error in failures:
        say(f"Error: {algorithm} failed on {network}: {error}")
    if comparison.interrupted:
        say("Interrupted. Run the same command again to continue.")
        return INTERRUPTED
    return 1 if failures else 0


def _save_plots(comparison: "Comparison", path: str) -> None:
    from ...algorithms.comparison.statistics import finished_runs, judged
    from ...algorithms.report import save_figure
    from ...algorithms.report.comparison import comparison_figure

    finished = finished_runs(comparison.records)
    save_figure(comparison_figure(finished, judged(finished)), path)
