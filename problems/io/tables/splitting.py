"""Splitting text into rows and cells: separators, quotes, comments and empty rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from ....framework.errors import InputError
from ..files.source import Source, shown
from .cells import CellList, plain_columns
from .numbers import ABSENT, is_number

HEAD = 300  # Rows from which the layout is judged.
_BLOCK = 1 << 20  # Characters that are split at once. A table of several blocks is worth a kernel.
_STRETCH, _STRETCHES = 1 << 14, 8  # Columns are judged by so many characters, from so many places.
_SEPARATORS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", " ": "space"}
_MARKERS = ("#", "%", "//", "```")
_WORDS = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
_ATTRIBUTES = re.compile(r"(?<![ \t])[ \t]++\{(?:['\"].{0,10000})?\}[ \t]*$", re.MULTILINE)
_RULE = re.compile(r"^[|+: ]*+[-=]{3}[-=|+: ]*+$", re.MULTILINE)  # As below the header in Markdown.
_BRACKETED = re.compile(r"^[ \t]*+[(\[]([^()\[\]\n]*+)[)\]],?[ \t]*$", re.MULTILINE)


class Row(NamedTuple):
    line: int
    cells: list[str]


class Table:
    """Rows of stripped cells. A separator of " " means any run of blanks."""

    def __init__(self, source: Source) -> None:
        source.check_lines()
        self.source, self.text = source, source.text
        self.comments: list[Row] = []  # Those met so far.
        self._offsets: dict[int, int] = {}
        hint = re.match(r'\s*+"?sep=(.)"?[,;\t ]*$', self.text, re.IGNORECASE | re.MULTILINE)
        if hint:
            self.text = "\n" * hint[0].count("\n") + self.text[hint.end() :]
        self._markers: tuple[str, ...] = _MARKERS
        if len(self._first_lines()) < 2:  # Perhaps every name begins with a marker, as hashtags do.
            self._markers = tuple(f"{marker} " for marker in _MARKERS)
        lines = self._undecorated(self._first_lines())
        named = {name: mark for mark, name in _SEPARATORS.items()} | {"\\t": "\t"}
        given = source.separator
        self.separator = named.get(given, given) if given else hint[1] if hint else _likely_separator(lines)
        if len(self.separator) != 1 or self.separator in '"\n\r':
            raise InputError("--separator takes one character, or tab, or space.")
        self._markers = tuple(each + " " * self._begins_names(each) for each in self._markers)
        source.reading["separator"] = _SEPARATORS.get(self.separator, self.separator)
        self.quotes_text = self._quotes_text(lines)
        if self.quotes_text and "NA" in self.text:  # R's way to tell a missing value from Namibia.
            mark = re.escape(self.separator)
            bare = rf'("[^"]*+")|(?<![^{mark}\s])NA(?![^{mark}\s])'
            self.text = re.sub(bare, lambda found: found[1] or "<NA>", self.text)
            self._offsets.clear()
        self.head = list(islice(self.rows(1), HEAD))

    def _first_lines(self) -> list[str]:
        lines = (line.strip()[:_STRETCH] for _, block in self._blocks(1) for line in block.split("\n") if line)
        return list(
            islice((line for line in lines if line.strip(",;\t ") and not line.startswith(self._markers)), HEAD)
        )

    def _undecorated(self, lines: list[str]) -> list[str]:
        """Take from the text what every row has around or between its cells, and give the first lines anew."""
        if not lines:
            return lines
        if any(map(_RULE.match, lines[:4])):
            self.text = _RULE.sub("", self.text)
        elif _ATTRIBUTES.search(lines[-1]):
            self.text = _ATTRIBUTES.sub(self._weight_attribute, self.text)
        elif all(map(_BRACKETED.match, lines)):
            self.text = _BRACKETED.sub(r"\1", self.text)
        elif not self.source.separator and all(re.fullmatch(r"[^\s,;:]+(::[^\s,;:]+)+", line) for line in lines):
            self.text = self.text.replace("::", "\t")
        elif not self.source.separator and all(re.fullmatch(r"[^;,]*\s[^;,]*[;,]", line) for line in lines):
            self.text = re.sub(r"(?m)[;,][ \t]*$", "", self.text)
        else:
            return lines
        return self._first_lines()

    def _begins_names(self, marker: str) -> bool:
        """Whether the marker leads a name in a later column, so that it cannot mean a comment."""
        if marker[0] not in self.text:
            return False
        for found in islice(re.finditer(rf"{re.escape(self.separator + marker)}\w", self.text), HEAD):
            before = self.text[self.text.rfind("\n", 0, found.start()) + 1 : found.start()]
            if before.strip() and (self.separator != " " or not before.lstrip().startswith(f"{marker} ")):
                return not self.text.startswith(tuple(ABSENT), found.start() + 1)
        return False

    def _quotes_text(self, lines: list[str]) -> bool:
        """Whether the rows quote all their text, as R's do, so that what is bare is a number or is missing."""
        if not any('"' in line for line in lines[1:]):
            return False
        bare = re.split(rf"[\s{re.escape(self.separator)}]", re.sub(r'"[^"]*"?', "", "\n".join(lines[1:])))
        return all(cell in ("", "TRUE", "FALSE", *ABSENT) or is_number(cell.replace("-", "")) for cell in bare)

    def _weight_attribute(self, match: re.Match[str]) -> str:
        """The weight in a dictionary, as networkx writes one. It is matched, never evaluated."""
        name = re.escape(self.source.options.weight or "weight")
        found = re.search(rf"""['"]{name}['"]:\s*(?:[\w.]+\()?['"]?([^,}})'"]+)""", match[0])
        self.source.reading["attributes"] = "dictionaries"
        return f" {found[1]}" if found else ""

    def mentions(self, name: str, after: int) -> bool:
        """Whether some cell below that line may be this name."""
        edge, name = rf'[\s"{re.escape(self.separator)}]', re.escape(name[:1000])
        return bool(re.compile(rf"{name}(?<={edge}{name})({edge}|$)").search(self.text, self._offset(after + 1) - 1))

    def drop_copies(self, line: int) -> int:
        """Empty the later lines that repeat this one, as where files were joined, and count them."""
        start, end = self._offset(line), self._offset(line + 1) - 1
        if copies := self.text.count(copy := f"\n{self.text[start:end]}\n", end):
            self.text = self.text[:end] + self.text[end:].replace(copy, "\n\n")
            self._offsets.clear()
            self.head = list(islice(self.rows(1), HEAD))
        return copies

    def split(self, line: str) -> list[str]:
        if self.separator != " ":
            with suppress(csv.Error):
                cells = next(csv.reader([line], delimiter=self.separator, skipinitialspace=True), [])
                return [cell.strip() for cell in cells]
            return []
        if '"' not in line:
            return (re.split(r"\s[#%]\s", line, maxsplit=1)[0] if "#" in line or "%" in line else line).split()
        return words(line)

    def rows(self, first: int) -> Iterator[Row]:
        """The rows from that line on, without comments and empty ones."""
        for line, block in self._blocks(first):
            yield from self._rows_of(line, block)

    def sample(self, first: int) -> list[list[str]]:
        """The cells of the rows from that line on: all of a small table, and stretches from all over a large one."""
        start = self._offset(first)
        if len(self.text) - start <= _STRETCH * _STRETCHES:
            return [row.cells for row in self.rows(first)]
        rows = [row.cells for row in self.head if row.line >= first]
        width, start = usual_width(rows), self._offset(self.head[-1].line + 1)
        step = max((len(self.text) - start) // _STRETCHES, _STRETCH)
        for at in range(start, len(self.text), step):
            lines = self.text[at : at + _STRETCH].split("\n")[1:-1]
            split = (self.split(line) for line in lines if not line.lstrip().startswith(self._markers))
            # A stretch may begin inside a quoted cell, so only whole rows count there.
            rows += [cells for cells in split if any(cells) and (len(cells) == width or self.separator == " ")]
        return rows

    def columns(self, first: int, width: int) -> Iterator[tuple[Sequence[int], list[CellList]]]:
        """The rows in blocks: line numbers, and at least `width` columns, with "" for a missing cell."""
        for line, block in self._blocks(first):
            if len(self.text) > _BLOCK and (columns := plain_columns(block, self.separator, width)):
                yield range(line, line + len(columns[0])), columns
            elif rows := list(self._rows_of(line, block)):
                widest = min(max(width, *(len(row.cells) for row in rows)), width + 1)
                yield [row.line for row in rows], [_column(rows, at, at == width) for at in range(widest)]

    def refusal(self, problem: str, advice: str) -> InputError:
        """An error that shows how the first rows were split, since the cause often lies there."""
        rows = (" | ".join(shown(cell)[1:-1][:24] for cell in row.cells[:9]) for row in self.head[:3])
        split = " ".join(f"[{row}{' | ...' * (len(whole.cells) > 9)}]" for row, whole in zip(rows, self.head))
        return InputError(f"{problem}. Its first rows were split as {split}. {advice}")

    def _rows_of(self, first: int, block: str) -> Iterator[Row]:
        if block.isspace():
            return
        kept = self._uncommented(first, block)
        if self.separator == " ":
            yield from (Row(first + at, cells) for at, line in enumerate(kept) if any(cells := self.split(line)))
            return
        reader, line = csv.reader(kept, delimiter=self.separator, skipinitialspace=True), first
        try:
            for raw in reader:
                if raw and raw[-1].endswith("\n") and block.count('"') % 2:
                    raise InputError(f"line {line}: a quote opens and never closes. Does the file end early?")
                if any(cells := [cell.strip() for cell in raw]):
                    yield Row(line, cells)
                line = first + reader.line_num
        except csv.Error as error:
            raise InputError(f"line {line}: a quote may be left open ({error}).") from error

    def _uncommented(self, first: int, block: str) -> Iterator[str]:
        heading = re.compile(rf"#{re.escape(self.separator)}(?<! )\w")  # A first column that is called #.
        for number, line in enumerate(io.StringIO(block), first):
            if line.lstrip().startswith(self._markers) and not heading.match(line):
                if not self.comments or number > self.comments[-1].line:
                    self.comments.append(Row(number, [line.strip()]))
                line = "\n"
            yield line

    def _offset(self, line: int) -> int:
        if line not in self._offsets:
            known = max((each for each in self._offsets if each < line), default=1)
            start = self._offsets.get(known, 0)
            for _ in range(line - known):
                start = self.text.find("\n", start) + 1 or len(self.text) + 1
            self._offsets[line] = start
        return self._offsets[line]

    def _blocks(self, line: int) -> Iterator[tuple[int, str]]:
        """Runs of whole lines, each with the number of its first."""
        text, start = self.text, self._offset(line)
        while start < len(text):
            end = text.find("\n", start + _BLOCK) + 1 or len(text)
            if text.count('"', start, end) % 2 and (closing := text.find('"', end, end + _BLOCK)) > 0:
                end = text.find("\n", closing) + 1 or len(text)  # A quoted cell may hold a line end.
            block = text[start:end]
            yield line, block if block.endswith("\n") else f"{block}\n"
            line, start = line + block.count("\n"), end


def table_of(source: Source, rows: Iterable[Sequence[str]]) -> Table:
    """A table of cells that a workbook or JSON has split already. Row numbers become line numbers."""
    text = io.StringIO()
    one_line = ([cell.replace("\n", " ").replace("\r", " ") for cell in row] for row in rows)
    csv.writer(text, delimiter="\t", lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(one_line)
    source.text, source.separator = text.getvalue(), "\t"
    table = Table(source)
    del source.reading["separator"]
    return table


def spelt(value: object) -> str:
    """A typed value as a cell."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    return "" if value is None else str(value)


def _column(rows: list[Row], at: int, and_beyond: bool) -> list[str]:
    if and_beyond:
        return [" ".join(row.cells[at:]).strip() for row in rows]
    return [row.cells[at] if at < len(row.cells) else "" for row in rows]


def words(line: str) -> list[str]:
    """Split at blanks, except inside double quotes."""
    return [bare or quoted.replace('""', '"') for quoted, bare in _WORDS.findall(line)]


def usual_width(rows: Iterable[Row | list[str]]) -> int:
    widths = Counter(len(row.cells if isinstance(row, Row) else row) for row in rows)
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _evenness(lines: list[str], mark: str) -> int:
    """How many lines have the mark equally often."""
    return max(Counter(line.count(mark) for line in lines if mark in line).values(), default=0)


def _likely_separator(lines: list[str]) -> str:
    """The mark that most lines have, and of those the one that splits them most evenly."""
    bare = [re.sub(r'"[^"]*"', "q", line) for line in lines]
    if all(re.fullmatch(r"[\d\s.eE+-]*", line) and "\t\t" not in line for line in bare):
        return " "
    shares = {mark: sum(mark in line for line in bare) for mark in "\t;,|"}
    marks = [mark for mark in shares if shares[mark] >= 0.7 * max(shares.values())]
    mark = marks[0]
    if mark != "\t" and "," in marks and any(re.search(r"\D,|,\D", line) for line in bare[1:]):
        prose = all(line.count(",") == line.count(", ") for line in bare)  # As in "Smith, Ann".
        mark = max(marks, key=lambda each: (_evenness(bare, each), not (prose and each == ",")))
    decimal_commas = mark == "," and all(
        re.fullmatch(r"([^\s,]++\s++){2,}-?\d+,\d+", line) for line in bare if "," in line
    )
    return mark if 2 * shares[mark] >= len(bare) and not decimal_commas else " "
