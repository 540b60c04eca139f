"""Decide which column of an edge list has which role, from the headings and the content together.

If one reading is clear, it is taken. If one is much more likely than the others, it is taken with a notice. Otherwise
the table is refused.

`finder` runs the steps. `candidates` selects the columns that may name nodes, `ends` chooses the source and the target
among them, `refusals` and `rosters` reject tables that are not edge lists, and `weights` chooses the weight. Last,
`unused` checks the columns that were left over.
"""

from .columns import (
    Roles,
    attribute_columns,
    attribute_name,
    find_column,
    holds_signs,
    is_directed_edge,
    weights_of_words,
)
from .finder import RoleFinder

__all__ = [
    "RoleFinder",
    "Roles",
    "attribute_columns",
    "attribute_name",
    "find_column",
    "holds_signs",
    "is_directed_edge",
    "weights_of_words",
]
