"""SIF, the Simple Interaction Format of Cytoscape. A line is `node relation target [target ...]`, or a node alone."""

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.source import Source
from ..records import Records
from ..tables.headings import end_pairs
from ..tables.numbers import is_number
from .registry import FORMATS, Format, Stage

_SAMPLE_LINES = 1000  # The number of lines that are examined to recognise the format.


def recognise(source: Source) -> bool:
    """Without the suffix, some row must have several targets. Rows of three cells are read as an ordinary table."""
    rows = _first_rows(source)
    # A relation needs a target, but the last row of the sample may be cut off.
    if any(len(row) == 2 for row in rows[:-1]):
        return False
    relations = {row[1] for row in rows if len(row) > 2}
    if not relations:
        return False
    if source.suffix == ".sif":
        return not _starts_with_header(rows)
    if "," in source.head or ";" in source.head:
        return False
    return _are_plausible_relations(relations, rows) and _has_several_targets(rows)


def _first_rows(source: Source) -> list[list[str]]:
    has_tabs = "\t" in source.head
    lines = source.head.split("\n")[:_SAMPLE_LINES]
    return [_split(line, has_tabs) for line in lines if not line.startswith("#")]


def _starts_with_header(rows: list[list[str]]) -> bool:
    """Return whether the first row names the endpoints, and its second cell is not the relation of another row."""
    header, *others = rows
    return bool(others) and all(row[1:2] != header[1:2] for row in others) and bool(end_pairs(header))


def _are_plausible_relations(relations: set[str], rows: list[list[str]]) -> bool:
    """Relations are a few words that repeat, and that are not the names of nodes."""
    nodes = {cell for row in rows for cell in (row[0], *row[2:])}
    return not any(map(is_number, relations)) and relations.isdisjoint(nodes) and 2 * len(relations) < len(rows)


def _has_several_targets(rows: list[list[str]]) -> bool:
    """Return whether the rows differ in length, and a cell after the third is a node that starts some row."""
    lengths = {len(row) for row in rows} - {1}
    first_cells = {row[0] for row in rows}
    return len(lengths) > 1 and any(cell in first_cells for row in rows for cell in row[3:])


def read(source: Source) -> EdgeList:
    records = Records(source.options)
    has_tabs = "\t" in source.text
    for number, line in source.lines(comment="# "):
        cells = _split(line, has_tabs)
        if len(cells) == 2:
            raise InputError(
                f"line {number} has a relation but no target. If the file has no relations, use --format csv."
            )
        records.node(cells[0], {})
        for target in cells[2:]:
            records.edge(cells[0], target, False, {"interaction": cells[1]})
    return records.edge_list(False)


def _split(line: str, has_tabs: bool) -> list[str]:
    """Split a line into its filled cells. If the file has a tab anywhere, only tabs separate cells."""
    cells = (cell.strip() for cell in line.split("\t" if has_tabs else None))
    return [cell for cell in cells if cell]


FORMATS.add("sif", Format(read, recognise, stage=Stage.HEURISTIC, order=50, options=("weight",)))
