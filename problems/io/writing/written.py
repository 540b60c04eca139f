"""The communities that are to be written to a file."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...cover import Cover

# The name of the column, attribute or key that keeps the names of ended communities from being used again.
FIRST_UNUSED = "first_unused"
# The columns that hold the levels of a tree have this heading, followed by the level from 1 on.
TREE_COLUMN = "tree_"
# What a format has no place for is written as JSON in a comment, after this word.
COMMENT_MARK = "evocom:"


class CommunityOutput(NamedTuple):
    """Everything that a writer needs to know about a solution.

    Attributes:
        cover: All the communities of each node.
        labels: The main community of each node, for formats that allow only one.
        names: The name of each community, or None to write its number.
        extra_columns: Further columns by heading, each with one value per node.
    """

    cover: Cover
    labels: np.ndarray
    names: Sequence[int | str] | None = None
    extra_columns: Mapping[str, np.ndarray] = {}

    def names_of(self, communities: np.ndarray) -> list[int | str]:
        """Translate community numbers to the names that are written."""
        if self.names is None:
            return list(communities.tolist())
        return [self.names[community] for community in communities.tolist()]
