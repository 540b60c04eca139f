"""The statistics of a comparison's runs."""

from collections.abc import Mapping, Sequence
from itertools import combinations, islice
from typing import Any, NamedTuple

import numpy as np

from ...framework.individuals.pareto import hypervolume, reference_point
from ...problems.evaluation.agreement import nmi
from .runs import Cell, Record

Runs = Mapping[Cell, Sequence[Record]]

_MAX_PAIRS_FOR_STABILITY = 200
_TIE_DIGITS = 12  # Scores that agree to this many decimals differ by rounding only, and count as tied.
_MODULARITY_COLUMNS = ("best", "median", "spread", "nmi", "seconds", "stability", "p")
_OBJECTIVE_COLUMNS = ("judged_by", "score_best", "score_median", "score_p", "reference")


class Judged(NamedTuple):
    """A cell's runs, scored by what they optimised: the objective or, if there are several, the hypervolume."""

    by: str
    sign: float  # 1 if a higher score is better, and -1 if a lower one is.
    scores: list[float]
    reference: list[float] | None  # The hypervolume's reference point, which all cells of a group share.


def summarise(records: Mapping[Cell, Mapping[int, Record]]) -> list[dict[str, Any]]:
    """Return a row for each network and algorithm. `p` tests modularity, and `score_p` tests what was optimised."""
    finished = finished_runs(records)
    groups = judged(finished)
    modularity_p = _test_against_leaders(_modularities_by_network(finished))
    objective_p = _test_against_leaders([_higher_is_better(group) for group in groups])
    objective_scores = {cell: scores for group in groups for cell, scores in group.items()}
    rows = []
    for cell, runs in finished.items():
        network, algorithm = cell
        row: dict[str, Any] = {"network": network, "algorithm": algorithm, "runs": len(runs)}
        row["failed"] = len(records[cell]) - len(runs)
        row |= dict.fromkeys((*_MODULARITY_COLUMNS, *_OBJECTIVE_COLUMNS))
        if runs:
            row |= _modularity_columns(runs, modularity_p[cell])
        if cell in objective_scores:
            row |= _objective_columns(objective_scores[cell], objective_p[cell])
        rows.append(row)
    return rows


def finished_runs(records: Mapping[Cell, Mapping[int, Record]]) -> dict[Cell, Sequence[Record]]:
    """Return each cell's successful runs, in the order of their seeds."""
    return {cell: [runs[seed] for seed in sorted(runs) if "error" not in runs[seed]] for cell, runs in records.items()}


def judged(finished: Runs) -> list[dict[Cell, Judged]]:
    """Score the cells by what they optimised, in groups that have the same network and the same problem."""
    groups: dict[str, dict[Cell, Sequence[Record]]] = {}
    for cell, runs in finished.items():
        # Some problems have no objective value for overlapping communities.
        if runs and all(run.get("objective") is not None or run.get("front") for run in runs):
            network, _ = cell
            groups.setdefault(repr([network, runs[0]["problem"]]), {})[cell] = runs
    return [_judge_group(group) for group in groups.values()]


def holm(p_values: Sequence[float]) -> list[float]:
    """Apply Holm's correction for multiple comparisons."""
    order = np.argsort(p_values)
    scaled = np.array(p_values)[order] * np.arange(len(order), 0, -1)
    corrected = np.empty(len(p_values))
    corrected[order] = np.maximum.accumulate(scaled).clip(max=1)
    return list(corrected.tolist())


def rank_test(first: Sequence[float], second: Sequence[float]) -> float:
    """Return the two-sided p-value of the Mann-Whitney test."""
    from scipy.stats import mannwhitneyu

    first = np.round(first, _TIE_DIGITS).tolist()
    second = np.round(second, _TIE_DIGITS).tolist()
    if len({*first, *second}) == 1:
        return 1.0
    return float(mannwhitneyu(first, second).pvalue)


def _judge_group(group: Runs) -> dict[Cell, Judged]:
    first_run = next(iter(group.values()))[0]
    if len(first_run["goals"]) > 1:
        return _judge_by_hypervolume(group, first_run)
    ((name, sign),) = first_run["goals"].items()
    return {cell: Judged(name, sign, [run["objective"] for run in runs], None) for cell, runs in group.items()}


def _judge_by_hypervolume(group: Runs, first_run: Record) -> dict[Cell, Judged]:
    signs = np.array(list(first_run["goals"].values()))
    fronts = {cell: [run["front"] * signs for run in runs] for cell, runs in group.items()}
    if first_run["worst"]:
        reference = list(first_run["worst"] * signs)
    else:
        reference = reference_point(np.concatenate([front for cell in fronts for front in fronts[cell]]))
    in_objective_units = (reference / signs).tolist()
    return {
        cell: Judged("hypervolume", 1.0, [hypervolume(front, reference) for front in fronts[cell]], in_objective_units)
        for cell in fronts
    }


def _modularities_by_network(finished: Runs) -> list[dict[Cell, list[float]]]:
    groups: dict[str, dict[Cell, list[float]]] = {}
    for (network, algorithm), runs in finished.items():
        if runs:
            groups.setdefault(network, {})[network, algorithm] = [run["modularity"] for run in runs]
    return list(groups.values())


def _higher_is_better(group: Mapping[Cell, Judged]) -> dict[Cell, list[float]]:
    return {cell: [scored.sign * score for score in scored.scores] for cell, scored in group.items()}


def _test_against_leaders(groups: Sequence[Mapping[Cell, Sequence[float]]]) -> dict[Cell, float | None]:
    """Test each cell against the one with the highest median in its group. The leader itself gets None.

    The leader is only known after the runs, so the correction covers every pair in every group.
    """
    raw = {
        frozenset((first, second)): rank_test(group[first], group[second])
        for group in groups
        for first, second in combinations(group, 2)
    }
    corrected = dict(zip(raw, holm(list(raw.values()))))
    p_values: dict[Cell, float | None] = {}
    for group in groups:
        leader = max(group, key=lambda cell: (round(np.median(group[cell]), _TIE_DIGITS), np.mean(group[cell])))
        p_values |= {cell: corrected.get(frozenset((cell, leader))) for cell in group}
    return p_values


def _modularity_columns(runs: Sequence[Record], p_value: float | None) -> dict[str, float | None]:
    scores = [run["modularity"] for run in runs]
    agreements = [run["truth"].get("nmi", run["truth"]["gnmi"]) for run in runs if run["truth"]]
    return {
        "best": max(scores),
        "median": float(np.median(scores)),
        "spread": float(np.std(scores, ddof=1)) if len(runs) > 1 else None,
        "nmi": float(np.median(agreements)) if agreements else None,
        "seconds": float(np.median([run["seconds"] for run in runs])),
        "stability": _stability(runs),
        "p": p_value,
    }


def _stability(runs: Sequence[Record]) -> float | None:
    """Return the mean NMI between the partitions of two runs."""
    partitions = [np.array(run["labels"]) for run in runs]
    pairs = list(islice(combinations(partitions, 2), _MAX_PAIRS_FOR_STABILITY))
    return float(np.mean([nmi(*pair) for pair in pairs])) if pairs else None


def _objective_columns(scored: Judged, p_value: float | None) -> dict[str, Any]:
    return {
        "judged_by": scored.by,
        "score_best": max(scored.scores) if scored.sign > 0 else min(scored.scores),
        "score_median": float(np.median(scored.scores)),
        "score_p": p_value,
        "reference": scored.reference,
    }
