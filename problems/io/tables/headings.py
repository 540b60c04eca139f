"""What the headings of columns, and the names of attributes, suggest. Content has the last word."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple


def _list(text: str) -> tuple[str, ...]:
    return tuple(text.split())


_SOURCES = _list(
    "source src from origin orig sender ego citing parent exporter caller follower buyer payer lender regulator tf "
    "predator head subject quelle von absender origen origine origem fuente fonte sorgente de bron van źródło "
    "источник 源"
)
_TARGETS = _list(
    "target tgt trg dst dest destination to receiver recipient alter cited child importer callee followee followed "
    "following seller payee borrower prey tail object ziel nach empfänger destino cible objetivo alvo destinazione "
    "doel naar cel цель 目标"
)
# Words that name two ends only if the columns bear it out. `start` and `end` are as often times.
_TWINS = {"1": "2", "0": "1", "a": "b", "i": "j", "u": "v", "x": "y", "left": "right", "first": "second"}
_TWINS |= {"start": "end", "row": "col", "pre": "post", "bait": "prey", "one": "two"}
WEIGHTS = _list(  # The surest first.
    "weight weights gewicht poids peso waga вес 权重 wt w value strength count combinedscore score rating amount "
    "frequency freq sign wert anzahl valeur valor"
)
_QUANTITIES = _list("usd eur gbp dollars euros money cost price revenue sales sum total volume flow trade bytes gdp")
_TOTAL = re.compile(
    r"(grand|row|col|column)?[ ._]?(totals?|sums?|all)|gesamt\w*|summe|total (général|general|geral)|totale.*|\w*totaal"
    r"|suma|итого|общий итог|总计|合计|合計|総計",
    re.IGNORECASE,
)
_TIMES = _list(
    "time timestamp ts t date datetime year month day week hour epoch unixtime utc created updated when timeset "
    "period wave onset terminus since zeit datum jahr fecha año année anno"
)
_SERIALS = _list("id no nr num row index idx key unnamed x rowid pk suid")
_NEVER_WEIGHTS = _list(
    "id key index book type label code layer season episode chapter zip lat lon lng latitude longitude color colour "
    "opacity filter relation category class group directed suid uid pmid pubmed taxid"
)
COMMUNITIES = _list(  # The surest first.
    "community communities cluster clusters modularityclass leiden louvain class group module partition membership "
    "truth gt block gruppe communauté comunidad club faction value label"
)
NODES = _list("node nodes id vertex name label knoten member key")
_NODE_TRAITS = _list("label name x y z size degree age sex gender color colour description url")
_THINGS = _list(
    "user person people friend gene protein author actor movie film paper item product word character country city "
    "company employee manager student customer player team account neighbour neighbor partner contact site species "
    "who whom mentor pupil teacher doctor patient supplier client investor owner director board school airport station "
    "host plant pollinator drug disease term tag artist song page"
)
_FILLERS = {"id", "ids", "nid", "n", "node", "name", "label", "vertex", "edge", "link"}
_DIRECTED = r"(directed|dirig|gericht|orient|direcion|diret|skierow|řízen|ориентир|направл)\w*|arc|[-=]+>|有向\w*"
_UNDIRECTED = rf"(un|non|no|não|nao|on|ne|nie|не)[ -]?({_DIRECTED})|mutual|both|<[-=]+>|--|[无無]向\w*"


class EndPair(NamedTuple):
    rank: int  # 0 for source and target, 1 for words like them, 2 for such words among others, 3 for twins.
    source: int
    target: int


@lru_cache(maxsize=4096)
def tokens(heading: str) -> tuple[str, ...]:
    """The words of a heading: `FromNodeId2 (km)` has from, node, id and 2."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|\([^()]*\)|<[^<>]*>", " ", heading[:200])
    return tuple(re.findall(r"[^\W\d_]+|\d+", spaced.casefold()))


def plain(heading: str) -> str:
    """A heading without case, punctuation and filler words: `FromNodeId` is `from`."""
    parts = tokens(heading)
    return "".join(part for part in parts if part not in _FILLERS) or "".join(parts)


