"""What a comparison's runs add up to."""

from collections.abc import Mapping, Sequence
from itertools import combinations, islice
from typing import Any

import numpy as np

from ...problems.evaluation.agreement import nmi
from .runs import Cell, Record

_MOST_PAIRS = 200  # Of runs, for the stability.


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's correction for many comparisons."""
    order, corrected = np.argsort(p_values), np.empty(len(p_values))
    corrected[order] = np.maximum.accumulate(np.array(p_values)[order] * np.arange(len(order), 0, -1)).clip(max=1)
    return list(corrected.tolist())


def rank_test(first: Sequence[float], second: Sequence[float]) -> float:
    """The two-sided p-value of the Mann-Whitney test. Scores that differ by rounding alone are tied."""
    from scipy.stats import mannwhitneyu

    first, second = np.round(first, 12).tolist(), np.round(second, 12).tolist()
    return 1.0 if len({*first, *second}) == 1 else float(mannwhitneyu(first, second).pvalue)


def finished_runs(records: Mapping[Cell, Mapping[int, Record]]) -> dict[Cell, Sequence[Record]]:
    return {cell: [runs[seed] for seed in sorted(runs) if "error" not in runs[seed]] for cell, runs in records.items()}


def summarise(records: Mapping[Cell, Mapping[int, Record]]) -> list[dict[str, Any]]:
    """One row for each network and algorithm.

    `p` tests it against the algorithm of highest median on its network, corrected over every pair of
    algorithms on every network.
    """
    done = finished_runs(records)
    scores = {cell: [run["modularity"] for run in runs] for cell, runs in done.items() if runs}
    pairs = [(a, b) for a, b in combinations(scores, 2) if a[0] == b[0]]
    tests = dict(zip(map(frozenset, pairs), holm([rank_test(scores[a], scores[b]) for a, b in pairs])))
    rows = []
    for cell, runs in done.items():
        row: dict[str, Any] = {
            "network": cell[0],
            "algorithm": cell[1],
            "runs": len(runs),
            "failed": len(records[cell]) - len(runs),
        }
        row |= dict.fromkeys(("best", "median", "spread", "nmi", "seconds", "stability", "p"))
        if runs:
            rivals = [other for other in scores if other[0] == cell[0]]
            leader = max(rivals, key=lambda other: (round(np.median(scores[other]), 12), np.mean(scores[other])))
            row |= _measures(runs) | {"p": tests.get(frozenset((cell, leader)))}
        rows.append(row)
    return rows


def _measures(runs: Sequence[Record]) -> dict[str, float | None]:
    scores = [run["modularity"] for run in runs]
    agreements = [run["truth"].get("nmi", run["truth"]["gnmi"]) for run in runs if run["truth"]]
    pairs = list(islice(combinations([np.array(run["labels"]) for run in runs], 2), _MOST_PAIRS))
    return {
        "best": max(scores),
        "median": float(np.median(scores)),
        "spread": float(np.std(scores, ddof=1)) if len(runs) > 1 else None,
        "nmi": float(np.median(agreements)) if agreements else None,
        "seconds": float(np.median([run["seconds"] for run in runs])),
        "stability": float(np.mean([nmi(*pair) for pair in pairs])) if pairs else None,
    }
