"""Starting the current command again under scoop's launcher.

The framework is imported inside the functions, so that `--help` stays quick.
"""

import os
import secrets
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import IO

import click

from ..output.terminal import say

_LOOPBACK = "127.0.0.1"
_LOG_LINES_SHOWN = 5  # The end of the launcher's output says why a job did not start.


def relaunch_under_scoop(backend: str | None, workers: int | None, hostfile: str | None) -> int | None:
    """With `--backend scoop`, run this command again under scoop's launcher, and return its exit status.

    Returns None if the caller should do the work itself: with another back end, or when already under the launcher.
    """
    from ...framework.errors import require, unknown
    from ...framework.executors import BACKENDS, launched_by

    if backend is not None and backend not in BACKENDS:
        raise unknown("back end", backend, BACKENDS)
    if hostfile and backend != "scoop":
        raise click.UsageError("--hostfile is for --backend scoop. With MPI, give the hosts to mpiexec.")
    if backend != "scoop" or launched_by() == "scoop":
        return None
    require("scoop", "scoop")
    return _run_job(workers, hostfile)


def _run_job(workers: int | None, hostfile: str | None) -> int:
    from ...framework.executors.launchers import heartbeat_timeout
    from .supervisor import Supervisor

    token = secrets.token_hex(16)  # Only a process that knows it may connect to the supervisor.
    interface = "" if hostfile else _LOOPBACK
    host = socket.gethostname() if hostfile else _LOOPBACK
    with socket.create_server((interface, 0)) as server, tempfile.TemporaryFile() as log:
        port = server.getsockname()[1]
        script = [str(Path(__file__).with_name("script.py")), host, str(port), token, str(heartbeat_timeout())]
        # Output that comes through ssh is mixed with scoop's own. So with other hosts, the origin relays ours.
        relay_output = bool(hostfile)
        launcher = _start_launcher([*_host_options(workers, hostfile), *script], log if relay_output else None)
        supervisor = Supervisor(server, token, launcher, click.get_current_context().obj, relay_output)
        try:
            return supervisor.run()
        finally:
            _kill(launcher)
            if not supervisor.job_started:
                _show_end_of(log)


def _host_options(workers: int | None, hostfile: str | None) -> list[str]:
    """Return the launcher's options that say where the workers run."""
    from ...framework.executors import usable_cores

    if not hostfile:
        return ["--hosts", _LOOPBACK, "--external-hostname", _LOOPBACK, "-n", str(workers or usable_cores())]
    if workers:
        return ["--hostfile", hostfile, "-n", str(workers)]
    return ["--hostfile", hostfile]


def _start_launcher(arguments: list[str], output: IO[bytes] | None) -> subprocess.Popen[bytes]:
    # In a session of its own, the job does not get Ctrl-C from the terminal as well as from the supervisor.
    command = [sys.executable, "-m", "scoop", "--quiet", *arguments]
    return subprocess.Popen(command, start_new_session=True, stdout=output, stderr=output)


def _kill(launcher: subprocess.Popen[bytes]) -> None:
    """End the launcher and, where the system has process groups, the processes that it started."""
    with suppress(ProcessLookupError):
        if hasattr(os, "killpg"):
            os.killpg(launcher.pid, signal.SIGKILL)
        else:
            launcher.kill()
    launcher.wait()


def _show_end_of(log: IO[bytes]) -> None:
    log.seek(0)
    for line in log.read().decode(errors="replace").splitlines()[-_LOG_LINES_SHOWN:]:
        say(line)
