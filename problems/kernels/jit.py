"""The decorators that compile kernels with numba, and the cache of compiled code."""

import hashlib
import os
import pickle
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

from ...framework.control import clock
from ...framework.storage.files import atomic_write

F = TypeVar("F", bound=Callable[..., Any])

# An integer in a kernel. Callers cast to int64, so that numba compiles each kernel for one type only.
Int = int | np.int64

# These options leave out what takes time to compile and is not needed: the wrappers for callers in C or in Python,
# and the reference counting of arrays ("nrt" is numba's runtime).
_COMMON_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
INLINE_OPTIONS = _COMMON_OPTIONS | {"forceinline": True, "no_cpython_wrapper": True, "_nrt": False}

# The versions of numba with which the shortcut in `load_overload` has been tested.
_TESTED_NUMBA_VERSIONS = ((0, 68),)

# These functions are called whenever a kernel is not in the cache and has to be compiled. They are told whether the
# result can be saved. If saving then fails, they are called again.
on_compile: list[Callable[[bool], None]] = []


def kernel(function: F, **options: Any) -> F:
    """Compile a function on first use, and cache the result if some folder can be written.

    The compiled function releases the GIL. `options` are passed on to `numba.njit`.

    numba's cache does not notice an edit to a kernel that is called from another file. The cache therefore lives in a
    folder that is named after a digest of the source of all kernels.
    """
    cache_root = _cache_root()
    previous_folder = numba.config.CACHE_DIR
    try:
        if cache_root is not None:
            numba.config.CACHE_DIR = str(cache_root / _source_digest())
        is_cached = options.pop("cache", cache_root is not None)
        compiled = numba.njit(nogil=True, **(_COMMON_OPTIONS | options))(function)
        if is_cached:
            try:
                compiled._cache = _cache_class()(function)
            except Exception:  # That class uses private parts of numba. If they have changed, numba's own cache serves.
                compiled.enable_caching()
        return cast(F, compiled)
    finally:
        numba.config.CACHE_DIR = previous_folder


def allocation_free(function: F) -> F:
    """Like `kernel`, for a function that creates no array. It needs no reference counting, so it compiles faster."""
    return kernel(function, _nrt=False)


def inlined(function: F) -> F:
    """Compile a function into the kernels that call it, so that the call costs nothing at run time.

    The function must not create arrays, and Python cannot call it. Each such function adds to the time of the first
    compilation, which is why the longest kernels are divided by comments and not into more functions.
    """
    return kernel(function, **INLINE_OPTIONS, cache=False)


class _SignatureFiles:
    """The compiled versions of one kernel, each in a file that is named after its signature.

    This replaces numba's numbered files and their index. Those have no lock, so two processes that compile at the same
    time can give one number to different signatures, and later runs then load the wrong code. Here, processes write to
    the same file only if they have compiled the same thing.

    A `key` is numba's description of the signature, the processor and the bytecode.
    """

    def __init__(self, folder: str, kernel_name: str) -> None:
        self._folder = Path(folder)
        self._kernel_name = kernel_name

    def load(self, key: Any) -> Any:
        """Return the saved code, or None if it is absent or damaged. numba then compiles and saves it again."""
        try:
            saved_key, code = pickle.loads(self._path(key).read_bytes())
        except Exception:  # Damaged data can make `pickle` raise almost anything.
            return None
        return code if saved_key == key else None

    def save(self, key: Any, code: Any) -> None:
        from numba.core.serialize import dumps

        with atomic_write(self._path(key)) as stream:
            stream.write(dumps((key, code)))

    def flush(self) -> None:
        for path in self._folder.glob(f"{self._kernel_name}.*.nbc"):
            path.unlink(missing_ok=True)

    def _path(self, key: Any) -> Path:
        digest = hashlib.sha256(repr((numba.__version__, key)).encode()).hexdigest()[:12]
        return self._folder / f"{self._kernel_name}.{digest}.nbc"


@cache
def _cache_class() -> Any:
    """Return a subclass of numba's cache that loads faster, tolerates disk errors, and can be shared by processes."""
    from numba.core.caching import FunctionCache

    class KernelCache(FunctionCache):
        def __init__(self, function: Callable[..., Any]) -> None:
            super().__init__(function)
            self._cache_file = _SignatureFiles(self.cache_path, self._impl.filename_base)

        def load_overload(self, sig: Any, target_context: Any) -> Any:
            """Load a kernel without first importing numba's whole compiler, which takes a quarter of a small run."""
            if numba.version_info.short in _TESTED_NUMBA_VERSIONS:
                with suppress(Exception):
                    from numba.core.runtime import rtsys

                    rtsys.initialize(target_context)
                    return self._load_overload(sig, target_context)
            with suppress(OSError, EOFError):
                return super().load_overload(sig, target_context)
            return None

        def save_overload(self, sig: Any, data: Any) -> None:
            """Save a kernel if possible. A full disk must not end the run."""
            try:
                super().save_overload(sig, data)
            except OSError:
                _announce_compilation(can_be_saved=False)

    return KernelCache


@cache
def _source_digest() -> str:
    """Return a digest of the source of all kernels and of the bounds-check setting, which changes the compiled code."""
    paths = sorted(Path(__file__).parent.glob("*.py"))
    sources = b"".join(path.read_bytes() for path in paths)
    bounds_check = os.environ.get("NUMBA_BOUNDSCHECK", "").encode()
    return hashlib.sha256(sources + bounds_check).hexdigest()[:16]


@cache
def _cache_root() -> Path | None:
    """Return the first cache folder that can be written, or None if there is none."""
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for folder in (os.environ.get("NUMBA_CACHE_DIR"), Path(__file__).parent / "__pycache__", user_cache):
        if not folder:
            continue
        root = Path(folder) / "evocom"
        try:
            root.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=root).close()
        except OSError:
            continue
        return root
    return None


def _announce_compilation(can_be_saved: bool) -> None:
    for listener in on_compile:
        listener(can_be_saved)


def _announce_if_kernel(details: Any) -> None:
    """Ignore what a plugin or another library compiles, since that may not be cached."""
    if str(details["dispatcher"].py_func.__module__).startswith("evocom."):
        _announce_compilation(can_be_saved=_cache_root() is not None)


def _listen_to_numba(event_name: str, start: Callable[[Any], None], end: Callable[[], None]) -> None:
    """Call `start` with the details of each numba event of that name, and `end` when the event ends."""
    from numba.core import event

    class Listener(event.Listener):
        def on_start(self, started: Any) -> None:
            start(started.data)

        def on_end(self, _: Any) -> None:
            end()

    event.register(event_name, Listener())


# If numba's events are not available, compilation counts as search time and is not announced.
with suppress(Exception):
    _listen_to_numba("numba:compiler_lock", lambda _: clock.pause(), clock.resume)
    _listen_to_numba("numba:compile", _announce_if_kernel, lambda: None)
