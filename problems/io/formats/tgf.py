"""The Trivial Graph Format, as yEd writes it: lines of `id [label]`, a line with `#`, and `source target [label]`."""

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ..files.source import Source
from ..records import Records, name_nodes_by_label
from ..tables.numbers import is_number
from .registry import FORMATS, Format, Stage

_SAMPLE_LINES = 1000  # The number of edges that are examined to recognise the format.


def recognise(source: Source) -> bool:
    """An edge list may have an empty comment too. Without the suffix, the edges must join nodes listed above it."""
    if source.suffix == ".tgf" and "\n#" in source.text:
        return True
    node_text, separator, edge_text = source.head.partition("\n#\n")
    if not separator:
        return False
    ids = [line.split()[0] for line in node_text.split("\n")]
    if len(set(ids)) < len(ids) or any(node_id.startswith("#") for node_id in ids):
        return False
    return _edges_join(set(ids), edge_text)


def _edges_join(ids: set[str], edge_text: str) -> bool:
    pairs = [line.split()[:2] for line in edge_text.split("\n")[:_SAMPLE_LINES]]
    complete_pairs = pairs[:-1]  # The last line of the sample may be cut off.
    if any(len(pair) != 2 for pair in complete_pairs):
        return False
    return all(ids.issuperset(pair) for pair in complete_pairs or pairs)


def read(source: Source) -> EdgeList:
    records = Records(source.options)
    lines = source.lines(comment=())
    for _, line in lines:
        if line.startswith("#"):
            break
        node_id, *label = line.split(maxsplit=1)
        records.node(node_id, {"label": label[0] if label else None})
    edges = [_parse_edge(line, number, records) for number, line in lines]
    attribute = _label_attribute([label for _, _, label in edges if label], source)
    for source_id, target_id, edge_label in edges:
        records.edge(source_id, target_id, False, {attribute: edge_label})
    return name_nodes_by_label(records.edge_list(False), source)


def _parse_edge(line: str, number: int, records: Records) -> tuple[str, str, str | None]:
    """Return the source, the target and the label of an edge."""
    words = line.split(maxsplit=2)
    if len(words) < 2 or words[0] not in records.positions or words[1] not in records.positions:
        raise InputError(f"line {number} does not join two of the nodes that are listed above the line with '#'.")
    return words[0], words[1], words[2] if len(words) > 2 else None


def _label_attribute(labels: list[str], source: Source) -> str:
    """Return the attribute in which to store the edge labels: "weight" if all are numbers, and otherwise "label"."""
    if not labels or not all(map(is_number, labels)):
        return "label"
    message = "The edge labels are numbers, and were read as weights. To ignore them, use --unweighted."
    source.notices.append(Notice(message, "guessed-weights"))
    return "weight"


FORMATS.add("tgf", Format(read, recognise, stage=Stage.HEURISTIC, order=40, options=("weight",)))
