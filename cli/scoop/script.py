"""The script that scoop runs on its origin, and imports on its workers. See `job`.

It is run by path, so its imports are absolute.
"""

import io
import os
import queue
import socket
import sys
import threading
from typing import Any

from evocom.cli.scoop.lifeline import BEATS, Lifeline, before_failing

__all__: list[str] = []  # scoop copies these names into its own globals.
_PIECE = 2**14  # Characters of output in one message.


class _Relayed(io.TextIOBase):
    """Output by way of the lifeline. That of ssh mixes both streams, and scoop's own words."""

    encoding = "utf-8"

    def __init__(self, line: Lifeline, name: str) -> None:
        self._line, self._name = line, name

    def write(self, text: str) -> int:
        if not isinstance(text, str):
            raise TypeError("it takes text")
        for at in range(0, len(text), _PIECE):
            self._line.send(self._name, text[at : at + _PIECE])
        return len(text)


def _hold(line: Lifeline, patience: float, commands: queue.Queue[Any]) -> None:
    """Do what comes down the line, and end this process when it closes or falls silent."""
    line.connection.settimeout(patience * (1 + 1 / BEATS))
    try:
        while True:
            for verb, *rest in line.receive():
                if verb == "alive":
                    line.send("alive")
                elif verb == "signal":
                    os.kill(os.getpid(), rest[0])
                elif verb == "rescue":
                    line.send("rescued", " ".join(rescue() for rescue in before_failing))
                else:
                    commands.put(rest)
    finally:
        os._exit(1)


def _serve(origin: bool) -> None:
    host, port, token, patience = sys.argv[1:5]
    line, commands = Lifeline(socket.create_connection((host, int(port)))), queue.Queue[Any]()
    line.connection.sendall(f"{token} {'origin' if origin else 'worker'} {socket.gethostname()}\n".encode())
    holder = threading.Thread(target=_hold, args=(line, float(patience), commands), daemon=True)
    import evocom.algorithms  # noqa: F401  (before any signal or work comes)
    from evocom.cli.entry import status_of

    holder.start()
    if origin:
        arguments, relayed = commands.get()
        if relayed:
            sys.stdout, sys.stderr = _Relayed(line, "stdout"), _Relayed(line, "stderr")
        line.send("status", status_of(arguments))
        holder.join()


if __name__ in ("__main__", "SCOOP_WORKER"):
    _serve(origin=__name__ == "__main__")
