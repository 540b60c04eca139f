"""The test for a node number, for the formats that number their nodes."""

_MAX_DIGITS = 18  # Every number of this length fits in a 64-bit integer.


def is_node_number(word: str) -> bool:
    return word.isdecimal() and len(word) <= _MAX_DIGITS
