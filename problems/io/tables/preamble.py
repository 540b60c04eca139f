"""What stands above a table's rows: titles, the header, and what its comments declare."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ....framework.errors import InputError, Notice
from . import headings
from .numbers import is_number
from .profiles import Column, kind_of, profile
from .splitting import Row, Table, usual_width

_TITLES = 20  # Rows that may stand above a header.
MOST_COLUMNS = 5000


@dataclass(frozen=True)
class Body:
    """The rows below the header."""

    first_line: int
    headed: bool
    columns: list[Column]
    widths: list[int]  # Of the sampled rows.


def below_titles(table: Table) -> list[Row]:
    """The head of the table, without the titles and notes above it."""
    rows = table.head
    if headings.named_ends(rows[0].cells) and (copies := table.drop_copies(rows[0].line)):
        table.source.notices.append(
            Notice(f"The header stands {copies:,} more time(s) among the rows, and was skipped.")
        )
        rows = table.head
    top = next((at for at in range(min(_TITLES, len(rows))) if _surely_header(table, rows, at)), None)
    if top is None:
        top = next((at for at, row in enumerate(rows[:_TITLES]) if not _is_title(table, row, rows[at + 1 :])), 0)
    if top:
        table.source.reading["title"] = f"above line {rows[top].line}, skipped"
        full = any(len(_filled(row)) >= len(_filled(rows[top])) for row in rows[:top])
        if table.separator == " " or full or not headings.end_pairs(rows[top].cells):
            table.source.notices.append(Notice(f"What stands above line {rows[top].line} was skipped as a title."))
    return rows[top:]


def _filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def label_column(rows: list[Row]) -> int | None:
    """The column whose cells the first row repeats, as it does above a square matrix of numbers."""
    top, below = rows[0].cells, rows[1:]
    names = set(top) - {""}
    for at in (*range(min(len(top), 5)), len(top) - 1) if len(below) > 2 and len(names) > 2 else ():
        labels = {cell for row in below for cell in row.cells[at : at + 1]}
        if 4 * len(labels & names) >= 3 * len(below) and not all(map(is_number, labels & names)):
            places = [place for place, name in enumerate(top) if name in labels and place != at]
            cells = [row.cells[place] for row in below[:20] for place in places[:20] if place < len(row.cells)]
            return at if 2 * sum(is_number(cell) or not cell for cell in cells) > len(cells) else None
    return None


def _surely_header(table: Table, rows: list[Row], at: int) -> bool:
    row, below = rows[at], rows[at + 1 :]
    if label_column(rows[at:]) is not None:
        return True
    pair = next(iter(headings.end_pairs(row.cells)), None)
    if pair is None or not below or (len(row.cells) > usual_width(below) + 1 and table.separator == " "):
        return False
    if pair.rank > 1 and any(len(_filled(above)) >= len(_filled(row)) for above in rows[:at]):
        return False  # Nodes can be called n1 and n2.
    recurring = [table.mentions(row.cells[end], row.line) for end in pair[1:]]
    return not (any if pair.rank > 1 else all)(recurring)


def _is_title(table: Table, row: Row, below: Sequence[Row]) -> bool:
    filled = _filled(row)
    if not below or usual_width(below) < 2:
        return False
    if len(filled) == 1:
        return not table.mentions(filled[0], row.line)
    if table.separator == " ":
        odd = len(filled) > usual_width(below) and not all(map(is_number, filled))
    else:  # As above a pivot table: a few words over a full row of labels.
        odd = 2 * len(filled) <= len(_filled(below[0])) and not any(map(is_number, filled))
        odd = odd and (len(filled) < len(row.cells) or len(row.cells) < usual_width(below))
    return odd and not any(table.mentions(cell, row.line) for cell in filled[:2])


def find_body(table: Table, rows: list[Row], is_header: Callable[[Table, list[Row]], bool]) -> Body:
    """`is_header` judges the first of the rows, where the user has not said."""
    wanted, names = table.source.options.header, []
    if max(len(row.cells) for row in rows) > (MOST_COLUMNS if len(rows) > 1 else 5):
        wide = max(rows, key=lambda row: len(row.cells))
        raise table.refusal(
            f"line {wide.line} has {len(wide.cells):,} cells in one row",
            "Check its line ends; for a matrix or lists of neighbours, give --format.",
        )
    commented = _commented_header(table, rows) if wanted is not False else []
    if commented and not headings.named_ends(rows[0].cells):
        names = commented
    elif wanted or (wanted is None and is_header(table, rows)):
        names, rows = rows[0].cells, rows[1:]
    if not rows or not (sample := table.sample(rows[0].line)):
        raise InputError("the file has a header and no rows, so it holds no network and no communities.")
    width = usual_width(sample) if names else min(max(map(len, sample)), MOST_COLUMNS)
    if names and width == len(names) + 1 and len(sample) > 1:
        first, last = profile([], [[row[0], row[-1]] for row in sample], 2)
        names = ["", *names] if first.is_key and (last.filled or first.counts_rows) else names  # R's row names.
    table.source.reading["header"] = ", ".join(filter(None, names))[:400] or "none"
    return Body(rows[0].line, bool(names), profile(names, sample, max(width, len(names))), list(map(len, sample)))


def _commented_header(table: Table, rows: list[Row]) -> list[str]:
    """The headings in one of the last comments above the rows, as SNAP, STRING and Infomap write them."""
    width = usual_width(rows)
    for line, (text,) in reversed([row for row in table.comments if row.line < rows[0].line][-3:]):
        text = re.sub(r"(?i)^(columns|fields|format|header)\s*:\s*", "", text.lstrip("#%/ "))
        for cells in (table.split(text), text.split("\t"), text.split(), re.split(r", *", text)):
            cells = [cell.strip(" ,<>") for cell in cells]
            if len(cells) != width or any(is_number(cell) or ":" in cell for cell in cells):
                continue
            sure = headings.end_pairs(cells) or 2 * sum(map(headings.is_familiar, cells)) > len(cells)
            tabular = table.separator != " " and width > 2 and text.count(table.separator) == width - 1
            if (sure or tabular) and not all(table.mentions(cell, line) for cell in cells[:2]):
                return cells
    return []


def heads_edges(table: Table, rows: list[Row]) -> bool:
    """Whether the first row names the columns of a list of edges."""
    (line, cells), options = rows[0], table.source.options
    below = profile([], [row.cells for row in rows[1:]], len(cells))
    pair, filled = next(iter(headings.end_pairs(cells)), None), [at for at, cell in enumerate(cells) if cell]
    if all(kind_of(cells[at]) != "text" for at in filled):  # Only pandas' own numbers for columns are a header.
        counted = list(filter(None, cells)) == list(map(str, range(len(filled))))
        return (not cells[0] and len(cells) > 2 and (counted or below[0].counts_rows)) or (
            counted and _all_words(below[:2], rows)
        )
    recurring = [table.mentions(cells[at], line) for at in (pair[1:] if pair else filled[:2])]
    if pair and pair.rank < 2 and not all(recurring):
        return True
    unlike = any(kind_of(cells[at]) == "text" and below[at].kind not in ("text", "empty") for at in filled)
    if any(recurring):
        return (not cells[0] and below[0].counts_rows) or (unlike and not any(map(is_number, cells)) and len(rows) > 3)
    asked_for = [options.weight, options.layer, options.time, *(options.columns or "").split(",")]
    if unlike or any(name in cells and not name.isdecimal() for name in asked_for if name):
        return True
    if any(kind_of(cells[at]) != "text" for at in filled) or len(rows) < 3:
        return False
    if pair or all(headings.is_familiar(cells[at]) and not re.search(r"\d", cells[at]) for at in filled[:2]):
        return True
    classes = any(3 * len(below[at].distinct) <= len(below[at].filled) > 0 for at in filled[2:])
    apart = classes and not any(table.mentions(cells[at], line) for at in filled[:20])
    header = len(rows) > 4 and (apart or all(_stands_out(cells[at], below[at]) for at in filled[:2]))
    if len(rows) > 3:
        read = "the header. If it is an edge, use --no-header" if header else "an edge. If it is a header, use --header"
        table.source.notices.append(Notice(f"Line {line} was read as {read}."))
    return header


def _all_words(columns: list[Column], rows: list[Row]) -> bool:
    return len(rows) > 2 and not any(is_number(cell) for column in columns for cell in column.filled)


def _stands_out(cell: str, below: Column) -> bool:
    """Whether all that is below has digits, or is in capitals, and the cell has or is not."""
    tests: list[Callable[[str], bool]] = [lambda text: any(map(str.isdigit, text)), str.isupper]
    return bool(below.filled) and any(all(map(test, below.filled)) and not test(cell) for test in tests)


def comments_above(table: Table, line: int) -> str:
    return "\n".join(row.cells[0][:1000] for row in table.comments[:200] if row.line < line).lower()


def declared_count(comments: str, what: str) -> int | None:
    """The number in `Edges: 13`, `number of edges = 13` or `13 edges`."""
    number = r"(\d{1,3}(?:,\d{3}){1,5}|\d{1,18})(?![\d.])"
    found = re.search(rf"\b(?:{what})[ \t]*[:=][ \t]*{number}", comments)
    found = found or re.search(rf"(?<![\w.,]){number} (?:{what})\b", comments)
    return int(found[1].replace(",", "")) if found else None
