"""What a reader of communities knows about the network, and how it cleans the labels that it finds."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real
from typing import Any

from .....framework.errors import InputError, Notice
from ....network import Network
from ...tables.cells import unescape_formula
from ...tables.identifiers import are_whole_numbers
from ...tables.node_names import loosely
from ...tables.numbers import ALWAYS_MISSING, MISSING_VALUES, POSSIBLY_MISSING, whole_number
from ...tables.profiles import Column
from ...tables.roles import find_column
from ...tables.splitting import cell_text
from ...tables.values import na_can_be_code
from ...writing.written import TREE_COLUMN

Memberships = list[tuple[Hashable, Hashable]]  # Pairs of a node and one of its communities.

_NOT_A_NUMBER = {"nan", "NaN"}  # Converting a missing value to text gives these, so they are missing even in quotes.


@dataclass
class Request:
    """A request to read the communities of one network from one file or object.

    Attributes:
        names: The names of the nodes, in their order.
        aliases: Every name, id or label by which a file may refer to a node.
        column: The column of the communities, if the user has named it.
        nodes: The nodes themselves, in their order.
        attributes: The names of the network's node attributes.
        column_found: Whether the file turned out to have that column.
        notices: What was guessed while the file was read.
        first_unused: The lowest number that a new community may take as its name, if the source states one.
        origin: The network on which the communities were found, or what the source says about it.
        tree: If the source holds a tree, the memberships of each level below the top, by level.
    """

    names: list[str]
    aliases: set[str]
    column: str | None = None
    nodes: Sequence[Hashable] = ()
    attributes: Collection[str] = ()
    column_found: bool = False
    notices: list[Notice] = field(default_factory=list)
    first_unused: int = 0
    origin: Network | Mapping[str, Any] | None = None
    tree: dict[int, Memberships] = field(default_factory=dict)

    def note_tree_column(self, heading: str, pairs: Iterable[tuple[Hashable, Any]]) -> None:
        """Take note of a column if it is a level of a tree. A tree only belongs to the column "community"."""
        level = heading.removeprefix(TREE_COLUMN)
        if level != heading and level.isdecimal() and self.column in (None, "community"):
            self.tree[int(level)] = labelled([(node, cell_text(label)) for node, label in pairs], True, [])

    def note_tree(self, communities: Any) -> None:
        """Take note of a result's `tree`, which may be None."""
        try:
            for community in communities or ():
                if community["level"] > 0:
                    pairs = [(node, cell_text(community["id"])) for node in community["members"]]
                    self.tree.setdefault(community["level"], []).extend(pairs)
        except (LookupError, TypeError):
            raise InputError("The tree is damaged. Each entry must have an id, a level and members.") from None

    def note_first_unused(self, values: Iterable[Any]) -> None:
        """Take note of a source's `first_unused`, which a table repeats in each row."""
        numbers = (whole_number(cell_text(value)) for value in values)
        self.first_unused = max((int(number) for number in numbers if number), default=0)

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

    def names_more_nodes_second(self, pairs: Iterable[tuple[Any, Any]]) -> bool:
        """Whether the pairs are (community, node), and not (node, community)."""
        pairs = list(pairs)
        firsts = {cell_text(first) for first, _ in pairs}
        seconds = {cell_text(second) for _, second in pairs}
        return sum(map(self.knows, seconds)) > sum(map(self.knows, firsts))

    def nodes_of_row_numbers(self, numbers: Sequence[Any]) -> Sequence[Hashable]:
        """Return the nodes that the numbering of a vector of labels stands for, as pandas, R and igraph make one.

        If the numbers are not all nodes but there is one for each node, they are matched by position.
        """
        if len(numbers) != len(self.names) or all(self.knows(cell_text(number)) for number in numbers):
            return numbers
        from_one = [str(number) for number in range(1, len(numbers) + 1)]
        if self.names != from_one and set(self.names) == set(from_one):
            raise InputError(
                "The labels are numbered from 0, but the nodes are numbered from 1 and are in another order. "
                "So it is not clear which label belongs to which node. Give each label the name of its node."
            )
        message = "The labels are only numbered, so they were matched to the nodes by position."
        self.notices.append(Notice(message, "matched-by-position"))
        return self.names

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

    def assign_by_position(self, labels: list[str], quoted: bool = False) -> Memberships:
        """Assign one label to each node, in the order of the nodes. For `quoted`, see `labelled`."""
        if len(labels) != len(self.names):
            raise InputError(
                f"the file lists {len(labels):,} labels, but the network has {len(self.names):,} nodes. "
                "Give one label for each node, or add a column with the names of the nodes."
            )
        return labelled(list(zip(self.names, labels)), quoted, self.notices)


def are_node_label_rows(rows: Sequence[Sequence[Any]]) -> bool:
    """Tell rows of [node, community] from communities that have two members each. Only labels repeat."""
    if len(rows) <= 2 or any(len(row) != 2 for row in rows):
        return False
    return len({cell_text(row[1]) for row in rows}) < len(rows)


def labelled(pairs: Sequence[tuple[Hashable, Hashable]], quoted: bool, notices: list[Notice]) -> Memberships:
    """Clean pairs of a node and a label: drop those whose label is missing, and spell a label like 1.0 as 1.

    `NA` is a real label among codes such as `EU`, and among any text if the source has `quoted` all its text, as JSON
    and Python do. None and NaN are like an empty cell.
    """
    spellings = {label: _spelling(label) for label in {label for _, label in pairs}}
    texts = {spelling for spelling in spellings.values() if isinstance(spelling, str)} - {""}
    missing = _missing_labels(texts, quoted)
    if missing:
        message = f"{min(missing).strip('<>')!r} was read as a missing label, not as a community."
        notices.append(Notice(message, "missing-labels"))
    cleaned: dict[Hashable, Hashable] = dict.fromkeys({"", *missing})  # None marks the labels to drop.
    if are_whole_numbers(texts - MISSING_VALUES):
        cleaned |= {text: whole_number(text) or text for text in texts - missing}
    final = {label: cleaned.get(spelling, spelling) for label, spelling in spellings.items()}
    return [(node, final[label]) for node, label in pairs if final[label] is not None]


def _spelling(label: Hashable) -> Hashable:
    """Return a number as a cell would hold it, and a missing value as an empty cell. Other objects stay as they are."""
    if label is None or type(label).__name__ in ("NAType", "NaTType"):  # These are pandas' NA and NaT.
        return ""
    if isinstance(label, Real):
        return "" if label != label else cell_text(label)
    return str(label) if isinstance(label, str) else label


def _missing_labels(labels: set[str], quoted: bool) -> set[str]:
    ordinary = labels - MISSING_VALUES
    missing = labels & (ALWAYS_MISSING | _NOT_A_NUMBER)
    if not ordinary:
        return missing
    if are_whole_numbers(ordinary):
        return labels & MISSING_VALUES
    if quoted:
        return missing
    na_is_code = na_can_be_code({label for label in ordinary if label.isalpha()})
    return missing | (labels & POSSIBLY_MISSING) - ({"NA"} if na_is_code else set())
