"""The roles that the columns of an edge list can have, and how a column is named and found."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from .....framework.errors import unknown
from ....reading_rules import ReadingRule, is_on
from .. import headings, vocabulary
from ..profiles import Column, ColumnPair

_PLAIN_SIGNS = {
    **dict.fromkeys(("+", "pos", "positive", "Positive"), 1.0),
    **dict.fromkeys(("-", "−", "neg", "negative", "Negative"), -1.0),
}
_BOOLEANS = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}


def _in_any_case(words: Iterable[str], weight: float) -> dict[str, float]:
    return {spelling: weight for word in words for spelling in (word, word.capitalize(), word.upper())}


SIGNS = (
    _PLAIN_SIGNS | _in_any_case(vocabulary.POSITIVE_WORDS, 1.0) | _in_any_case([*vocabulary.NEGATIVE_WORDS, "–"], -1.0)
)
_ANSWERS = _in_any_case(("true", "t", "yes", "y", "wahr", "ja", "vrai", "oui", "sí", "si"), 1.0) | _in_any_case(
    ("false", "f", "no", "n", "falsch", "nein", "faux", "non"), 0.0
)


@dataclass(frozen=True)
class Roles:
    """The columns of an edge list by their roles.

    Attributes:
        source, target: The two ends of each edge.
        weight: The weight or the sign of each edge.
        direction: The column that says whether each edge is directed.
        has_timestamps: Whether the rows have times, so that a repeated pair of nodes is a repeated event.
        node_attributes: Pairs of columns that give the same attribute for the source and for the target.
        strata: The column by which the user wants the network cut into layers or time slices.
        interval_end: The column of the times at which the edges end, if `strata` holds their starts.
        times: The columns that hold the time of each row, whether or not the network is cut by them.
    """

    source: Column
    target: Column
    weight: Column | None = None
    direction: Column | None = None
    has_timestamps: bool = False
    node_attributes: tuple[ColumnPair, ...] = ()
    strata: Column | None = None
    interval_end: Column | None = None
    times: tuple[Column, ...] = ()


def attribute_columns(columns: Sequence[Column], roles: Roles, every: bool) -> dict[str, Column]:
    """Return the columns that are kept as edge attributes, by the names of those attributes.

    The column of the layers or times is always kept. If `every` is true, so are the columns that describe the nodes,
    and all other columns that have a heading but no role.
    """
    kept = []
    if every:
        with_role = (roles.source, roles.target, roles.weight, roles.direction)
        kept += [column for column in columns if column.heading and column.filled and column not in with_role]
        kept += [column for pair in roles.node_attributes for column in pair]
    kept += filter(None, (roles.strata, roles.interval_end))
    return {attribute_name(column): column for column in kept}


def attribute_name(column: Column) -> str:
    """Return the name of the attribute that a column becomes. "weight" is reserved for the weights that are used."""
    if column.heading == "weight":
        return "original_weight"
    return column.heading or str(column)


def find_column(name: str, columns: Sequence[Column]) -> Column:
    """Find the column that the user means, by its heading or by its number from 1. An exact heading comes first."""
    for normalise in (str, str.casefold, _without_comment_marker):
        for column in columns:
            if normalise(column.heading) == normalise(name) != "":
                return column
    if name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(columns):
        return columns[int(name) - 1]
    raise unknown("column", name, _column_names(columns))


def _without_comment_marker(heading: str) -> str:
    return heading.casefold().lstrip("# ")


def _column_names(columns: Sequence[Column]) -> list[str]:
    """Return the headings, or the numbers of the columns if there are no headings."""
    return [column.heading for column in columns if column.heading] or [str(column.index + 1) for column in columns]


def holds_signs(column: Column) -> bool:
    """Whether a column holds only signs such as + and -, and has both."""
    signs = SIGNS if is_on(ReadingRule.SIGNS_FLAGS_AND_CODES) else _PLAIN_SIGNS
    return {signs.get(cell) for cell in column.cells if cell} == {1, -1}


def holds_answers(column: Column) -> bool:
    """Whether a column holds only words for yes and no, and has both."""
    return {_ANSWERS.get(cell) for cell in column.distinct} == {0, 1}


def weights_of_words(column: Column) -> dict[str, float]:
    """Return the weight of each word in a column of signs or of yes and no. For other columns it is empty."""
    if holds_signs(column):
        return SIGNS
    return _ANSWERS if holds_answers(column) and is_on(ReadingRule.SIGNS_FLAGS_AND_CODES) else {}


def is_directed_edge(cell: str, column: Column) -> bool | None:
    """Whether a cell says that its edge is directed. Returns None if it says nothing about direction."""
    if headings.normalise(column.heading) in ("directed", "isdirected") and cell.casefold() in _BOOLEANS:
        return _BOOLEANS[cell.casefold()]
    return headings.means_directed(cell)
