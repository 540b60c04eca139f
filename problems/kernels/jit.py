"""How kernels are compiled and cached."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from ...framework import clock

F = TypeVar("F", bound=Callable[..., Any])
# A whole number in a kernel. Callers cast to int64, so that numba compiles each kernel for one type only.
Int = int | np.int64

on_compile: list[Callable[[], None]] = []  # Called when a kernel is not in the cache.
_KNOWN_NUMBAS = ((0, 68),)
_digests: dict[str, str] = {}


def kernel(function: F, **options: Any) -> F:
    """Compile a function on first use, without the GIL, and cache it where there is room.

    numba's cache misses edits to a kernel that is called from another file. So each module is cached in a
    folder named after its own source and that of the kernels which it imports.
    """
    root, previous = _cache_root(), numba.config.CACHE_DIR
    try:
        if root is not None:
            numba.config.CACHE_DIR = str(root / _digest(function))
        compiled = numba.njit(cache=root is not None, nogil=True, error_model="numpy", **options)(function)
        if root is not None and numba.version_info.short in _KNOWN_NUMBAS:
            compiled._cache = _LightCache(function)
        return cast(F, compiled)
    finally:
        numba.config.CACHE_DIR = previous


def inlined(function: F) -> F:
    """A step of other kernels, which costs no call in their inner loops."""
    return kernel(function, forceinline=True)


class _LightCache(FunctionCache):
    """Loads a kernel without first importing all of numba's compiler, which is a quarter of a small run.

    This reaches into numba, so it is used only with the versions that it was tested on.
    """

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)


def _digest(function: Callable[..., Any]) -> str:
    module = function.__module__
    if module not in _digests:
        imported = {getattr(value, "py_func", value) for value in function.__globals__.values() if callable(value)}
        others = sorted({_digests.get(getattr(each, "__module__", ""), "") for each in imported})
        source = Path(function.__code__.co_filename).read_bytes()
        checked = os.environ.get("NUMBA_BOUNDSCHECK", "")
        _digests[module] = hashlib.sha256(source + "".join([*others, checked]).encode()).hexdigest()[:16]
    return _digests[module]


@cache
def _cache_root() -> Path | None:
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for folder in (os.environ.get("NUMBA_CACHE_DIR"), Path(__file__).parent / "__pycache__", home):
        if folder:
            try:
                (root := Path(folder) / "evocom").mkdir(parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=root).close()
            except OSError:
                continue
            return root
    return None


class _Listener(event.Listener):
    def __init__(self, start: Callable[[], None], end: Callable[[], None]) -> None:
        self._start, self._end = start, end

    def on_start(self, _: Any) -> None:
        self._start()

    def on_end(self, _: Any) -> None:
        self._end()


def _announce() -> None:
    for listener in on_compile:
        listener()


event.register("numba:compiler_lock", _Listener(clock.pause, clock.resume))
event.register("numba:compile", _Listener(_announce, lambda: None))
