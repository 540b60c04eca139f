"""Deciding when a run's checkpoint is written, and protecting a file that is already in its place."""

import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from ..errors import InputError, WorkerLost, warn
from .checkpoint import Checkpoint, save
from .files import PathLike, ensure_writable


class Saver:
    """Writes the checkpoints of one run.

    Args:
        path: The checkpoint file, or None if the run has none.
        interval: The seconds between two saves.
        make_document: Returns the content of a checkpoint.
        is_same_search: Tells whether an existing checkpoint may be overwritten.

    Attributes:
        saved_generation: The generation that the file at `path` holds, or None before the first save.
        lock: Held while the run's state changes or is saved. Under scoop, another thread saves a failing run.
    """

    def __init__(
        self,
        path: PathLike | None,
        interval: float,
        make_document: Callable[[], dict[str, Any]],
        is_same_search: Callable[[Checkpoint], bool],
    ) -> None:
        if path is not None:
            ensure_writable(path)
        self.path = path
        self.saved_generation: int | None = None
        self.lock = threading.RLock()
        self._interval = interval
        self._make_document = make_document
        self._is_same_search = is_same_search
        self._save_requested = True  # The first generation is saved, so that a problem with saving shows early.
        self._last_save = time.monotonic()
        self._own_files: set[str] = set()  # The real paths that this run has written or was resumed from.

    def note_resumed(self, path: PathLike, generation: int) -> None:
        """Record the file that the run continues. The run may overwrite it, even if its limits have changed."""
        self._own_files.add(os.path.realpath(path))
        if self.path is not None and os.path.exists(self.path) and os.path.samefile(path, self.path):
            self._own_files.add(os.path.realpath(self.path))
            self._save_requested = False
            self.saved_generation = generation

    def request_save(self) -> None:
        """Make the next `save_if_due` save. It is safe to call this from a signal handler."""
        self._save_requested = True

    def save_if_due(self) -> None:
        if self._save_requested or time.monotonic() - self._last_save >= self._interval:
            self.save()

    def save(self) -> None:
        """Write the run's checkpoint file, if it has one. A full disk gives a notice, so that the search goes on."""
        self._save_requested = False
        if self.path is not None:
            try:
                with self.lock:
                    self.saved_generation = self.write(self.path)
            except OSError as error:
                warn(f"{error.strerror}. {self.describe_checkpoint()}", "checkpoint-not-saved")
        self._last_save = time.monotonic()

    def try_to_save(self) -> None:
        """Save a failing run if possible. Its islands may be on a lost worker, or saving may be what failed."""
        with suppress(WorkerLost, InputError):
            self.save()

    def write(self, path: PathLike) -> int:
        """Write a checkpoint to any file, and return its generation."""
        with self.lock:
            document = self._make_document()
            real_path = os.path.realpath(path)
            if real_path not in self._own_files:
                self._move_other_content_aside(Path(path))
            save(path, document)
            self._own_files.add(real_path)
        return int(document["history"]["tally"]["generation"])

    def describe_checkpoint(self) -> str:
        """Return a sentence that tells the user what can be resumed."""
        if self.saved_generation is None:
            return "This run has no checkpoint."
        return f"The last good checkpoint, of generation {self.saved_generation:,}, is in {self.path}."

    def _move_other_content_aside(self, path: Path) -> None:
        """Rename the file at `path`, unless it is empty or a checkpoint of the same search."""
        if not path.is_file() or path.stat().st_size == 0:
            return
        try:
            existing = Checkpoint.open(path)
        except InputError:
            content = "another file"
        else:
            if self._is_same_search(existing):
                return
            content = "the checkpoint of another search"
        new_path = _unused_numbered_path(path)
        path.rename(new_path)
        warn(f"{path} was {content}. That is kept as {new_path}.", "file-renamed")


def _unused_numbered_path(path: Path) -> Path:
    """For run.ckpt, return the first of run.1.ckpt, run.2.ckpt and so on that does not exist."""
    candidates = (path.with_name(f"{path.stem}.{number}{path.suffix}") for number in count(1))
    return next(candidate for candidate in candidates if not os.path.lexists(candidate))
