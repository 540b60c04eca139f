"""`detect` and `resume`: a named algorithm on a network, from start to result."""

from collections.abc import Sequence
from typing import Any

from ...framework.errors import issue_notices, warn
from ...framework.executors import serve_if_worker
from ...framework.run import Callback
from ...framework.storage.files import PathLike
from ...problems.objectives.problem import AnyProblem
from .progress import progress_bar, remark_on
from .result import Result
from .search import Search
from .verdict import doubt


class _Unset:
    def __repr__(self) -> str:
        return "..."


_UNSET: Any = _Unset()  # The algorithm or the file decides. None has a meaning of its own for several options.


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
    communities: int | None = _UNSET,
    min_size: int | None = _UNSET,
    max_size: int | None = _UNSET,
    fixed: Any = _UNSET,
    numbered_as: Any = _UNSET,
    population: int = _UNSET,
    generations: int | None = _UNSET,
    time_limit: float | None = _UNSET,
    directed: bool | None = _UNSET,
    bipartite: bool | None = _UNSET,
    weight: str | None = _UNSET,
    backend: str | None = None,
    workers: int | None = None,
    callbacks: Sequence[Callback] = (),
    checkpoint: PathLike | None = None,
    checkpoint_every: float = 60.0,
    progress: bool = False,
    **settings: Any,
) -> Result:
    """Find the communities of a network. Ctrl-C gives the best so far, and what is doubtful comes as a `Notice`.

    Args:
        graph: Anything that `load_network` takes: a path, a networkx or igraph graph, a matrix, or a table of edges.
        algorithm: "memetic" for the highest modularity, "multiscale" for the likeliest groups, "leiden" for speed,
            or another of `evocom list algorithms`.
        problem: What to optimise, by its name or class; by default the algorithm's own. A plain function
            `f(labels, network)` is maximised.
        seed: It decides the result. Without it, one is drawn and reported.
        initial: Communities to start from, in any form that `score` takes. The result is never worse.
        truth: Known communities, or a node attribute, to measure the result by. They never steer the search.
        resolution: Above 1 gives smaller communities, below 1 larger ones.
        overlap: Whether a node may be in several communities.
        communities, min_size, max_size: Exactly so many communities, and bounds on their sizes. They always hold.
        fixed: Communities of some nodes. Those that share one stay together, and the others stay apart.
        numbered_as: An earlier result, whose names the communities take. `changes` then says what became of them.
        population: The number of individuals.
        generations, time_limit: Stop after so many, or after so many seconds, and not by the algorithm's own rule.
        directed, bipartite, weight: How to read `graph`, as in `load_network`.
        backend: "serial", "threads", "processes", "scoop" or "mpi"; by default the launcher's, or threads that help.
        workers: The number of threads or processes; by default all cores.
        callbacks: Functions that get the `Run` after each generation.
        checkpoint, checkpoint_every: A file for `resume`, and the seconds between two saves of it.
        progress: Whether to show a bar, in a terminal or in Jupyter.
        **settings: Other reading options, and whatever `evocom list NAME` shows, such as `mutate=my_function`.

    Returns:
        A `Result`, whose `best.communities` are sets of the graph's own nodes.

    >>> len(detect("karate", seed=1).best.communities)
    4
    """
    serve_if_worker(backend)
    settings |= _given(
        resolution=resolution, overlap=overlap, population=population, generations=generations, time_limit=time_limit,
        directed=directed, bipartite=bipartite, weight=weight, communities=communities, min_size=min_size,
        max_size=max_size, fixed=fixed, numbered_as=numbered_as,
    )  # fmt: skip
    search = Search(graph, algorithm, problem, settings, seed=seed, initial=initial, truth=truth)
    return _finished(
        search, graph, backend=backend, workers=workers, callbacks=callbacks, checkpoint=checkpoint,
        checkpoint_every=checkpoint_every, progress=progress,
    )  # fmt: skip


def _finished(search: Search, graph: Any, callbacks: Sequence[Callback], progress: bool, **how: Any) -> Result:
    """With the notices that the command prints. Those of a `Network` came when it was read."""
    if search.network is not graph:
        issue_notices(search.network.notices)
    with progress_bar(search.plan.recipe.name, asked=progress) as update:
        shown: list[Callback] = [lambda run: update(run.progress, remark_on(run))] if progress else []
        outcome = search.run(callbacks=[*callbacks, *shown], **how).finish()
    result = search.result(outcome)
    if remark := doubt(result):
        warn(remark)
    return result


def _given(**keywords: Any) -> dict[str, Any]:
    return {name: value for name, value in keywords.items() if value is not _UNSET}


def resume(
    checkpoint: PathLike,
    graph: Any = None,
    *,
    truth: Any = None,
    backend: str | None = None,
    workers: int | None = None,
    callbacks: Sequence[Callback] = (),
    checkpoint_every: float = 60.0,
    progress: bool = False,
    **settings: Any,
) -> Result:
    """Go on with a run of `detect`, and keep its checkpoint up to date.

    Args:
        checkpoint: The file that the run saved.
        graph: The network again, unless it was a file that has not moved.
        truth, backend, workers, callbacks, checkpoint_every, progress: As for `detect`.
        **settings: Stopping rules, which count from the very start and replace the saved ones; and any functions
            that the run was given, since a checkpoint holds no code.

    Returns:
        The `Result` that the unbroken run would have had.

    >>> _ = detect("karate", seed=1, generations=2, checkpoint="run.ckpt")
    >>> resume("run.ckpt", generations=5).generations
    5
    """
    serve_if_worker(backend)
    search = Search.resumed(checkpoint, graph, settings, truth)
    return _finished(
        search, graph, backend=backend, workers=workers, callbacks=callbacks, checkpoint=checkpoint,
        checkpoint_every=checkpoint_every, progress=progress,
    )  # fmt: skip
