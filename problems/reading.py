"""The record of how a network was read. Code tests its fields, and only `describe_reading` puts it into words."""

from dataclasses import dataclass, field, fields
from enum import Enum
from typing import Any, Literal, NamedTuple

from .row_counts import RowCounts, describe_rows


class InputKind(Enum):
    FILE = "file"
    BUILT_IN = "built in"
    DATA_FRAME = "data frame"
    OBJECT = "a Python object"


class Fate(Enum):
    """What became of a column. The last two are for a table of samples."""

    END = "end"
    WEIGHT = "weight"
    SIGN = "sign"
    DIRECTION = "direction"
    TIME = "time"
    LAYER = "layer"
    ATTRIBUTE = "attribute"
    IGNORED = "ignored"
    NAME = "name"
    FEATURE = "feature"


class ColumnName(NamedTuple):
    """A column of a table. `position` counts from 0, and `heading` is empty if there is none."""

    position: int
    heading: str

    def __str__(self) -> str:
        if self.heading:
            return f"column {self.position + 1} ({self.heading[:40]})"
        return f"column {self.position + 1}"


@dataclass
class Reading:
    """How an input was read. Readers fill it in as they go, and a field that does not apply keeps its default.

    Attributes:
        format: The name of the file's format, such as "csv", "xlsx" or "gml". For an archive it is that of the member.
        shape: For a table, one of "edgelist", "adjacency", "biadjacency" and "adjacency-list".
        path: The absolute path of the file, if the network can be read again from it and `options`.
        options: The fields of `ReadOptions` that differ from their defaults. A table of nodes is given by its path.
        rules: The values of the `ReadingRule`s that were on.
        credit: The publication that a built-in network comes from.
        member, sheet, array: The part of an archive, a workbook or a file of arrays that was read.
        separator: The name of the separator, as `--separator` takes it.
        title_ends_before: The number of the first line below a title that was skipped.
        has_size_line: Whether the table starts with the numbers of nodes and edges.
        header: The headings of a table. It is empty if the table was found to have no header.
        has_dictionaries: Whether the rows end in dictionaries of attributes, as networkx writes them.
        columns: Every column of a table of edges or samples, with its fate.
        rows: What became of the rows. Only the record of an `EdgeList` or a `Network` counts them.
        ends: The columns of the source and the target.
        weight: The column of the weights, or the name of the edge attribute that holds them.
        weights_ignored: Whether the user turned the weights off.
        matrix: The symmetry or the kind of a matrix, or which triangle of it was written.
        mirrored: Whether every edge is listed from both ends, and was read once.
        layer_attribute, time_attribute: The edge attribute by which the network was cut into layers or time slices.
        end_attribute: The edge attribute that holds the ends of intervals, whose starts are in `time_attribute`.
        stacked_layers: The names of the graphs that were given as layers, including any that have no edge.
        layer_weights: The name and the weight of each layer, if the user gave weights.
        features: For a neighbour graph, the columns from which the distances between samples were computed.
        neighbour_recall: The share of the true neighbours that an approximate search found, in a test on some samples.
        sample_names: For a neighbour graph, the column that names the samples.
        node_table_key: The column by which a table of nodes was joined, or "index" for the index of a data frame.
        used_options: The names of the format-specific options that apply to this input.
    """

    kind: InputKind = InputKind.OBJECT
    format: str | None = None
    shape: str | None = None
    path: str | None = None
    options: dict[str, Any] = field(default_factory=dict)
    rules: tuple[str, ...] = ()
    credit: str | None = None
    compression: str | None = None
    member: str | None = None
    sheet: str | None = None
    array: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal_comma: bool = False
    n_comment_lines: int = 0
    title_ends_before: int | None = None
    has_size_line: bool = False
    header: tuple[str, ...] | None = None
    has_dictionaries: bool = False
    columns: tuple[tuple[ColumnName, Fate], ...] = ()
    rows: RowCounts = field(default_factory=RowCounts)
    ends: tuple[ColumnName, ColumnName] | None = None
    weight: ColumnName | str | None = None
    weights_ignored: bool = False
    matrix: Literal["symmetric", "not symmetric", "lower triangle", "upper triangle", "biadjacency"] | None = None
    mirrored: bool = False
    layer_attribute: str | None = None
    stacked_layers: tuple[Any, ...] = ()
    layer_weights: tuple[tuple[str, float], ...] = ()
    time_attribute: str | None = None
    end_attribute: str | None = None
    features: tuple[ColumnName, ...] = ()
    n_neighbours: int | None = None
    metric: str | None = None
    neighbour_recall: float | None = None
    sample_names: ColumnName | None = None
    node_table_key: ColumnName | Literal["index"] | None = None
    used_options: set[str] = field(default_factory=set)

    @property
    def is_matrix(self) -> bool:
        """Whether the input is a table in the shape of a matrix."""
        return self.shape in ("adjacency", "biadjacency")

    def complete_from(self, other: "Reading") -> None:
        """Take each field that still has its default from another record of the same input."""
        self.used_options |= other.used_options
        for declared in fields(self):
            if getattr(self, declared.name) == declared.default:
                setattr(self, declared.name, getattr(other, declared.name))


