"""The sums of multislice modularity. `scores.multislice` gives the formula of the score.

Each slice has its own null model, and so has each sign and direction within it. The edges that share a null model are
called a part. There may be thousands of parts, and a node or community has edges in few of them. So the masses of the
nodes are stored as sparse rows, and those of the communities in one hash table with linear probing.
"""

from typing import NamedTuple

import numpy as np

from .jit import Int, allocation_free, inlined

# The columns of the hash table. A node's `entries` have the first three.
KEY = 0  # In `entries`, the part, numbered from 1. In the table, community·n_parts + part, or 0 for a free row.
OUT = 1  # The out-strength in that part.
IN = 2  # The in-strength in that part, divided by the part's total weight.
MEMBERS = 3  # The number of nodes that contribute to the row. The row is freed when this reaches 0.
N_COLUMNS = 4

# A penalty is at most about the node's strength, which the tolerance of a move already includes. This value adds a
# floor of 1e-15 to that tolerance, for the rounding errors that adding and removing masses leaves in the table.
_TOLERANCE_SCALE = 1e-3


@inlined
def _first_row(key: float, mask: Int) -> Int:
    """Return the row at which the search for a key starts, by Fibonacci hashing."""
    return np.int64((np.uint64(key) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(24)) & mask


@inlined
def _find_row(table: np.ndarray, key: float) -> Int:
    """Return the row that holds a key, or the free row in which it would be stored."""
    mask = np.int64(len(table) - 1)
    row = _first_row(key, mask)
    while table[row, KEY] != 0 and table[row, KEY] != key:
        row = (row + 1) & mask
    return row


@inlined
def _add_to_row(table: np.ndarray, key: float, out_mass: float, in_mass: float, members: float) -> None:
    """Add to the row of a key. The row is created or freed as needed."""
    row = _find_row(table, key)
    mask = np.int64(len(table) - 1)
    table[row, KEY] = key
    table[row, OUT] += out_mass
    table[row, IN] += in_mass
    table[row, MEMBERS] += members
    if table[row, MEMBERS] == 0:
        # A free row ends a search. So any later key whose search passes this row moves back into the gap.
        gap = row
        later = (gap + 1) & mask
        while table[later, KEY] != 0:
            probe_length = (later - _first_row(table[later, KEY], mask)) & mask
            if probe_length >= (later - gap) & mask:
                for column in range(N_COLUMNS):
                    table[gap, column] = table[later, column]
                gap = later
            later = (later + 1) & mask
        for column in range(N_COLUMNS):
            table[gap, column] = 0


class MultisliceSums(NamedTuple):
    """The `Sums` of multislice modularity."""

    starts: np.ndarray  # Shape (n + 1,). A node's entries are `entries[starts[node]:starts[node + 1]]`.
    entries: np.ndarray  # Shape (number of entries, 3).
    n_parts: int
    resolution: float
    totals: np.ndarray  # The hash table. Its length is a power of two, and it is never full.
    scratch: np.ndarray  # Shape (1,). The current node.

    def begin_move(self, node: Int, own: Int, own_weight: float) -> float:
        self.scratch[0] = node
        self_weight = 0.0
        for entry in range(self.starts[node], self.starts[node + 1]):
            self_weight += 2 * self.entries[entry, OUT] * self.entries[entry, IN]
        return self.resolution * self_weight

    def penalty(self, community: Int, weight: float) -> float:
        node = np.int64(self.scratch[0])
        expected = 0.0
        for entry in range(self.starts[node], self.starts[node + 1]):
            row = _find_row(self.totals, community * self.n_parts + self.entries[entry, KEY])
            expected_out = self.entries[entry, OUT] * self.totals[row, IN]
            expected_in = self.entries[entry, IN] * self.totals[row, OUT]
            expected += expected_out + expected_in
        return self.resolution * expected

    def apply_move(self, node: Int, source: Int, target: Int, source_weight: float, target_weight: float) -> None:
        for entry in range(self.starts[node], self.starts[node + 1]):
            part = self.entries[entry, KEY]
            out_mass = self.entries[entry, OUT]
            in_mass = self.entries[entry, IN]
            _add_to_row(self.totals, source * self.n_parts + part, -out_mass, -in_mass, -1.0)
            _add_to_row(self.totals, target * self.n_parts + part, out_mass, in_mass, 1.0)

    def tolerance_scale(self) -> float:
        return _TOLERANCE_SCALE

    def needs_weights(self) -> bool:
        return False


@allocation_free
def fill_table(starts: np.ndarray, entries: np.ndarray, n_parts: int, labels: np.ndarray, table: np.ndarray) -> None:
    """Add the masses of each node to its community's rows in an empty table. See `MultisliceSums` for the arguments."""
    for node in range(len(labels)):
        for entry in range(starts[node], starts[node + 1]):
            key = labels[node] * n_parts + entries[entry, KEY]
            _add_to_row(table, key, entries[entry, OUT], entries[entry, IN], 1.0)
