"""The rules of reading that can be switched off, so that a checkpoint can always get its network back.

Readers guess, and their guesses improve. A run must still resume on the very network that it was started on. So each
rule that changes what is read from some input has a name here, and its code asks `is_on` first. A checkpoint stores the
names that existed when it was saved, and only those are on while it resumes. At all other times every rule is on.

To correct a guess, add a name here and apply the correction under `if is_on(...)`. A change that only adds a notice, or
that reads what was refused before, needs no name. The values are stored in checkpoints, so they never change.
"""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import StrEnum

_only: ContextVar[Collection[str] | None] = ContextVar("only_reading_rules", default=None)


class ReadingRule(StrEnum):
    # Damaged and decorated tables, and files with attributes.
    DAMAGE_IS_REFUSED = "damage-is-refused"  # A row that has lost a cell is refused.
    DECORATIONS_REMOVED = "decorations-removed"  # Brackets around rows, lines of dashes and repeated headers go.
    NUMBERS_IN_QUOTES = "numbers-in-quotes"  # An attribute such as `"value": "2"` may be the weight.
    JSON_DIALECTS = "json-dialects"  # Nested attributes, graphology's options and the direction of a link count.
    JSON_IDS_FROM_LINKS = "json-ids-from-links"  # The links decide which field of the nodes is their id.

    # Repeated edges and matrices.
    MIRRORED_AS_A_WHOLE = "mirrored-as-a-whole"  # Opposite rows are one edge only if every row has its opposite.
    DECLARED_NODES_STAY_WHOLE = "declared-nodes-stay-whole"  # `bipartite` does not split a declared node in two.
    TRIANGLE_IS_SYMMETRIC = "triangle-is-symmetric"  # A matrix with one blank triangle is undirected.
    MATRIX_TOTALS_LEFT_OUT = "matrix-totals-left-out"  # A row or column of totals is not a node.

    # The cells and comments of an edge list.
    MISSING_ENDS = "missing-ends"  # A cell such as `NA` may stand for a missing source or target.
    ONE_SPELLING_PER_NODE = "one-spelling-per-node"  # `2` and `2.0` are one node, and so are names that look the same.
    DIRECTION_FROM_COMMENT = "direction-from-comment"  # `# directed: true` makes the network directed.

    # The ends and the weight of an edge.
    ENDS_NAME_NODES = "ends-name-nodes"  # Flags, counts and roles are not the ends if other columns name nodes.
    TWO_KINDS_OF_ID = "two-kinds-of-id"  # User 1 is not movie 1.
    SIGNS_FLAGS_AND_CODES = "signs-flags-and-codes"  # Signs count under any heading. Flags and codes are not weights.
    NOT_AN_EDGE_LIST = "not-an-edge-list"  # Rosters, Gephi's tables of nodes and TNTP files are refused.
    INDEX_IS_NO_TIME = "index-is-no-time"  # The row numbers that pandas writes are not the times of a log.
    PERIODS_ARE_NO_WEIGHTS = "periods-are-no-weights"  # A log without a header may give a start and an end in each row.
    RESULTS_ARE_NO_WEIGHTS = "results-are-no-weights"  # A game joins its two sides, whatever its score.

    # Headers, node names and node tables.
    NO_COMMENT_IN_QUOTES = "no-comment-in-quotes"  # A line inside a quoted cell may start with `#`.
    MATRIX_ROW_NEEDS_LABEL = "matrix-row-needs-label"  # A row with neither a label nor a value is not a node.
    NODE_TABLE_ROWS = "node-table-rows"  # A row of units, or one whose name is missing, is not a node.
    ERROR_CELL_IS_NO_COMMENT = "error-cell-is-no-comment"  # A line that starts with the cell `#N/A` is a row.
    MARKERS_AMONG_CODES = "markers-among-codes"  # Among codes, only `NA` can be a value, and only if it fits them.
    MORE_HEADERS = "more-headers"  # Plural and foreign headings are a header, and an adjacency list may have one.
    RENAMED_BY_R = "renamed-by-r"  # `Old.Town` in one column is `Old Town` in the other.
    TOTAL_AT_BOTH_ENDS = "total-at-both-ends"  # A last row such as `Total,Total,13` is not an edge.

    # Formats.
    JSON_NODE_IDS = "json-node-ids"  # Links may refer to any field of the nodes, and Neo4j's ids are understood.
    SUBGRAPH_SCOPES = "subgraph-scopes"  # Subgraphs and defaults have the scopes that GraphML and DOT give them.
    INFOMAP_TREE_REFUSED = "infomap-tree-refused"  # Infomap's tree of communities is not read as a network.
    PARQUET_HAS_HEADER = "parquet-has-header"  # The names of a Parquet file's columns are no edge, even "0" and "1".

    # Times.
    UNITS_OF_TIMES = "units-of-times"  # Numbers are read as the dates that they stand for, or in their heading's unit.
    LOCAL_CALENDAR = "local-calendar"  # Slices follow the times' own zone, however the window is spelled.
    DYNAMIC_GEXF = "dynamic-gexf"  # An edge in GEXF has all its spells, and all the weights that it has over time.

    # Neighbour graphs.
    NEIGHBOURS_IN_TILES = "neighbours-in-tiles"  # The faster exact search chooses otherwise among equally near samples.
    APPROXIMATE_NEIGHBOURS = "approximate-neighbours"  # Many samples are searched approximately, if faiss is installed.

    # Python objects.
    ENDS_IN_INDEX = "ends-in-index"  # The index of a pandas data frame may hold the ends of the edges.
    SYMMETRIC_LAYER_COUNTS_ONCE = "symmetric-layer-counts-once"  # Its two triangles are not added up.
    ENTRIES_DO_NOT_OVERFLOW = "entries-do-not-overflow"  # Repeated entries of small integers are added up as floats.


def is_on(rule: ReadingRule) -> bool:
    only = _only.get()
    return only is None or rule in only


def rules_in_use() -> tuple[str, ...]:
    return tuple(rule.value for rule in ReadingRule if is_on(rule))


@contextmanager
def only_rules(names: Collection[str] | None) -> Iterator[None]:
    """Read with only these rules, or with all of them if `names` is None."""
    token = _only.set(names)
    try:
        yield
    finally:
        _only.reset(token)
