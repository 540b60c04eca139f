"""Interpret the headings of columns and the names of attributes.

A heading is only a hint. The rules that use these functions also check the content of the column.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ...reading_rules import ReadingRule, is_on
from . import vocabulary
from .vocabulary import COMMUNITIES, NODES, WEIGHTS

_MAX_HEADINGS_PAIRED = 200  # The search for pairs takes quadratic time, and a matrix can have thousands of columns.
_TIMESTAMP_ENDINGS = ("date", "timestamp", "ts", "datetime", "at", "utc", "stamp", "step")
_TIMESTAMP_BEGINNINGS = ("start", "end", "unix", "event")


class PairRank(IntEnum):
    """How two headings name the ends of an edge. A lower rank is more reliable."""

    SOURCE_TARGET = 0  # `source` and `target`
    SYNONYMS = 1  # `from` and `to`
    COMPOUND = 2  # `origin_city` and `dest_city`
    PAIRED = 3  # `protein1` and `protein2`


class EndPair(NamedTuple):
    """The indices of two columns whose headings name the ends of an edge."""

    rank: PairRank
    source: int
    target: int


@lru_cache(maxsize=4096)
def tokens(heading: str) -> tuple[str, ...]:
    """Split a heading into lower-case words, without what is in brackets. `FromId2 (km)` gives from, id and 2."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|\([^()]*\)|<[^<>]*>", " ", heading[:200])
    return tuple(re.findall(r"[^\W\d_]+|\d+", spaced.casefold()))


def last_word(heading: str) -> str:
    """Return the last token of a heading, or an empty string if it has none."""
    words = tokens(heading)
    return words[-1] if words else ""


def _significant_words(heading: str) -> tuple[str, ...]:
    """Return the tokens without the filler words, unless there are no others."""
    words = tokens(heading)
    return tuple(word for word in words if word not in vocabulary.FILLERS) or words


def _words_without_numbers(heading: str) -> list[str]:
    return [word for word in tokens(heading) if not word.isdecimal()]


def normalise(heading: str) -> str:
    """Normalise a heading by removing case, punctuation and filler words. `FromNodeId` becomes `from`."""
    return "".join(_significant_words(heading))


def end_pairs(headings: Sequence[str]) -> list[EndPair]:
    """Find the pairs of columns whose headings name the ends of an edge, with the most reliable first.

    The two headings of a pair differ in exactly one word.
    """
    groups = defaultdict(list)  # From the words before and after one word, to the columns and that word in each.
    for index, heading in enumerate(headings[:_MAX_HEADINGS_PAIRED]):
        if names_weight(heading) or names_time(heading):
            continue
        words = _significant_words(heading)
        for position, word in enumerate(words):
            groups[words[:position], words[position + 1 :]].append((index, word))
    pairs = []
    for shared_words, members in groups.items():
        for (source, source_word), (target, target_word) in product(members, repeat=2):
            rank = _pair_rank(source_word, target_word, any(shared_words), headings[source])
            if rank is not None:
                pairs.append(EndPair(rank, source, target))
    return sorted(pairs)


def _pair_rank(source_word: str, target_word: str, has_other_words: bool, source_heading: str) -> PairRank | None:
    """Rank two headings by the one word in which they differ. Returns None if they do not name the ends of an edge."""
    if source_word in vocabulary.SOURCES and target_word in vocabulary.TARGETS:
        if has_other_words:
            return PairRank.COMPOUND
        return PairRank.SOURCE_TARGET if (source_word, target_word) == ("source", "target") else PairRank.SYNONYMS
    other_side = vocabulary.PAIRED_SIDES.get(source_word) or vocabulary.JOURNEYS.get(source_word)
    are_sides = other_side == target_word and is_on(ReadingRule.ENDS_NAME_NODES)
    if vocabulary.PAIRED_WORDS.get(source_word) != target_word and not are_sides:
        return None
    # Cells such as `1`, `a` and `x1` are more often nodes or coordinates than the heading of a source column.
    return None if re.fullmatch(r"[\dax]+", source_heading, re.IGNORECASE) else PairRank.PAIRED


def best_end_pair(headings: Sequence[str]) -> EndPair | None:
    return next(iter(end_pairs(headings)), None)


def names_ends(headings: Sequence[str]) -> bool:
    """Whether two of the headings have words for a source and a target."""
    pair = best_end_pair(headings)
    return pair is not None and pair.rank <= PairRank.COMPOUND


def find_weight_heading(headings: Sequence[str]) -> int | None:
    """Return the index of the heading that is the most reliable word for a weight, if any is such a word."""
    normalised = [normalise(heading) for heading in headings]
    return next((normalised.index(word) for word in WEIGHTS if word in normalised), None)


