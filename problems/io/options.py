"""The options that say how to read a network, and the limits on what a file may ask for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import timedelta
from numbers import Real
from typing import Any

from ...framework.errors import InputError
from ...framework.parameters.declaration import Flag, OptionGroup, option, parameter
from ...framework.parameters.keywords import declares, keywords_for, validate_keywords
from .layer_weights import parse_layer_weights

# The options that say how to split a table into cells, those that apply to any table of edges, and those for samples.
CELL_OPTIONS = ("header", "separator", "decimal")
TABLE_OPTIONS = ("weight", "columns", *CELL_OPTIONS)
SAMPLE_OPTIONS = ("metric", "standardise", "set_aside")
# A plugin may have a parameter with one of these names. The keyword is then the plugin's, and not a reading option.
_NAMES_OPEN_TO_PLUGINS = ("metric", "layer_weights")


@dataclass(frozen=True)
class ReadOptions(OptionGroup):
    """How to read a network. An option that is not given is detected from the content."""

    title = "Reading the network"

    format: str | None = option(None, "The file's format; see `evocom list formats`.", Flag("NAME"))
    directed: bool | None = option(None, "Whether the edges have a direction.", Flag(negative="--undirected"))
    bipartite: bool | None = option(
        None,
        "Whether the first and the second column hold different kinds of node, such as people and events.",
        Flag(negative="--no-bipartite"),
    )
    weight: str | None = option(None, "The column or attribute that holds the edge weights.", Flag("COLUMN"))
    unweighted: bool = option(False, "Ignore the weights: every edge counts 1, or -1 if its weight is negative.")
    columns: str | None = option(
        None, "The two columns that hold the ends of each edge, by name or by number from 1.", Flag("SOURCE,TARGET")
    )
    header: bool | None = option(None, "Whether a table's first row names its columns.", Flag(negative="--no-header"))
    separator: str | None = option(
        None, "What separates a table's cells: a character, or the word tab or space.", Flag("CHARACTER")
    )
    decimal: str | None = option(None, "The decimal mark.", choices=(".", ","))
    encoding: str | None = option(None, "The text encoding, such as cp1250 or shift_jis.", Flag("NAME"))
    sheet: str | None = option(None, "The worksheet to read from an .xlsx file.", Flag("NAME"))
    max_nodes: int | None = parameter(
        None,
        "The most nodes that a file may declare. The default is 50 million, or fewer for a short file, "
        "or more for one of over 200 MB.",
        minimum=1,
    )
    max_edges: int = parameter(1_000_000_000, "The most edges that a file may declare.", minimum=1)
    max_depth: int = parameter(100, "The deepest nesting that is allowed in XML, GML and JSON.", minimum=1)
    max_line: int = parameter(50_000_000, "The most characters that a line of a text file may have.", minimum=1)
    max_expansion: int = parameter(
        200, "How many times its own size a compressed file may unpack to, once that passes 32 MB.", minimum=1
    )
    repeats: str | None = option(
        None,
        "For a pair of nodes that is listed several times: add up its rows, or count it once.",
        choices=("add", "once"),
    )
    loops: bool | None = option(
        None,
        "Whether to keep self-loops. By default they are kept, except a diagonal of ones in a matrix file.",
        Flag(negative="--no-loops"),
    )
    member: str | None = option(
        None, "The file to read from an archive, or the array to read from a .mat or .npz file.", Flag("NAME")
    )
    knn: int | None = option(
        None,
        "The rows are samples and the columns are features. Join each sample to its K nearest neighbours.",
        Flag("K", other_spellings=("--neighbours", "--neighbors")),
        aliases=("neighbours", "neighbors", "nearest"),
        minimum=1,
    )
    metric: str = option(
        "euclidean",
        "With --knn: the distance between samples. Use cosine for texts and embeddings.",
        choices=("euclidean", "cosine"),
    )
    standardise: bool = option(
        False,
        "With --knn: scale every feature to the same standard deviation.",
        Flag(other_spellings=("--standardize",)),
        aliases=("standardize",),
    )
    set_aside: str | None = option(
        None, "With --knn: numeric columns that must not be used as features, separated by commas.", Flag("COLUMNS")
    )
    layer: str | None = option(
        None,
        "The column or attribute that holds each edge's type. The types are layers that share one partition.",
        Flag("COLUMN"),
    )
    layer_weights: Any = option(
        None,
        "How much each layer counts: a factor on the weights of its edges, by default 1. In Python also a list.",
        Flag("NAME=X,..."),
    )
    time: str | None = option(
        None,
        "The column or attribute that holds each edge's time, or DATE,TIME if it is in two. "
        "For edges that last, it is START,END or START,DURATION. Each time slice gets a partition.",
        Flag("COLUMN"),
    )
    window: str | None = option(
        None, "The length of a time slice: a number in the column's unit, or a duration like 1h or 7d.", Flag("LENGTH")
    )
    date_order: str | None = option(
        None, "With --time: the order of day, month and year in dates like 01/02/24.", choices=("dmy", "mdy", "ymd")
    )
    nodes: Any = option(
        None,
        "A table of node attributes, which are used to describe the communities. In Python also a data frame.",
        Flag("FILE"),
    )

    # The remaining fields are not options. They follow from other arguments.
    graph_weights: bool = True  # `weight=None` turns off the weights of a graph object, as it does in networkx.
    held_out: tuple[str, ...] = ()  # The columns that hold known communities, and so are never features.

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.layer_weights is not None:
            object.__setattr__(self, "layer_weights", parse_layer_weights(self.layer_weights))

    @classmethod
    def parse(cls, keywords: Mapping[str, Any]) -> "ReadOptions":
        """Make the options from keywords that are all meant for reading."""
        return cls.from_settings(validate_keywords(keywords, [cls], "reading option"))

    @classmethod
    def from_settings(cls, settings: Mapping[str, Any], others: Sequence[type] = ()) -> "ReadOptions":
        """Make the options from those of the validated settings that are about reading.

        `others` are the classes that get their parameters from the same settings.
        """
        taken = names_taken_by(others)
        values = {name: value for name, value in keywords_for(cls, settings).items() if name not in taken}
        for name in values.keys() & {"layer", "time", "window"}:
            values[name] = _as_text(values[name])
        weights_turned_off = "weight" in values and values["weight"] is None
        return cls(**values, graph_weights=not weights_turned_off)

    def changed(self) -> dict[str, Any]:
        """Return the fields that differ from their defaults."""
        values = {entry.name: (getattr(self, entry.name), entry.default) for entry in fields(self)}
        return {
            name: value
            for name, (value, default) in values.items()
            if (value is not None if default is None else value != default)
        }

    def enforce(self, limit: str, value: float, what: str, default: int = 0) -> None:
        """Refuse the file if the value exceeds a limit. `what` is a phrase such as "declares 9 nodes"."""
        highest = getattr(self, limit) or default
        if value > highest:
            raise InputError(
                f"the file {what}, past the limit of {highest:,}. "
                f"If that is right, raise it with --limit {limit.removeprefix('max_')}=NUMBER."
            )


def names_taken_by(owners: Sequence[type]) -> set[str]:
    """Return the names of the reading options that mean a parameter of one of these classes instead."""
    return {name for name in _NAMES_OPEN_TO_PLUGINS if declares(owners, name)}


def _as_text(value: Any) -> Any:
    """Spell a column number or a duration as the command line would."""
    if isinstance(value, timedelta):
        return f"{value.total_seconds()}s"
    return str(value) if isinstance(value, Real) else value
