"""The connection between the supervisor and one process of a scoop job."""

import json
import socket
import threading
from collections.abc import Callable
from enum import StrEnum, auto
from typing import Any

HEARTBEATS_PER_TIMEOUT = 10
_READ_BYTES = 2**16

# What the origin calls when a worker is lost. Each function saves a search, and returns a sentence on what was saved.
rescue_callbacks: list[Callable[[], str]] = []


class Kind(StrEnum):
    """The kind of a message, which is its first element."""

    HEARTBEAT = auto()  # Sent by the supervisor, and echoed by every process.

    # From the supervisor to the origin.
    RUN = auto()  # With the command's arguments, and whether to relay the output.
    SIGNAL = auto()  # With the number of a signal that the supervisor received.
    RESCUE = auto()  # A worker is lost, so save the search.

    # From the origin to the supervisor.
    STDOUT = auto()  # With text to print.
    STDERR = auto()
    RESCUED = auto()  # With a sentence on what was saved.
    STATUS = auto()  # With the command's exit status.


class Connection:
    """Carries messages in both directions. A message is a list, sent as one line of JSON."""

    def __init__(self, sock: socket.socket) -> None:
        self.socket = sock
        self._incomplete_line = b""
        self._send_lock = threading.Lock()

    def send(self, kind: Kind, *arguments: Any) -> None:
        with self._send_lock:
            self.socket.sendall(json.dumps([kind, *arguments]).encode() + b"\n")

    def receive(self) -> list[list[Any]]:
        """Read once, and return the messages that are now complete."""
        data = self.socket.recv(_READ_BYTES)
        if not data:
            raise ConnectionError("The other side closed the connection.")
        *lines, self._incomplete_line = (self._incomplete_line + data).split(b"\n")
        return [json.loads(line) for line in lines]
