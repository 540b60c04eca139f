"""Rules that recognise a table that is not an edge list, although two of its columns could be read as one."""

import re
from typing import NamedTuple

from ....reading_rules import ReadingRule, is_on
from .. import headings, node_headings
from ..profiles import Column, ColumnPair, overlap
from ..rules import decide
from .evidence import MIN_ROWS, EdgeTable, can_be_ends

NAME_THE_ENDS = "Name the two ends with --columns SOURCE,TARGET."
OTHER_SHAPES = "For an adjacency list, use --format adjacency-list. For a matrix, use --format biadjacency."
_NO_PLAIN_ENDS = "no two of its columns are plainly the ends of edges"
_FORMATS_WITHOUT_SHAPE = (None, "csv", "tsv", "xlsx")  # These values of --format do not say that it is an edge list.


class Refusal(NamedTuple):
    problem: str
    advice: str


class GuessedEnds(NamedTuple):
    """The two columns that were chosen by their content, because no headings name the ends."""

    table: EdgeTable
    source: Column
    target: Column
    n_candidates: int  # The number of columns that may name nodes.

    @property
    def other_columns(self) -> list[Column]:
        return [column for column in self.table.available if column not in (self.source, self.target)]


def check_guessed_ends(guess: GuessedEnds) -> None:
    """Raise an error if the table is probably not an edge list."""
    refusal = decide(WRONG_SHAPE_RULES, guess, default=None)
    if refusal is None and not _is_declared_network(guess.table):
        refusal = decide(NOT_A_NETWORK_RULES, guess, default=None)
    if refusal is not None:
        raise guess.table.refusal(*refusal)


def _is_declared_network(table: EdgeTable) -> bool:
    return bool(table.options.bipartite) or table.options.format not in _FORMATS_WITHOUT_SHAPE


def check_single_targets(table: EdgeTable, source: Column, target: Column) -> None:
    """Raise an error if over a third of the distinct targets are lists of nodes, such as `b;c`."""
    n_lists = 0
    for cell in target.distinct - source.distinct:
        names = re.split(r"\s*[;,|]\s*", cell.strip("[]"))
        if len(names) > 1 and any(name.strip("'") in source.distinct for name in names):
            n_lists += 1
    if 3 * n_lists > len(target.distinct) > 2:
        raise table.refusal(
            f"the cells of {target} list several nodes each",
            "Put each edge in its own row. If the cells are single names, confirm that with --columns SOURCE,TARGET.",
        )


def check_not_flags(table: EdgeTable, ends: ColumnPair) -> None:
    """Raise an error if both ends hold only 0 and 1 under headings like `q1` and `q2`, as a survey's answers do."""
    are_flags = all(end.is_flag for end in ends) and len(ends[0].cells) >= MIN_ROWS
    if are_flags and table.has_header and not headings.names_ends(table.header) and is_on(ReadingRule.ENDS_NAME_NODES):
        raise table.refusal(f"{ends[0]} and {ends[1]} hold only 0s and 1s", f"{NAME_THE_ENDS} {OTHER_SHAPES}")


def check_not_labelled_nodes(table: EdgeTable, ends: ColumnPair) -> None:
    """Raise an error if the table starts with `Id,Label`, as Gephi's table of nodes does, and nothing else names nodes.

    Its other columns are often counts, such as the degrees, and those share numbers as the ends of edges do.
    """
    ids, labels = table.columns[:2]
    if _is_declared_network(table) or not ids.is_key or headings.normalise(ids.heading) not in ("id", "nodeid"):
        return
    if headings.normalise(labels.heading) not in ("label", "name") or not is_on(ReadingRule.NOT_AN_EDGE_LIST):
        return
    if set(ends) == {ids, labels} or not (headings.names_ends(table.header) or all(map(_may_be_end, ends))):
        raise table.refusal(*_node_table_refusal(ids))


def _may_be_end(column: Column) -> bool:
    if column.numeric:
        return node_headings.names_numbered_nodes(column.heading) and not headings.names_node_attribute(column.heading)
    return True


