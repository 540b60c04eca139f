"""Tell from a heading whether its column names nodes, and of which kind."""

from . import headings, vocabulary

_PAIRS = vocabulary.PAIRED_WORDS | vocabulary.PAIRED_SIDES
_END_WORDS = frozenset([*vocabulary.SOURCES, *vocabulary.TARGETS, *_PAIRS, *_PAIRS.values()])
_ID_WORDS = frozenset(vocabulary.ID_WORDS)
_RELATION_WORDS = _END_WORDS | frozenset(vocabulary.RELATIONS)
_NODE_WORDS = frozenset(vocabulary.NODE_TYPES + vocabulary.RELATIONS).union(*vocabulary.KINDS_OF_NODE.values())
_PLURAL_ENDINGS = {"s": "", "es": "", "ies": "y", "e": "", "n": "", "en": ""}


def subject(heading: str) -> str:
    """Return the word for what a column holds: "movie" for `movieId` or `to_movie_2`, and "" for `node1` or `u`."""
    for word in reversed(_words(heading)):
        if len(word.encode()) > 1 and not word.isdecimal() and word not in _END_WORDS and word not in _ID_WORDS:
            return word
    return ""


def _words(heading: str) -> list[str]:
    """Return the tokens of a heading, with those like `userid` and `custkey` split in two."""
    words = []
    for token in headings.tokens(heading):
        stem = token.removesuffix("id").removesuffix("key")
        words += [stem, "id"] if stem != token and (stem in _NODE_WORDS or stem in _END_WORDS) else [token]
    return words


def _singulars(word: str) -> set[str]:
    """Return the word, and what its singular may be."""
    return {word} | {word.removesuffix(old) + new for old, new in _PLURAL_ENDINGS.items() if word.endswith(old)}


def names_ids(heading: str) -> bool:
    """Whether a heading says that its column identifies something, like `unique_id_l`."""
    return not {"id", "uid", "uuid", "key", "fk"}.isdisjoint(_words(heading))


def names_things(heading: str) -> bool:
    """Whether a heading names things that are often nodes, in the singular or the plural."""
    return not _NODE_WORDS.isdisjoint(_singulars(subject(heading)))


def is_word_for_things(cell: str) -> bool:
    """Whether a cell is nothing but a word for nodes, like `Actors`, `sources` or `user ID`. `Book Club` is not."""
    words = [word for word in _words(cell) if word not in _ID_WORDS]
    return len(words) == 1 and any(
        word in _NODE_WORDS or word in vocabulary.HEADING_WORDS for word in _singulars(words[0]) if len(word) > 2
    )


def names_numbered_nodes(heading: str) -> bool:
    """Whether a heading suits numbers that stand for nodes. `item` does, but the numbers under `items` are counts."""
    if subject(heading):
        return names_ids(heading) or subject(heading) in _NODE_WORDS
    return not (_END_WORDS | _ID_WORDS | {"n"}).isdisjoint(word for word in _words(heading) if not word.isdecimal())


def names_relation(heading: str) -> bool:
    """Whether a heading names nodes by their relation to other nodes, like `friend_id` or `replies_to`."""
    return any(not _RELATION_WORDS.isdisjoint(_singulars(word)) for word in _words(heading) if len(word) > 1)


def names_related_nodes(heading: str) -> bool:
    """Whether the subject of a heading is a relation, as in `friend1` but not in `first_user`."""
    return not _singulars(subject(heading)).isdisjoint(vocabulary.RELATIONS)


def name_different_kinds(first: str, second: str) -> bool:
    """Whether two headings name kinds of node that exclude each other, like users and movies."""
    first_kinds = _kinds(first)
    second_kinds = _kinds(second)
    return bool(first_kinds and second_kinds) and first_kinds.isdisjoint(second_kinds)


def _kinds(heading: str) -> set[str]:
    singulars = _singulars(subject(heading))
    return {kind for kind, words in vocabulary.KINDS_OF_NODE.items() if not singulars.isdisjoint(words)}


def name_one_kind(first: str, second: str) -> bool:
    """Whether two headings suggest one kind of node: they are a pair, have one subject, or name a relation."""
    if headings.end_pairs([first, second]) or subject(first) == subject(second):
        return True
    return names_relation(first) or names_relation(second)
