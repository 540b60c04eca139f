"""Writing to a terminal. Results go to standard output, and all else to standard error."""

import json
import sys
from collections.abc import Iterable, Sequence
from typing import Any

import click

INTERRUPTED = 130


def harmless(text: object) -> str:
    """Text in which no character can steer the terminal."""
    return "".join(each if each.isprintable() else repr(each)[1:-1] for each in str(text))


def say(message: str) -> None:
    print(harmless(message), file=sys.stderr, flush=True)


def notice(message: str) -> None:
    say(f"Notice: {message}")


def emit_json(document: Any) -> None:
    click.echo(json.dumps(document, allow_nan=False))


def show(line: str = "", bold: bool = False) -> None:
    click.secho(harmless(line), bold=bold or None)


def show_table(
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    right: Sequence[int] = (),
    clip: int | None = None,
) -> None:
    """The columns in `right` are aligned right. The column `clip` is cut short, and not wrapped."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    console = Console(highlight=False, width=None if sys.stdout.isatty() else 160)
    cells = [[Text(harmless(cell)) for cell in row] for row in rows]
    table = Table(box=None, pad_edge=False, show_header=any(header), header_style="bold")
    for at, title in enumerate(header):
        table.add_column(
            Text(harmless(title)),
            justify="right" if at in right else "left",
            no_wrap=at in right,
            overflow="fold",
        )
    if clip is not None:
        others = sum(
            2 + max(len(title), *(len(row[at]) for row in cells)) for at, title in enumerate(header) if at != clip
        )
        for row in cells:
            row[clip].truncate(max(console.width - others, 20), overflow="ellipsis")
    for row in cells:
        table.add_row(*row)
    with console.capture() as captured:
        console.print(table)
    click.echo("\n".join(line.rstrip() for line in captured.get().splitlines()))


def counted(count: int, one: str, many: str | None = None) -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"
