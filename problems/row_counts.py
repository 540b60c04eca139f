"""What became of the rows that an input lists. Each row is an edge, was merged into one, or was dropped."""

from collections import Counter
from dataclasses import dataclass, field
from enum import Enum


class DropReason(Enum):
    """Why a row is not an edge. The value completes a phrase such as "3 dropped ..."."""

    ZERO_WEIGHT = "for a weight of zero"
    CANCELLED = "because the weights of their pair add up to zero"
    MISSING_END = "for a missing end"
    SELF_LOOP = "as self-loops"
    DIAGONAL = "as the diagonal"
    TOTAL = "as a total"


@dataclass
class RowCounts:
    """The counts of the equation `listed + copied = edges + merged + dropped`.

    A row is a line of a table, an edge of a graph or an entry of a matrix. Headers, titles and comments are not rows.

    Attributes:
        listed: The rows of the input. It is 0 until the network is built, and so are `edges` and `merged`.
        copied: The rows that were added as copies, such as the reverse of an undirected edge among directed ones.
        edges: The edges. With layers or time slices, a pair of nodes counts once in each of them.
        merged: The rows of a pair of nodes after its first.
        dropped: The other rows, by their reason.
    """

    listed: int = 0
    copied: int = 0
    edges: int = 0
    merged: int = 0
    dropped: Counter[DropReason] = field(default_factory=Counter)

    def drop(self, reason: DropReason, n_rows: int) -> None:
        if n_rows:
            self.dropped[reason] += n_rows


def describe_rows(counts: RowCounts) -> str:
    """Return an equation such as "9 listed = 7 edges + 1 merged + 1 dropped for a weight of zero"."""
    rows_in = f"{counts.listed:,} listed"
    if counts.copied:
        rows_in += f" + {counts.copied:,} copied"
    terms = ["1 edge" if counts.edges == 1 else f"{counts.edges:,} edges"]
    if counts.merged:
        terms.append(f"{counts.merged:,} merged")
    terms += [f"{n_rows:,} dropped {reason.value}" for reason, n_rows in counts.dropped.items()]
    return f"{rows_in} = {' + '.join(terms)}"