def names_weight(heading: str) -> bool:
    """Whether a heading is a word for a weight or ends in one, like `edge_score`. `p_value` does not count."""
    if normalise(heading) in WEIGHTS:
        return True
    words = _words_without_numbers(heading)
    return bool(words) and words[-1] in WEIGHTS and words[-1] not in ("w", "value")


def names_quantity(heading: str) -> bool:
    """Whether a heading contains a word for a weight or an amount."""
    return any(word in vocabulary.QUANTITIES or word in WEIGHTS for word in tokens(heading))


def names_count(heading: str) -> bool:
    """Whether a heading says how many there are of something, like `n_followers` or `number of posts`."""
    words = tokens(heading)
    if len(words) < 2 or words[0] not in ("n", "nb", "num", "number", "total"):
        return False
    return words[-1].endswith(("s", "ing")) and not words[-1].endswith(("ss", "us"))


def names_time(heading: str) -> bool:
    """Whether a heading names a point in time, like `start_date` or `sent_at`. A duration like `travel_time` is not."""
    if normalise(heading) in vocabulary.TIMES:
        return True
    words = tokens(heading)
    if len(words) < 2:
        return False
    return words[-1] in _TIMESTAMP_ENDINGS or (words[-1] in vocabulary.TIMES and words[0] in _TIMESTAMP_BEGINNINGS)


def names_row_number(heading: str) -> bool:
    """Whether a heading suits a column of row numbers: it is empty, or like `id` or pandas' `Unnamed: 0`."""
    return not tokens(heading) or normalise(heading).rstrip("0") in vocabulary.ROW_NUMBERS or heading in ("n", "N")


def names_no_weight(heading: str) -> bool:
    """Whether a heading names something that is never a weight, such as an id or a latitude."""
    return last_word(heading) in vocabulary.NEVER_WEIGHTS


def names_code(heading: str) -> bool:
    """Whether a heading names numbers that only tell things apart, like `line`, `route_number` or `typeid`."""
    words = _words_without_numbers(heading)
    if len(words) > 1 and words[-1] in ("number", "num", "a", "b"):
        words.pop()
    codes = vocabulary.CODES + vocabulary.NEVER_WEIGHTS
    return bool(words) and (words[-1] in codes or words[-1].removesuffix("id") in codes)


def names_sides_of_game(first: str, second: str) -> bool:
    """Whether two headings name the opponents in a game, like `home_team` and `away_team`."""
    return any(vocabulary.SIDES_OF_GAME.get(word) in tokens(second) for word in tokens(first))


def names_result(heading: str) -> bool:
    """Whether a heading says how a game ended, like `result` or `home_goals`."""
    return any(word in vocabulary.RESULTS for word in tokens(heading))


def names_tie(heading: str) -> bool:
    """Whether a heading asks if two nodes are connected, like `is_linked`."""
    return last_word(heading) in vocabulary.TIES


def names_node(heading: str) -> bool:
    """Whether a heading is a word for a column of nodes, such as `id` or `name`."""
    return normalise(heading) in NODES


def community_rank(heading: str) -> int | None:
    """Rank how reliably a heading names communities, where 0 is the best. Returns None if it does not name them.

    A heading that is a word for communities ranks before any heading that only contains one.
    """
    words = _words_without_numbers(heading)
    whole_heading = "".join(words).removesuffix("id")
    if whole_heading in COMMUNITIES:
        return COMMUNITIES.index(whole_heading)
    for rank, word in enumerate(vocabulary.SPECIFIC_COMMUNITIES, start=len(COMMUNITIES)):
        if word in words:
            return rank
    return None


def names_node_attribute(heading: str) -> bool:
    """Whether a heading names a common attribute of nodes, such as an age or a community."""
    return "".join(tokens(heading)) in vocabulary.NODE_ATTRIBUTES or community_rank(heading) is not None


def names_total(label: str) -> bool:
    """Whether a label is the usual one for a row or column of totals."""
    return len(label) < 30 and bool(vocabulary.TOTAL_PATTERN.fullmatch(label))


def is_familiar(heading: str) -> bool:
    """Whether a cell contains a word that is common in headings, so that it is probably not the name of a node."""
    return any(word in vocabulary.HEADING_WORDS for word in tokens(heading) if len(word) > 1)


def means_directed(word: str) -> bool | None:
    """Return True if a word means "directed", False if it means "undirected", and None otherwise."""
    word = word.casefold()
    if re.fullmatch(vocabulary.UNDIRECTED_PATTERN, word):
        return False
    if re.fullmatch(vocabulary.DIRECTED_PATTERN, word):
        return True
    return None
