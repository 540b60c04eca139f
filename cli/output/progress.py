"""Telling the user why the first run is slow."""

from .terminal import say


def announce_compiling() -> None:
    """Print a message, once, if a kernel is not in the cache and has to be compiled."""
    from ...problems.kernels.jit import on_compile

    def announce() -> None:
        on_compile.clear()
        say("Compiling code for this computer. This takes some seconds, and the result is kept for later runs.")

    on_compile[:] = [announce]
