"""Decide which cells name the same node, and which name no node.

These decisions are made for whole columns and never for a single cell. In this module, `names` are the distinct cells
of the source and target columns, and `ends` are those two columns, with the position of each cell in `names`.
"""

from collections.abc import Collection, Iterable, Sequence
from itertools import compress
from unicodedata import normalize

import numpy as np

from ....framework.errors import Notice
from ...node_names import IntegerNames
from ...reading_rules import ReadingRule, is_on
from ..files.errors import quote_value
from .numbering import count_numbers
from .numbers import ALWAYS_MISSING, FORMULA, POSSIBLY_MISSING, whole_number

_DELETE_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\xad"))
_NEVER_NAMES = ALWAYS_MISSING | {"", FORMULA}

Ends = tuple[np.ndarray, np.ndarray]


def visible_form(name: str) -> str:
    """Return one spelling for all names that look the same, whatever their whitespace and the encoding of accents."""
    return " ".join(normalize("NFC", name.translate(_DELETE_INVISIBLE)).split())


def are_whole_numbers(names: Iterable[str]) -> bool:
    return all(whole_number(name) is not None for name in names)


def are_codes(names: Collection[str]) -> bool:
    """Whether most names are capital letters, like the codes of countries or genes. `NA` may then be a name too."""
    return 2 * sum(name.isupper() and name.isalpha() for name in names) > len(names)


def find_missing_markers(
    names: Sequence[str], ends: Ends, has_weight: np.ndarray, quotes_text: bool, notices: list[Notice]
) -> set[str]:
    """Return the names that stand for a missing source or target.

    A word such as `NA` is ambiguous. Among numbers, it is missing. Among words, it is missing if it is only ever the
    target of a row without a weight, which is what a join of two tables leaves. If the table quotes all its text, the
    missing values were marked when it was split, so any `NA` that remains is a name.
    """
    if isinstance(names, IntegerNames):
        return set()
    markers = set((POSSIBLY_MISSING | _NEVER_NAMES).intersection(names))
    if not is_on(ReadingRule.MISSING_ENDS):
        return markers & {"", FORMULA}
    missing = markers & _NEVER_NAMES
    ambiguous = markers & POSSIBLY_MISSING
    if len(ambiguous) != 1 or len(markers) == len(names):  # A program writes a missing value in only one way.
        return missing
    word = ambiguous.pop()
    ordinary = [name for name in names if name not in markers]
    if are_whole_numbers(ordinary):
        return missing | {word}
    if quotes_text or (are_codes(ordinary) and word.isupper()):
        return missing
    if _is_only_unweighted_target(names.index(word), ends, has_weight):
        return missing | {word}
    message = f"{word!r} was read as the name of a node. If it marks a missing value, empty those cells."
    notices.append(Notice(message, "ambiguous-name"))
    return missing


def _is_only_unweighted_target(position: int, ends: Ends, has_weight: np.ndarray) -> bool:
    is_source, is_target = (column == position for column in ends)
    return not is_source.any() and not has_weight[is_target].any()


def unify_spellings(names: Sequence[str], ends: Ends, missing: set[str], notices: list[Notice]) -> Sequence[str]:
    """Return the names with one spelling for each node. The result may be `names` itself if nothing changes."""
    if isinstance(names, IntegerNames) or "".join(names).isdecimal() or not is_on(ReadingRule.ONE_SPELLING_PER_NODE):
        return names
    names = _unify_whole_numbers(names, ends, missing, notices)
    names = _unify_lookalikes(names, notices)
    if similar := find_similar_names([name for name in names if name not in missing]):
        first, second = map(quote_value, similar)
        message = f"The names {first} and {second} are very similar, but were read as different nodes."
        notices.append(Notice(message, "similar-names"))
    return names


def _unify_lookalikes(names: Sequence[str], notices: list[Notice]) -> Sequence[str]:
    """Merge the names that look the same. They get the plain spelling if it occurs, and otherwise the first one."""
    text = "\n".join(names)
    if text.isascii() and "  " not in text and "\t" not in text:
        return names
    forms = list(map(visible_form, names))
    spellings: dict[str, str] = {}
    for name, form in zip(names, forms):
        if name == form or form not in spellings:
            spellings[form] = name
    unified = [spellings[form] for form in forms]
    if unified != names:
        example = next(name for name, spelling in zip(names, unified) if name != spelling)
        notices.append(
            Notice(f"Names that look the same were read as one node, such as {quote_value(example)}.", "names-merged")
        )
    return unified


def _unify_whole_numbers(names: Sequence[str], ends: Ends, missing: set[str], notices: list[Notice]) -> Sequence[str]:
    """Spell numbers alike in both columns. In a column of floats, pandas writes 2 as 2.0 and R 100000 as 1e+05."""
    if not any(map(whole_number, names)):
        return names
    unified = list(names)
    for column in ends:
        positions = _positions_in(column, names, missing)
        spellings = _plain_integers([names[position] for position in positions])
        if spellings is None:
            continue
        if len(set(spellings)) < len(spellings):
            message = "One column spells a number in two ways, such as 2 and 2.0. They were read as different nodes."
            notices.append(Notice(message, "similar-names"))
            return names
        for position, spelling in zip(positions, spellings):
            unified[position] = spelling
    if len(set(unified)) == len(names) and not any(map(str.isdecimal, names)):
        return names  # The file spells all numbers in one way, so that spelling is kept.
    return unified


def _positions_in(column: np.ndarray, names: Sequence[str], missing: set[str]) -> list[int]:
    """Return the positions of the names that occur in a column, except those that mark a missing value."""
    occurring = np.flatnonzero(count_numbers(column, len(names))).tolist()
    return [position for position in occurring if names[position] not in missing]


def _plain_integers(names: list[str]) -> list[str] | None:
    """Return the plain spelling of each name, or None unless all are whole numbers."""
    spellings = []
    for name in names:
        spelling = whole_number(name)
        if spelling is None:
            return None
        spellings.append(name if name.isdecimal() else spelling)  # Reuse the string, to save memory.
    return spellings


def find_similar_names(names: Collection[str]) -> tuple[str, str] | None:
    """Find two names that differ only in case, character width or final punctuation. That is usually a typing error."""
    # Only the names with a repeated hash are compared, because a dictionary of all would take much memory.
    hashes = np.fromiter(map(hash, map(_rough_form, names)), np.int64, len(names))
    ordered = np.sort(hashes)
    is_repeated = np.isin(hashes, ordered[1:][ordered[1:] == ordered[:-1]])
    first_spellings: dict[str, str] = {}
    for name in compress(names, is_repeated):
        first = first_spellings.setdefault(_rough_form(name), name)
        if first != name:
            return first, name
    return None


def _rough_form(name: str) -> str:
    return normalize("NFKC", name).casefold().rstrip(".,;: ")
