"""What started this process, as its environment shows it."""

import os
import sys

from ..errors import InputError

# Set by the launchers of MPICH and Intel MPI, Open MPI and MVAPICH.
_MPI_SIZES = ("PMI_SIZE", "OMPI_COMM_WORLD_SIZE", "MV2_COMM_WORLD_SIZE")
_MPI_RANKS = ("PMI_RANK", "PMIX_RANK", "OMPI_COMM_WORLD_RANK", "MV2_COMM_WORLD_RANK")
_PATIENCE = 120.0
JOIN_THEM = "To join them, use srun --mpi=pmi2 or --mpi=pmix, or mpiexec."


def _highest(*names: str) -> int:
    return max(int(value) if (value := os.environ.get(name, "")).isdecimal() else 0 for name in names)


def mpi_ranks() -> int:
    """How many an MPI launcher has started, or 0."""
    return _highest(*_MPI_SIZES) or _highest("SLURM_STEP_NUM_TASKS") * ("PMIX_RANK" in os.environ)


def is_first_rank() -> bool:
    return not _highest(*_MPI_RANKS)


def unjoined_tasks() -> int:
    """How many copies of this program `srun` has started with no MPI, if several; or else 0."""
    tasks = _highest("SLURM_STEP_NUM_TASKS")
    return tasks if tasks > 1 and not mpi_ranks() else 0


def launched_by() -> str | None:
    """The back end whose launcher started this process."""
    if mpi_ranks() > 1:
        return "mpi"
    return "scoop" if getattr(sys.modules.get("scoop"), "IS_RUNNING", False) else None


def patience() -> float:
    """The seconds of silence after which another process counts as lost."""
    given = os.environ.get("EVOCOM_PATIENCE") or str(_PATIENCE)
    if not given.replace(".", "", 1).isdecimal() or not float(given):
        raise InputError(f"EVOCOM_PATIENCE must be a number of seconds above 0, not {given!r}.")
    return float(given)


def silence(who: str) -> str:
    return f"{who} has been silent for {patience():g} s, so the job is ended. To wait longer, set EVOCOM_PATIENCE."
