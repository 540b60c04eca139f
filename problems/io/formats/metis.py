"""METIS: `nodes edges [format [constraints]]`, then each node's neighbours on a line, counted from 1."""

from itertools import islice

from ....framework.errors import InputError
from ...edge_list import EdgeList
from ..files.source import Source, ends_early
from ..objects.matrices import numbered
from ..tables.numbers import position_of, sizes_in, weight_of


def recognise(source: Source) -> bool:
    """Its first line could be an edge too, so the rest must bear it out, unless the name does."""
    head = [line.split() for line in source.head[:20_000].split("\n") if not line.startswith("%")][:100]
    if not head or not 2 <= len(head[0]) <= 4 or not all(word.isdecimal() and len(word) < 19 for word in head[0]):
        return False
    if source.suffix in (".graph", ".metis") and len({len(words) for words in head[1:-1] if words}) > 1:
        return True
    lines = source.text.count("\n") - source.text.count("\n%")
    if not 0 < int(head[0][0]) <= lines <= int(head[0][0]) + 5:
        return False
    try:
        read(source)
    except InputError:
        return False
    return True


def read(source: Source) -> EdgeList:
    lines = source.lines(blank=True)
    number, header = next(((number, line) for number, line in lines if line), (1, ""))
    n, edges, code, constraints = [*sizes_in(header.split(), number, 2), 0, 0][:4]
    source.declare(n, edges)
    skipped = code // 100 % 10 + (code // 10 % 10) * (constraints or 1)  # The node's own size and weights.
    step = 1 + bool(code % 10)
    sources, targets, weights, seen = [], [], [], 0
    for node, (number, line) in enumerate(islice(lines, n)):
        words = line.split()[skipped:]
        if len(words) % step:
            raise InputError(f"line {number}: a neighbour has no weight.")
        sources += [node] * (len(words) // step)
        targets += [position_of(word, n, number) for word in words[::step]]
        weights += [weight_of(word, f"line {number}") for word in words[1::2]] if step == 2 else []
        seen += 1
    loops = sum(tail == head for tail, head in zip(sources, targets))
    if len(sources) + loops < 2 * edges:
        raise ends_early(f"it has {seen:,} of {n:,} nodes and {len(sources) // 2:,} of {edges:,} edges")
    if len(sources) > 2 * edges or any(line for _, line in lines):
        raise InputError(f"the file has more than the {n:,} nodes and {edges:,} edges that it declares.")
    if sorted(zip(sources, targets)) != sorted(zip(targets, sources)):
        raise InputError("a METIS file lists each edge from both ends, and this one does not.")
    return EdgeList(numbered(n), sources, targets, weights if step == 2 else None, mirrored=True)
