"""Rules that choose the source and the target column of an edge list."""

from itertools import combinations
from typing import NamedTuple

from .....framework.errors import InputError, Notice
from ....reading_rules import ReadingRule, is_on
from .. import headings, node_headings
from ..headings import EndPair, PairRank
from ..profiles import Column, ColumnPair, describes, describes_ends, loop_share, overlap, repeat_share
from ..rules import decide
from .candidates import find_candidates
from .columns import find_column, holds_signs
from .counts import are_counts, names_nodes
from .evidence import MIN_ROWS, EdgeTable, are_intervals, can_be_ends
from .refusals import NAME_THE_ENDS, GuessedEnds, check_guessed_ends


class Candidates(NamedTuple):
    table: EdgeTable
    columns: list[Column]  # The columns that may name nodes.

    @property
    def first_two(self) -> ColumnPair:
        return self.columns[0], self.columns[1]

    def columns_of(self, pair: EndPair) -> ColumnPair:
        return self.table.columns[pair.source], self.table.columns[pair.target]


def find_ends(table: EdgeTable) -> ColumnPair:
    """Return the source and the target column: as the user requests, or by their headings, or by their content."""
    if table.options.columns is not None:
        return _requested_ends(table.options.columns, table.columns)
    _check_two_columns(table)
    candidates = Candidates(table, find_candidates(table))
    ends = decide(HEADING_RULES, candidates, default=None)
    if ends is not None:
        return ends
    _check_two_candidates(candidates)
    likely = _without_leading_counts(candidates)
    ends = decide(CONTENT_RULES, likely, default=likely.first_two)
    check_guessed_ends(GuessedEnds(table, *ends, n_candidates=len(candidates.columns)))
    _report_unless_obvious(candidates, ends)
    return ends


def _requested_ends(request: str, columns: list[Column]) -> ColumnPair:
    if request.count(",") != 1:
        raise InputError("--columns takes two names or numbers with a comma between them.")
    source, target = (find_column(name.strip(), columns) for name in request.split(","))
    if source is target:
        raise InputError(f"--columns names {source} twice. Name two different columns.")
    return source, target


def _check_two_columns(table: EdgeTable) -> None:
    columns = table.available
    if len(columns) < 2:
        raise table.refusal(
            "the file holds no network: each row has only one cell", "If the separator is wrong, use --separator."
        )
    if len(columns) == 2 and columns[1].numeric and headings.normalise(columns[1].heading) == "weight":
        raise table.refusal(
            "each row has a weight but only one node", "An edge needs two nodes. Check whether a column is missing."
        )


def _check_two_candidates(candidates: Candidates) -> None:
    if len(candidates.columns) >= 2:
        return
    table = candidates.table
    rejected = [column for column in table.available if column not in candidates.columns]
    reasons = [f"{column} holds {_describe_content(column, table)}" for column in rejected[:2]]
    raise table.refusal(f"no two columns can be the ends of edges: {', and '.join(reasons)}", NAME_THE_ENDS)


def _describe_content(column: Column, table: EdgeTable) -> str:
    """Say what a column holds instead of the names of nodes."""
    if column.holds_times:
        return "times"
    if column.kind == "empty":
        return "only missing values"
    if table.is_index(column):
        return "row numbers" if column.numeric else "the names of the rows"
    return "measurements"


def _without_leading_counts(candidates: Candidates) -> Candidates:
    while are_counts(candidates.first_two, candidates.columns):
        candidates = candidates._replace(columns=candidates.columns[2:])
    return candidates


def _report_unless_obvious(candidates: Candidates, ends: ColumnPair) -> None:
    """Add a notice if there were other plausible columns, or if a column before the target was passed over."""
    table = candidates.table
    source, target = ends
    # Without a heading for the weights, a third candidate is expected, because it may hold them.
    n_expected = 3 if headings.find_weight_heading(table.header) is None else 2
    has_alternatives = table.has_header and len(candidates.columns) > n_expected
    skipped = [column for column in table.available if column.index < target.index and column not in ends]
    if has_alternatives or table.end_pairs or not all(map(table.is_index, skipped)) or _has_rival(candidates, ends):
        # SIF has a node, a relation and then only nodes, so it would misread any other layout.
        is_like_sif = len(table.available) == 3 and (source.index, target.index) == (0, 2)
        _report(table, ends, suggest_sif=is_like_sif and not table.has_header and not table.columns[1].numeric)


