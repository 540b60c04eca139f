"""What a person sees while waiting."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .terminal import say

Update = Callable[[float | None, str], None]


def announce_compiling() -> None:
    """Say so, once, if a kernel turns out not to be in the cache."""
    from ...problems.kernels.jit import on_compile

    def announce() -> None:
        on_compile.clear()
        say("Compiling kernels for their first use. This takes some seconds, once.")

    on_compile[:] = [announce]


@contextmanager
def progress_bar(title: str) -> Iterator[Update]:
    """A bar, on a terminal only. It is updated with the share that is done, if known, and a remark."""
    if not sys.stderr.isatty():
        yield lambda share, remark: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(bar_width=24),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.fields[remark]}", markup=False),
    )
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=None, remark="")
        yield lambda share, remark: bar.update(task, total=None if share is None else 1, completed=share, remark=remark)
