"""Which cells name the same node, and which name none. It is decided for whole columns, never cell by cell."""

import re
from collections.abc import Collection, Iterable
from unicodedata import normalize

import numpy as np

from ....framework.errors import Notice
from ..files.source import shown
from .numbers import FORMULA, MAYBE_VALUES, NEVER_VALUES, whole_number

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\xad"))
NOT_NAMES = NEVER_VALUES | {"", FORMULA}


def as_seen(name: str) -> str:
    """One spelling for all that look the same: any kind of blank, and accents however they are composed."""
    return " ".join(normalize("NFC", name.translate(_INVISIBLE)).split())


def are_numbers(names: Iterable[str]) -> bool:
    return all(whole_number(name) is not None for name in names)


def are_codes(names: Collection[str]) -> bool:
    """Whether `NA` would be at home among these, as among countries, regions or genes."""
    return 2 * sum(name.isupper() and name.isalpha() for name in names) > len(names)


def absent_names(
    names: list[str], ends: np.ndarray, weighted: np.ndarray, quoted: bool, notices: list[Notice]
) -> set[str]:
    """The cells that stand for a missing end.

    `NA` does so among numbers. Among words it does where it is only ever the second end of a row with no weight,
    which is what a join leaves. Where all text is `quoted`, the splitter has marked the bare ones already.
    """
    if "".join(names).isdecimal():
        return set() if all(names) else {""}
    present = set(names)
    doubtful, others = sorted(present & MAYBE_VALUES), present - MAYBE_VALUES - NOT_NAMES
    if len(doubtful) != 1 or not others:
        return present & NOT_NAMES
    word, stands = doubtful[0], ends == names.index(doubtful[0])
    absent = are_numbers(others)
    if not (absent or quoted or (are_codes(others) and word.isupper())):
        absent = not stands[:, 0].any() and not weighted[stands[:, 1]].any()
        if not absent:
            notices.append(
                Notice(f"{word!r} was read as the name of a node. If it marks a missing end, empty those cells.")
            )
    return present & NOT_NAMES | ({word} if absent else set())


def respelt(names: list[str], ends: np.ndarray, absent: set[str], notices: list[Notice]) -> list[str]:
    """The names, with one spelling for each node."""
    if "".join(names).isdecimal():
        return names
    names = _whole_numbers(names, ends, absent, notices)
    text = "\n".join(names)
    if not text.isascii() or re.search(r"  |\t", text):
        plainest: dict[str, str] = {}
        seen = list(map(as_seen, names))
        for name, key in zip(names, seen):
            if name == key or key not in plainest:
                plainest[key] = name
        if merged := [name for name, key in zip(names, seen) if plainest[key] != name]:
            notices.append(Notice(f"Names that look the same were read as one node, such as {shown(merged[0])}."))
        names = [plainest[key] for key in seen]
    if twins := near_twins(name for name in names if name not in absent):
        notices.append(Notice(f"The names {shown(twins[0])} and {shown(twins[1])} count as different nodes."))
    return names


def _whole_numbers(names: list[str], ends: np.ndarray, absent: set[str], notices: list[Notice]) -> list[str]:
    """pandas writes 2.0 and R 1e+05 in a column of floats, while the other column has 2 and 100000."""
    columns = [np.flatnonzero(np.bincount(column, minlength=len(names))).tolist() for column in ends.T]
    columns = [[at for at in column if names[at] not in absent] for column in columns]
    plain = list(names)
    for column in columns:
        if are_numbers(names[at] for at in column):
            values = [
                name if name.isdecimal() else whole_number(name) or name for name in map(names.__getitem__, column)
            ]
            if len(set(values)) < len(values):
                notices.append(
                    Notice("One column spells a number in two ways, such as 2 and 2.0. They are different nodes.")
                )
                return names
            for at, value in zip(column, values):
                plain[at] = value
    if len(set(plain)) == len(names) and not any(map(str.isdecimal, names)):
        return names  # All are spelt in one way, which is the user's.
    return plain


def near_twins(names: Iterable[str]) -> tuple[str, str] | None:
    """Two names that differ only in case, width or a last stop, which is more often a slip than a distinction."""
    seen: dict[str, str] = {}
    for name in names:
        if (twin := seen.setdefault(normalize("NFKC", name).casefold().rstrip(".,;: "), name)) != name:
            return twin, name
    return None
