"""Detect the conventions of a delimited text: its separator, its comment markers and its use of quotes."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from ....framework.errors import InputError
from ..files.paged_text import PagedText, text_of_pieces
from .numbers import MISSING_VALUES, is_number

WHITESPACE = " "  # As a separator, a space stands for any run of spaces and tabs.
SEPARATOR_NAMES = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", WHITESPACE: "space"}
COMMENT_MARKERS = ("#", "%", "//", "```")

_SEPARATORS_BY_NAME = {name: separator for separator, name in SEPARATOR_NAMES.items()} | {"\\t": "\t"}
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
_ONLY_NUMBERS = re.compile(r"[\d\s.eE+-]*")
_ENDS_IN_DECIMAL_COMMA = re.compile(r"([^\s,]++\s++){2,}-?\d+,\d+")
_MIN_RELATIVE_FREQUENCY = 0.7  # A separator is considered if it is in this share of the lines that the commonest is in.
_MAX_MARKERS_CHECKED = 300  # This bounds the time that a file with very many comments takes.


def remove_separator_line(text: PagedText) -> tuple[PagedText, str | None]:
    """Remove a first line such as Excel's `sep=;`. Return the remaining text and the separator that was declared."""
    start = text.first_visible()
    match = _SEPARATOR_LINE.match(next(text.pages(start), ""))
    if match is None:
        return text, None
    line_ends = "\n" * text[:start].count("\n")  # They are kept, so that the line numbers do not change.
    return text_of_pieces(chain([line_ends], text.pages(start + match.end()))), match[1]


def choose_separator(requested: str | None, declared: str | None, lines: list[str]) -> str:
    """Return the separator that the user requested, or else the one that the file declares, or else a guess."""
    if requested:
        requested = _SEPARATORS_BY_NAME.get(requested, requested)
    separator = requested or declared or guess_separator(lines)
    if len(separator) != 1 or separator in '"\n\r':
        raise InputError("--separator must be one character other than a quote, or the word 'tab' or 'space'.")
    return separator


def guess_separator(lines: list[str]) -> str:
    """Guess the separator from the first lines of a table. If no character is convincing, it is whitespace."""
    lines = [re.sub(r'"[^"]*"', "q", line) for line in lines]  # What is inside quotes does not separate anything.
    # Two tabs in a row enclose an empty cell, which splitting at whitespace would lose.
    if all(_ONLY_NUMBERS.fullmatch(line) and "\t\t" not in line for line in lines):
        return WHITESPACE
    separator = _best_candidate(lines)
    if 2 * _count_lines_with(separator, lines) < len(lines):
        return WHITESPACE
    if separator == "," and all(_ENDS_IN_DECIMAL_COMMA.fullmatch(line) for line in lines if "," in line):
        return WHITESPACE
    return separator


def _count_lines_with(character: str, lines: list[str]) -> int:
    return sum(character in line for line in lines)


def _best_candidate(lines: list[str]) -> str:
    """Choose among the characters that most lines contain: a tab first, then a semicolon, a comma or a bar."""
    counts = {separator: _count_lines_with(separator, lines) for separator in "\t;,|"}
    threshold = _MIN_RELATIVE_FREQUENCY * max(counts.values())
    candidates = [separator for separator, count in counts.items() if count >= threshold]
    if candidates[0] == "\t" or "," not in candidates:
        return candidates[0]
    # Commas that only stand between digits may be decimal marks, so they do not compete with a semicolon.
    if not any(re.search(r"\D,|,\D", line) for line in lines[1:]):
        return candidates[0]
    return _most_regular(candidates, lines)


def _most_regular(candidates: list[str], lines: list[str]) -> str:
    """Choose the separator that splits the most lines into the same number of cells."""
    commas_are_prose = all(line.count(",") == line.count(", ") for line in lines)  # As in "Smith, Ann".

    def regularity(separator: str) -> tuple[int, bool]:
        lines_by_count = Counter(line.count(separator) for line in lines if separator in line)
        is_prose = commas_are_prose and separator == ","
        return max(lines_by_count.values(), default=0), not is_prose

    return max(candidates, key=regularity)


def marker_starts_names(marker: str, text: PagedText, separator: str) -> bool:
    """Whether a comment marker starts a name in a later column, as in hashtags. Then it is no comment by itself."""
    pattern = re.compile(rf"{re.escape(separator + marker)}\w")
    matches = chain.from_iterable(map(pattern.finditer, text.pages(containing=separator + marker)))
    for match in islice(matches, _MAX_MARKERS_CHECKED):
        page = match.string
        before = page[page.rfind("\n", 0, match.start()) + 1 : match.start()]
        inside_comment = separator == WHITESPACE and before.lstrip().startswith(f"{marker} ")
        if before.strip() and not inside_comment:
            return not page.startswith(tuple(MISSING_VALUES), match.start() + 1)  # `#N/A` is not a name.
    return False


def quotes_all_text(lines: list[str], separator: str) -> bool:
    """Whether the rows put all text in quotes, as R does. A cell without quotes is then a number or is missing."""
    rows = lines[1:]
    if not any('"' in row for row in rows):
        return False
    outside_quotes = re.sub(r'"[^"]*"?', "", "\n".join(rows))
    unquoted_cells = re.split(rf"[\s{re.escape(separator)}]", outside_quotes)
    keywords = {"", "TRUE", "FALSE", *MISSING_VALUES}
    # Without its hyphens, a date counts as a number.
    return all(cell in keywords or is_number(cell.replace("-", "")) for cell in unquoted_cells)


def mark_unquoted_na(text: PagedText, separator: str) -> PagedText:
    """Replace each unquoted NA by `<NA>`. R writes NA for a missing value, and "NA" for text such as Namibia's code."""
    escaped = re.escape(separator)
    quoted_text_or_na = re.compile(rf'("[^"]*+")|(?<![^{escaped}\s])NA(?![^{escaped}\s])')
    pieces = _with_whole_quotes(text)
    return text_of_pieces(quoted_text_or_na.sub(lambda match: match[1] or "<NA>", piece) for piece in pieces)


def _with_whole_quotes(text: PagedText) -> Iterator[str]:
    """Yield the text in pieces that do not end inside quotes."""
    pages = []
    n_quotes = 0
    for page in text.pages():
        pages.append(page)
        n_quotes += page.count('"')
        if n_quotes % 2 == 0:
            yield "".join(pages)
            pages = []
    yield "".join(pages)
