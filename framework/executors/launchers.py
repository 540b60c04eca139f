"""Finding out from the environment which launcher started this process, and the timeout for its job."""

import os
import sys

from ..errors import InputError

# The variables that the launchers of MPICH, Intel MPI, Open MPI and MVAPICH set.
_MPI_SIZE_VARIABLES = ("PMI_SIZE", "OMPI_COMM_WORLD_SIZE", "MV2_COMM_WORLD_SIZE")
_MPI_RANK_VARIABLES = ("PMI_RANK", "PMIX_RANK", "OMPI_COMM_WORLD_RANK", "MV2_COMM_WORLD_RANK")
_DEFAULT_TIMEOUT_SECONDS = 120.0

SRUN_ADVICE = "To make them work together, use srun --mpi=pmi2, srun --mpi=pmix or mpiexec."


def launched_by() -> str | None:
    """Return the name of the back end whose launcher started this process, if any."""
    if mpi_rank_count() > 1:
        return "mpi"
    if getattr(sys.modules.get("scoop"), "IS_RUNNING", False):
        return "scoop"
    return None


def mpi_rank_count() -> int:
    """Return the number of ranks that an MPI launcher started, or 0 if there is no launcher."""
    count = _largest_value(*_MPI_SIZE_VARIABLES)
    if not count and "PMIX_RANK" in os.environ:  # `srun --mpi=pmix` sets none of the size variables.
        return _largest_value("SLURM_STEP_NUM_TASKS")
    return count


def is_first_rank() -> bool:
    """Whether this process is rank 0, or is not part of an MPI job."""
    return _largest_value(*_MPI_RANK_VARIABLES) == 0


def srun_tasks_without_mpi() -> int:
    """Return the number of copies of this program if `srun` started several without MPI, and otherwise 0."""
    tasks = _largest_value("SLURM_STEP_NUM_TASKS")
    return tasks if tasks > 1 and not mpi_rank_count() else 0


def heartbeat_timeout() -> float:
    """Return the seconds without a heartbeat after which another process of the job counts as lost."""
    text = os.environ.get("EVOCOM_PATIENCE")
    if not text:
        return _DEFAULT_TIMEOUT_SECONDS
    if not text.replace(".", "", 1).isdecimal() or float(text) == 0:
        raise InputError(f"EVOCOM_PATIENCE must be a number of seconds above 0, not {text!r}.")
    return float(text)


def timeout_message(process: str) -> str:
    """Say that a process, such as "Rank 3", has sent no heartbeat in time."""
    return (
        f"{process} has been silent for {heartbeat_timeout():g} s, so the job was stopped. "
        "To wait longer, set EVOCOM_PATIENCE to a number of seconds."
    )


def _largest_value(*variables: str) -> int:
    """Return the largest whole number that any of these environment variables holds, or 0."""
    values = [os.environ.get(name, "") for name in variables]
    return max((int(value) for value in values if value.isdecimal()), default=0)