def _has_rival(candidates: Candidates, ends: ColumnPair) -> bool:
    """Whether a third column is as likely as the ends are to name nodes."""
    others = [column for column in candidates.columns if column not in ends]
    if len(ends[0].cells) < MIN_ROWS:
        return False
    if can_be_ends(*ends):
        return any(column.kind == "text" and can_be_ends(ends[0], column) for column in others)
    if candidates.table.has_header and any(map(names_nodes, others)):
        return True
    if any(_shares_some_names(end, column) for end in ends for column in others):
        return True
    are_named = candidates.table.has_header and all(map(names_nodes, ends))
    return not are_named and any(map(_may_hold_names, others))


def _may_hold_names(column: Column) -> bool:
    return column.kind == "text" and not holds_signs(column)


def _shares_some_names(end: Column, other: Column) -> bool:
    """Whether a column of text names some of the same nodes as an end does, in other rows."""
    n_shared = len(end.distinct & other.distinct)
    return other.kind == "text" and n_shared >= MIN_ROWS and loop_share(end, other) < 0.5


def _report(table: EdgeTable, ends: ColumnPair, suggest_sif: bool = False) -> None:
    source, target = ends
    message = f"Edges were read from {source} to {target}. To choose other columns, use --columns."
    if suggest_sif:
        message += " If this is a SIF file from Cytoscape, use --format sif."
    table.notices.append(Notice(message, "guessed-ends"))


def _coverage(ends: ColumnPair) -> tuple[int, int]:
    """Count the rows that have both ends, and the distinct nodes. Ids score higher than attributes of the nodes."""
    source, target = ends
    n_complete_rows = sum(map(all, zip(source.ids, target.ids)))
    return n_complete_rows, len(source.distinct | target.distinct)


# Which columns do the headings name as the ends?


def source_and_target(candidates: Candidates) -> ColumnPair | None:
    """The headings are `source` and `target`. They are trusted whatever the columns hold."""
    for pair in candidates.table.end_pairs:
        if pair.rank == PairRank.SOURCE_TARGET:
            return candidates.columns_of(pair)
    return None


def synonyms_of_source_and_target(candidates: Candidates) -> ColumnPair | None:
    """The headings are words like `from` and `to`, and the columns are not the start and the end of a period."""
    pairs = candidates.table.end_pairs
    for pair in pairs:
        ends = candidates.columns_of(pair)
        if pair.rank == PairRank.SYNONYMS and not _are_periods(*ends):
            if len(pairs) > 1:
                _report(candidates.table, ends)
            return ends
    return None


def _are_periods(start: Column, end: Column) -> bool:
    if "date" in (start.kind, end.kind):
        return True
    return (start.holds_times or end.holds_times) and are_intervals(start, end) and not can_be_ends(start, end)


def headings_confirmed_by_content(candidates: Candidates) -> ColumnPair | None:
    """The headings form a pair like `gene1` and `gene2`, and both columns may name nodes.

    Of several such pairs, the one with the most complete rows and the most nodes wins. The first two columns compete
    too, because a pair like `city1` and `city2` may only describe the real ends.
    """
    choices = [candidates.columns_of(pair) for pair in candidates.table.end_pairs if _is_confirmed(pair, candidates)]
    if not choices:
        return None
    first_two = candidates.first_two
    competes = can_be_ends(*first_two) and not are_counts(first_two, candidates.columns)
    if competes and all(set(ends).isdisjoint(first_two) for ends in choices):
        choices.insert(0, first_two)
    source, target = max(choices, key=lambda ends: (_coverage(ends), not ends[0].numeric))
    is_in_doubt = len(choices) > 1 or (len(candidates.table.end_pairs) > 1 and not can_be_ends(source, target))
    if is_in_doubt and {source.index, target.index} != {0, 1}:
        _report(candidates.table, (source, target))
    return source, target


def _is_confirmed(pair: EndPair, candidates: Candidates) -> bool:
    """Whether both columns may name nodes. The weakest kind of pair must also come first, share names or hold ids."""
    ends = candidates.columns_of(pair)
    if not set(ends) <= set(candidates.columns) or are_counts(ends, candidates.columns):
        return False
    if all(node_headings.names_ids(column.heading) for column in ends) and is_on(ReadingRule.ENDS_NAME_NODES):
        return True
    return pair.rank < PairRank.PAIRED or set(ends) == set(candidates.first_two) or can_be_ends(*ends)


# If no rule answers, the content decides.
HEADING_RULES = (source_and_target, synonyms_of_source_and_target, headings_confirmed_by_content)


# Which columns does the content show to be the ends?


