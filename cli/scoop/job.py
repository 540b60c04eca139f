"""`--backend scoop`: start scoop's launcher, and watch over the job.

The launcher drops its script's exit status, and waits for ever when a worker dies. So every process of the job
holds a connection to us, its lifeline. Each end sees it close if the other dies, and fall silent if the link is cut.
The origin's also carries the command, signals and the exit status; with several hosts, the output too.
"""

import contextlib
import os
import secrets
import selectors
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import click

from ..output.terminal import say
from .lifeline import BEATS, Lifeline

_LOOPBACK = "127.0.0.1"
_LAST_WORDS = 5  # Lines.


def relaunched(backend: str | None, workers: int | None, hostfile: str | None) -> int | None:
    """Run this command again under scoop, if that is asked for and not so yet, and return its status."""
    from ...framework.errors import require, unknown
    from ...framework.executors import BACKENDS, launched_by, usable_cores
    from ...framework.executors.launchers import patience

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
    with socket.create_server(("" if hostfile else _LOOPBACK, 0)) as server, tempfile.TemporaryFile() as chatter:
        token, host = secrets.token_hex(16), socket.gethostname() if hostfile else _LOOPBACK
        script = [Path(__file__).with_name("script.py"), host, server.getsockname()[1], token, patience()]
        # In a session of its own, so that Ctrl-C reaches the origin once, through us.
        launcher = subprocess.Popen(
            [sys.executable, "-m", "scoop", "--quiet", *hosts, *map(str, script)],
            start_new_session=True,
            stdout=chatter if hostfile else None,
            stderr=chatter if hostfile else None,
        )
        watch = _Watch(server, token, launcher, [click.get_current_context().obj, bool(hostfile)], patience())
        try:
            return watch.until_the_end()
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(launcher.pid, signal.SIGKILL) if hasattr(os, "killpg") else launcher.kill()
            launcher.wait()
            if watch.origin is None:  # The job never began, and only scoop and ssh know why.
                chatter.seek(0)
                for line in chatter.read().decode(errors="replace").splitlines()[-_LAST_WORDS:]:
                    say(line)


class _Watch:
    def __init__(
        self, server: socket.socket, token: str, launcher: subprocess.Popen[bytes], command: list[Any], patience: float
    ) -> None:
        self._server, self._token, self._launcher, self._command = server, token, launcher, command
        self._selector = selectors.DefaultSelector()
        self._selector.register(server, selectors.EVENT_READ)
        self.origin: Lifeline | None = None
        self._signals: list[int] = []
        self._hosts: dict[Lifeline, str] = {}
        self._unanswered: dict[Lifeline, int] = {}  # Counted in beats, so that a suspended job is not late.
        self._interval, self._beaten_at = patience / BEATS, time.monotonic()
        self._failure: str | None = None

    def until_the_end(self) -> int:
        from ...framework.control.signals import trapped

        try:
            with trapped(lambda: self._signals.append(signal.SIGTERM), lambda: self._signals.append(signal.SIGUSR1)):
                while (status := self._attend()) is None:
                    if self.origin is None and signal.SIGTERM in self._signals:
                        raise KeyboardInterrupt
                    while self.origin is not None and self._signals:
                        self._tell(self.origin, "signal", int(self._signals.pop(0)))
            if self._failure:
                say(f"Error: {self._failure}")
            return 1 if self._failure else status
        finally:
            for line in self._hosts:
                line.connection.close()

    def _attend(self) -> int | None:
        events = sorted(self._selector.select(0.1), key=lambda event: event[0].data is not self.origin)
        for key, _ in events:
            if key.fileobj is self._server:
                self._greet(self._server.accept()[0])
            elif (status := self._listen(key.data)) is not None:
                return status
        if time.monotonic() - self._beaten_at >= self._interval:
            self._beat()
        if self._launcher.poll() is not None and not events:
            self._failure = self._failure or "scoop's launcher ended before the job did."
            return 1
        return 1 if self._failure and self.origin not in self._unanswered else None

    def _listen(self, line: Lifeline) -> int | None:
        try:
            messages = line.receive()
        except OSError:
            self._lose(line, f"a scoop worker on {self._hosts[line]} died, so the job is ended.")
            return None
        self._unanswered[line] = 0
        for verb, *rest in messages:
            if verb in ("stdout", "stderr"):
                print(rest[0], end="", file=getattr(sys, verb), flush=True)
            elif verb == "rescued":
                self._failure = f"{self._failure} {rest[0]}".strip()
                return 1
            elif verb == "status":
                return int(rest[0])
        return None

    def _beat(self) -> None:
        from ...framework.executors.launchers import silence

        self._beaten_at = time.monotonic()
        for line in list(self._unanswered):
            self._unanswered[line] += 1
            self._tell(line, "alive")
            if self._unanswered[line] > BEATS:
                self._lose(line, silence(f"a scoop worker on {self._hosts[line]}"))

    def _lose(self, line: Lifeline, why: str) -> None:
        """The origin saves the search before the job is ended."""
        self._selector.unregister(line.connection)
        del self._unanswered[line]
        if self._failure is None and self.origin in self._unanswered:
            self._tell(self.origin, "rescue")
        self._failure = self._failure or why

    def _tell(self, line: Lifeline, *message: Any) -> None:
        with contextlib.suppress(OSError):  # The next read, or the silence, shows that it is lost.
            line.send(*message)

    def _greet(self, connection: socket.socket) -> None:
        connection.settimeout(5)
        try:
            token, role, host = connection.makefile("rb").readline(400).split()
        except (OSError, ValueError):
            token = role = host = b""
        if not secrets.compare_digest(token, self._token.encode()):
            connection.close()
            return
        line = Lifeline(connection)
        self._selector.register(connection, selectors.EVENT_READ, line)
        self._hosts[line], self._unanswered[line] = host.decode(errors="replace"), -BEATS  # It has yet to import.
        if role == b"origin":
            self.origin = line
            self._tell(line, "run", *self._command)
