"""The connection that each process of a scoop job holds to the command that started it. See `job`."""

import json
import socket
import threading
from collections.abc import Callable
from typing import Any

before_failing: list[Callable[[], str]] = []  # On the origin: saves the search, and says what is saved.
BEATS = 10  # Signs of life within one patience.


class Lifeline:
    """It carries lists as lines of JSON, both ways."""

    def __init__(self, connection: socket.socket) -> None:
        self.connection = connection
        self._unread, self._lock = b"", threading.Lock()

    def send(self, *message: Any) -> None:
        with self._lock:
            self.connection.sendall(json.dumps(message).encode() + b"\n")

    def receive(self) -> list[list[Any]]:
        """The messages that one read completes."""
        if not (content := self.connection.recv(2**16)):
            raise ConnectionError("the other end is closed")
        *lines, self._unread = (self._unread + content).split(b"\n")
        return list(map(json.loads, lines))
