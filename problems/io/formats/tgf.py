"""The Trivial Graph Format, as yEd writes it: nodes with labels, a line of #, then edges with labels."""

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ..files.source import Source
from ..records import Records, named_by_label
from ..tables.numbers import is_number


def recognise(source: Source) -> bool:
    """A list of edges may have an empty comment too, but then its rows do not begin with distinct, declared ids."""
    if source.suffix == ".tgf" and "\n#" in source.text:
        return True
    above, mark, below = source.head.partition("\n#\n")
    ids = [line.split()[0] for line in above.split("\n") if line]
    if not mark or len(set(ids)) < len(ids) or any(each.startswith("#") for each in ids):
        return False
    rows = [line.split()[:2] for line in below.split("\n")[:1000]]
    return all(len(row) == 2 for row in rows[:-1]) and {end for row in rows[:-1] or rows for end in row} <= set(ids)


def read(source: Source) -> EdgeList:
    records, lines, links = Records(source.options), source.lines(()), []
    for _, line in lines:
        if line.startswith("#"):
            break
        name, *label = line.split(maxsplit=1)
        records.node(name, {"label": "".join(label) or None})
    for number, line in lines:
        links.append(line.split(maxsplit=2))
        if len(links[-1]) < 2 or not all(end in records.positions for end in links[-1][:2]):
            raise InputError(f"line {number} does not join two of the nodes that stand above the line of #.")
    labels = [link[2] for link in links if len(link) > 2]
    key = "weight" if labels and all(map(is_number, labels)) else "label"
    if key == "weight":
        source.notices.append(Notice("The edges' labels are numbers, and were read as weights. Else use --unweighted."))
    for tail, head, *label in links:
        records.edge(tail, head, False, {key: "".join(label) or None})
    return named_by_label(records.edge_list(False), source)
