"""A comparison's table: on the terminal, and as CSV, Markdown, LaTeX and JSON."""

import json
import math
import re
from collections.abc import Callable
from typing import Any

from .terminal import harmless, show, show_table

Rows = list[dict[str, Any]]
_COLUMNS = {
    "network": ("Network", ""),
    "algorithm": ("Algorithm", ""),
    "runs": ("Runs", "d"),
    "failed": ("Failed", "d"),
    "best": ("Best Q", ".5f"),
    "median": ("Median Q", ".5f"),
    "spread": ("SD", ".5f"),
    "nmi": ("NMI", ".3f"),
    "seconds": ("Seconds", ".2f"),
    "stability": ("Stability", ".3f"),
    "p": ("p", ".2g"),
}
_OWN = {  # Shown where something other than plain modularity was optimised.
    "judged_by": ("Judged by", ""),
    "score_best": ("Best", ".6g"),
    "score_median": ("Median", ".6g"),
    "score_p": ("Its p", ".2g"),
}
_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}"} | {
    each: f"\\{each}" for each in "&%$#_{}"
}


def _columns(rows: Rows) -> dict[str, tuple[str, str]]:
    plain = all(row["judged_by"] is None or math.isclose(row["score_median"], row["median"]) for row in rows)
    return _COLUMNS if plain else _COLUMNS | _OWN


def _cells(rows: Rows) -> list[list[str]]:
    """The header and the rows, without the columns that have nothing to say."""
    columns = _columns(rows)
    keys = [key for key in columns if any(row[key] if key == "failed" else row[key] is not None for row in rows)]
    body = [["" if row[key] is None else harmless(format(row[key], columns[key][1])) for key in keys] for row in rows]
    return [[columns[key][0] for key in keys], *body]


def show_comparison(rows: Rows) -> None:
    header, *body = _cells(rows)
    show_table(header, body, right=range(2, len(header)))
    show()
    show("Stability: mean NMI between runs. p: Mann-Whitney test against the best median, with Holm's correction.")
    if "Judged by" in header:
        show("The last columns judge by what was optimised, among the algorithms that had the same problem.")


def _csv(rows: Rows) -> str:
    from ...problems.io.writing.writers import csv_text

    return csv_text([list(_columns(rows)), *([row[key] for key in _columns(rows)] for row in rows)])


def _markdown(rows: Rows) -> str:
    header, *body = ([re.sub(r"([\\|*_`<>\[\]&$~])", r"\\\1", cell) for cell in row] for row in _cells(rows))
    rule = ["---", "---", *["---:"] * (len(header) - 2)]
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, rule, *body))


def _latex(rows: Rows) -> str:
    cells = _cells(rows)
    header, *body = (" & ".join(cell.translate(str.maketrans(_LATEX)) for cell in row) + r" \\" for row in cells)
    opening = rf"\begin{{tabular}}{{ll{'r' * (len(cells[0]) - 2)}}}"
    return "\n".join([opening, r"\hline", header, r"\hline", *body, r"\hline", r"\end{tabular}", ""])


TABLE_WRITERS: dict[str, Callable[[Rows], str]] = {
    ".csv": _csv,
    ".md": _markdown,
    ".tex": _latex,
    ".json": lambda rows: json.dumps({"rows": rows}) + "\n",
}
