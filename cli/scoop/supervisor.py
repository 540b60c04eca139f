"""The supervisor of a scoop job. It passes on signals and output, and ends the job when a process is lost."""

import secrets
import selectors
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ...framework.control.signals import signal_handlers
from ...framework.executors.launchers import heartbeat_timeout, timeout_message
from ..output.terminal import say
from .connection import HEARTBEATS_PER_TIMEOUT, Connection, Kind

_POLL_SECONDS = 0.1  # The longest wait before signals and heartbeats are attended to.
_SOCKET_TIMEOUT_SECONDS = 5  # A peer that connects and sends nothing must not block the supervisor.
_MAX_GREETING_BYTES = 400  # Enough for the token, the role and a host name.


@dataclass(eq=False)
class _Peer:
    """A process of the job.

    Attributes:
        missed_heartbeats: Silence is counted in heartbeats and not in seconds, so that the time during which the
            whole job is suspended does not count. A new process gets twice the timeout, to import evocom.
    """

    connection: Connection
    host: str
    missed_heartbeats: int = -HEARTBEATS_PER_TIMEOUT
    lost: bool = False

    def send(self, kind: Kind, *arguments: Any) -> None:
        with suppress(OSError):  # The next read, or the missing heartbeats, will show that the process is lost.
            self.connection.send(kind, *arguments)


class Supervisor:
    """Watches the processes of one job.

    Args:
        server: The socket that they connect to.
        token: The secret that they must present.
        launcher: scoop's launcher, which starts them.
        arguments: The command line for the origin to run.
        relay_output: Whether the origin should send its output here.
    """

    def __init__(
        self,
        server: socket.socket,
        token: str,
        launcher: subprocess.Popen[bytes],
        arguments: list[str],
        relay_output: bool,
    ) -> None:
        self._server = server
        self._token = token
        self._launcher = launcher
        self._arguments = arguments
        self._relay_output = relay_output
        self._selector = selectors.DefaultSelector()
        self._selector.register(server, selectors.EVENT_READ)
        self._peers: list[_Peer] = []
        self._origin: _Peer | None = None
        self._signals: list[int] = []  # Received, and not yet passed on.
        self._heartbeat_interval = heartbeat_timeout() / HEARTBEATS_PER_TIMEOUT
        self._last_heartbeat = time.monotonic()
        self._failure: str | None = None

    @property
    def job_started(self) -> bool:
        """Whether the origin has connected."""
        return self._origin is not None

    def run(self) -> int:
        """Supervise the job until it ends, and return its exit status."""
        try:
            with signal_handlers(
                lambda: self._signals.append(signal.SIGTERM), lambda: self._signals.append(signal.SIGUSR1)
            ):
                while (status := self._poll()) is None:
                    self._pass_on_signals()
            if self._failure:
                say(f"Error: {self._failure}")
                return 1
            return status
        finally:
            for peer in self._peers:
                peer.connection.socket.close()

    def _poll(self) -> int | None:
        """Handle what has arrived. Return the exit status if the job is over."""
        ready = [key for key, _ in self._selector.select(_POLL_SECONDS)]
        # The origin is read first: once it has sent its status, a worker that exits is no failure.
        ready.sort(key=lambda key: key.data is not self._origin)
        for key in ready:
            if key.fileobj is self._server:
                self._accept()
            elif (status := self._read_from(key.data)) is not None:
                return status
        self._send_heartbeats_if_due()
        if self._launcher.poll() is not None and not ready:
            self._failure = self._failure or "scoop's launcher ended before the job did."
            return 1
        if self._failure and self._live_origin() is None:
            return 1  # No process is left that could save the search.
        return None

    def _live_origin(self) -> _Peer | None:
        return None if self._origin is None or self._origin.lost else self._origin

    def _pass_on_signals(self) -> None:
        if self._origin is not None:
            while self._signals:
                self._origin.send(Kind.SIGNAL, int(self._signals.pop(0)))
        elif signal.SIGTERM in self._signals:
            raise KeyboardInterrupt

    def _accept(self) -> None:
        """Accept a new process if it presents the token. If it is the origin, give it the command to run."""
        sock, _ = self._server.accept()
        sock.settimeout(_SOCKET_TIMEOUT_SECONDS)
        try:
            token, role, host = sock.makefile("rb").readline(_MAX_GREETING_BYTES).split()
        except (OSError, ValueError):
            token = role = host = b""
        if not secrets.compare_digest(token, self._token.encode()):
            sock.close()
            return
        peer = _Peer(Connection(sock), host.decode(errors="replace"))
        self._peers.append(peer)
        self._selector.register(sock, selectors.EVENT_READ, peer)
        if role == b"origin":
            self._origin = peer
            peer.send(Kind.RUN, self._arguments, self._relay_output)

    def _read_from(self, peer: _Peer) -> int | None:
        """Handle the messages of one process. Return the exit status if they end the job."""
        try:
            messages = peer.connection.receive()
        except OSError:
            self._mark_lost(peer, f"A scoop worker on {peer.host} died, so the job was stopped.")
            return None
        peer.missed_heartbeats = 0
        for kind, *arguments in messages:
            if kind in (Kind.STDOUT, Kind.STDERR):
                print(arguments[0], end="", file=sys.stdout if kind == Kind.STDOUT else sys.stderr, flush=True)
            elif kind == Kind.RESCUED:
                self._failure = f"{self._failure} {arguments[0]}".strip()
                return 1
            elif kind == Kind.STATUS:
                return int(arguments[0])
        return None

    def _send_heartbeats_if_due(self) -> None:
        if time.monotonic() - self._last_heartbeat < self._heartbeat_interval:
            return
        self._last_heartbeat = time.monotonic()
        for peer in self._peers:
            if peer.lost:
                continue
            peer.missed_heartbeats += 1
            peer.send(Kind.HEARTBEAT)
            if peer.missed_heartbeats > HEARTBEATS_PER_TIMEOUT:
                self._mark_lost(peer, timeout_message(f"A scoop worker on {peer.host}"))

    def _mark_lost(self, peer: _Peer, reason: str) -> None:
        """Stop listening to a process. After the first loss, ask the origin to save the search."""
        self._selector.unregister(peer.connection.socket)
        peer.lost = True
        if self._failure is None:
            self._failure = reason
            if origin := self._live_origin():
                origin.send(Kind.RESCUE)
