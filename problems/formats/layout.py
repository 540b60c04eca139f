"""Which columns of an edge list hold what."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...framework.errors import InputError, unknown
from . import headers
from .numbers import is_number
from .table import Row, Table, usual_width


@dataclass(frozen=True)
class Layout:
    first_line: int
    width: int
    source: int
    target: int
    weight: int | None
    direction: int | None  # Gephi's Type column.
    names: Sequence[str]  # Empty without a header.


def find_layout(table: Table, rows: list[Row]) -> Layout:
    names, body = _header(table, rows)
    if not body:
        raise InputError("the file holds no network: it has a header and no edges.")
    width = max(len(names), *(len(row.cells) for row in body))
    if names and usual_width(body) == len(names) + 1 and headers.counts_rows(body, 0) and len(body) > 1:
        names = ["", *names]  # R writes no name above its row numbers.
    if names:
        width = max(len(names), usual_width(body))
        names = [*names, *[""] * (width - len(names))]
    used = [at for at in range(width) if any(row.cells[at : at + 1] not in ([], [""]) for row in body)]
    if len(used) > 2 and _row_numbers(names, body, used):
        table.source.reading["row numbers"] = f"column {used.pop(0) + 1}, skipped"
    source, target = _ends(table, names, used)
    beside = ["" if at in (source, target) else name for at, name in enumerate(names)]
    weight = _weight(table, beside, body, [at for at in used if at not in (source, target)])
    if weight is None and not names and width == 2 and not table.source.options.unweighted:
        weight = 2  # A weight further down than the head still counts.
    kinds = [at for at, name in enumerate(names) if headers.plain(name) == "type" and at not in (source, target)]
    reading = table.source.reading
    reading["header"] = ", ".join(filter(None, names)) or "none"
    reading["ends"] = f"columns {source + 1} and {target + 1}"
    reading["weights"] = "none" if weight is None or weight >= width else f"column {weight + 1}"
    return Layout(body[0].line, width, source, target, weight, kinds[0] if kinds else None, names)


def _header(table: Table, rows: list[Row]) -> tuple[list[str], list[Row]]:
    first, wanted = rows[0], table.source.options.header
    if wanted or (wanted is None and _is_header(table, first, rows[1:])):
        return first.cells, rows[1:]
    above = [row for row in table.comments if row.line < first.line]
    names = table.split(above[-1].cells[0].lstrip("#%/ ")) if above and wanted is None else []
    return names if len(names) == usual_width(rows) and headers.named_ends(names) else [], rows


def _is_header(table: Table, row: Row, below: list[Row]) -> bool:
    cells, options = row.cells, table.source.options
    ends = headers.named_ends(cells) or headers.paired_ends(cells)
    filled = [at for at, cell in enumerate(cells) if cell]
    recurring = [table.mentions(cells[at], row.line) for at in ends or filled[:2]]
    if headers.named_ends(cells) and not all(recurring):
        return True
    if any(recurring) or (filled and all(is_number(cells[at]) for at in filled)):
        return not cells[0] and len(cells) > 2 and len(below) > 1 and headers.counts_rows(below, 0)
    asked_for = [options.weight, *(options.columns or "").split(",")]
    if any(name in cells and not name.isdecimal() for name in asked_for if name):
        return True
    words_over_numbers = any(headers.numeric(below, at) and not _number_like(cells[at]) for at in filled)
    if (ends and (len(below) > 1 or words_over_numbers)) or words_over_numbers:
        return True
    if len(below) > 2 and table.separator != " " and not any(map(is_number, cells)):
        table.source.notices.append(f"Line {row.line} was read as an edge. If it names the columns, use --header.")
    return False


def _number_like(cell: str) -> bool:
    return is_number(cell) or cell.lower().lstrip("+-") in ("nan", "inf", "infinity")


def _row_numbers(names: Sequence[str], body: list[Row], used: list[int]) -> bool:
    at = used[0]
    if names:
        counter = headers.plain(names[at]) in ("id", "no", "nr", "row", "index", "n", "unnamed0", "x")
        return not headers.plain(names[at]) or (counter and headers.counts_rows(body, at))
    return len(body) > 2 and headers.counts_rows(body, at) and not headers.numeric(body, used[2])


def _ends(table: Table, names: Sequence[str], used: list[int]) -> tuple[int, int]:
    if (given := table.source.options.columns) is not None:
        if given.count(",") != 1:
            raise InputError("--columns takes two names or numbers with a comma between them.")
        source, target = (_column(name.strip(), names, max(used) + 1) for name in given.split(","))
        return source, target
    if ends := headers.named_ends(names) or headers.paired_ends(names):
        return ends
    weight = headers.named_weight(names) if len(used) > 2 else None
    others = [at for at in used if at != weight]
    if len(others) < 2:
        raise InputError("the file holds no network: its rows have one cell each. Check --separator.")
    if names and len(others) > 2 + (weight is None):
        table.source.notices.append(
            f"Edges were read from {names[others[0]]!r} to {names[others[1]]!r}. For others, use --columns."
        )
    return others[0], others[1]


def _weight(table: Table, names: Sequence[str], body: list[Row], others: list[int]) -> int | None:
    options, notices = table.source.options, table.source.notices
    if options.weight is not None and "attributes" not in table.source.reading:
        return _column(options.weight, names, max(len(names), usual_width(body)))
    named = headers.named_weight(names)
    if options.unweighted:  # Signs still count, where there plainly are some.
        column = named if names else next(iter(others), None)
        cells = [cell for row in body for cell in row.cells[column or 0 :][:1] if cell]
        return column if all(map(is_number, cells)) else None
    if not names:
        if len(others) > 2:
            raise InputError(
                f"line {body[0].line} and those below have up to {len(others) + 2} cells. For an edge list, use "
                "--weight COLUMN or --unweighted; else --format biadjacency, or --format adjacency-list."
            )
        if len(others) > 1:
            notices.append(f"Column {others[0] + 1} was read as the weight. For another, use --weight.")
        return others[0] if others else None
    if named is not None:
        return named
    numbers = [at for at in others if headers.numeric(body, at)]
    likely = [at for at in numbers if headers.plain(names[at]) not in headers.NO_WEIGHTS]
    if len(likely) > 1:
        listed = ", ".join(repr(names[at]) for at in likely[:6])
        raise InputError(f"any of {listed} may hold the weights. Choose with --weight COLUMN, or use --unweighted.")
    if likely:
        notices.append(f"The column {names[likely[0]]!r} was read as the weight. To ignore it, use --unweighted.")
    return likely[0] if likely else None


def _column(name: str, names: Sequence[str], width: int) -> int:
    folded = [each.casefold() for each in names]
    if name.casefold() in folded:
        return folded.index(name.casefold())
    if name.isdecimal() and 1 <= int(name) <= width:
        return int(name) - 1
    raise unknown("column", name, [each for each in names if each] or map(str, range(1, width + 1)))
