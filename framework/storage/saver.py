"""When a run's checkpoint is written, and what becomes of a file that is in its place."""

import os
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from ..errors import InputError, WorkerLost, warn
from .checkpoint import Checkpoint
from .files import PathLike, ensure_writable


class Saver:
    """`write` saves the run to a path. `is_ours` tells the documents of the same search from those of another."""

    def __init__(
        self,
        path: PathLike | None,
        interval: float,
        write: Callable[[PathLike], int],
        is_ours: Callable[[Mapping[str, Any]], bool],
    ) -> None:
        if path is not None:
            ensure_writable(path)
        self.path, self._interval, self._write, self._is_ours = path, interval, write, is_ours
        self.wanted = True  # The first generation is saved, so that what cannot be shows at once.
        self.generation: int | None = None  # Of the last good one.
        self._saved_at = time.monotonic()
        self.lock = threading.RLock()  # Held while the run changes or is saved: under scoop, another thread rescues it.

    def resumed_from(self, path: PathLike, generation: int) -> None:
        if self.path is not None and os.path.exists(self.path) and os.path.samefile(path, self.path):
            self.wanted, self.generation = False, generation

    def ask(self) -> None:
        self.wanted = True

    def save_if_due(self) -> None:
        if self.wanted or time.monotonic() - self._saved_at >= self._interval:
            self.save()

    def save(self) -> None:
        """A full disk must not cost the search as well."""
        self.wanted = False
        if self.path is not None:
            try:
                with self.lock:
                    if self.generation is None:
                        self._keep_another(Path(self.path))
                    self.generation = self._write(self.path)
            except OSError as error:
                warn(f"{error.strerror}. {self.standing()}")
        self._saved_at = time.monotonic()

    def rescue(self) -> str:
        """Save what can be saved of a run that is failing, and say what there is."""
        with suppress(WorkerLost, InputError):  # Its islands were on the lost worker, or it is the saving that failed.
            self.save()
        return self.standing()

    def standing(self) -> str:
        if self.generation is None:
            return "This run has no checkpoint."
        return f"The last good checkpoint, of generation {self.generation:,}, is in {self.path}."

    def _keep_another(self, path: Path) -> None:
        if not path.exists() or not path.stat().st_size:
            return
        try:
            if self._is_ours(Checkpoint.open(path).document):
                return
            what = "the checkpoint of another search"
        except InputError:
            what = "another file"
        names = (path.with_name(f"{path.stem}.{number}{path.suffix}") for number in count(1))
        path.rename(beside := next(name for name in names if not os.path.lexists(name)))
        warn(f"{path} was {what}. That is kept as {beside}.")
