"""Telling the user why a run that compiles is slow."""

from functools import cache

from .terminal import say

_SAVED = (
    "Compiling code that this run needs. Later runs reuse it, "
    "but another algorithm, or another kind or size of network, may compile more."
)
_NOT_SAVED = (
    "Compiling code that cannot be saved, so every run will compile it again. "
    "Set NUMBA_CACHE_DIR to a folder that can be written and has free space."
)


def announce_compiling() -> None:
    """Print a message if a kernel is not in the cache and has to be compiled. No message is printed twice."""
    from ...problems.kernels.jit import on_compile

    @cache
    def announce(can_be_saved: bool) -> None:
        say(_SAVED if can_be_saved else _NOT_SAVED)

    on_compile[:] = [announce]
