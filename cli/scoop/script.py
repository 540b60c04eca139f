"""The script that scoop runs on its origin, and imports on its workers. See `job`.

It is run by path, so its imports are absolute.
"""

import json
import os
import socket
import sys
import threading
from typing import TextIO

__all__: list[str] = []  # scoop copies these names into its own globals.


def _hold(lifeline: TextIO) -> None:
    """Pass on the signals that come down the line, and end this process when it closes."""
    try:
        for number in lifeline:
            os.kill(os.getpid(), int(number))
    finally:
        os._exit(1)


def _serve(origin: bool) -> None:
    host, port, token = sys.argv[1:4]
    connection = socket.create_connection((host, int(port)))
    connection.sendall(f"{token} {'origin' if origin else 'worker'}\n".encode())
    lifeline = connection.makefile("r")
    arguments = json.loads(lifeline.readline()) if origin else []
    holder = threading.Thread(target=_hold, args=(lifeline,), daemon=True)
    import evocom.algorithms  # noqa: F401  (before any signal or work comes)
    from evocom.cli.entry import status_of

    holder.start()
    if origin:
        connection.sendall(str(status_of(arguments)).encode())
        holder.join()


if __name__ in ("__main__", "SCOOP_WORKER"):
    _serve(origin=__name__ == "__main__")
