"""What a person sees while waiting."""

from .terminal import say


def announce_compiling() -> None:
    """Say so, once, if a kernel turns out not to be in the cache."""
    from ...problems.kernels.jit import on_compile

    def announce() -> None:
        on_compile.clear()
        say("Compiling kernels for their first use. This takes some seconds, once.")

    on_compile[:] = [announce]
