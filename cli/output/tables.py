"""A comparison's table: on the terminal, and as CSV, Markdown, LaTeX and JSON."""

import json
import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from .terminal import harmless, show, show_table

Rows = list[dict[str, Any]]


class _Column(NamedTuple):
    title: str
    format: str = ""


_NAME_COLUMNS = 2  # The network and the algorithm are aligned left, and the numbers after them right.
_COLUMNS = {
    "network": _Column("Network"),
    "algorithm": _Column("Algorithm"),
    "runs": _Column("Runs", "d"),
    "failed": _Column("Failed", "d"),
    "best": _Column("Best Q", ".5f"),
    "median": _Column("Median Q", ".5f"),
    "spread": _Column("SD", ".5f"),
    "nmi": _Column("NMI", ".3f"),
    "seconds": _Column("Seconds", ".2f"),
    "stability": _Column("Stability", ".3f"),
    "p": _Column("p", ".2g"),
}
# These are added if some algorithm optimised something other than plain modularity.
_OBJECTIVE_COLUMNS = {
    "judged_by": _Column("Judged by"),
    "score_best": _Column("Best", ".6g"),
    "score_median": _Column("Median", ".6g"),
    "score_p": _Column("Its p", ".2g"),
}
_LATEX_ESCAPES = str.maketrans(
    {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "[": "{[}",
        **{character: f"\\{character}" for character in "&%$#_{}"},
    }
)
_MARKDOWN_SPECIALS = re.compile(r"([\\|*_`<>\[\]&$~])")


def show_comparison(rows: Rows) -> None:
    header, *body = _cells(rows)
    show_table(header, body, right=range(_NAME_COLUMNS, len(header)))
    show()
    show("Q is modularity, and SD its standard deviation. Stability is the mean agreement (NMI) between two runs.")
    show("p is from a Mann-Whitney test against the algorithm with the best median, with Holm's correction.")
    if _has_other_objectives(rows):
        show("The last columns compare by what was optimised, among the algorithms that had the same problem.")


def _has_other_objectives(rows: Rows) -> bool:
    return any(row["judged_by"] is not None and not math.isclose(row["score_median"], row["median"]) for row in rows)


def _columns(rows: Rows) -> dict[str, _Column]:
    return _COLUMNS | _OBJECTIVE_COLUMNS if _has_other_objectives(rows) else _COLUMNS


def _cells(rows: Rows) -> list[list[str]]:
    """Return the header and the rows as text, without the columns that would be empty."""
    columns = {key: column for key, column in _columns(rows).items() if _has_content(rows, key)}
    body = [[_cell(row[key], column) for key, column in columns.items()] for row in rows]
    return [[column.title for column in columns.values()], *body]


def _has_content(rows: Rows, key: str) -> bool:
    empty = 0 if key == "failed" else None
    return any(row[key] != empty for row in rows)


def _cell(value: Any, column: _Column) -> str:
    return "" if value is None else harmless(format(value, column.format))


def _csv(rows: Rows) -> str:
    from ...problems.io.writing.writers import csv_text

    keys = list(_columns(rows))
    return csv_text([keys, *([row[key] for key in keys] for row in rows)])


def _markdown(rows: Rows) -> str:
    header, *body = ([_MARKDOWN_SPECIALS.sub(r"\\\1", cell) for cell in row] for row in _cells(rows))
    alignments = ["---" if index < _NAME_COLUMNS else "---:" for index in range(len(header))]
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, alignments, *body))


def _latex(rows: Rows) -> str:
    cells = _cells(rows)
    header, *body = (" & ".join(cell.translate(_LATEX_ESCAPES) for cell in row) + r" \\" for row in cells)
    alignments = "".join("l" if index < _NAME_COLUMNS else "r" for index in range(len(cells[0])))
    opening = rf"\begin{{tabular}}{{{alignments}}}"
    return "\n".join([opening, r"\hline", header, r"\hline", *body, r"\hline", r"\end{tabular}", ""])


def _json(rows: Rows) -> str:
    return json.dumps({"rows": rows}) + "\n"


TABLE_WRITERS: dict[str, Callable[[Rows], str]] = {".csv": _csv, ".md": _markdown, ".tex": _latex, ".json": _json}
