"""The command under a launcher: mpiexec, or Slurm's srun."""

import atexit
import os
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

import click

_SEARCHING = ("run", "resume", "compare")
_ROOT_SPEAKS = 1.0  # Seconds. A launcher may end the whole job when the first rank fails.


def join_mpi(arguments: list[str]) -> None:
    """Before anything is parsed, so that only the root ever prints. Other commands and back ends run on every rank."""
    if not any(name.startswith(("PMI", "OMPI_", "MV2_")) for name in os.environ):
        return
    if not arguments or arguments[0] not in _SEARCHING or _backend(arguments) in ("serial", "threads", "processes"):
        return
    from .. import algorithms  # noqa: F401  (workers import while the root reads)
    from ..framework.errors import InputError
    from ..framework.executors import serve_if_worker
    from ..framework.executors.launchers import is_first_rank

    try:
        serve_if_worker()
    except InputError:
        if is_first_rank():
            raise
        time.sleep(_ROOT_SPEAKS)
        sys.exit(2)


def _backend(arguments: list[str]) -> str | None:
    words = [part for word in arguments for part in (word.split("=", 1) if word.startswith("--backend=") else [word])]
    return [None, *(value for flag, value in pairwise(words) if flag == "--backend")][-1]


def claim_files(paths: Iterable[str | None]) -> None:
    """Of the copies that srun starts with no MPI, only one may write to a file. Each may have files of its own."""
    from ..framework.executors.launchers import JOIN_THEM, unjoined_tasks

    if not (tasks := unjoined_tasks()):
        return
    import fcntl

    for path in map(Path, filter(None, paths)):
        lock = path.with_name(f".{path.name[:100]}.lock")
        with suppress(OSError):  # Some shared file systems have no locks.
            try:
                fcntl.flock(os.open(lock, os.O_CREAT | os.O_WRONLY, 0o666), fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise click.UsageError(
                    f"srun started {tasks} copies with no MPI, and another is writing {path}. {JOIN_THEM}"
                ) from None
            atexit.register(lock.unlink, missing_ok=True)
