"""Matrix Market, by coordinates or as an array."""

import re

import numpy as np

from ....framework.errors import InputError
from ...edge_list import EdgeList, two_sided
from ..files.source import Source, ends_early
from ..objects.matrices import from_square, numbered
from ..tables.numbers import position_of, sizes_in, weight_of

_BANNER = re.compile(r"\s*%+\s*MatrixMarket\s+matrix\s+(\w+)\s+(\w+)\s+([\w-]+)", re.IGNORECASE)


def recognise(source: Source) -> bool:
    return bool(re.match(r"\s*%+\s*MatrixMarket", source.text, re.IGNORECASE))


def read(source: Source) -> EdgeList:
    if (banner := _BANNER.match(source.text)) is None:
        raise InputError("line 1 should be like: %%MatrixMarket matrix coordinate real general")
    storage, field, symmetry = (word.lower() for word in banner.groups())
    if field == "complex":
        raise InputError("the matrix is complex, and weights must be real.")
    lines = source.lines()
    number, header = next(lines, (1, ""))
    hidden = re.findall(r"(?m)^%+ ?(\d+ \d+ \d+)$", source.head) if storage == "coordinate" else []
    if hidden and (len(header.split()) == 2 or int(hidden[-1].split()[2]) == sum(1 for _ in source.lines())):
        lines, header = source.lines(), hidden[-1]  # Commented out, so that the rest passes for an edge list.
    rows, columns, *rest = sizes_in(header.split(), number, 3 if storage == "coordinate" else 2)
    skew = symmetry == "skew-symmetric"
    expected = rest[0] if rest else rows * columns if symmetry == "general" else rows * (rows + 1 - 2 * skew) // 2
    source.declare(max(rows, columns), expected)
    ends, values = [], []
    for number, line in lines:
        words = line.split()
        if rest:
            if len(words) < 2 + (field != "pattern"):
                raise InputError(f"line {number} is not a whole entry. Does the file end early?")
            ends.append((position_of(words[0], rows, number), position_of(words[1], columns, number)))
        values += [weight_of(word, f"line {number}") for word in (words[2:3] or ["1"] if rest else words)]
    if len(values) < expected:
        raise ends_early(f"{len(values):,} of its {expected:,} entries are there")
    if len(values) > expected or (symmetry != "general" and rows != columns):
        raise InputError(f"the file does not fit the sizes that it declares: {header}.")
    weights = np.array(values)
    if rest:
        tails, heads = np.array(ends, int).reshape(-1, 2).T
    else:  # Column by column; of a symmetric matrix, the lower triangle.
        heads, tails = np.divmod(np.arange(expected), rows) if symmetry == "general" else np.triu_indices(rows, skew)
    given = None if field == "pattern" else weights
    if skew:
        tails, heads, weights = np.append(tails, heads), np.append(heads, tails), np.append(weights, -weights)
    elif symmetry != "general":
        return EdgeList(numbered(rows), tails, heads, given).both_ways(bool(source.options.directed))
    if rows != columns or source.options.bipartite:
        return two_sided(numbered(rows), numbered(columns), tails, heads, weights)
    return from_square(numbered(rows), tails, heads, weights)
