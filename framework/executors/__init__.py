"""Back ends. Results never depend on which one runs, or on the number of its workers."""

import concurrent.futures
import sys

from ..errors import InputError, unknown, warn
from .backends import BACKENDS
from .cores import usable_cores
from .launchers import JOIN_THEM, launched_by, unjoined_tasks
from .local import Executor, Threads


def uses_several_workers(backend: object, workers: int | None) -> bool:
    """Whether the user, or a launcher, asked for the work to be spread over several workers."""
    if backend is None:
        backend = launched_by()
    if isinstance(backend, concurrent.futures.Executor):
        return True
    if isinstance(backend, str) and backend in BACKENDS and BACKENDS[backend].multiprocess:
        return True
    return isinstance(workers, int) and workers > 1


def serve_if_worker(backend: str | None = None) -> None:
    """Under `mpiexec`, every rank but the root serves from here until the root ends, and then exits."""
    if backend == "mpi" or (backend is None and launched_by() == "mpi"):
        from .mpi import join

        join()


def share_status(status: int) -> None:
    """Have the other ranks, if there are any, exit with the status that the root is about to."""
    mpi = sys.modules.get(f"{__name__}.mpi")
    if mpi is not None and mpi.join.cache_info().currsize:
        mpi.join().status = status


def choose_executor(backend: str | None = None, workers: int | None = None) -> Executor:
    """The named back end, else the launcher's, else threads wherever they are faster."""
    if backend is not None and backend not in BACKENDS:
        raise unknown("back end", backend, BACKENDS)
    if workers is not None and (not isinstance(workers, int) or workers < 1):
        raise InputError(f"workers must be a whole number of 1 or more, not {workers!r}.")
    backend = backend or launched_by()
    if backend is None and (tasks := unjoined_tasks()):
        warn(f"srun started {tasks} copies with no MPI, and each searches alone. {JOIN_THEM} Or name a back end.")
    if (workers or 1) > 1 and backend in ("serial", "mpi"):
        warn(f"workers={workers} is not used: the back end {backend} takes no number of workers.")
    if backend == "mpi":
        from .mpi import join

        return join()
    if backend == "scoop":
        from .scoop import Scoop

        return Scoop()
    size = workers or usable_cores()
    if backend == "processes":
        from .processes import Processes

        return Processes(size)
    if backend == "serial" or size == 1:
        return Executor()
    return Threads(size, thrifty=backend is None and workers is None)
