"""Fit the constants of `multiscale`'s rule, and measure each family of networks with that family left out of the fit.

Each network is searched once. The searches take about ten minutes, and are kept in out/fronts. Delete that folder after
a change to the search.
"""

import pickle
from dataclasses import asdict, replace
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from harness import OUT, Effort, pool, rows_of, run_sections, table
from known_groups import ami, catalogue
from scipy.ndimage import convolve1d

from evocom.algorithms import detect
from evocom.algorithms.pipeline.hierarchy import Hierarchy
from evocom.algorithms.pipeline.request import Request
from evocom.algorithms.pipeline.search import Search
from evocom.problems import Network
from evocom.problems.cover import Cover
from evocom.problems.evaluation.levels import select_levels
from evocom.problems.evaluation.persistence import SCALE_RULE, Front, ScaleRule, ratings_of
from evocom.problems.evaluation.solution import Evaluator

# A higher `similarity_power` does the same as fewer octaves, so it is held at its value. An `entropy_cost` of 0.2 has
# the same mean, but merges planted communities once there are several hundred of them.
GRID = {
    "max_octaves": (3.25, 3.5, 3.75, 4.0, 4.25, 4.5, 4.75),
    "unchanged_octaves": (1.5, 2.0, 2.5, 3.0, 3.5),
    "gain_per_octave": (3.0, 4.0, 6.0, 8.0, 12.0),
    "entropy_cost": (0.05, 0.1, 0.15),
}
LEVEL_GAINS = (0.005, 0.01, 0.02, 0.04)
# What a level costs, in AMI, in a planted model. There the further levels are known to be arbitrary.
LEVEL_COST = 0.002
FIXED_RESOLUTIONS = (0.25, 0.5, 1.0, 2.0)
FAILURE = 0.1  # An answer that is further below Leiden has failed.


def _prepare(network: Network) -> Search:
    keywords = {"algorithm": "multiscale", "seed": 1, "backend": "serial", "contract": False}
    return Search.prepare(Request.parse(network, keywords))


def searched(name: str, network: Network) -> list[np.ndarray]:
    """The distinct partitions of `multiscale`'s final population."""
    path = OUT / "fronts" / f"{name}.pickle"
    if not path.exists():
        search = _prepare(network)
        covers = map(search.plan.representation.cover, search.start().finish().population)
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(pickle.dumps(list({cover.identity(): cover.labels for cover in covers}.values())))
    return list(pickle.loads(path.read_bytes()))


def hierarchy_of(network: Network, partitions: list[np.ndarray], rule: ScaleRule = SCALE_RULE) -> Hierarchy:
    evaluator = Evaluator(network, _prepare(network).plan.problem, None)
    solutions = [evaluator.solution(Cover.of(labels)) for labels in partitions]
    return Hierarchy(evaluator, solutions, np.random.default_rng(1), None, rule)


class Measured(NamedTuple):
    """A network's front. `amis` has a row for each solution, and a column for each known scale."""

    front: Front
    amis: np.ndarray
    leiden: float


@cache
def _recorded_leidenalg() -> dict[str, float]:
    rows = [*rows_of("truth/more/MANIFEST.tsv"), *rows_of("truth/peers.tsv")]
    return {row["name"]: float(row["leidenalg"]) for row in rows if row.get("measure", "ami") == "ami"}


def _measure(name: str) -> Measured:
    """Leiden's figure is leidenalg's where one is recorded, and otherwise that of our own `leiden`."""
    path = OUT / "fronts" / f"{name}.measured.pickle"
    if not path.exists():
        network, truths = catalogue()[name].load()
        partitions = searched(name, network)
        front = hierarchy_of(network, partitions).front
        amis = np.zeros((len(front.bits), len(truths)))
        for index in np.flatnonzero(front.is_candidate[: len(partitions)]):
            amis[index] = [ami(truth, partitions[index]) for truth in truths]
        labels = detect(network, "leiden", seed=1, backend="serial").best.labels
        leiden = _recorded_leidenalg().get(name) or ami(truths[0], labels)
        path.write_bytes(pickle.dumps((front, amis, leiden)))
    return Measured(*pickle.loads(path.read_bytes()))


@cache
def _rules() -> list[ScaleRule]:
    return [ScaleRule(**dict(zip(GRID, values))) for values in product(*GRID.values())]


def _utilities(name: str) -> np.ndarray:
    """Each rule's AMI. What it falls short of a safe answer counts twice, so that the fit avoids failures."""
    front, amis, leiden = _measure(name)
    found = np.array([amis[ratings_of(front, rule).rating.argmax(), 0] for rule in _rules()])
    safe = amis[:, 0].max() if catalogue()[name].source == "planted" else leiden - FAILURE / 2
    utilities = (found - (safe - found).clip(min=0)).reshape([len(values) for values in GRID.values()])
    # Each rule is averaged with its neighbours in the grid, so that a plateau beats a peak.
    for axis in range(utilities.ndim):
        utilities = convolve1d(utilities, [0.15, 0.7, 0.15], axis, mode="nearest")
    return np.ravel(utilities)


