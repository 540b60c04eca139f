"""Find what sets each community apart: the attribute values that are more common in it than chance would explain."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from ..contingency import contingency
from ..cover import Cover
from ..kernels.gamma import log_gamma
from ..network import Network
from .traits import Trait, traits_of

# A finding as the JSON has it: `attribute`; `value`, or `from` and `to`; `count`, `share`, `elsewhere` and `p`.
Finding = dict[str, Any]

# The probability of any finding at all, if the attributes are unrelated to the communities.
_FAMILY_ERROR_RATE = 0.05

# A community is tested only if this many of its members have a value. Each test makes all the others less sensitive.
_MIN_MEMBERS = 3

_MAX_FINDINGS_PER_COMMUNITY = 6


class _Counts(NamedTuple):
    """The counts for the tests of one trait. Each array has one entry per test. Nodes without a value do not count.

    Attributes:
        community: The community that is tested.
        first_class, last_class: The run of classes that is tested. They differ only for a ranged trait.
        in_both: The number of members that are in those classes.
        in_community: The number of members.
        in_classes: The number of nodes that are in those classes.
    """

    community: np.ndarray
    first_class: np.ndarray
    last_class: np.ndarray
    in_both: np.ndarray
    in_community: np.ndarray
    in_classes: np.ndarray

    def where(self, is_kept: np.ndarray) -> "_Counts":
        return _Counts(*(column[is_kept] for column in self))


def findings(network: Network, cover: Cover, count: int) -> list[list[Finding]]:
    """List the findings of each of the first `count` communities, the most significant first.

    Each `p` is that of Fisher's one-sided exact test, multiplied by the number of all tests (Bonferroni's correction).
    """
    counted = [(trait, *_count(trait, cover)) for trait in traits_of(network)]
    total_tests = sum(test_count for _, _, test_count in counted)
    by_community: list[list[Finding]] = [[] for _ in range(count)]
    if not total_tests:
        return by_community
    for trait, counts, _ in counted:
        for community, finding in _significant(trait, counts.where(counts.community < count), total_tests):
            by_community[community].append(finding)
    return [sorted(found, key=_by_significance)[:_MAX_FINDINGS_PER_COMMUNITY] for found in by_community]


def format_value(finding: Finding) -> str:
    """Format a finding's value or range as text."""
    if "value" in finding:
        return str(finding["value"])
    low = _format_number(finding["from"])
    high = _format_number(finding["to"])
    return low if low == high else f"{low} to {high}"


def _format_number(number: float) -> str:
    return f"{number:.4g}" if isinstance(number, float) else str(number)


def _by_significance(finding: Finding) -> tuple[float, int]:
    return finding["p"], -finding["count"]


def _count(trait: Trait, cover: Cover) -> tuple[_Counts, int]:
    """Make the counts for a trait, and return them with the number of tests that they stand for."""
    codes = trait.codes[cover.nodes]
    communities = cover.groups[codes >= 0].astype(np.int64)
    codes = codes[codes >= 0]
    community_sizes = np.bincount(communities, minlength=cover.count)
    class_sizes = np.bincount(trait.codes[trait.codes >= 0], minlength=len(trait.classes))
    count = _count_ranges if trait.ranged else _count_classes
    return count(communities, codes, community_sizes, class_sizes)


def _count_classes(
    communities: np.ndarray, codes: np.ndarray, community_sizes: np.ndarray, class_sizes: np.ndarray
) -> tuple[_Counts, int]:
    """Count each class in each community. A pair with no node cannot be a finding, but it counts as a test."""
    community, code, in_both = contingency(communities, codes)
    counts = _Counts(community, code, code, in_both, community_sizes[community], class_sizes[code])
    test_count = int((community_sizes >= _MIN_MEMBERS).sum()) * int((class_sizes > 1).sum())
    return counts.where(counts.in_community >= _MIN_MEMBERS), test_count


