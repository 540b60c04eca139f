"""Which columns of a list of edges hold what, from their headings and their content together."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from ....framework.errors import InputError, Notice, unknown
from ..options import ReadOptions
from . import headings
from .profiles import Column, affinity, describe_ends, loop_share, repeat_share

_RELATED = 0.3  # The affinity from which two columns name the same things.
_FEWEST_ROWS = 4  # Fewer show nothing.
_MOST_CANDIDATES = 24
SIGNS = dict.fromkeys(("+", "pos", "positive", "Positive"), 1.0)
SIGNS |= dict.fromkeys(("-", "−", "neg", "negative", "Negative"), -1.0)
_TRUTHS = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}
_NAME_ENDS = "Name the two ends with --columns SOURCE,TARGET."
_OTHER_SHAPES = "For lists of neighbours use --format adjacency-list, and for a matrix --format biadjacency."
Ends = tuple[Column, Column]


@dataclass(frozen=True)
class Roles:
    source: Column
    target: Column
    weight: Column | None = None
    direction: Column | None = None
    timed: bool = False
    traits: tuple[Ends, ...] = ()  # Pairs of columns that say one thing of each end, such as its class.
    strata: Column | None = None  # The layers or the times that were asked for.


def further_columns(columns: Sequence[Column], roles: Roles, every: bool) -> dict[str, Column]:
    """By their names as attributes of the edges: that of the strata and, if `every`, the others with a heading."""
    used = (roles.source, roles.target, roles.weight, roles.direction)
    others = [each for each in columns if every and each.heading and each.filled and each not in used]
    others += [each for pair in roles.traits for each in pair if every]
    return {name_for(each): each for each in (*others, *filter(None, [roles.strata]))}


def name_for(column: Column) -> str:
    return "original_weight" if column.heading == "weight" else column.heading or str(column)


def find_column(name: str, columns: Sequence[Column]) -> Column:
    """The column that a user means, by its heading or by its number from 1."""
    for spell in (str, str.casefold, lambda text: text.casefold().lstrip("# ")):
        if found := [column for column in columns if spell(column.heading) == spell(name) != ""]:
            return found[0]
    if name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(columns):
        return columns[int(name) - 1]
    raise unknown(
        "column", name, [each.heading for each in columns if each.heading] or [str(c.at + 1) for c in columns]
    )


def holds_signs(column: Column) -> bool:
    return {SIGNS.get(cell) for cell in column.cells if cell} == {1, -1}


def is_arc(cell: str, column: Column) -> bool | None:
    flag = _TRUTHS.get(cell.casefold()) if headings.plain(column.heading) in ("directed", "isdirected") else None
    return headings.direction_in(cell) if flag is None else flag


@dataclass
class RoleFinder:
    """One clear reading is taken, a much likelier one is taken with a notice, and otherwise the table is refused."""

    columns: list[Column]
    options: ReadOptions
    refusal: Callable[[str, str], InputError]  # From the problem and the advice.
    ragged: bool = False  # Whether rows differ in length.
    notices: list[Notice] = field(default_factory=list)
    _aside: Column | None = None

    def roles(self) -> Roles:
        asked = self.options.layer or self.options.time
        strata = find_column(asked, self.columns) if asked else None
        self._aside = strata
        ends = self._ends()
        if strata in ends:
            raise InputError(f"{strata} is an end of the edges. Name the ends with --columns, or another column.")
        if self.options.columns is None and _lists_several(*ends):
            raise self.refusal(
                f"the cells of {ends[1]} list several nodes each",
                "Give each edge a row of its own. If they are single names, say so with --columns SOURCE,TARGET.",
            )
        others = [column for column in self.columns if column not in (*ends, strata) and any(column.cells)]
        direction = next((column for column in others if _gives_direction(column)), None)
        times = [column for column in others if self._is_time(column, ends)]
        weight = self._weight(ends, [column for column in others if column not in (*times, direction)], times)
        if self.options.window and not asked and len(times) == 1:
            strata = times[0]
        timed = bool(self.options.time) or any(column is not weight for column in times)
        rest = [column for column in others[:_MOST_CANDIDATES] if column not in (weight, direction, *times)]
        traits = tuple(pair for pair in combinations(rest, 2) if len(ends[0].cells) > 20 and describe_ends(ends, pair))
        return Roles(*ends, weight, direction, timed, traits, strata)

    @property
    def _headed(self) -> bool:
        return any(column.heading for column in self.columns)

    def _ends(self) -> Ends:
        if (given := self.options.columns) is not None:
            if given.count(",") != 1:
                raise InputError("--columns takes two names or numbers with a comma between them.")
            source, target = (find_column(name.strip(), self.columns) for name in given.split(","))
            if source is target:
                raise InputError(f"--columns names {source} twice.")
            return source, target
        used = [column for column in self.columns if any(column.cells) and column is not self._aside]
        if len(used) < 2:
            raise self.refusal("the file holds no network: its rows have one cell each", "Check --separator.")
        if len(used) == 2 and used[1].numeric and headings.plain(used[1].heading) == "weight":
            raise self.refusal("its rows have a weight and one end", "An edge needs two. Is a column missing?")
        ids = self._id_columns(used)
        if ends := self._named_ends(ids):
            return ends
        if len(ids) < 2:
            held = [f"{column} holds {'times' if column.holds_times else 'measures'}" for column in used[:2]]
            held = [text for text, column in zip(held, used) if column not in ids]
            raise self.refusal(f"no two columns can be the ends of edges: {', and '.join(held)}", _NAME_ENDS)
        ends = self._likeliest_ends(ids)
        self._refuse_other_tables(ends, used, len(ids))
        unnamed = self._headed and len(ids) > 2 + (headings.first_named(self._names(), headings.WEIGHTS) is None)
        skipped = [column for column in used if column.at < ends[1].at and column not in ends]
        if unnamed or headings.end_pairs(self._names()) or any(not self._numbers_rows(column) for column in skipped):
            between = any(column.at > ends[0].at and not column.numeric for column in skipped)
            self._announce(ends, " For a file of Cytoscape's, use --format sif." * (between and not self._headed))
        return ends

    def _names(self) -> list[str]:
        return [column.heading for column in self.columns]

    def _announce(self, ends: Ends, more: str = "") -> None:
        self.notices.append(Notice(f"Edges were read from {ends[0]} to {ends[1]}. For others, use --columns.{more}"))

    def _numbers_rows(self, column: Column) -> bool:
        if not self._headed:
            return False
        if not headings.tokens(column.heading):
            return not any(other.heading for other in self.columns[: column.at])
        return headings.names_serial(column.heading) and (column.counts_rows or "unnamed" in column.heading.lower())

    def _id_columns(self, used: list[Column]) -> list[Column]:
        """The columns that may name nodes. Ids may look like times or measures, but then they have a partner."""

        def may(column: Column) -> bool:
            if len(used) > 2 and (headings.names_weight(column.heading) or headings.names_time(column.heading)):
                return False
            if len(used) > 2 and column in used[:-2] and self._numbers_rows(column):
                return False
            if column.kind == "date":
                return len(used) == 2 and affinity(*used) >= _RELATED
            if (
                column.kind == "fraction"
                and column in used[:2]
                and 5 * (column.values % 1 != 0).sum() < len(column.cells)
            ):
                return True  # A few rows have lost a cell, which reading will find.
            if column.kind == "fraction" or column.holds_times:
                named = headings.tokens(column.heading)[-1:] == ("id",)
                others = (other for other in used if other is not column and other.kind == column.kind)
                return named or any(_alike(column, other, used) for other in others)
            return column.kind != "empty" or len(used) == 2 or len(column.cells) < _FEWEST_ROWS

        used = used[:_MOST_CANDIDATES]
        ids = [column for column in used if may(column)]
        if len(ids) > 2 and ids[0] is used[0] and self._is_clock(*ids[:3]):
            return ids[1:]
        return ids if len(ids) > 1 or any(each.kind != "whole" for each in used[:2]) or self._headed else used[:2]

    def _is_clock(self, first: Column, second: Column, third: Column) -> bool:
        """Whether a sorted first column is a time or a row number. The first ends of edges are often sorted too."""
        repeats, many = repeat_share(first, second), len(first.cells) >= 20
        in_layers = many and repeats > _RELATED and first.numeric and (np.diff(first.values) >= 0).all()
        if not (first.rises or in_layers):
            return False
        if not (second.numeric or third.numeric):
            return first.counts_rows or affinity(second, third) >= _RELATED
        if affinity(second, third) < _RELATED or loop_share(second, third) >= 0.02:
            return False
        if first.counts_rows:
            return many  # Or else a small tree, as each node and its parent.
        events = repeats > 0 or 2 * len(first.distinct) > len(first.cells)
        return (many and repeats > 0.1) or (events and affinity(second, third) >= 2 * affinity(first, second))

    def _named_ends(self, ids: list[Column]) -> Ends | None:
        named, pairs = [], headings.end_pairs(self._names())
        for rank, source, target in pairs:
            ends = self.columns[source], self.columns[target]
            if rank == 0 or (rank == 1 and not any(end.kind == "date" or _is_unix(end, ends) for end in ends)):
                if rank and len(pairs) > 1:
                    self._announce(ends)
                return ends
            if set(ends) <= set(ids) and (rank < 3 or set(ends) == set(ids[:2]) or _joins(*ends)):
                named.append(ends)
        if not named:
            return None
        if _joins(*ids[:2]) and not any(set(ends) & set(ids[:2]) for ends in named):
            named.insert(0, (ids[0], ids[1]))  # What is named may be a trait of each end, as in city1 and city2.
        ends = max(named, key=lambda ends: (_nodes_told(ends), not ends[0].numeric))
        if len(named) > 1 and {end.at for end in ends} != {0, 1}:
            self._announce(ends)
        return ends

    def _likeliest_ends(self, ids: list[Column]) -> Ends:
        """The first two, unless they have nothing in common and another two have."""
        first = ids[0], ids[1]
        if len(ids) == 2 or len(ids[0].cells) < _FEWEST_ROWS or _joins(*first) or self.options.bipartite:
            return first
        if not self._headed and all(column.numeric for column in ids[:3]) and len(ids) < 5:
            return first  # Small weights look like numbered nodes.
        rivals = [(one, other) for one, other in combinations(ids, 2) if _joins(one, other)]
        rivals = [
            ends for ends in rivals if not any(end.numeric and headings.names_node_trait(end.heading) for end in ends)
        ]
        rivals = [ends for ends in rivals if not describe_ends(first, ends) or set(ends) & set(first)]
        if not self._headed and not first[0].is_key and repeat_share(*first) < 0.1:
            rivals = [ends for ends in rivals if not ends[0].numeric]  # The first two are a network as they stand.
        return max(rivals, key=lambda ends: (not ends[0].numeric, _nodes_told(ends)), default=first)

    def _refuse_other_tables(self, ends: Ends, used: list[Column], candidates: int) -> None:
        source, target = ends
        rest = [column for column in used if column not in ends]
        if len(source.cells) >= _FEWEST_ROWS and len(used) > 2 and all(each.distinct <= {"0", "1"} for each in used):
            raise self.refusal(
                "the table has only 0s and 1s, and is not square", "If it is whole, use --format biadjacency."
            )
        if all(sum(map(cell.count, "([{")) > sum(map(cell.count, ")]}")) for cell in source.filled or [""]):
            raise self.refusal(
                "its first names open a bracket and do not close it", "Quote them, or check --separator."
            )
        if not self._headed:
            nodes = source.distinct | target.distinct
            naming = [each for each in rest if each.distinct and 2 * len(each.distinct & nodes) >= len(each.distinct)]
            if (len(naming) > 2 and _joins(*naming[-2:])) or any(each.kind == "text" for each in naming):
                raise self.refusal("more than two of its columns name nodes", f"{_NAME_ENDS} {_OTHER_SHAPES}")
            if self.ragged and (len(rest) > 2 or any(each.kind == "text" for each in rest)):
                advice = f"{_OTHER_SHAPES} If names hold blanks, quote them. Or check --separator."
                raise self.refusal("its rows differ in length, so it is no list of edges", advice)
        if self.options.bipartite or self.options.format not in (None, "csv", "tsv", "xlsx"):
            return
        familiar = all(headings.is_familiar(end.heading) for end in ends)
        poor = any(end.is_key or len(end.distinct) <= 3 for end in ends) and (source.numeric or not _joins(*ends))
        if self._lists_nodes(ends, len(used)):
            raise self.refusal(
                f"this is a table of nodes, with no edges: each row has a name of its own in {source}",
                "Give the file of edges. If this is it, name their ends with --columns SOURCE,TARGET.",
            )
        if self._headed and candidates > 3 and len(source.cells) >= 2 * _FEWEST_ROWS and poor and not familiar:
            raise self.refusal("no two of its columns plainly name the ends of edges", _NAME_ENDS)

    def _lists_nodes(self, ends: Ends, width: int) -> bool:
        """Whether each row is about a thing of its own, and the next column says something of it."""
        source, target = ends
        if not source.is_key or len(source.cells) < _FEWEST_ROWS or target.kind == "empty":
            return False
        if not self._headed:
            classes = 1 < len(target.distinct) <= len(target.cells) / 4
            return classes and not affinity(*ends) and not (source.numeric and target.numeric)
        if headings.names_node_trait(target.heading) and (target.numeric or not _joins(*ends)):
            return True
        return not affinity(*ends) and (
            width > 3 or not target.is_key or headings.plain(source.heading) in headings.NODES
        )

    def _is_time(self, column: Column, ends: Ends) -> bool:
        """A sorted column beside pairs that repeat is the clock of a log. Sorted weights have each pair once."""
        if column.holds_times or (column.heading and headings.plain(column.heading) in ("start", "end")):
            return True
        return not column.heading and column.rises and (repeat_share(*ends) > 0 or column.at < ends[0].at)

    def _weight(self, ends: Ends, others: list[Column], times: list[Column]) -> Column | None:
        if self.options.weight is not None:
            if (given := find_column(self.options.weight, self.columns)) in ends:
                raise InputError(f"{given} is an end of the edges, and cannot be their weight. See --columns.")
            return given
        traits = {
            each for pair in combinations(others[:_MOST_CANDIDATES], 2) if describe_ends(ends, pair) for each in pair
        }
        if self.options.unweighted:  # Signs still count, where there plainly are some.
            column = self._named_weight(others) if self._headed else next(iter(others), None)
            signed = column and (holds_signs(column) or len(column.values) == len(column.filled))
            return column if signed and column not in traits else None
        if self._headed:
            weight = self._named_weight(others) or self._unnamed_weight([c for c in others if c not in traits])
        else:
            weight = self._placed_weight(ends, others, traits, bool(times))
        for time in times if weight is None else ():
            if time.numeric and not headings.names_time(time.heading):
                self.notices.append(
                    Notice(
                        f"The numbers in {time} look like times, so each row counts 1. "
                        f"If they are weights, use --weight {time.at + 1}."
                    )
                )
                break
        return weight

    def _named_weight(self, others: list[Column]) -> Column | None:
        others = [column for column in others if column.filled or holds_signs(column) or "NaN" in column.cells]
        at = headings.first_named([column.heading for column in others], headings.WEIGHTS)
        signs = [each for each in others if headings.plain(each.heading) == "sign"]
        if at is not None and signs and signs[0] is not others[at] and not self.options.unweighted:
            self.notices.append(
                Notice(f"The signs in {signs[0]} were not used. For them, use --weight {signs[0].at + 1}.")
            )
        return None if at is None else others[at]

    def _unnamed_weight(self, others: list[Column]) -> Column | None:
        drawn = any(headings.plain(name) == "opacity" for name in self._names())  # NodeXL's looks of an edge.
        likely = [
            column
            for column in others
            if (column.numeric or holds_signs(column))
            and not (headings.names_no_weight(column.heading) or self._numbers_rows(column))
            and not (drawn and headings.tokens(column.heading)[-1:] in (("width",), ("size",)))
        ]
        likely = [column for column in likely if headings.names_weight(column.heading)] or likely
        if len(likely) > 1:
            listed = ", ".join(repr(column.heading) if column.heading else str(column) for column in likely[:6])
            raise InputError(f"any of {listed} may hold the weights. Choose with --weight COLUMN, or use --unweighted.")
        if likely:
            self.notices.append(
                Notice(
                    f"The column {likely[0].heading!r} was read as the weight: the larger, the closer. "
                    "To ignore it, use --unweighted."
                )
            )
        return next(iter(likely), None)

    def _placed_weight(self, ends: Ends, others: list[Column], traits: set[Column], timed: bool) -> Column | None:
        """Without headings, the weight follows the ends, or is the only other column."""
        after = [column for column in others if column.at > max(end.at for end in ends)] or others[: 2 - len(others)]
        numbers = [column for column in others if column.numeric and column not in traits]
        if not after or after[0] in traits or not (after[0].kind != "text" or holds_signs(after[0])):
            if unused := numbers or [column for column in after[:1] if column not in traits]:
                self.notices.append(
                    Notice(f"Each row counts 1, and {unused[0]} was not used. For weights, use --weight.")
                )
            return None
        if len(numbers) > 2 and self.options.columns is None:
            raise self.refusal(
                f"it has {len(self.columns)} columns and no header",
                f"For a list of edges, use --weight COLUMN or --unweighted. {_OTHER_SHAPES}",
            )
        if len(numbers) > 1 or timed or after[0].at != 2 or (after[0].rises and len(after[0].distinct) > 20):
            self.notices.append(
                Notice(f"The weights were read from {after[0]}. For others, use --weight; for none, --unweighted.")
            )
        return after[0]


def _joins(one: Column, other: Column) -> bool:
    """Whether two columns can be the ends of edges among one kind of node."""
    return affinity(one, other) >= _RELATED and loop_share(one, other) < 0.5


def _alike(one: Column, other: Column, used: list[Column]) -> bool:
    """Whether numbers that look like times or measures are ids after all. Large ids are shared too rarely to tell."""
    leading = {one, other} == set(used[:2])
    return _joins(one, other) or (leading and one.holds_times and other.holds_times and not _is_span(*used[:2]))


def _is_span(start: Column, end: Column) -> bool:
    return len(start.values) == len(end.values) and bool((start.values <= end.values).all()) and start.rises


def _is_unix(end: Column, ends: Ends) -> bool:
    return end.holds_times and _is_span(*ends) and not _joins(*ends)


def _nodes_told(ends: Ends) -> tuple[int, int]:
    """How many rows have both ends, and how many nodes they tell apart."""
    return sum(map(all, zip(ends[0].ids, ends[1].ids))), len(ends[0].distinct | ends[1].distinct)


def _lists_several(source: Column, target: Column) -> bool:
    lists = (re.split(r"\s*[;,|]\s*", cell.strip("[]")) for cell in target.distinct - source.distinct)
    naming = sum(len(names) > 1 and any(name.strip("'") in source.distinct for name in names) for names in lists)
    return 3 * naming > len(target.distinct) > 2


def _gives_direction(column: Column) -> bool:
    cells = set(column.cells) - {""}
    return len(cells) < 10 and all(is_arc(cell, column) is not None for cell in cells)
