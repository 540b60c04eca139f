"""`detect` and `resume`: run a named algorithm on a network, from start to result."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Any

from ...framework.errors import issue_notices, warn
from ...framework.executors import serve_if_worker
from ...framework.run import Callback
from ...framework.storage.files import PathLike
from ...problems.objectives.problem import AnyProblem
from .progress import progress_bar, report_to
from .request import Request
from .result import Result
from .resuming import resume_search
from .search import Search
from .verdict import doubt


class _Unset:
    """The default of an argument for which the algorithm or the file decides. For some, None means something else."""

    def __repr__(self) -> str:
        return "..."


_UNSET: Any = _Unset()


def detect(
    graph: Any,
    algorithm: str = "memetic",
    problem: AnyProblem | None = None,
    *,
    seed: int | None = None,
    initial: Any = None,
    truth: Any = None,
    resolution: float | None = _UNSET,
    overlap: bool = _UNSET,
    stability: bool = _UNSET,
    communities: int | None = _UNSET,
    min_size: int | None = _UNSET,
    max_size: int | None = _UNSET,
    fixed: Any = _UNSET,
    numbered_as: Any = _UNSET,
    tree: int | None = _UNSET,
    update: Any = _UNSET,
    inertia: float | None = _UNSET,
    population: int = _UNSET,
    generations: int | None = _UNSET,
    time_limit: float | None = _UNSET,
    directed: bool | None = _UNSET,
    bipartite: bool | None = _UNSET,
    weight: str | None = _UNSET,
    backend: str | Executor | None = None,
    workers: int | None = None,
    callbacks: Sequence[Callback] = (),
    checkpoint: PathLike | None = None,
    checkpoint_every: float = 60.0,
    progress: bool = False,
    **settings: Any,
) -> Result:
    """Find the communities of a network.

    Ctrl-C ends the search and returns the best result so far. Anything doubtful is reported as a `Notice`.

    Args:
        graph: Anything that `load_network` takes: a path, a networkx or igraph graph, a matrix, or a table of edges.
        algorithm: "memetic" for the highest modularity, "multiscale" for the best-supported communities, "leiden" for
            speed, or another name from `evocom list algorithms`.
        problem: What to optimise, as a name or a class; by default the algorithm's own. A plain function
            `f(labels, network)` is maximised.
        seed: The same seed gives the same result. By default one is drawn, and reported in the result.
        initial: Communities to start from, in any form that `score` takes. The result is never worse.
        truth: Known communities, or a node attribute, to compare the result with. The search never sees them.
        resolution: Above 1 gives smaller communities, and below 1 gives larger ones.
        overlap: Whether a node may be in several communities.
        stability: Whether to measure how much of each community is found again when some edges are left out.
        communities, min_size, max_size: The exact number of communities, and bounds on their sizes. They always hold.
        fixed: The communities of some nodes, which stay together or apart as given. All other nodes are free.
        numbered_as: An earlier result. The communities take its names, and `changes` says what became of them.
        tree: Split each community on its own, again and again, until none has more nodes than this.
        update: An earlier result, or its file, from before the network changed. The communities stay close to it, and
            keep their names. `changes` says which nodes moved and which communities changed.
        inertia: With `update`, the price of moving a node out of its community, in mean edge weights.
        population: The number of individuals.
        generations, time_limit: Stop after this many generations or seconds, instead of by the algorithm's own rule.
        directed, bipartite, weight: How to read `graph`, as in `load_network`.
        backend: "serial", "threads", "processes", "scoop", "mpi", or any `concurrent.futures.Executor`. By default
            evocom follows the launcher, such as mpiexec, or uses threads where they help.
        workers: The number of threads or processes; by default one for each core.
        callbacks: Functions that are called with the `Run` after each generation.
        checkpoint, checkpoint_every: A file for `resume`, and the seconds between two saves of it.
        progress: Whether to show a progress bar, in a terminal or in Jupyter.
        **settings: Any other option of docs/options.md, such as `knn=15`, and any parameter that `evocom list NAME`
            shows, such as `mutate=my_function`.

    Returns:
        A `Result`, whose `best.communities` are sets of the graph's own nodes.

    >>> len(detect("karate", seed=1).best.communities)
    4
    """
    keywords = _as_keywords(locals())
    serve_if_worker(backend)
    request = Request.parse(graph, keywords)
    return _run_to_the_end(partial(Search.prepare, request), request.recipe.name, request.execution.progress)


def resume(
    checkpoint: PathLike,
    graph: Any = None,
    *,
    truth: Any = None,
    backend: str | Executor | None = None,
    workers: int | None = None,
    callbacks: Sequence[Callback] = (),
    checkpoint_every: float = 60.0,
    progress: bool = False,
    **settings: Any,
) -> Result:
    """Continue a run of `detect`, and keep its checkpoint up to date.

    Args:
        checkpoint: The file that the run saved.
        graph: The network again, unless it was a file that has not moved.
        truth, backend, workers, callbacks, checkpoint_every, progress: As for `detect`.
        **settings: Stopping rules, which count from the start of the original run and replace the saved ones. Also any
            functions that the run was given, since a checkpoint holds no code.

    Returns:
        The `Result` that the run would have had without the interruption.

    >>> _ = detect("karate", seed=1, generations=2, checkpoint="run.ckpt")
    >>> resume("run.ckpt", generations=5).generations
    5
    """
    keywords = _as_keywords(locals())
    serve_if_worker(backend)
    return _run_to_the_end(partial(resume_search, checkpoint, graph, keywords), "resume", bool(progress))


def _as_keywords(arguments: dict[str, Any]) -> dict[str, Any]:
    """Merge a function's named arguments with its `**settings`. The names in a signature only help editors."""
    named = {name: value for name, value in arguments.items() if name not in ("graph", "settings")}
    return {name: value for name, value in (named | arguments["settings"]).items() if value is not _UNSET}


def _run_to_the_end(prepare: Callable[[], Search], title: str, shows_progress: bool) -> Result:
    with progress_bar(title, asked=shows_progress) as update:
        search = prepare()
        network = search.inputs.network
        if network is not search.request.graph:  # The notices of a `Network` were issued when it was loaded.
            issue_notices(network.notices)
        outcome = search.start([report_to(update)] if shows_progress else []).finish()
        result = search.with_stability(search.result(outcome))
    if reason := doubt(result):
        warn(reason, "weak-evidence")
    return result
