"""Back ends, which run the units of work. A result never depends on the back end or on its number of workers."""

import concurrent.futures
import sys
from importlib import import_module

from ..errors import InputError, unknown, warn
from .backends import BACKENDS
from .cores import usable_cores
from .launchers import SRUN_ADVICE, launched_by, srun_tasks_without_mpi
from .serial import Executor

__all__ = [
    "BACKENDS",
    "BackendChoice",
    "Executor",
    "choose_executor",
    "create_executor",
    "launched_by",
    "serve_if_worker",
    "set_worker_exit_status",
    "usable_cores",
    "uses_several_workers",
]

# What the `backend` option takes: a name from `BACKENDS`, the user's own executor, or None for the default.
BackendChoice = str | concurrent.futures.Executor | None


def choose_executor(backend: BackendChoice = None, workers: int | None = None) -> Executor:
    """Create the executor for a run.

    Without a `backend`, it is that of the launcher that started this process. Without a launcher, it is threads.
    """
    _check_backend(backend)
    _check_workers(workers)
    name = backend or launched_by()
    if name is None:
        _warn_of_srun_without_mpi()
    elif not isinstance(name, str):
        _warn_of_unused_workers(workers, "your executor has its own number of workers")
    elif not BACKENDS[name].takes_workers:
        _warn_of_unused_workers(workers, f"the back end {name} takes no number of workers")
    return create_executor(backend, workers)


def create_executor(backend: BackendChoice, workers: int | None) -> Executor:
    """The same as `choose_executor` without its checks and notices, for further work with the settings of a run."""
    if isinstance(backend, concurrent.futures.Executor):
        from .futures import wrap_executor

        return wrap_executor(backend)
    name = backend or launched_by()
    if name is None:
        from . import threads

        return threads.create_executor(workers, adaptive=workers is None)
    module = import_module(f"{__name__}.{BACKENDS[name].module}")
    return module.create_executor(workers)


def uses_several_workers(backend: object, workers: int | None) -> bool:
    """Whether the user, or a launcher, asked for the work to be spread over several workers."""
    if backend is None:
        backend = launched_by()
    if isinstance(backend, concurrent.futures.Executor):
        return True
    if isinstance(backend, str) and backend in BACKENDS and BACKENDS[backend].multiprocess:
        return True
    return isinstance(workers, int) and workers > 1


def serve_if_worker(backend: BackendChoice = None) -> None:
    """Under `mpiexec`, turn every rank except the root into a worker.

    On those ranks this function never returns: they serve the root until it ends, and then exit.
    """
    if backend == "mpi" or (backend is None and launched_by() == "mpi"):
        from .mpi import join_job

        join_job()


def set_worker_exit_status(status: int) -> None:
    """Make the other MPI ranks, if there are any, exit with the same status as the root."""
    mpi = sys.modules.get(f"{__name__}.mpi")
    if mpi is not None:
        mpi.set_exit_status(status)


def _warn_of_srun_without_mpi() -> None:
    tasks = srun_tasks_without_mpi()
    if tasks:
        warn(
            f"srun started {tasks} copies of this program without MPI, so each copy runs its own search. "
            f"{SRUN_ADVICE} If you want separate searches, name a back end.",
            "srun-without-mpi",
        )


def _check_backend(backend: object) -> None:
    if backend is None or isinstance(backend, concurrent.futures.Executor):
        return
    if isinstance(backend, str):
        if backend not in BACKENDS:
            raise unknown("back end", backend, BACKENDS)
        return
    message = f"backend must be a name ({', '.join(BACKENDS)}) or a concurrent.futures.Executor"
    if isinstance(backend, type):
        raise InputError(f"{message}, not the class {backend.__name__}. Pass an instance.")
    message += f", not an object of type {type(backend).__name__}."
    if hasattr(backend, "get_executor"):
        message += " For a Dask client, pass client.get_executor()."
    raise InputError(message)


def _check_workers(workers: object) -> None:
    if workers is not None and (not isinstance(workers, int) or workers < 1):
        raise InputError(f"workers must be a whole number of 1 or more, not {workers!r}.")


def _warn_of_unused_workers(workers: int | None, reason: str) -> None:
    if workers is not None and workers > 1:
        warn(f"workers={workers} is not used: {reason}.", "unused-option")
