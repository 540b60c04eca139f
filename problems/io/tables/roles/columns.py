"""The roles that the columns of an edge list can have, and how a column is named and found."""

from collections.abc import Sequence
from dataclasses import dataclass

from .....framework.errors import unknown
from .. import headings
from ..profiles import Column, ColumnPair

SIGNS = {
    **dict.fromkeys(("+", "pos", "positive", "Positive"), 1.0),
    **dict.fromkeys(("-", "−", "neg", "negative", "Negative"), -1.0),
}
_BOOLEANS = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}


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
        times: The columns that hold the time of each row, whether or not the network is cut by them.
    """

    source: Column
    target: Column
    weight: Column | None = None
    direction: Column | None = None
    has_timestamps: bool = False
    node_attributes: tuple[ColumnPair, ...] = ()
    strata: Column | None = None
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
    if roles.strata:
        kept.append(roles.strata)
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
    return {SIGNS.get(cell) for cell in column.cells if cell} == {1, -1}


def is_directed_edge(cell: str, column: Column) -> bool | None:
    """Whether a cell says that its edge is directed. Returns None if it says nothing about direction."""
    if headings.normalise(column.heading) in ("directed", "isdirected") and cell.casefold() in _BOOLEANS:
        return _BOOLEANS[cell.casefold()]
    return headings.means_directed(cell)
