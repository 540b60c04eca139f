"""A bar that shows how far a search has come, in a terminal or in Jupyter."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from html import escape

from ...framework.run import Run

Update = Callable[[float | None, str], None]  # With the share that is done, if known, and a remark.
_REDRAWN, _LOGGED = 0.2, 5.0  # Seconds between two updates of a notebook, and of a log.


def remark_on(run: Run) -> str:
    row = run.logbook[-1]
    return f"best {row['best']:.6f}, generation {row['generation']}"


def progress_bar(title: str, asked: bool | None = None) -> AbstractContextManager[Update]:
    """Unless it is `asked` for, it shows on a terminal only."""
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    if asked and hasattr(shell, "kernel"):
        return _in_notebook(title)
    if asked is not False and sys.stderr.isatty():
        return _in_terminal(title)
    return _in_log(title) if asked else nullcontext(lambda share, remark: None)


@contextmanager
def _in_terminal(title: str) -> Iterator[Update]:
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


def _in_notebook(title: str) -> AbstractContextManager[Update]:
    """Plain HTML, which needs no widgets."""
    from IPython.display import HTML, display

    def bar(share: float | None, remark: str) -> HTML:
        value = "" if share is None else f' value="{share:.3f}"'
        return HTML(f"{escape(title)} <progress{value}></progress> {escape(remark)}")

    handle = display(bar(None, ""), display_id=True)
    return _now_and_then(lambda share, remark: handle.update(bar(share, remark)), _REDRAWN)


def _in_log(title: str) -> AbstractContextManager[Update]:
    def line(share: float | None, remark: str) -> None:
        print(f"{title}: {'' if share is None else f'{share:.0%}, '}{remark}", file=sys.stderr, flush=True)

    return _now_and_then(line, _LOGGED)


@contextmanager
def _now_and_then(show: Update, seconds: float) -> Iterator[Update]:
    due, last = 0.0, ""

    def update(share: float | None, remark: str) -> None:
        nonlocal due, last
        last = remark
        if time.monotonic() >= due:
            due = time.monotonic() + seconds
            show(share, remark)

    yield update
    show(1.0, last)
