"""`--backend scoop`: start scoop's launcher, and watch over the job.

The launcher drops its script's exit status, and waits for ever when a worker dies. So every process of the job
holds a connection to us, its lifeline. We see it close if the process dies; the process sees it close if we do,
and ends itself. The origin's also carries the command, signals and the exit status.
"""

import contextlib
import json
import os
import secrets
import selectors
import signal
import socket
import subprocess
import sys
from pathlib import Path

import click

from ..output.terminal import say

_LOOPBACK = "127.0.0.1"


def relaunched(backend: str | None, workers: int | None, hostfile: str | None) -> int | None:
    """Run this command again under scoop, if that is asked for and not so yet, and return its status."""
    from ...framework.errors import require, unknown
    from ...framework.executors import BACKENDS, launched_by, usable_cores

    if backend not in (None, *BACKENDS):
        raise unknown("back end", str(backend), BACKENDS)
    if hostfile and backend != "scoop":
        raise click.UsageError("--hostfile is for --backend scoop. With MPI, give the hosts to mpiexec.")
    if backend != "scoop" or launched_by() == "scoop":
        return None
    for module in ("scoop", "cloudpickle"):
        require(module, "scoop")
    if hostfile:
        hosts = ["--hostfile", hostfile, *(["-n", str(workers)] if workers else [])]
    else:
        hosts = ["--hosts", _LOOPBACK, "--external-hostname", _LOOPBACK, "-n", str(workers or usable_cores())]
    with socket.create_server(("" if hostfile else _LOOPBACK, 0)) as server:
        token, host = secrets.token_hex(16), socket.gethostname() if hostfile else _LOOPBACK
        script = [str(Path(__file__).with_name("script.py")), host, str(server.getsockname()[1]), token]
        # In a session of its own, so that Ctrl-C reaches the origin once, through us.
        launcher = subprocess.Popen([sys.executable, "-m", "scoop", "--quiet", *hosts, *script], start_new_session=True)
        try:
            return _Watch(server, token, launcher, click.get_current_context().obj).until_the_end()
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(launcher.pid, signal.SIGKILL)
            launcher.wait()


class _Watch:
    def __init__(
        self, server: socket.socket, token: str, launcher: subprocess.Popen[bytes], arguments: list[str]
    ) -> None:
        self._server, self._token, self._launcher, self._arguments = server, token, launcher, arguments
        self._selector = selectors.DefaultSelector()
        self._selector.register(server, selectors.EVENT_READ)
        self._origin: socket.socket | None = None
        self._signals: list[int] = []

    def until_the_end(self) -> int:
        from ...framework.signals import trapped

        try:
            with trapped(lambda: self._signals.append(signal.SIGTERM), lambda: self._signals.append(signal.SIGUSR1)):
                while (status := self._attend()) is None:
                    while self._origin is not None and self._signals:
                        self._origin.sendall(f"{self._signals.pop(0):d}\n".encode())
            return status
        finally:
            for key in list(self._selector.get_map().values()):
                key.fileobj.close()  # type: ignore[union-attr]

    def _attend(self) -> int | None:
        events = sorted(self._selector.select(0.1), key=lambda event: event[0].fileobj is not self._origin)
        for key, _ in events:
            if key.fileobj is self._server:
                self._greet(self._server.accept()[0])
                continue
            with contextlib.suppress(OSError):
                if (last_word := key.fileobj.recv(16)) and key.fileobj is self._origin:  # type: ignore[union-attr]
                    return int(last_word)
            say("Error: a scoop worker died, so the job is ended.")
            return 1
        if self._launcher.poll() is not None and not events:
            say("Error: scoop's launcher ended before the job did.")
            return 1
        return None

    def _greet(self, line: socket.socket) -> None:
        line.settimeout(5)
        try:
            token, _, role = line.makefile("rb").readline(100).strip().partition(b" ")
        except OSError:
            token = role = b""
        if not secrets.compare_digest(token, self._token.encode()):
            line.close()
            return
        self._selector.register(line, selectors.EVENT_READ)
        if role == b"origin":
            self._origin = line
            line.sendall(json.dumps(self._arguments).encode() + b"\n")