@cache
def _level_utility(name: str, rule: ScaleRule) -> float:
    """The best level's AMI before nesting, as a mean over the known scales, less the cost of the levels."""
    front, amis, _ = _measure(name)
    levels = select_levels(front, ratings_of(front, rule), rule)
    cost = LEVEL_COST * len(levels) if catalogue()[name].source == "planted" else 0
    return float(amis[levels].max(axis=0).mean() - cost)


@cache
def _all_utilities() -> dict[str, np.ndarray]:
    return dict(zip(catalogue(), pool().map(_utilities, catalogue())))


@cache
def fitted(left_out: str | None = None) -> ScaleRule:
    """The best rule for the networks of all families but one."""
    names = [name for name, known in catalogue().items() if known.family != left_out]
    rule = _rules()[np.mean([_all_utilities()[name] for name in names], axis=0).argmax()]
    rules = [replace(rule, min_level_gain=gain) for gain in LEVEL_GAINS]
    return max(rules, key=lambda rule: sum(_level_utility(name, rule) for name in names))


def _figures(name: str, truths: list[np.ndarray], best: Any, levels: list[Any]) -> list[float]:
    """The AMI of the answer, of Leiden, of the best level, and of the best of four fixed resolutions.

    Where several scales are known, the answer counts at the finest, and the levels at the one they match least.
    """
    front, amis, leiden = _measure(name)
    intra, inter = front.terms.T[:2]
    fixed = amis[[np.argmax(intra + resolution * inter) for resolution in FIXED_RESOLUTIONS]]
    best_level = min(max(ami(truth, level.labels) for level in levels or [best]) for truth in truths)
    return [ami(truths[0], best.labels), leiden, best_level, fixed.max(axis=0).min()]


def _by_rule(name: str, rule: ScaleRule) -> list[float]:
    network, truths = catalogue()[name].load()
    hierarchy = hierarchy_of(network, searched(name, network), rule)
    return _figures(name, truths, hierarchy.best, hierarchy.levels())


def _by_detect(name: str, seed: int) -> list[float]:
    network, truths = catalogue()[name].load()
    result = detect(network, "multiscale", seed=seed, backend="serial")
    return _figures(name, truths, result.best, result.levels)


def _report(title: str, figures: dict[str, Any]) -> None:
    """Print the means of each family, and of each folder of real networks."""
    groups: dict[str, list[str]] = {}
    for name in figures:
        known = catalogue()[name]
        groups.setdefault(known.family, []).append(name)
        groups.setdefault(f"all of {known.source}", []).append(name)
        if (known.source, known.family) == ("truth/more", "single-cell"):
            groups.setdefault("all of truth/more, single-cell", []).append(name)

    def row(group: str) -> list[object]:
        names = groups[group]
        failed = [name for name in names if figures[name][0] < figures[name][1] - FAILURE]
        return [group, len(names), *np.mean([figures[name] for name in names], axis=0).tolist(), ", ".join(failed)]

    header = ["Networks", "Number", "multiscale", "Leiden", "Best level", "Four fixed resolutions", "Far below Leiden"]
    table(title, header, map(row, sorted(groups, key=lambda group: group.startswith("all of"))), digits=3)


def fit(effort: Effort) -> None:
    folds = [asdict(fitted(known.family)) for known in catalogue().values()]
    rows = (
        [name, f"{value:g}", f"{getattr(SCALE_RULE, name):g}", sorted({fold[name] for fold in folds})]
        for name, value in asdict(fitted()).items()
    )
    table("The constants", ["Constant", "Fitted", "In use", "With a family left out"], rows)


def left_out(effort: Effort) -> None:
    rules = [fitted(known.family) for known in catalogue().values()]
    _report("AMI, with each family left out", dict(zip(catalogue(), pool().map(_by_rule, catalogue(), rules))))


def in_use(effort: Effort) -> None:
    _report(
        "AMI of the rule in use",
        dict(zip(catalogue(), pool().map(_by_rule, catalogue(), [SCALE_RULE] * len(catalogue())))),
    )


def fresh(effort: Effort) -> None:
    """Whole runs on the real networks, with another seed than the fit had."""
    names = [name for name, known in catalogue().items() if known.source.startswith("truth")]
    _report("AMI of `detect`, with seed 2", dict(zip(names, pool().map(_by_detect, names, [2] * len(names)))))


if __name__ == "__main__":
    run_sections(__doc__, {section.__name__: section for section in (fit, left_out, in_use, fresh)})
