"""`detect` and `resume`: a named algorithm on a network, from start to result."""

from collections.abc import Sequence
from typing import Any

from ..framework.executors import serve_if_worker
from ..framework.files import PathLike
from ..framework.run import Callback
from ..problems.objectives import Problem
from .result import Result
from .search import Search


def detect(
    graph: Any,
    algorithm: str = "memetic",
    problem: str | type[Problem] | None = None,
    *,
    seed: int | None = None,
    initial: Any = None,
    truth: Any = None,
    backend: str | None = None,
    workers: int | None = None,
    callbacks: Sequence[Callback] = (),
    checkpoint: PathLike | None = None,
    checkpoint_every: float = 60.0,
    **settings: Any,
) -> Result:
    """Find the communities of a network.

    `graph` is anything that `load_network` takes. `settings` are its reading options and whatever `--set`
    takes, such as `generations=50`, `time_limit=10`, `resolution=2` or `mutate=my_function`. The result is never
    worse than `initial`, and `truth` never steers the search. Ctrl-C returns the best so far.

    >>> len(detect("karate", seed=1).best.communities)
    4
    """
    serve_if_worker(backend)
    search = Search(graph, algorithm, problem, settings, seed=seed, initial=initial, truth=truth)
    run = search.run(
        backend=backend,
        workers=workers,
        callbacks=callbacks,
        checkpoint=checkpoint,
        checkpoint_every=checkpoint_every,
    )
    return search.result(run.finish())


def resume(
    checkpoint: PathLike,
    graph: Any = None,
    *,
    truth: Any = None,
    backend: str | None = None,
    workers: int | None = None,
    callbacks: Sequence[Callback] = (),
    checkpoint_every: float = 60.0,
    **settings: Any,
) -> Result:
    """Go on with a run of `detect`, and keep its checkpoint up to date.

    Give `graph` again unless it was a file. Stopping rules in `settings` count from the very start of the run,
    and take the place of the saved ones.
    """
    serve_if_worker(backend)
    search = Search.resumed(checkpoint, graph, settings, truth)
    run = search.run(
        backend=backend,
        workers=workers,
        callbacks=callbacks,
        checkpoint=checkpoint,
        checkpoint_every=checkpoint_every,
    )
    return search.result(run.finish())