def _count_ranges(
    communities: np.ndarray, codes: np.ndarray, community_sizes: np.ndarray, class_sizes: np.ndarray
) -> tuple[_Counts, int]:
    """Count each run of consecutive ranges in each community, except for the run of all ranges."""
    class_count = len(class_sizes)
    tested = np.flatnonzero(community_sizes >= _MIN_MEMBERS)
    cells = np.bincount(communities * class_count + codes, minlength=len(community_sizes) * class_count)
    table = cells.reshape(-1, class_count)[tested]
    runs = [
        _Counts(
            community=tested,
            first_class=np.full(len(tested), start),
            last_class=np.full(len(tested), stop - 1),
            in_both=table[:, start:stop].sum(axis=1),
            in_community=community_sizes[tested],
            in_classes=np.full(len(tested), class_sizes[start:stop].sum()),
        )
        for start, stop in combinations(range(class_count + 1), 2)
        if stop - start < class_count
    ]
    return _Counts(*map(np.concatenate, zip(*runs))), len(tested) * len(runs)


def _significant(trait: Trait, counts: _Counts, total_tests: int) -> Iterator[tuple[int, Finding]]:
    """Yield each finding of one trait with its community, the most significant first."""
    population = int((trait.codes >= 0).sum())
    is_above_average = counts.in_both * population > counts.in_community * counts.in_classes
    counts = counts.where((counts.in_both > 1) & is_above_average)
    p_values = _fisher_p_values(counts, population) * total_tests
    order = np.lexsort((-counts.in_both, p_values))
    reported = set()
    for test in order[p_values[order] <= _FAMILY_ERROR_RATE].tolist():
        community, first_class, last_class, in_both, in_community, in_classes = (int(column[test]) for column in counts)
        # Runs of ranges overlap each other, so only a community's most significant one is reported.
        if trait.ranged and community in reported:
            continue
        reported.add(community)
        finding = {
            "attribute": trait.name,
            **_value_or_range(trait, first_class, last_class),
            "count": in_both,
            "share": in_both / in_community,
            "elsewhere": (in_classes - in_both) / (population - in_community),
            "p": float(p_values[test]),
        }
        yield community, finding


def _fisher_p_values(counts: _Counts, population: int) -> np.ndarray:
    """Run Fisher's one-sided exact test. It is slow, so tests with equal counts are computed once."""
    tables = np.column_stack([counts.in_both, counts.in_community, counts.in_classes])
    distinct_tables, table_of_test = np.unique(tables, axis=0, return_inverse=True)
    in_both, in_community, in_classes = distinct_tables.T
    return _hypergeometric_tail(in_both, in_community, in_classes, population)[table_of_test.ravel()]


def _hypergeometric_tail(common: np.ndarray, first: np.ndarray, second: np.ndarray, population: int) -> np.ndarray:
    """Return the probability that two random sets of the sizes `first` and `second` share at least `common` items.

    `common` must be above its mean, so that the terms of the sum fall. SciPy has this as `stats.hypergeom.sf`, but
    importing `scipy.stats` takes longer than a small run.
    """
    # Sorting the two sizes gives mirrored tables exactly the same probability.
    smaller = np.minimum(first, second).astype(float)
    larger = np.maximum(first, second).astype(float)
    log_first_terms = (
        _log_binomial(larger, common)
        + _log_binomial(population - larger, smaller - common)
        - _log_binomial(population, smaller)
    )

    # Each term follows from the one before it. The terms and their sums are in units of the first term.
    terms = np.ones(len(common))
    sums = np.ones(len(common))
    shared = common.astype(float)
    while (terms > np.finfo(float).eps * sums).any():
        terms *= (smaller - shared) * (larger - shared)
        shared += 1
        terms /= shared * (population - smaller - larger + shared)
        sums += terms
    return np.asarray(np.exp(log_first_terms + np.log(sums)))


def _log_binomial(n: np.ndarray | int, k: np.ndarray) -> np.ndarray:
    return np.asarray(log_gamma(n + 1) - log_gamma(k + 1) - log_gamma(n - k + 1))


def _value_or_range(trait: Trait, first_class: int, last_class: int) -> dict[str, Any]:
    if trait.ranged:
        return {"from": trait.classes[first_class][0], "to": trait.classes[last_class][1]}
    return {"value": trait.classes[first_class]}
