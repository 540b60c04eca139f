"""How kernels are compiled and cached."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

from ...framework.control import clock

F = TypeVar("F", bound=Callable[..., Any])
# A whole number in a kernel. Callers cast to int64, so that numba compiles each kernel for one type only.
Int = int | np.int64

# Wrappers for callers in C or Python, and counts of references to arrays, all take time to compile.
_ALWAYS = {"error_model": "numpy", "no_cfunc_wrapper": True}
INLINED = _ALWAYS | {"forceinline": True, "no_cpython_wrapper": True, "_nrt": False}
on_compile: list[Callable[[], None]] = []  # Called when a kernel is not in the cache.
_KNOWN_NUMBAS = ((0, 68),)


def kernel(function: F, **options: Any) -> F:
    """Compile a function on first use, without the GIL, and cache it where there is room.

    numba's cache misses edits to a kernel that is called from another file. So the cache is in a folder named after
    the source of all kernels.
    """
    root, previous = _cache_root(), numba.config.CACHE_DIR
    try:
        if root is not None:
            numba.config.CACHE_DIR = str(root / _digest())
        options = {"cache": root is not None, "nogil": True, **_ALWAYS, **options}
        compiled = numba.njit(**options)(function)
        with suppress(Exception):  # Private parts of numba. Without them, its own cache serves.
            if options["cache"]:
                compiled._cache = _better_cache()(function)
        return cast(F, compiled)
    finally:
        numba.config.CACHE_DIR = previous


def in_place(function: F) -> F:
    """A kernel that makes no array. Without counts of references, it compiles sooner."""
    return kernel(function, _nrt=False)


def inlined(function: F) -> F:
    """A step of other kernels, which costs no call in their loops. It makes no array, and Python cannot call it."""
    return kernel(function, **INLINED, cache=False)


@cache
def _better_cache() -> Any:
    from numba.core.caching import FunctionCache

    class Cache(FunctionCache):
        def load_overload(self, sig: Any, target_context: Any) -> Any:
            """Without first importing all of numba's compiler, which is a quarter of a small run."""
            if numba.version_info.short in _KNOWN_NUMBAS:
                with suppress(Exception):
                    from numba.core.runtime import rtsys

                    rtsys.initialize(target_context)
                    return self._load_overload(sig, target_context)
            with suppress(OSError, EOFError):
                return super().load_overload(sig, target_context)
            return None

        def save_overload(self, sig: Any, data: Any) -> None:
            """A full disk costs the cache, and not the run."""
            with suppress(OSError):
                super().save_overload(sig, data)

    return Cache


@cache
def _digest() -> str:
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    return hashlib.sha256(sources + os.environ.get("NUMBA_BOUNDSCHECK", "").encode()).hexdigest()[:16]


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


def _announce() -> None:
    for listener in on_compile:
        listener()


def _listen(name: str, start: Callable[[], None], end: Callable[[], None]) -> None:
    from numba.core import event

    class Listener(event.Listener):
        def on_start(self, _: Any) -> None:
            start()

        def on_end(self, _: Any) -> None:
            end()

    event.register(name, Listener())


with suppress(Exception):  # Without numba's events, compiling counts as search and goes unannounced.
    _listen("numba:compiler_lock", clock.pause, clock.resume)
    _listen("numba:compile", _announce, lambda: None)
