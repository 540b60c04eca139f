"""What the MPI ranks other than the root do: they carry out the root's commands."""

import os
import pickle
import sys
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import Any, NoReturn

from ..control.signals import signal_handlers
from .mpi_messages import Messenger
from .serial import Context, StatefulFunction, TaskFunction
from .serialising import capture_failure


class Command(Enum):
    """What the root can ask of a worker. Every command except EXIT gets a reply."""

    SET_CONTEXT = auto()
    RUN_TASK = auto()
    ADVANCE_STATE = auto()
    FETCH_STATE = auto()
    EXIT = auto()


@dataclass(frozen=True)
class RemoteState:
    """The root's reference to a state, such as an island, that stays on another rank."""

    rank: int
    index: int
    version: int


class _Worker:
    """The state of a worker rank.

    Attributes:
        exit_status: None until the root has told this rank to exit.
    """

    def __init__(self) -> None:
        self.exit_status: int | None = None
        self._context: Context | None = None
        self._states: dict[int, dict[RemoteState, Any]] = {}  # For each index, its latest versions.
        self._handlers: dict[Command, Callable[..., Any]] = {
            Command.SET_CONTEXT: self._set_context,
            Command.RUN_TASK: self._run_task,
            Command.ADVANCE_STATE: self._advance_state,
            Command.FETCH_STATE: self._fetch_state,
            Command.EXIT: self._exit,
        }

    def handle(self, message: bytes) -> tuple[int, Any]:
        """Carry out a command, and return its index and its result."""
        command, index, arguments = pickle.loads(message)
        return index, self._handlers[command](*arguments)

    def interrupt(self) -> None:
        if self._context is not None:
            self._context.deadline.interrupted = True

    def _set_context(self, context: Context) -> None:
        self._context = context
        self._states = {}

    def _run_task(self, function: TaskFunction, item: Any) -> Any:
        return function(self._context, item)

    def _advance_state(
        self, function: StatefulFunction, state: Any, item: Any, new_reference: RemoteState
    ) -> tuple[RemoteState, Any]:
        versions = {}
        if isinstance(state, RemoteState):
            # The old version is kept too, because the run falls back on it if this generation is cut short.
            old_reference = state
            state = self._fetch_state(old_reference)
            versions[old_reference] = state
        versions[new_reference], reply = function(self._context, state, item)
        self._states[new_reference.index] = versions
        return new_reference, reply

    def _fetch_state(self, reference: RemoteState) -> Any:
        return self._states[reference.index][reference]

    def _exit(self, status: int) -> None:
        self.exit_status = status


def serve_and_exit(messenger: Messenger) -> NoReturn:
    """Carry out the root's commands until it ends, and then end this process."""
    worker = _Worker()
    try:
        with signal_handlers(worker.interrupt):
            while (message := messenger.receive([0])) is not None:
                reply = capture_failure(partial(worker.handle, message.content))
                if worker.exit_status is not None:
                    break
                messenger.send(reply, 0)
            messenger.close()
            messenger.mpi.Finalize()
            sys.stdout.flush()
            os._exit(worker.exit_status or 0)  # The user's script might catch SystemExit, and then run on.
    except BaseException as error:
        print(f"Error: rank {messenger.rank} failed: {error}", file=sys.stderr, flush=True)
        messenger.abort(1)
        raise
