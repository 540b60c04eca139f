"""Writing to a terminal. Results go to standard output, and everything else goes to standard error."""

import json
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal

import click

if TYPE_CHECKING:
    from rich.text import Text

INTERRUPTED = 130  # The exit status of a program that Ctrl-C ended.

_WIDTH_WITHOUT_TERMINAL = 160
_MIN_CLIPPED_WIDTH = 20
_COLUMN_GAP = 2


def harmless(text: object) -> str:
    """Escape the control characters, so that a name from a user's file cannot send commands to the terminal."""
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in str(text))


def say(message: str) -> None:
    """Print a line that is not part of the result."""
    print(harmless(message), file=sys.stderr, flush=True)


def notice(message: str) -> None:
    say(f"Notice: {message}")


def emit_json(document: Any) -> None:
    click.echo(json.dumps(document, allow_nan=False))


def show(line: str = "", bold: bool = False) -> None:
    """Print a line of the result."""
    click.secho(harmless(line), bold=bold or None)


def show_table(
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    right: Sequence[int] = (),
    clip: int | None = None,
) -> None:
    """Print a table. The columns in `right` are aligned right, and the column `clip` is cut instead of wrapped."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    console = Console(highlight=False, width=None if sys.stdout.isatty() else _WIDTH_WITHOUT_TERMINAL)
    table = Table(box=None, pad_edge=False, show_header=any(header), header_style="bold")
    for index, title in enumerate(header):
        is_number = index in right
        justify: Literal["left", "right"] = "right" if is_number else "left"
        table.add_column(Text(harmless(title)), justify=justify, no_wrap=is_number, overflow="fold")
    cells = [[Text(harmless(cell)) for cell in row] for row in rows]
    if clip is not None:
        _clip_column(header, cells, clip, console.width)
    for row in cells:
        table.add_row(*row)
    with console.capture() as captured:
        console.print(table)
    click.echo("\n".join(line.rstrip() for line in captured.get().splitlines()))


def counted(count: int, singular: str, plural: str | None = None) -> str:
    """Return a phrase such as "1 node" or "1,200 nodes"."""
    noun = singular if count == 1 else plural or f"{singular}s"
    return f"{count:,} {noun}"


def _clip_column(header: Sequence[str], cells: list[list["Text"]], column: int, total_width: int) -> None:
    widths = [max(len(title), *(len(row[index]) for row in cells)) for index, title in enumerate(header)]
    taken = sum(width + _COLUMN_GAP for index, width in enumerate(widths) if index != column)
    for row in cells:
        row[column].truncate(max(total_width - taken, _MIN_CLIPPED_WIDTH), overflow="ellipsis")
