"""The script that scoop runs on its origin and imports on its workers.

scoop runs it by its path, so its imports must be absolute. Its arguments are the supervisor's host and port, the
token, and the heartbeat timeout.
"""

import io
import os
import queue
import socket
import sys
import threading
from typing import Any

from evocom.cli.scoop.connection import HEARTBEATS_PER_TIMEOUT, Connection, Kind, rescue_callbacks

__all__: list[str] = []  # scoop would copy these names into its own globals.
_CHARACTERS_PER_MESSAGE = 2**14


class _RelayedOutput(io.TextIOBase):
    """A text stream that the supervisor prints. ssh would mix standard output, standard error and scoop's log."""

    encoding = "utf-8"

    def __init__(self, connection: Connection, kind: Kind) -> None:
        self._connection = connection
        self._kind = kind

    def write(self, text: str) -> int:
        if not isinstance(text, str):  # click writes bytes to a stream to find out whether it is binary.
            raise TypeError(f"write() takes text, not {type(text).__name__}.")
        for start in range(0, len(text), _CHARACTERS_PER_MESSAGE):
            self._connection.send(self._kind, text[start : start + _CHARACTERS_PER_MESSAGE])
        return len(text)


def _listen(connection: Connection, timeout: float, commands: queue.Queue[Any]) -> None:
    """Handle the supervisor's messages. End this process when the connection closes or the heartbeats stop."""
    connection.socket.settimeout(timeout + timeout / HEARTBEATS_PER_TIMEOUT)
    try:
        while True:
            for kind, *arguments in connection.receive():
                if kind == Kind.HEARTBEAT:
                    connection.send(Kind.HEARTBEAT)
                elif kind == Kind.SIGNAL:
                    os.kill(os.getpid(), arguments[0])
                elif kind == Kind.RESCUE:
                    connection.send(Kind.RESCUED, " ".join(rescue() for rescue in rescue_callbacks))
                elif kind == Kind.RUN:
                    commands.put(arguments)
    finally:
        os._exit(1)


def _join_job(is_origin: bool) -> None:
    """Connect to the supervisor. On the origin, also run the command and report its exit status."""
    host, port, token, timeout = sys.argv[1:5]
    connection = Connection(socket.create_connection((host, int(port))))
    role = "origin" if is_origin else "worker"
    connection.socket.sendall(f"{token} {role} {socket.gethostname()}\n".encode())

    import evocom.algorithms  # noqa: F401  (This must be complete before a signal or a task arrives.)
    from evocom.cli.entry import status_of

    commands = queue.Queue[Any]()
    listener = threading.Thread(target=_listen, args=(connection, float(timeout), commands), daemon=True)
    listener.start()
    if not is_origin:
        return
    arguments, relay_output = commands.get()
    if relay_output:
        sys.stdout = _RelayedOutput(connection, Kind.STDOUT)
        sys.stderr = _RelayedOutput(connection, Kind.STDERR)
    connection.send(Kind.STATUS, status_of(arguments))
    listener.join()


if __name__ in ("__main__", "SCOOP_WORKER"):
    _join_job(is_origin=__name__ == "__main__")
