"""What a comparison's runs add up to."""

from collections.abc import Mapping, Sequence
from itertools import combinations, islice
from typing import Any, NamedTuple

import numpy as np

from ...framework.individuals.pareto import hypervolume, reference_point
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


class Judged(NamedTuple):
    """A cell's runs by what they optimised: the objective, or with several the hypervolume of the front."""

    by: str
    sign: float
    scores: list[float]
    reference: list[float] | None  # Shared by all fronts of one problem on one network.


def judged(done: Mapping[Cell, Sequence[Record]]) -> list[dict[Cell, Judged]]:
    """In groups that have the same network and problem. Runs that an earlier release stored have no objective."""
    groups: dict[str, dict[Cell, Sequence[Record]]] = {}
    for cell, runs in done.items():
        if runs and all(run.get("objective") is not None or run.get("front") for run in runs):
            groups.setdefault(repr([cell[0], runs[0]["problem"]]), {})[cell] = runs
    return list(map(_judged_together, groups.values()))


def _judged_together(cells: Mapping[Cell, Sequence[Record]]) -> dict[Cell, Judged]:
    first = next(iter(cells.values()))[0]
    (name, *others), signs = first["goals"], np.array(list(first["goals"].values()))
    if not others:
        return {cell: Judged(name, signs[0], [run["objective"] for run in runs], None) for cell, runs in cells.items()}
    fronts = {cell: [run["front"] * signs for run in runs] for cell, runs in cells.items()}
    every = np.concatenate([front for each in fronts.values() for front in each])
    reference = list(first["worst"] * signs) if first["worst"] else reference_point(every)
    shown = (reference / signs).tolist()
    return {
        cell: Judged("hypervolume", 1.0, [hypervolume(front, reference) for front in each], shown)
        for cell, each in fronts.items()
    }


def _against_the_leader(groups: Sequence[Mapping[Cell, Sequence[float]]]) -> dict[Cell, float | None]:
    """Each cell against that of highest median in its group, corrected over every pair in every group."""
    pairs = [(group, pair) for group in groups for pair in combinations(group, 2)]
    corrected = holm([rank_test(*map(group.__getitem__, pair)) for group, pair in pairs])
    tests = {frozenset(pair): p for (_, pair), p in zip(pairs, corrected)}
    p_values: dict[Cell, float | None] = {}
    for group in filter(None, groups):
        leader = max(group, key=lambda cell: (round(np.median(group[cell]), 12), np.mean(group[cell])))
        p_values |= {cell: tests.get(frozenset((cell, leader))) for cell in group}
    return p_values


def summarise(records: Mapping[Cell, Mapping[int, Record]]) -> list[dict[str, Any]]:
    """One row for each network and algorithm. `p` goes by modularity, and `score_p` by what was optimised."""
    done = finished_runs(records)
    networks = dict.fromkeys(network for network, _ in done)
    by_modularity = _against_the_leader(
        [
            {cell: [run["modularity"] for run in runs] for cell, runs in done.items() if runs and cell[0] == name}
            for name in networks
        ]
    )
    groups = judged(done)
    by_own = _against_the_leader(
        [{cell: [each.sign * score for score in each.scores] for cell, each in group.items()} for group in groups]
    )
    own, rows = {cell: each for group in groups for cell, each in group.items()}, []
    for cell, runs in done.items():
        row: dict[str, Any] = dict(zip(("network", "algorithm"), cell))
        row |= {"runs": len(runs), "failed": len(records[cell]) - len(runs)}
        row |= dict.fromkeys(("best", "median", "spread", "nmi", "seconds", "stability", "p"))
        row |= dict.fromkeys(("judged_by", "score_best", "score_median", "score_p", "reference"))
        row |= _measures(runs) | {"p": by_modularity[cell]} if runs else {}
        if each := own.get(cell):
            best = max(each.scores) if each.sign > 0 else min(each.scores)
            row |= {"judged_by": each.by, "score_best": best, "score_median": float(np.median(each.scores))}
            row |= {"score_p": by_own[cell], "reference": each.reference}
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
