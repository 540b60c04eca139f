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
# The same for games and for linked records.
SIDES_OF_GAME = {"home": "away", "winner": "loser", "winning": "losing", "white": "black"}
SIDES_OF_GAME |= {"heim": "gast", "local": "visitante"}
PAIRED_SIDES = SIDES_OF_GAME | {"l": "r", "lhs": "rhs", "ltable": "rtable", "links": "rechts", "gauche": "droite"}
# The same for journeys. Alone, these words say nothing: `dep_id` may be a department.
JOURNEYS = {"departure": "arrival", "dep": "arr", "départ": "arrivée", "depart": "arrivee", "depuis": "vers"}
JOURNEYS |= {"desde": "hasta", "salida": "llegada", "partida": "chegada", "partenza": "arrivo", "od": "do"}
JOURNEYS |= {"från": "till", "fra": "til", "dari": "ke", "откуда": "куда", "起点": "终点", "始点": "終点"}

# Words for how a game ended.
RESULTS = _words("score scores result results outcome goals points pts ergebnis tore resultado goles")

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

# Further words for numbers that are not weights. Unlike those above, they may be worth comparing between nodes.
CODES = _words(
    "line lineno linenumber linie ligne linea línea linha lijn route track platform round stage floor page port "
    "protocol version status kind mode rank position seq sequence no nr nummer numero número typ tipo art "
    "kategorie catégorie categoria categoría strand chr chrom chromosome age edad idade âge "
    "ids uids uuid uuids pmids codes identifier identifiers"
)

# Words for a column of 0s and 1s that says whether the two nodes of a row are connected at all.
TIES = _words("tie tied edge link linked connected connection adjacent adj exists present match interacts")

# Cells that give the sign of an edge, in addition to the symbols.
POSITIVE_WORDS = _words(
    "pos positive positiv positif positivo plus friend friends ally allies alliance trust like likes support agree "
    "activation activates activate activating activator stimulation stimulates up up-regulates upregulation"
)
NEGATIVE_WORDS = _words(
    "neg negative negativ négatif negativo minus enemy enemies foe rival rivalry distrust dislike dislikes oppose "
    "disagree inhibition inhibits inhibit inhibiting inhibitor repression represses repressor down down-regulates "
    "downregulation"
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

# Kinds of node, in the singular. Two words name different kinds if they have no group in common.
_PARTIES = (  # They can be people or organisations.
    "customer cust client supplier vendor investor owner buyer seller donor member partner kunde cliente klant"
)
KINDS_OF_NODE = {
    "people": _words(
        "user person people author actor actress director employee manager student pupil teacher doctor patient player "
        "reviewer reader listener voter legislator senator participant respondent inventor developer performer artist "
        "woman women man men character visitor viewer nutzer benutzer autor schauspieler schüler mitarbeiter spieler "
        "utilisateur personne auteur acteur élève usuario usuário persona pessoa utente attore autore gebruiker "
        f"пользователь автор 用户 {_PARTIES}"
    ),
    "organisations": _words(
        "company firm organisation organization org institution board committee club team school department dept bank "
        "shop store merchant business restaurant hospital firma unternehmen verein entreprise société empresa azienda "
        f"{_PARTIES}"
    ),
    "works": _words(
        "movie film book isbn song track album item product sku article paper publication patent video game anime "
        "recipe post thread page document doc repo repository app artikel produkt buch produit livre película pelicula "
        "filme producto produto libro livro prodotto фильм товар 电影 商品"
    ),
    "collections": _words("playlist order basket cart invoice session bestellung commande pedido"),
    "activities": _words(
        "event meeting scene course project bill conference kurs projekt veranstaltung projet curso evento"
    ),
    "places": _words("city country station airport site venue location place stadt ville ciudad"),
    "terms": _words("word term tag hashtag keyword topic genre skill ingredient"),
    "genes": _words("gene protein"),
    "chemicals": _words("drug compound chemical metabolite"),
    "processes": _words("disease phenotype pathway reaction"),
    "plants": _words("plant flower host"),
    "animals": _words("pollinator insect bird parasite host"),
}

# Words for a node in its relation to another node, which is usually of the same kind.
RELATIONS = _words(
    "friend neighbour neighbor partner contact peer other opponent counterparty manager boss supervisor advisor mentor "
    "mentee colleague coauthor spouse mother father ref reference cites reply related similar next previous prev who "
    "whom nominee nomination choice trustee freund ami amigo amico vriend"
)

# Words that say that a column identifies something, but not what.
ID_WORDS = _words("id ids uid uuid key pk fk idx index no nr code node vertex name title")

# Words that number a series of columns, as digits do.
ORDINALS = _words("first second third fourth fifth one two three four five a b c d e")

# Headings that programs give to unnamed columns, before a number.
PLACEHOLDERS = _words("col column var field unnamed spalte colonne columna")

# Words that add nothing to the meaning of a heading, as in `FromNodeId`.
FILLERS = {"id", "ids", "nid", "n", "node", "name", "label", "vertex", "edge", "link"}

# Cells that call an edge directed or undirected, in the languages of Gephi's exports or as arrows.
DIRECTED_PATTERN = (
    r"(directed|dirig|gericht|orient|direcion|diret|skierow|řízen|ориентир|направл)\w*|arc|[-=]+>|有向\w*"
)
UNDIRECTED_PATTERN = rf"(un|non|no|não|nao|on|ne|nie|не)[ -]?({DIRECTED_PATTERN})|mutual|both|<[-=]+>|--|[无無]向\w*"

# Words that make a cell more likely to be a heading than the name of a node.
HEADING_WORDS = frozenset(SOURCES + TARGETS + WEIGHTS + TIMES + COMMUNITIES + NODES + NODE_ATTRIBUTES + NODE_TYPES)