def headings_name_things(candidates: Candidates) -> ColumnPair | None:
    """No two candidates share names, and just two have headings for nodes, as in `movie,role,person`.

    Columns that only describe one of the two do not count.
    A table whose first column has a new name in every row is left to the other rules, since it may list nodes.
    """
    table, columns = candidates
    if not table.has_header or columns[0].is_key or not is_on(ReadingRule.ENDS_NAME_NODES):
        return None
    named = _named_as_things(columns)[:2]
    rivals = [column for column in columns if column in named or not any(describes(column, end) for end in named)]
    if len(named) != 2 or _named_as_things(rivals) != named:
        return None
    if any(_share_nodes(pair, columns) for pair in combinations(rivals, 2)):
        return None
    return named[0], named[1]


def _named_as_things(columns: list[Column]) -> list[Column]:
    """Return the columns with a heading for nodes. Of three or more, those that never repeat a name are left out."""
    named = [column for column in columns if node_headings.subject(column.heading) and names_nodes(column)]
    return named if len(named) <= 2 else [column for column in named if not column.is_key]


def _share_nodes(pair: ColumnPair, columns: list[Column]) -> bool:
    """Whether two columns share names. Numbers that are sometimes equal, like an id and a rating, do so by chance."""
    by_chance = pair[0].numeric and loop_share(*pair) > 0
    return can_be_ends(*pair) and not by_chance and not are_counts(pair, columns)


def relation_between_names(candidates: Candidates) -> ColumnPair | None:
    """The first three candidates are a subject, one of a few relations and an object, as in a knowledge graph.

    As the targets, the relations would make many more rows repeat an edge than the objects do.
    """
    columns = candidates.columns
    if len(columns) < 3 or any(column.numeric for column in columns[:3]) or not is_on(ReadingRule.ENDS_NAME_NODES):
        return None
    subject, relation, target = columns[:3]
    if names_nodes(relation) or target.is_key or overlap(subject, relation) or overlap(relation, target):
        return None
    has_few_relations = 2 * len(relation.distinct) <= min(len(subject.distinct), len(target.distinct))
    repeats_more = repeat_share(subject, relation) > 0.1 + 2 * repeat_share(subject, target)
    has_other_ends = any(_share_nodes(pair, columns) for pair in combinations(columns, 2))
    return (subject, target) if has_few_relations and repeats_more and not has_other_ends else None


def nothing_to_compare(candidates: Candidates) -> ColumnPair | None:
    """There are only two candidates, or too few rows to compare them."""
    if len(candidates.columns) == 2 or len(candidates.columns[0].cells) < MIN_ROWS:
        return candidates.first_two
    return None


def bipartite_requested(candidates: Candidates) -> ColumnPair | None:
    """The user says that the network is bipartite, so the ends are not expected to share names."""
    return candidates.first_two if candidates.table.options.bipartite else None


def first_two_share_names(candidates: Candidates) -> ColumnPair | None:
    """The first two candidates name the same nodes."""
    return candidates.first_two if can_be_ends(*candidates.first_two) else None


def few_columns_of_numbers(candidates: Candidates) -> ColumnPair | None:
    """There is no header, and three or four candidates start with numbers. Small weights would pass for nodes."""
    table, columns = candidates
    if not table.has_header and len(columns) < 5 and all(column.numeric for column in columns[:3]):
        return candidates.first_two
    return None


def other_pair_shares_names(candidates: Candidates) -> ColumnPair | None:
    """Two other candidates name the same nodes. Text is preferred to numbers, and then the pair that covers most."""
    first_two = candidates.first_two
    pairs = [pair for pair in combinations(candidates.columns, 2) if _is_alternative(pair, first_two)]
    pairs = [pair for pair in pairs if not are_counts(pair, candidates.columns)]
    if not candidates.table.has_header and not first_two[0].is_key and repeat_share(*first_two) < 0.1:
        # The first two columns are a plausible bipartite network, and shared numbers are too weak to overrule that.
        pairs = [pair for pair in pairs if not pair[0].numeric]
    return max(pairs, key=lambda pair: (not pair[0].numeric, _coverage(pair)), default=None)


def _is_alternative(pair: ColumnPair, first_two: ColumnPair) -> bool:
    """Whether two columns share names, and are not just attributes of the nodes in the first two columns."""
    if not can_be_ends(*pair):
        return False
    if any(column.numeric and headings.names_node_attribute(column.heading) for column in pair):
        return False
    return not (set(pair).isdisjoint(first_two) and describes_ends(pair, first_two))


# If no rule answers, the first two candidates are the ends.
CONTENT_RULES = (
    headings_name_things,
    relation_between_names,
    nothing_to_compare,
    bipartite_requested,
    first_two_share_names,
    few_columns_of_numbers,
    other_pair_shares_names,
)