# Does the table have another shape, or was it split wrongly?


def only_zeros_and_ones(guess: GuessedEnds) -> Refusal | None:
    """Three or more columns hold only 0 and 1, as in a biadjacency matrix or an incomplete adjacency matrix."""
    columns = guess.table.available
    if len(guess.source.cells) < MIN_ROWS or len(columns) < 3:
        return None
    if all(column.distinct <= {"0", "1"} for column in columns):
        return Refusal(
            "the table holds only 0s and 1s, but is not square", "If it is complete, use --format biadjacency."
        )
    return None


def unclosed_brackets(guess: GuessedEnds) -> Refusal | None:
    """Every source opens a bracket that it does not close, so names like `(0, 1)` were split in the middle."""
    names = guess.source.filled
    if names and all(sum(map(name.count, "([{")) > sum(map(name.count, ")]}")) for name in names):
        return Refusal(
            "the first name in each row opens a bracket and does not close it",
            "Put the names in quotes, or use --separator.",
        )
    return None


def more_columns_of_nodes(guess: GuessedEnds) -> Refusal | None:
    """There is no header, and other columns mostly name the same nodes.

    One such column of text is enough. Weights can look like numbered nodes, so it takes three columns of numbers.
    """
    if guess.table.has_header:
        return None
    nodes = guess.source.distinct | guess.target.distinct
    columns = [column for column in guess.other_columns if _mostly_names(column, nodes)]
    if _has_text(columns) or (len(columns) > 2 and can_be_ends(*columns[-2:])):
        return Refusal("more than two of its columns name nodes", f"{NAME_THE_ENDS} {OTHER_SHAPES}")
    return None


def ragged_rows(guess: GuessedEnds) -> Refusal | None:
    """There is no header, the rows differ in length, and the further cells are too many or are text."""
    if guess.table.has_header or not guess.table.ragged:
        return None
    if len(guess.other_columns) > 2 or _has_text(guess.other_columns):
        return Refusal(
            "its rows differ in length, so it is not an edge list",
            f"{OTHER_SHAPES} If names contain spaces, put them in quotes or use --separator.",
        )
    return None


def _mostly_names(column: Column, nodes: set[str]) -> bool:
    return bool(column.distinct) and 2 * len(column.distinct & nodes) >= len(column.distinct)


def _has_text(columns: list[Column]) -> bool:
    return any(column.kind == "text" for column in columns)


WRONG_SHAPE_RULES = (only_zeros_and_ones, unclosed_brackets, more_columns_of_nodes, ragged_rows)


# Is the table about something other than edges? These rules are skipped if the options say that it is a network.


def nodes_with_classes(guess: GuessedEnds) -> Refusal | None:
    """There is no header, each row has its own name, and the second column repeats a few values that are not names."""
    table, source, target, _ = guess
    if table.has_header or not _has_one_row_per_name(guess):
        return None
    has_few_classes = 1 < len(target.distinct) <= len(target.cells) / 4
    if has_few_classes and not overlap(source, target) and not (source.numeric and target.numeric):
        return _node_table_refusal(source)
    return None


def nodes_with_named_attribute(guess: GuessedEnds) -> Refusal | None:
    """Each row has its own name, and the second column has a heading like `age` or `group` and does not name nodes."""
    _, source, target, _ = guess
    if not _has_one_row_per_name(guess) or not headings.names_node_attribute(target.heading):
        return None
    return _node_table_refusal(source) if target.numeric or not can_be_ends(source, target) else None


def nodes_with_unrelated_values(guess: GuessedEnds) -> Refusal | None:
    """There is a header, each row has its own name, and the second column has none of those names.

    That could be a matching of two node sets. So the table must also be wide, or repeat values in the second column,
    or have a first heading like `id`.
    """
    table, source, target, _ = guess
    if not table.has_header or not _has_one_row_per_name(guess) or overlap(source, target):
        return None
    if _are_named_as_related(source, target) or _is_weighted_pair_of_kinds(guess):
        return None
    if len(table.available) > 3 or not target.is_key or headings.names_node(source.heading):
        return _node_table_refusal(source)
    return None


