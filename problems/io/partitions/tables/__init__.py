"""Read a partition or a cover from a table.

`layouts` decides whether the table has a row for each community, a label on each line, or a row for each node. In the
last case, `node_rows` reads it, and `community_columns` decides which of its columns hold the communities.
"""

from .layouts import read_table
from .request import Memberships, Request, are_node_label_rows, labelled

__all__ = ["Memberships", "Request", "are_node_label_rows", "labelled", "read_table"]
