"""What a reader of communities knows about the network, and how it cleans the labels that it finds."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property

from .....framework.errors import InputError, Notice
from ...tables.cells import unescape_formula
from ...tables.identifiers import are_codes, are_whole_numbers, visible_form
from ...tables.numbers import ALWAYS_MISSING, MISSING_VALUES, POSSIBLY_MISSING, whole_number
from ...tables.profiles import Column
from ...tables.roles import find_column

Memberships = list[tuple[Hashable, Hashable]]  # Pairs of a node and one of its communities.


def loosely(name: str) -> str:
    """Normalise a name, so that it matches however a program writes whole numbers, whitespace and accents."""
    return whole_number(name) or visible_form(name)


@dataclass
class Request:
    """A request to read the communities of one network from one file.

    Attributes:
        names: The names of the nodes, in their order.
        aliases: Every name, id or label by which a file may refer to a node.
        column: The column of the communities, if the user has named it.
        column_found: Whether the file turned out to have that column.
        notices: What was guessed while the file was read.
    """

    names: list[str]
    aliases: set[str]
    column: str | None = None
    column_found: bool = False
    notices: list[Notice] = field(default_factory=list)

    @cached_property
    def _normalised_aliases(self) -> set[str]:
        return set(map(loosely, self.aliases))

    def knows(self, cell: str) -> bool:
        """Whether a cell names a node of the network."""
        return (
            cell in self.aliases or unescape_formula(cell) in self.aliases or loosely(cell) in self._normalised_aliases
        )

    def count_nodes(self, column: Column) -> int:
        """Count the distinct cells of a column that name nodes."""
        return sum(map(self.knows, set(column.cells)))

    def chosen(self, columns: list[Column]) -> Column | None:
        """Return the column that the user has named, or None. It may be meant for another file of the same command."""
        if self.column is None:
            return None
        try:
            column = find_column(self.column, columns)
        except InputError:
            return None
        self.column_found = True
        return column

    def assign_by_position(self, labels: list[str]) -> Memberships:
        """Assign one label to each node, in the order of the nodes."""
        if len(labels) != len(self.names):
            raise InputError(
                f"the file lists {len(labels):,} labels, but the network has {len(self.names):,} nodes. "
                "Give one label for each node, or add a column with the names of the nodes."
            )
        return labelled(list(zip(self.names, labels)), False, self.notices)


def labelled(pairs: list[tuple[str, str]], quoted: bool, notices: list[Notice]) -> Memberships:
    """Clean pairs of a node and a label: drop those whose label is missing, and spell a label like 1.0 as 1.

    `NA` is a real label among codes such as `EU`, and among any text if the file has `quoted` all its text.
    """
    labels = {label for _, label in pairs} - {""}
    missing = _missing_labels(labels, quoted)
    if missing:
        message = f"{min(missing).strip('<>')!r} was read as a missing label, not as a community."
        notices.append(Notice(message, "missing-labels"))
    spellings = {label: label for label in labels - missing}
    if are_whole_numbers(labels - MISSING_VALUES):
        spellings = {label: whole_number(label) or label for label in spellings}
    return [(node, spellings[label]) for node, label in pairs if label in spellings]


def _missing_labels(labels: set[str], quoted: bool) -> set[str]:
    ordinary = labels - MISSING_VALUES
    missing = labels & ALWAYS_MISSING
    if not ordinary:
        return missing
    na_can_be_label = quoted or are_codes({label for label in ordinary if label.isalpha()})
    if are_whole_numbers(ordinary) or not na_can_be_label:
        missing |= labels & POSSIBLY_MISSING
    return missing
