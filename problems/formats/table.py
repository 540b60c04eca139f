"""Splitting text into rows and cells: separators, quotes, comments and empty rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ...framework.errors import InputError
from .cells import Column, plain_columns
from .source import Source

HEAD = 300  # Rows from which the layout is judged.
_BLOCK = 1 << 20  # Characters that are split at once. A table of several blocks is worth a kernel.
_SEPARATORS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", " ": "space"}
_MARKERS = ("#", "%", "//", "```")
_WORDS = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
_ATTRIBUTES = re.compile(r"[ \t]+\{(?:['\"].*)?\}[ \t]*$", re.MULTILINE)


class Row(NamedTuple):
    line: int
    cells: list[str]


class Table:
    """Rows of stripped cells. A separator of " " means any run of blanks."""

    def __init__(self, source: Source) -> None:
        source.check_lines()
        self.source, self.text = source, source.text
        self.comments: list[Row] = []  # Those met so far.
        hint = re.match(r'\s*"?sep=(.)"?[,;\t ]*$', self.text, re.IGNORECASE | re.MULTILINE)
        if hint:
            self.text = "\n" * hint[0].count("\n") + self.text[hint.end() :]
        self._markers: tuple[str, ...] = _MARKERS
        lines = self._first_lines()
        if len(lines) < 2:  # Perhaps every name begins with a marker, as hashtags do.
            self._markers = tuple(f"{marker} " for marker in _MARKERS)
            lines = self._first_lines()
        if lines and _ATTRIBUTES.search(lines[-1]):
            self.text = _ATTRIBUTES.sub(self._weight_attribute, self.text)
            lines = self._first_lines()
        named = {name: mark for mark, name in _SEPARATORS.items()} | {"\\t": "\t"}
        given = source.separator
        self.separator = named.get(given, given) if given else hint[1] if hint else _likely_separator(lines)
        if len(self.separator) != 1 or self.separator in '"\n':
            raise InputError("--separator takes one character, or tab, or space.")
        self._markers = tuple(each + " " * self._begins_names(each) for each in self._markers)
        source.reading["separator"] = _SEPARATORS.get(self.separator, self.separator)
        self.head = list(islice(self.rows(1), HEAD))

    def _first_lines(self) -> list[str]:
        lines = (line.strip() for _, block in self._blocks(1) for line in block.split("\n"))
        return list(
            islice((line for line in lines if line.strip(",;\t ") and not line.startswith(self._markers)), HEAD)
        )

    def _begins_names(self, marker: str) -> bool:
        """Whether the marker leads a name in a later column, so that it cannot mean a comment."""
        return marker in self.text and bool(re.search(rf"\S{re.escape(self.separator + marker)}\w", self.text))

    def _weight_attribute(self, match: re.Match[str]) -> str:
        """The weight in a dictionary, as networkx writes one. It is matched, never evaluated."""
        name = re.escape(self.source.options.weight or "weight")
        found = re.search(rf"""['"]{name}['"]:\s*(?:[\w.]+\()?['"]?([^,}})'"]+)""", match[0])
        self.source.reading["attributes"] = "dictionaries"
        return f" {found[1] if found else 1}"

    def mentions(self, name: str, after: int) -> bool:
        """Whether some cell below that line may be this name."""
        edge = rf'[\s"{re.escape(self.separator)}]'
        return bool(
            re.compile(rf"{re.escape(name)}(?<={edge}{re.escape(name)})({edge}|$)").search(
                self.text, self._offset(after + 1) - 1
            )
        )

    def split(self, line: str) -> list[str]:
        if self.separator != " ":
            return [
                cell.strip() for cell in next(csv.reader([line], delimiter=self.separator, skipinitialspace=True), [])
            ]
        if '"' not in line:
            return (re.split(r"\s[#%]\s", line, maxsplit=1)[0] if "#" in line or "%" in line else line).split()
        return words(line)

    def rows(self, first: int) -> Iterator[Row]:
        """The rows from that line on, without comments and empty ones."""
        for line, block in self._blocks(first):
            yield from self._rows_of(line, block)

    def columns(self, first: int, width: int) -> Iterator[tuple[Sequence[int], list[Column]]]:
        """The same in blocks: line numbers, and at least `width` columns, with "" for a missing cell."""
        for line, block in self._blocks(first):
            if len(self.text) > _BLOCK and (columns := plain_columns(block, self.separator, width)):
                yield range(line, line + len(columns[0])), columns
            elif rows := list(self._rows_of(line, block)):
                widest = min(max(width, *(len(row.cells) for row in rows)), width + 1)
                yield [row.line for row in rows], [_column(rows, at, at == width) for at in range(widest)]

    def _rows_of(self, first: int, block: str) -> Iterator[Row]:
        kept = self._uncommented(first, block)
        if self.separator == " ":
            yield from (Row(first + at, cells) for at, line in enumerate(kept) if (cells := self.split(line)))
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
        for number, line in enumerate(io.StringIO(block), first):
            if line.lstrip().startswith(self._markers) and not re.match(rf"#{re.escape(self.separator)}(?<! )\w", line):
                if not self.comments or number > self.comments[-1].line:
                    self.comments.append(Row(number, [line.strip()]))
                line = "\n"
            yield line

    def _offset(self, line: int) -> int:
        start = 0
        for _ in range(line - 1):
            start = self.text.find("\n", start) + 1 or len(self.text)
        return start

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


def _column(rows: list[Row], at: int, and_beyond: bool) -> list[str]:
    if and_beyond:
        return [" ".join(row.cells[at:]).strip() for row in rows]
    return [row.cells[at] if at < len(row.cells) else "" for row in rows]


def words(line: str) -> list[str]:
    """Split at blanks, except inside double quotes."""
    return [bare or quoted.replace('""', '"') for quoted, bare in _WORDS.findall(line)]


def usual_width(rows: Sequence[Row]) -> int:
    widths = Counter(len(row.cells) for row in rows)
    return max(widths, key=lambda width: (widths[width], width))


def _likely_separator(lines: list[str]) -> str:
    bare = [re.sub(r'"[^"]*"', "q", line) for line in lines]
    if all(re.fullmatch(r"[\d\s.eE+-]*", line) and "\t\t" not in line for line in bare):
        return " "
    shares = {mark: sum(mark in line for line in bare) for mark in "\t;,|"}
    mark = next(mark for mark in shares if shares[mark] >= 0.7 * max(shares.values()))
    decimal_commas = mark == "," and all(
        re.fullmatch(r"([^\s,]+\s+){2,}-?\d+,\d+", line) for line in bare if "," in line
    )
    return mark if 2 * shares[mark] >= len(bare) and not decimal_commas else " "