def describe_format(reading: Reading) -> str:
    """Return a phrase such as "gml", "xlsx, edgelist" or "data frame"."""
    if reading.format is None:
        return reading.kind.value
    if reading.shape is None:
        return reading.format
    if reading.format in ("csv", reading.shape):
        return reading.shape
    return f"{reading.format}, {reading.shape}"


def describe_reading(reading: Reading) -> dict[str, str]:
    """Return the facts that `evocom info` shows, by their labels."""
    facts = _file_facts(reading) | _table_facts(reading) | _edge_facts(reading) | _node_facts(reading)
    return {label: str(fact) for label, fact in facts.items() if fact}


def describe_edge_columns(reading: Reading) -> str | None:
    """Return a sentence that names the ends and the weight, if the table has more than two columns."""
    if reading.ends is None or len(reading.columns) <= 2:
        return None
    ends = f"Edges join {reading.ends[0]} and {reading.ends[1]}"
    if reading.weight is None:
        return f"{ends}, and no column is the weight."
    if (reading.weight, Fate.SIGN) in reading.columns:
        return f"{ends}, with the sign of {reading.weight}."
    return f"{ends}, with the weight in {reading.weight}."


def _file_facts(reading: Reading) -> dict[str, object]:
    return {
        "format": describe_format(reading),
        "source": reading.credit,
        "compression": reading.compression,
        "member": reading.member,
        "sheet": reading.sheet,
        "array": reading.array,
        "encoding": reading.encoding,
    }


def _table_facts(reading: Reading) -> dict[str, object]:
    return {
        "separator": reading.separator,
        "decimal mark": reading.decimal_comma and "comma",
        "comments": reading.n_comment_lines and f"{reading.n_comment_lines:,} line(s)",
        "title": reading.title_ends_before and f"above line {reading.title_ends_before}, skipped",
        "header": reading.header is not None and (", ".join(filter(None, reading.header)) or "none"),
        "attributes": reading.has_dictionaries and "dictionaries",
    }


def _edge_facts(reading: Reading) -> dict[str, object]:
    return {
        "ends": reading.ends and f"{reading.ends[0]} and {reading.ends[1]}",
        "weights": _describe_weights(reading),
        "matrix": reading.matrix,
        "both directions": reading.mirrored and "every edge is listed from both ends, and is read once",
        "rows": reading.rows.listed and not reading.features and describe_rows(reading.rows),
        "layers": reading.layer_attribute,
        "layer weights": ", ".join(f"{name}={weight:g}" for name, weight in reading.layer_weights),
        "times": " to ".join(filter(None, (reading.time_attribute, reading.end_attribute))),
    }


def _describe_weights(reading: Reading) -> str | None:
    if reading.weights_ignored:
        return "ignored"
    if isinstance(reading.weight, str):
        return f"the attribute {reading.weight}"
    if reading.weight is not None:
        return str(reading.weight)
    return "none" if "weight" in reading.used_options and not reading.is_matrix else None


def _describe_neighbours(reading: Reading) -> str:
    text = f"each sample is joined to its {reading.n_neighbours} nearest"
    if reading.metric == "cosine":
        text += ", by the cosine metric"
    if reading.neighbour_recall is not None:
        text += f", approximately (recall {reading.neighbour_recall:.3f})"
    return text


def _node_facts(reading: Reading) -> dict[str, object]:
    return {
        "features": ", ".join(feature.heading or str(feature) for feature in reading.features),
        "neighbours": reading.n_neighbours and _describe_neighbours(reading),
        "names": reading.features and (reading.sample_names or "the rows, from 0"),
        "nodes' names": "the index" if reading.node_table_key == "index" else reading.node_table_key,
    }
