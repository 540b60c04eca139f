"""Remove what some programs print around or between the cells of every row.

Each rule returns the text without one kind of decoration, or None if the text does not have it. Line numbers stay the
same.
"""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ...reading_rules import ReadingRule, is_on
from ..files.paged_text import PagedText
from ..files.source import Source

_HORIZONTAL_LINE = re.compile(r"^[|+: ]*+[-=]{3}[-=|+: ]*+$", re.MULTILINE)
_TRAILING_DICTIONARY = re.compile(r"(?<![ \t])[ \t]++\{(?:['\"].{0,10000})?\}[ \t]*$", re.MULTILINE)
_BRACKETED_ROW = re.compile(r"^[ \t]*+[(\[]([^()\[\]\n]*+)[)\]],?[ \t]*$", re.MULTILINE)
_DOUBLE_COLON_ROW = re.compile(r"[^\s,;:]+(::[^\s,;:]+)+")
_TERMINATED_ROW = re.compile(r"[^;,]*\s[^;,]*[;,]")


class RawText(NamedTuple):
    """The text of a table before it is split."""

    text: PagedText
    first_lines: list[str]  # Without comments and empty lines. There is at least one.
    source: Source


def horizontal_lines(raw: RawText) -> PagedText | None:
    """One of the first lines consists of dashes, like the line below the header of a Markdown table."""
    if any(map(_HORIZONTAL_LINE.match, raw.first_lines[:4])):
        return raw.text.edited(partial(_HORIZONTAL_LINE.sub, ""))
    return None


def attribute_dictionaries(raw: RawText) -> PagedText | None:
    """The rows end in a dictionary, as networkx writes them: `a b {'weight': 2}`. Only the weight is kept."""
    if not _TRAILING_DICTIONARY.search(raw.first_lines[-1]):
        return None
    key = re.escape(raw.source.options.weight or "weight")
    # The dictionary is matched and never evaluated. Its value may be wrapped, as in `np.float64(2.0)`.
    weight_entry = re.compile(rf"""['"]{key}['"]:\s*(?:[\w.]+\()?['"]?([^,}})'"]+)""")

    def weight_cell(dictionary: re.Match[str]) -> str:
        raw.source.reading.has_dictionaries = True
        entry = weight_entry.search(dictionary[0])
        return f" {entry[1]}" if entry else ""

    return raw.text.edited(partial(_TRAILING_DICTIONARY.sub, weight_cell))


def brackets_around_rows(raw: RawText) -> PagedText | None:
    """Every row is printed as a tuple or a list: `(1, 2),`."""
    if all(map(_BRACKETED_ROW.match, raw.first_lines)):
        return raw.text.edited(partial(_BRACKETED_ROW.sub, r"\1"))
    return None


def double_colons(raw: RawText) -> PagedText | None:
    """The cells of every row are separated by two colons: `1::2::5`."""
    if not raw.source.separator and all(map(_DOUBLE_COLON_ROW.fullmatch, raw.first_lines)):
        return raw.text.edited(lambda page: page.replace("::", "\t"))
    return None


def row_terminators(raw: RawText) -> PagedText | None:
    """The cells are separated by whitespace, and every row ends in its only semicolon or comma: `a b;`."""
    if not raw.source.separator and all(map(_TERMINATED_ROW.fullmatch, raw.first_lines)):
        return raw.text.edited(partial(re.sub, r"(?m)[;,][ \t]*$", ""))
    return None


DECORATION_RULES = (horizontal_lines, attribute_dictionaries, brackets_around_rows, double_colons, row_terminators)


def decoration_rules() -> tuple[Callable[[RawText], PagedText | None], ...]:
    return DECORATION_RULES if is_on(ReadingRule.DECORATIONS_REMOVED) else (attribute_dictionaries,)