def unconvincing_columns(guess: GuessedEnds) -> Refusal | None:
    """A table with a header has many candidates, and the chosen two have neither the headings nor the content of ends.

    The content is unconvincing if one column never repeats a value or has at most three values, unless the columns are
    text and share names.
    """
    table, source, target, n_candidates = guess
    if not table.has_header or n_candidates <= 3 or len(source.cells) < 2 * MIN_ROWS:
        return None
    if _have_familiar_headings(source, target) or _are_named_as_related(source, target):
        return None
    share_text = not source.numeric and can_be_ends(source, target)
    if not share_text and any(map(_is_key_or_category, (source, target))):
        return Refusal(_NO_PLAIN_ENDS, NAME_THE_ENDS)
    return None


def constant_beside_measurements(guess: GuessedEnds) -> Refusal | None:
    """One of many columns has a single value, like the name of a sample, and the next has numbers that are not ids."""
    table, source, target, n_candidates = guess
    if not table.has_header or n_candidates <= 3 or len(source.cells) < MIN_ROWS or len(source.distinct) > 1:
        return None
    if _may_be_end(target) or not is_on(ReadingRule.ENDS_NAME_NODES):
        return None
    return Refusal(_NO_PLAIN_ENDS, NAME_THE_ENDS)


def second_of_three_describes_edges(guess: GuessedEnds) -> Refusal | None:
    """Three columns of text share no names, and the second is more like a role or a remark than the third is.

    It never repeats a value while the others do, or it has at most three values and the third has more.
    """
    table, source, target, n_candidates = guess
    if not table.has_header or n_candidates != 3 or len(source.cells) < MIN_ROWS or can_be_ends(source, target):
        return None
    if _have_familiar_headings(source, target) or node_headings.names_things(target.heading):
        return None
    later_text = [column for column in table.available if column.index > target.index and column.kind == "text"]
    if later_text and _is_remark_or_role(source, target, later_text[0]) and is_on(ReadingRule.ENDS_NAME_NODES):
        return Refusal(_NO_PLAIN_ENDS, NAME_THE_ENDS)
    return None


def _is_remark_or_role(first: Column, second: Column, third: Column) -> bool:
    is_remark = second.is_key and not first.is_key and not _is_key_or_category(third)
    is_role = len(second.distinct) <= 3 < len(third.distinct)
    return not second.numeric and (is_remark or is_role)


def _are_named_as_related(source: Column, target: Column) -> bool:
    """Whether the headings are like `account` and `counterparty`, where the second is a node and not an attribute."""
    return node_headings.names_things(source.heading) and node_headings.names_related_nodes(target.heading)


def _is_weighted_pair_of_kinds(guess: GuessedEnds) -> bool:
    """Whether the table is just two kinds of node and a weight, as in `drug,gene,score`."""
    others = guess.other_columns
    has_only_weight = len(others) == 1 and others[0].numeric and headings.names_weight(others[0].heading)
    return has_only_weight and node_headings.name_different_kinds(guess.source.heading, guess.target.heading)


def _have_familiar_headings(*columns: Column) -> bool:
    return all(headings.is_familiar(column.heading) for column in columns)


def _is_key_or_category(column: Column) -> bool:
    return column.is_key or len(column.distinct) <= 3


def _has_one_row_per_name(guess: GuessedEnds) -> bool:
    return guess.source.is_key and len(guess.source.cells) >= MIN_ROWS and guess.target.kind != "empty"


def _node_table_refusal(names: Column) -> Refusal:
    return Refusal(
        f"this is a table of nodes, with no edges: every row has a different name in {names}",
        "Give the file of edges instead. If this is that file, name the ends with --columns SOURCE,TARGET.",
    )


NOT_A_NETWORK_RULES = (
    nodes_with_classes,
    nodes_with_named_attribute,
    nodes_with_unrelated_values,
    unconvincing_columns,
    constant_beside_measurements,
    second_of_three_describes_edges,
)
