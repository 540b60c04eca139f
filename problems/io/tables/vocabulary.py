"""The words that occur in the headings of tables, in several languages. They are all in lower case."""

import re


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


# Words for the first and the second end of an edge.
SOURCES = _words(
    "source src from origin orig sender ego citing parent exporter caller follower buyer payer lender regulator tf "
    "predator head subject quelle von absender origen origine origem fuente fonte sorgente de bron van źródło "
    "источник 源"
)
TARGETS = _words(
    "target tgt trg dst dest destination to receiver recipient alter cited child importer callee followee followed "
    "following seller payee borrower prey tail object ziel nach empfänger destino cible objetivo alvo destinazione "
    "doel naar cel цель 目标"
)

# Pairs that name the two ends only if the content agrees. For example, `start` and `end` are just as often times.
PAIRED_WORDS = {"1": "2", "0": "1", "a": "b", "i": "j", "u": "v", "x": "y", "left": "right", "first": "second"}
PAIRED_WORDS |= {"start": "end", "row": "col", "pre": "post", "bait": "prey", "one": "two"}

# Words for the weight of an edge, with the most reliable first.
WEIGHTS = _words(
    "weight weights gewicht poids peso waga вес 权重 wt w value strength count combinedscore score rating amount "
    "frequency freq sign wert anzahl valeur valor"
)

# Words for amounts. A large number under such a heading is not a timestamp.
QUANTITIES = _words("usd eur gbp dollars euros money cost price revenue sales sum total volume flow trade bytes gdp")

# The labels that spreadsheets and statistics programs give to a row or column of totals.
TOTAL_PATTERN = re.compile(
    r"(grand|row|col|column)?[ ._]?(totals?|sums?|all)|gesamt\w*|summe|total (général|general|geral)|totale.*|\w*totaal"
    r"|suma|итого|общий итог|总计|合计|合計|総計",
    re.IGNORECASE,
)

# Words for a point in time.
TIMES = _words(
    "time timestamp ts t date datetime year month day week hour epoch unixtime utc created updated when timeset "
    "period wave onset terminus since zeit datum jahr fecha año année anno"
)

# Words for a column that numbers the rows.
ROW_NUMBERS = _words("id no nr num row index idx key unnamed x rowid pk suid")

# Words for columns that may hold numbers, but never weights.
NEVER_WEIGHTS = _words(
    "id key index book type label code layer season episode chapter zip lat lon lng latitude longitude color colour "
    "opacity filter relation category class group directed suid uid pmid pubmed taxid"
)

# Words for the community of a node, with the most reliable first.
UNAMBIGUOUS_COMMUNITIES = _words("community communities cluster clusters modularityclass")
SPECIFIC_COMMUNITIES = UNAMBIGUOUS_COMMUNITIES + _words(
    "leiden louvain class group module partition membership truth gt block gruppe communauté comunidad club faction"
)
COMMUNITIES = SPECIFIC_COMMUNITIES + _words("value label")  # These two only count as a whole heading.

# Words for a column that names nodes.
NODES = _words("node nodes id vertex name label knoten member key")

# Common attributes of nodes.
NODE_ATTRIBUTES = _words("label name x y z size degree age sex gender color colour description url")

# Kinds of things that are often the nodes of a network.
NODE_TYPES = _words(
    "user person people friend gene protein author actor movie film paper item product word character country city "
    "company employee manager student customer player team account neighbour neighbor partner contact site species "
    "who whom mentor pupil teacher doctor patient supplier client investor owner director board school airport station "
    "host plant pollinator drug disease term tag artist song page"
)

# Words that add nothing to the meaning of a heading, as in `FromNodeId`.
FILLERS = {"id", "ids", "nid", "n", "node", "name", "label", "vertex", "edge", "link"}

# Cells that call an edge directed or undirected, in the languages of Gephi's exports or as arrows.
DIRECTED_PATTERN = (
    r"(directed|dirig|gericht|orient|direcion|diret|skierow|řízen|ориентир|направл)\w*|arc|[-=]+>|有向\w*"
)
UNDIRECTED_PATTERN = rf"(un|non|no|não|nao|on|ne|nie|не)[ -]?({DIRECTED_PATTERN})|mutual|both|<[-=]+>|--|[无無]向\w*"

# Words that make a cell more likely to be a heading than the name of a node.
HEADING_WORDS = frozenset(SOURCES + TARGETS + WEIGHTS + TIMES + COMMUNITIES + NODES + NODE_ATTRIBUTES + NODE_TYPES)
