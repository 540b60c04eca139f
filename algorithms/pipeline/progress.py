"""A progress bar for a terminal, a Jupyter notebook or a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from html import escape

from ...framework.run import Callback, Run

# Takes the share of the work that is done, or None if that is not known, and a short status text.
Update = Callable[[float | None, str], None]

_NOTEBOOK_INTERVAL = 0.2  # Seconds between two updates.
_LOG_INTERVAL = 5.0


def progress_bar(title: str, asked: bool | None = None) -> AbstractContextManager[Update]:
    """Show a bar if it is `asked` for. If `asked` is None, show one only on a terminal."""
    if asked and _is_notebook():
        return _notebook_bar(title)
    if asked is not False and sys.stderr.isatty():
        return _terminal_bar(title)
    if asked:
        return _log_lines(title)
    return nullcontext(lambda share, status: None)


def report_to(update: Update) -> Callback:
    """Return a callback that passes a run's progress to a bar."""

    def report(run: Run) -> None:
        row = run.logbook[-1]
        update(run.progress, f"best {row['best']:.6f}, generation {row['generation']}")

    return report


def _is_notebook() -> bool:
    get_shell = getattr(sys.modules.get("IPython"), "get_ipython", None)
    return get_shell is not None and hasattr(get_shell(), "kernel")


@contextmanager
def _terminal_bar(title: str) -> Iterator[Update]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(bar_width=24),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.fields[status]}", markup=False),
    )
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=None, status="")
        yield lambda share, status: bar.update(task, total=None if share is None else 1, completed=share, status=status)


def _notebook_bar(title: str) -> AbstractContextManager[Update]:
    """Use plain HTML, so that the notebook needs no widgets."""
    from IPython.display import HTML, display

    def render(share: float | None, status: str) -> HTML:
        value = "" if share is None else f' value="{share:.3f}"'
        return HTML(f"{escape(title)} <progress{value}></progress> {escape(status)}")

    handle = display(render(None, ""), display_id=True)
    return _throttled(lambda share, status: handle.update(render(share, status)), _NOTEBOOK_INTERVAL)


def _log_lines(title: str) -> AbstractContextManager[Update]:
    def write_line(share: float | None, status: str) -> None:
        percentage = "" if share is None else f"{share:.0%}, "
        print(f"{title}: {percentage}{status}", file=sys.stderr, flush=True)

    return _throttled(write_line, _LOG_INTERVAL)


@contextmanager
def _throttled(show: Update, interval: float) -> Iterator[Update]:
    """Pass on at most one update in each interval, and a last one at the end."""
    next_time = 0.0
    last_status = ""

    def update(share: float | None, status: str) -> None:
        nonlocal next_time, last_status
        last_status = status
        if time.monotonic() >= next_time:
            next_time = time.monotonic() + interval
            show(share, status)

    yield update
    show(1.0, last_status)
