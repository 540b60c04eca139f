"""Split the text of a table into rows and cells."""

import csv
import io
import re
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from ....framework.errors import InputError
from ...reading_rules import ReadingRule, is_on
from ..files.errors import quote_value
from ..files.paged_text import PagedText, count_line_ends, text_of_string
from ..files.source import Source
from . import dialect
from .cells import CellList, split_regular_block
from .decorations import RawText, decoration_rules
from .dialect import WHITESPACE
from .numbers import ALWAYS_MISSING
from .rules import decide

HEAD_ROWS = 300  # The layout of a table is decided from this number of first rows.
_BLOCK_SIZE = 1 << 20  # Characters that are split at once. The kernel only pays off for a table of several blocks.
EXCERPT_SIZE = 1 << 14  # Characters in each of the excerpts from which a large table is sampled.
N_EXCERPTS = 8
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')


class Row(NamedTuple):
    line: int  # Counted from 1.
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]


class Comment(NamedTuple):
    line: int
    text: str  # With its marker.


class Table:
    """A text that is read as rows of stripped cells. The rows are split on demand, because the text may be large.

    Args:
        source: The file.
        text: The text of the table, if it is not that of the file.

    Attributes:
        separator: The character between cells. A space stands for any run of spaces and tabs.
        quotes_text: Whether all text is in quotes, so that an unquoted NA is a missing value.
        head: The first `HEAD_ROWS` rows.
        comments: The comment lines in the part of the text that has been split so far.
    """

    def __init__(self, source: Source, text: PagedText | None = None) -> None:
        text = source.paged_text if text is None else text
        source.check_lines(text)
        self.source = source
        self.comments: list[Comment] = []
        self.text, declared_separator = dialect.remove_separator_line(text)

        self._comment_markers: tuple[str, ...] = dialect.COMMENT_MARKERS
        if len(self._first_lines()) < 2:  # Perhaps every name starts with a marker, as hashtags do.
            self._comment_markers = tuple(f"{marker} " for marker in dialect.COMMENT_MARKERS)
        first_lines = self._remove_decorations()

        self.separator = dialect.choose_separator(source.separator, declared_separator, first_lines)
        source.reading.separator = dialect.SEPARATOR_NAMES.get(self.separator, self.separator)
        self._comment_markers = tuple(
            f"{marker} " if dialect.marker_starts_names(marker, self.text, self.separator) else marker
            for marker in self._comment_markers
        )
        self.quotes_text = dialect.quotes_all_text(first_lines, self.separator)
        if self.quotes_text and "NA" in self.text and is_on(ReadingRule.MISSING_ENDS):
            self.text = dialect.mark_unquoted_na(self.text, self.separator)
        self.head = list(islice(self.rows(1), HEAD_ROWS))

    @property
    def fills_head(self) -> bool:
        """Whether the table is so long that `head` may not hold all its rows."""
        return len(self.head) == HEAD_ROWS

    @property
    def n_characters(self) -> int:
        return len(self.text)

    @cached_property
    def n_lines(self) -> int:
        """The number of the last line that is not blank. The table has no more rows than this."""
        return self.text.last_filled_line()

    @property
    def is_large(self) -> bool:
        """Whether the table is so large that it is worth compiling the kernels."""
        return self.n_characters > _BLOCK_SIZE

    def rows(self, first_line: int) -> Iterator[Row]:
        """Yield the rows from a line on. Comments and empty rows are skipped."""
        for line, block in self._blocks(first_line):
            yield from self._split_block(line, block)

    def column_blocks(self, first_line: int, width: int) -> Iterator[tuple[Sequence[int], list[CellList]]]:
        """Yield the rows in blocks, each as its line numbers and its columns. A missing cell is an empty string.

        There are `width` columns. If a row of the block is longer, one more column holds its remaining cells, joined.
        """
        return self._as_columns(self._blocks(first_line), width)

    def sample(self, first_line: int) -> list[list[str]]:
        """Return the cells of the rows from a line on: all of a small table, or excerpts from all over a large one."""
        if len(self.text) - self.text.line_start(first_line) <= EXCERPT_SIZE * N_EXCERPTS:
            return [row.cells for row in self.rows(first_line)]
        sample = [row.cells for row in self.head if row.line >= first_line]
        width = usual_width(sample)
        after_head = self.text.line_start(self.head[-1].line + 1)
        step = max((len(self.text) - after_head) // N_EXCERPTS, EXCERPT_SIZE)
        for start in range(after_head, len(self.text), step):
            sample += self._excerpt(start, width)
        return sample

    def split(self, line: str) -> list[str]:
        """Split one line into cells. A line that the CSV parser rejects has none."""
        if self.separator == WHITESPACE:
            if '"' in line:
                return split_words(line)
            if "#" in line or "%" in line:
                line = re.split(r"\s[#%]\s", line, maxsplit=1)[0]  # Remove a trailing comment.
            return line.split()
        try:
            cells = next(csv.reader([line], delimiter=self.separator, skipinitialspace=True), [])
        except csv.Error:
            return []
        return [cell.strip() for cell in cells]

    def occurs_below(self, name: str, line: int) -> bool:
        """Whether a cell below a line may be this name. The text is searched without being split."""
        boundary = rf'[\s"{re.escape(self.separator)}]'
        literal = re.escape(name[:1000])
        # The pattern starts with the literal and then looks behind, because a search for a literal is much faster.
        pattern = re.compile(rf"{literal}(?<={boundary}{literal})({boundary}|$)")
        return any(pattern.search(f"\n{page}") for page in self._pages_below(line, name[:1000]))

    def remove_copies(self, line: int) -> int:
        """Blank the later lines that are equal to this one, and return their number."""
        end = self.text.line_start(line + 1)
        original = self.text[self.text.line_start(line) : end - 1]
        copy = f"\n{original}\n"
        n_copies = sum(f"\n{page}".count(copy) for page in self._pages_below(line, original))
        if n_copies:
            self.text = self.text.edited(lambda page: f"\n{page}".replace(copy, "\n\n")[1:], end)
            self.head = list(islice(self.rows(1), HEAD_ROWS))
        return n_copies

    def refusal(self, problem: str, advice: str) -> InputError:
        """Make an error that shows how the first rows were split, because a wrong split is often the cause."""
        preview = " ".join(map(_preview, self.head[:3]))
        return InputError(f"{problem}. Its first rows were split as {preview}. {advice}")

    def _pages_below(self, line: int, containing: str) -> Iterable[str]:
        return self.text.pages(self.text.line_start(line + 1), containing)

    def _as_columns(
        self, blocks: Iterable[tuple[int, str]], width: int
    ) -> Iterator[tuple[Sequence[int], list[CellList]]]:
        for line, block in blocks:
            if self.is_large and (columns := split_regular_block(block, self.separator, width)):
                yield range(line, line + len(columns[0])), columns
            elif rows := list(self._split_block(line, block)):
                yield array("q", [row.line for row in rows]), _transpose(rows, width)

    def _first_lines(self) -> list[str]:
        """Return the first lines that are neither empty nor comments, from which the dialect is detected."""
        lines = (line.strip()[:EXCERPT_SIZE] for _, block in self._blocks(1) for line in block.split("\n") if line)
        content = (line for line in lines if line.strip(",;\t ") and not line.startswith(self._comment_markers))
        return list(islice(content, HEAD_ROWS))

    def _remove_decorations(self) -> list[str]:
        """Remove any decoration from the text, and return its first lines after that."""
        lines = self._first_lines()
        if not lines:
            return lines
        plain_text = decide(decoration_rules(), RawText(self.text, lines, self.source), default=None)
        if plain_text is None:
            return lines
        self.text = plain_text
        return self._first_lines()

    def _excerpt(self, start: int, width: int) -> list[list[str]]:
        """Split the whole lines in the excerpt that starts at an offset."""
        lines = self.text[start : start + EXCERPT_SIZE].split("\n")[1:-1]
        rows = (self.split(line) for line in lines if not line.lstrip().startswith(self._comment_markers))
        # An excerpt may start inside a quoted cell, so only rows of the usual width are trusted.
        return [cells for cells in rows if any(cells) and (len(cells) == width or self.separator == WHITESPACE)]

    def _split_block(self, first_line: int, block: str) -> Iterator[Row]:
        if block.isspace():
            return
        if self.separator != WHITESPACE:
            yield from _parse_csv(block, first_line, self.separator, self._blank_comment)
            return
        for number, line in enumerate(io.StringIO(block), first_line):
            cells = self.split(self._blank_comment(number, line))
            if any(cells):
                yield Row(number, cells)

    def _blank_comment(self, number: int, line: str) -> str:
        """If a line is a comment, record it and return an empty line. Return any other line as it is."""
        if not line.lstrip().startswith(self._comment_markers) or self._is_marked_row(line):
            return line
        if not self.comments or number > self.comments[-1].line:
            self.comments.append(Comment(number, line.strip()))
        return "\n"

    def _is_marked_row(self, line: str) -> bool:
        """Whether a line only looks like a comment: its first cell is the heading "#", or an error such as #N/A."""
        first, _, rest = line.partition(self.separator)
        if first == "#":
            return self.separator != WHITESPACE and bool(re.match(r"\w", rest))
        return first.strip() in ALWAYS_MISSING and is_on(ReadingRule.ERROR_CELL_IS_NO_COMMENT)

    def _blocks(self, line: int) -> Iterator[tuple[int, str]]:
        """Yield the text from a line on in blocks of whole lines, each with the number of its first line."""
        text = self.text
        start = text.line_start(line)
        while start < len(text):
            block = _block_at(text, start)
            yield line, block if block.endswith("\n") else f"{block}\n"
            line += count_line_ends(block)
            start += len(block)


def _block_at(text: PagedText, start: int) -> str:
    """Return about one block of whole lines from `start` on. A line break inside a quoted cell does not end it."""
    end = text.find("\n", start + _BLOCK_SIZE) + 1 or len(text)
    block = text[start:end]
    if '"' in block and block.count('"') % 2:
        closing_quote = text.find('"', end, end + _BLOCK_SIZE)
        if closing_quote > 0:
            return text[start : text.find("\n", closing_quote) + 1 or len(text)]
    return block


def _parse_csv(block: str, first_line: int, separator: str, blank_comment: Callable[[int, str], str]) -> Iterator[Row]:
    """Yield the rows of a block that are neither empty nor comments."""
    line = first_line  # The line on which the current row starts.
    keeps_quoted_lines = is_on(ReadingRule.NO_COMMENT_IN_QUOTES)

    def lines() -> Iterator[str]:
        """The parser only asks for a further line of the same row inside quotes, where `#` starts no comment."""
        for number, text in enumerate(io.StringIO(block), first_line):
            yield text if number > line and keeps_quoted_lines else blank_comment(number, text)

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    try:
        for raw_cells in reader:
            if raw_cells and raw_cells[-1].endswith("\n") and block.count('"') % 2:
                raise InputError(f"line {line} opens a quote that is never closed. Check that the file is complete.")
            cells = [cell.strip() for cell in raw_cells]
            if any(cells):
                yield Row(line, cells)
            line = first_line + reader.line_num
    except csv.Error as error:
        raise InputError(f"line {line} cannot be split ({error}). Check for a quote that is not closed.") from error


def _transpose(rows: list[Row], width: int) -> list[CellList]:
    columns: list[CellList] = [column_cells(rows, index) for index in range(width)]
    if max(len(row.cells) for row in rows) > width:
        columns.append([" ".join(row.cells[width:]).strip() for row in rows])
    return columns


def _preview(row: Row) -> str:
    """Show the start of a row's first cells for an error message."""
    cells = [quote_value(cell)[1:-1][:24] for cell in row.cells[:9]]
    if len(row.cells) > len(cells):
        cells.append("...")
    return f"[{' | '.join(cells)}]"


def table_from_rows(source: Source, rows: Iterable[Sequence[str]]) -> Table:
    """Make a table from cells that are already split, as in a workbook or JSON. Row numbers become line numbers."""
    text = io.StringIO()
    single_line_rows = ([cell.replace("\n", " ").replace("\r", " ") for cell in row] for row in rows)
    csv.writer(text, delimiter="\t", lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(single_line_rows)
    source.separator = "\t"
    table = Table(source, text_of_string(text.getvalue()))
    source.reading.separator = None  # The original file had none.
    return table


def cell_text(value: object) -> str:
    """Convert a typed value to the text of a cell. None becomes an empty cell, and 2.0 becomes "2"."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    return "" if value is None else str(value)


def split_words(line: str) -> list[str]:
    """Split a line at whitespace, except inside double quotes."""
    return [unquoted or quoted.replace('""', '"') for quoted, unquoted in _WORD.findall(line)]


def column_cells(rows: Sequence[Row], index: int) -> list[str]:
    """Return the cells of one column, with an empty string for each row that is too short."""
    return [row.cells[index] if index < len(row.cells) else "" for row in rows]


def cell_at(cells: Sequence[str], index: int) -> str:
    """Return one cell of a row, or an empty string if the row is too short."""
    return cells[index] if index < len(cells) else ""


def usual_width(rows: Iterable[Row | list[str]]) -> int:
    """Return the most frequent number of cells in a row. In a tie, the larger number wins."""
    widths = Counter(len(row.cells if isinstance(row, Row) else row) for row in rows)
    return max(widths, key=lambda width: (widths[width], width), default=0)
