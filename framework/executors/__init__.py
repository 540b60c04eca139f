"""Back ends. Results never depend on which one runs, or on the number of its workers."""

import os
import sys

from ..errors import InputError, unknown
from .local import Executor, Threads

BACKENDS = ("serial", "threads", "scoop", "mpi")
# Set by the launchers of MPICH and Intel MPI, Open MPI and MVAPICH.
_MPI_SIZES = ("PMI_SIZE", "OMPI_COMM_WORLD_SIZE", "MV2_COMM_WORLD_SIZE")


def launched_by() -> str | None:
    """The back end whose launcher started this process."""
    sizes = [os.environ.get(name, "") for name in _MPI_SIZES]
    if "PMIX_RANK" in os.environ:
        sizes.append(os.environ.get("SLURM_STEP_NUM_TASKS", ""))
    if any(size.isdecimal() and int(size) > 1 for size in sizes):
        return "mpi"
    return "scoop" if getattr(sys.modules.get("scoop"), "IS_RUNNING", False) else None


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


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
    if backend == "mpi":
        from .mpi import join

        return join()
    if backend == "scoop":
        from .scoop import Scoop

        return Scoop()
    size = workers or usable_cores()
    if backend == "serial" or size == 1:
        return Executor()
    return Threads(size, thrifty=backend is None and workers is None)
