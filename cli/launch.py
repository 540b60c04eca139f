"""Running the command under a launcher: `mpiexec`, or Slurm's `srun`.

The framework is imported inside the functions, so that `--help` stays quick.
"""

import atexit
import os
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import click

_SEARCH_COMMANDS = ("run", "resume", "compare")
_MPI_VARIABLE_PREFIXES = ("PMI", "OMPI_", "MV2_")
_MAX_NAME_PREFIX = 100  # Characters of a name that its lock file repeats. File systems limit a name's length.

# A launcher may end the whole job as soon as one rank fails. The other ranks wait this long before they exit, so
# that the root can print the error.
_ROOT_REPORT_SECONDS = 1.0


def join_mpi(arguments: list[str]) -> None:
    """Under MPI, turn every rank except the root into a worker. On those ranks this function never returns.

    It is called before the arguments are parsed, so that only the root prints anything. A command that does not
    search, or that names another back end, runs on every rank.
    """
    if not any(name.startswith(_MPI_VARIABLE_PREFIXES) for name in os.environ):
        return
    if not arguments or arguments[0] not in _SEARCH_COMMANDS or _names_another_backend(arguments):
        return
    from ..algorithms import detect  # noqa: F401  (The workers import this now, while the root reads the network.)
    from ..framework.errors import InputError
    from ..framework.executors import serve_if_worker
    from ..framework.executors.launchers import is_first_rank

    try:
        serve_if_worker()
    except InputError:
        if is_first_rank():
            raise
        time.sleep(_ROOT_REPORT_SECONDS)
        sys.exit(2)


def lock_output_files(paths: Iterable[str | None]) -> None:
    """Lock the output files, if `srun` started several copies of this command without MPI.

    A copy is refused if another copy has locked one of its files. Copies that write different files all run.
    """
    from ..framework.executors.launchers import SRUN_ADVICE, srun_tasks_without_mpi

    tasks = srun_tasks_without_mpi()
    if not tasks:
        return
    for path in map(Path, filter(None, paths)):
        if _is_locked_by_another(path):
            raise click.UsageError(
                f"srun started {tasks} copies of this command without MPI, and another copy is writing {path}. "
                f"{SRUN_ADVICE}"
            )


def _names_another_backend(arguments: list[str]) -> bool:
    """Whether `--backend` names a back end that needs no launcher. Only the root should report a mistyped name."""
    from ..framework.executors import BACKENDS

    name = _backend_argument(arguments)
    return name in BACKENDS and not BACKENDS[name].has_launcher


def _backend_argument(arguments: list[str]) -> str:
    """Return the value of the last `--backend` option, or an empty string."""
    value = ""
    for index, word in enumerate(arguments):
        if word.startswith("--backend="):
            value = word.removeprefix("--backend=")
        elif word == "--backend" and index + 1 < len(arguments):
            value = arguments[index + 1]
    return value


def _is_locked_by_another(path: Path) -> bool:
    """Try to lock a file until this process exits, and return whether another process already holds the lock."""
    import fcntl  # Windows has no such module.

    lock_path = path.with_name(f".{path.name[:_MAX_NAME_PREFIX]}.lock")
    with suppress(OSError):  # Some shared file systems do not support locks.
        try:
            fcntl.flock(os.open(lock_path, os.O_CREAT | os.O_WRONLY, 0o666), fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
        atexit.register(lock_path.unlink, missing_ok=True)
    return False
