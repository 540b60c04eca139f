"""A progress bar for a terminal, a Jupyter notebook or a log."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from datetime import timedelta
from html import escape
from typing import TYPE_CHECKING

from ...framework.control.progress import listening
from ...framework.run import Callback, Run

if TYPE_CHECKING:
    from rich.table import Table

# Takes the share of the work that is done, or None if that is not known, and a short status text.
Update = Callable[[float | None, str], None]

_DELAY = 1.0  # Work that takes fewer seconds than this is not shown.
_TERMINAL_INTERVAL = 0.1  # Seconds between two updates.
_NOTEBOOK_INTERVAL = 0.2
_LOG_INTERVAL = 5.0


@contextmanager
def progress_bar(title: str, asked: bool | None = None) -> Iterator[Update]:
    """Show a bar if it is `asked` for. If `asked` is None, show one only on a terminal.

    The bar shows the steps that call `report_progress`, and the overall progress that is given to the yielded function.
    """
    display = _choose_display(title, asked)
    if display is None:
        yield lambda share, status: None
        return
    with display as show:
        line = _StatusLine(show)
        with listening(line.update_step):
            yield line.update_overall
        show(1.0, line.overall_status)


def report_to(update: Update) -> Callback:
    """Return a callback that passes a run's progress to a bar."""

    def report(run: Run) -> None:
        row = run.logbook[-1]
        update(run.progress, f"best {row['best']:.6f}, generation {row['generation']}")

    return report


class _StatusLine:
    """Combines the overall progress with that of the current step. Until the former is known, a step has the bar."""

    def __init__(self, show: Update) -> None:
        self._show = show
        self._overall_share: float | None = None
        self._updated_at = 0.0
        self.overall_status = ""

    def update_overall(self, share: float | None, status: str) -> None:
        self._overall_share = share
        self._updated_at = time.monotonic()
        self.overall_status = status
        self._show(share, status)

    def update_step(self, stage: str, share: float | None) -> None:
        if not self.overall_status:
            self._show(share, stage)
        elif time.monotonic() >= self._updated_at + _DELAY:  # The steps of short generations would only flicker.
            percentage = "" if share is None else f" {share:.0%}"
            self._show(self._overall_share, f"{self.overall_status}; {stage}{percentage}")


def _choose_display(title: str, asked: bool | None) -> AbstractContextManager[Update] | None:
    if asked and _is_notebook():
        return _notebook_bar(title)
    if asked is not False and sys.stderr.isatty():
        return _terminal_bar(title)
    return _log_lines(title) if asked else None


def _is_notebook() -> bool:
    get_shell = getattr(sys.modules.get("IPython"), "get_ipython", None)
    return get_shell is not None and hasattr(get_shell(), "kernel")


@contextmanager
def _terminal_bar(title: str) -> Iterator[Update]:
    """Draw from a thread, so that the bar also appears and counts the time during a step that reports nothing."""
    latest: list[tuple[float | None, str]] = [(None, "")]
    finished = threading.Event()
    started_at = time.monotonic()

    def remember(share: float | None, status: str) -> None:
        latest[0] = (share, status)

    def draw() -> None:
        if finished.wait(_DELAY):
            return
        from rich.console import Console
        from rich.live import Live

        console = Console(stderr=True, soft_wrap=True)
        with Live(console=console, auto_refresh=False, transient=True, redirect_stdout=False) as live:
            while not finished.wait(_TERMINAL_INTERVAL):
                live.update(_terminal_line(title, *latest[0], time.monotonic() - started_at), refresh=True)

    thread = threading.Thread(target=draw, name="evocom-progress", daemon=True)
    thread.start()
    try:
        yield remember
    finally:
        finished.set()
        thread.join()


def _terminal_line(title: str, share: float | None, status: str, seconds: float) -> "Table":
    from rich.progress_bar import ProgressBar
    from rich.table import Table
    from rich.text import Text

    bar = ProgressBar(total=None if share is None else 1, completed=share or 0, width=24)
    percentage = "" if share is None else f"{share:4.0%} "
    line = Table.grid(padding=(0, 1))
    text = Text(f"{percentage}{timedelta(seconds=int(seconds))} {status}", no_wrap=True, overflow="ellipsis")
    line.add_row(Text(title), bar, text)
    return line


def _notebook_bar(title: str) -> AbstractContextManager[Update]:
    """Use plain HTML, so that the notebook needs no widgets."""
    from IPython.display import HTML, display

    def render(share: float | None, status: str) -> HTML:
        value = "" if share is None else f' value="{share:.3f}"'
        return HTML(f"{escape(title)} <progress{value}></progress> {escape(status)}")

    handle = display(render(None, ""), display_id=True)
    return _throttled(lambda share, status: handle.update(render(share, status)), 0.0, _NOTEBOOK_INTERVAL)


def _log_lines(title: str) -> AbstractContextManager[Update]:
    def write_line(share: float | None, status: str) -> None:
        percentage = "" if share is None else f"{share:.0%}, "
        print(f"{title}: {percentage}{status}", file=sys.stderr, flush=True)

    return _throttled(write_line, _DELAY, _LOG_INTERVAL)


@contextmanager
def _throttled(show: Update, delay: float, interval: float) -> Iterator[Update]:
    """After a delay, pass on at most one update in each interval. The last update is always passed on."""
    next_time = time.monotonic() + delay
    held_back: tuple[float | None, str] | None = None

    def update(share: float | None, status: str) -> None:
        nonlocal next_time, held_back
        held_back = (share, status)
        if time.monotonic() >= next_time:
            next_time = time.monotonic() + interval
            held_back = None
            show(share, status)

    yield update
    if held_back is not None:
        show(*held_back)
