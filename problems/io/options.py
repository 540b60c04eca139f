"""How a file is to be read, where its content does not settle that, and how much it may ask for."""

from dataclasses import dataclass

from ...framework.errors import InputError
from ...framework.parameters.declaration import Parameters, parameter


@dataclass(frozen=True)
class ReadOptions(Parameters):
    format: str | None = parameter(None, "The file's format, in place of the detected one.")
    directed: bool | None = parameter(None, "Read edges as arcs, or arcs as edges.")
    bipartite: bool | None = parameter(None, "The first column is one side, the second the other.")
    weight: str | None = parameter(None, "The column or attribute that holds the weights.")
    unweighted: bool = parameter(False, "Every edge counts 1, or -1 if it is negative.")
    columns: str | None = parameter(None, "The columns of the two ends, by name or from 1: SOURCE,TARGET.")
    header: bool | None = parameter(None, "Whether a table's first row names its columns.")
    separator: str | None = parameter(None, "What separates a table's cells: a character, tab or space.")
    decimal: str | None = parameter(None, "The decimal mark.", choices=(".", ","))
    encoding: str | None = parameter(None, "The text encoding, such as cp1250 or shift_jis.")
    sheet: str | None = parameter(None, "The worksheet of an .xlsx file.")
    max_nodes: int | None = parameter(
        None, "The most nodes that a file may declare; by default 50 million, if it is long enough.", minimum=1
    )
    max_edges: int = parameter(1_000_000_000, "The most edges that a file may declare.", minimum=1)
    max_depth: int = parameter(100, "The deepest nesting in XML, GML and JSON.", minimum=1)
    max_line: int = parameter(50_000_000, "The longest line, in characters, of a format made of lines.", minimum=1)
    max_expansion: int = parameter(200, "How many times its size a file may unpack to, past 32 MB.", minimum=1)
    repeats: str | None = parameter(
        None, "What a pair that is listed several times weighs: all its rows, or one.", choices=("add", "once")
    )
    loops: bool | None = parameter(None, "Keep or drop self-loops; by default all stay but a file's diagonal of 1s.")
    member: str | None = parameter(None, "The file of an archive, or the array of a .mat or .npz file.")
    nearest: int | None = parameter(None, "--neighbours: the rows are samples, each joined to so many.", minimum=1)
    standardise: bool = parameter(False, "With neighbours: scale each feature to the same spread.")
    set_aside: str | None = parameter(None, "With neighbours: columns of numbers that are no features, with commas.")
    layer: str | None = parameter(None, "The column or attribute of each edge's kind. Each has its own null model.")
    time: str | None = parameter(None, "The column or attribute of each edge's time, for a division of each slice.")
    window: str | None = parameter(None, "The length of a slice: a number in the column's unit, or like 1h or 7d.")
    nodes: str | None = parameter(None, "A table of the nodes' attributes; in Python also a data frame.")

    def enforce(self, limit: str, value: float, what: str, default: int = 0) -> None:
        """Refuse `what`, a phrase such as "declares 9 nodes", if the value is past the limit."""
        if value > (most := getattr(self, limit) or default):
            raise InputError(
                f"the file {what}, past the limit of {most:,}. "
                f"If that is right, raise it with --limit {limit.removeprefix('max_')}=NUMBER."
            )