def end_pairs(headings: Sequence[str]) -> list[EndPair]:
    """The pairs of columns that are named as an edge's ends, the surest first."""
    alike = defaultdict(list)  # Headings that differ in one word, by all their other words.
    for at, heading in enumerate(headings[:200]):
        parts = tuple(part for part in tokens(heading) if part not in _FILLERS) or tokens(heading)
        if not (names_weight(heading) or names_time(heading)):
            for place, word in enumerate(parts):
                alike[parts[:place], parts[place + 1 :]].append((at, word))
    pairs = []
    for rest, members in alike.items():
        for source, one in members:
            for target, other in members:
                if one in _SOURCES and other in _TARGETS:
                    pairs.append(EndPair(2 if any(rest) else int((one, other) != ("source", "target")), source, target))
                elif _TWINS.get(one) == other and not re.fullmatch(r"[\dax]+", headings[source], re.IGNORECASE):
                    pairs.append(EndPair(3, source, target))
    return sorted(pairs)


def named_ends(headings: Sequence[str]) -> tuple[int, int] | None:
    return next(((pair.source, pair.target) for pair in end_pairs(headings) if pair.rank < 3), None)


def first_named(headings: Sequence[str], words: Sequence[str]) -> int | None:
    """The column that is called by the surest of these words."""
    names = [plain(heading) for heading in headings]
    return next((names.index(word) for word in words if word in names), None)


def names_weight(heading: str) -> bool:
    """Whether a heading is a word for weights, or ends in one, as `combined_score` does."""
    words = [word for word in tokens(heading) if not word.isdecimal()]
    if plain(heading) in WEIGHTS:
        return True
    return bool(words) and words[-1] in WEIGHTS and words[-1] not in ("w", "value")  # Not p_value.


def names_quantity(heading: str) -> bool:
    return any(word in _QUANTITIES or word in WEIGHTS for word in tokens(heading))


def names_time(heading: str) -> bool:
    """`travel_time` is a length of time, and so not plainly a point in it. `start_date` and `sent_at` are."""
    words = tokens(heading)
    last = words[-1] if len(words) > 1 else ""
    points = last in ("date", "timestamp", "ts", "datetime", "at", "utc", "stamp", "step")
    return plain(heading) in _TIMES or points or (last in _TIMES and words[0] in ("start", "end", "unix", "event"))


def names_serial(heading: str) -> bool:
    return not tokens(heading) or plain(heading).rstrip("0") in _SERIALS or heading in ("n", "N")


def names_no_weight(heading: str) -> bool:
    return bool(tokens(heading)) and tokens(heading)[-1] in _NEVER_WEIGHTS


def names_community(heading: str) -> int | None:
    """How surely a heading names communities, from 0 down, or None."""
    words = [word for word in tokens(heading) if not word.isdecimal()]
    if (bare := "".join(words).removesuffix("id")) in COMMUNITIES:
        return COMMUNITIES.index(bare)
    return next((len(COMMUNITIES) + at for at, word in enumerate(COMMUNITIES[:-2]) if word in words), None)


def names_node_trait(heading: str) -> bool:
    return "".join(tokens(heading)) in _NODE_TRAITS or names_community(heading) is not None


def is_familiar(heading: str) -> bool:
    """Whether a cell reads like a heading, and not like a name."""
    known = {*_SOURCES, *_TARGETS, *WEIGHTS, *_TIMES, *COMMUNITIES, *NODES, *_NODE_TRAITS, *_THINGS}
    return any(word in known for word in tokens(heading) if len(word) > 1)


def direction_in(word: str) -> bool | None:
    """True for a word that means an arc, as in Gephi's languages, False for an edge, and None for any other."""
    word = word.casefold()
    return False if re.fullmatch(_UNDIRECTED, word) else True if re.fullmatch(_DIRECTED, word) else None


def names_total(label: str) -> bool:
    return len(label) < 30 and bool(_TOTAL.fullmatch(label))
