"""What each rule of `memetic`'s effort schedule gains: the same seeds with the rule and without it.

Quality and counted effort are deterministic, so the figures do not depend on the machine or its load. Each pair of
runs is also written to out/effort_rules.tsv.
"""

import argparse
import csv
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from math import inf
from statistics import geometric_mean
from typing import Any, NamedTuple
from unittest.mock import patch

import graphs
import rugged
from harness import OUT, public, table

from evocom.algorithms import detect
from evocom.algorithms.strategies.adaptive import AdaptiveMemetic, Generation, Job
from evocom.algorithms.strategies.ledger import Ledger
from evocom.algorithms.strategies.schedule import EffortSchedule
from evocom.algorithms.strategies.selection import same_score
from evocom.framework import Work
from evocom.problems import Network, load_network

Patch = AbstractContextManager[Any]


def always(method: str, value: object) -> Patch:
    """Make one method of the schedule return a constant."""
    return patch.object(EffortSchedule, method, lambda *arguments: value)


def with_constants(**constants: Any) -> Patch:
    return patch.object(AdaptiveMemetic, "schedule", replace(AdaptiveMemetic.schedule, **constants))


def without_reheating() -> Patch:
    has = Work.has
    return patch.object(Work, "has", lambda work, alias: alias != "reheat" and has(work, alias))


def without_hits_by_children() -> Patch:
    record = Ledger.record_children
    return patch.object(Ledger, "record_children", lambda ledger, scores, best: record(ledger, [], best))


# For each rule, a patch that switches it off.
RULES: dict[str, Patch] = {
    "annealed-rounds": always("annealing_pays", False),
    "longer-trial": with_constants(trial_share_per_gain=0),
    "reheating": without_reheating(),
    "size-for-hits": always("size_for_missing_hits", inf),
    "size-within-limit": always("size_within_limit", inf),
    "small-after-hits": with_constants(size_per_wanted_hit=10**9),
    "last-round": with_constants(last_round_margin=0),
    "long-annealing": always("size_for_long_annealing", 10**9),
    "generation-budget": always("generation_budget", 10**18),
    "early-round-end": always("ends_round_early", False),
    "hits-by-children": without_hits_by_children(),
    "first-round-limit": always("first_round_is_too_long", False),
    "limit-is-near": with_constants(min_next_round_share=0),
    "continue-if-promising": always("annealing_is_promising", False),
    "continue-if-gaining": always("round_gained_enough", False),
    "continue-if-cheap": always("is_cheap", False),
}


class Case(NamedTuple):
    group: str
    name: str
    load: Callable[[], Any]
    seeds: int
    settings: dict[str, Any]


def public_cases(group: str, names: str, seeds: int, **settings: Any) -> list[Case]:
    return [Case(group, name, partial(public, name), seeds, settings) for name in names.split()]


def clique_cases(names: str, seeds: int) -> list[Case]:
    settings = {"problem": rugged.CLIQUES}
    return [Case("cliques", name, partial(rugged.instance, name), seeds, settings) for name in names.split()]


def record_case(name: str, seeds: int) -> Case:
    """A run that ignores the stopping rules, and continues until it has reached the best known score."""
    _, record = rugged.records()[name]
    settings = {"problem": rugged.CLIQUES, "target": record, "generations": 40}
    return Case("records", name, partial(rugged.instance, name), seeds, settings)


def all_cases() -> list[Case]:
    """Return the cases. Those that take longer get fewer seeds."""
    return [
        *public_cases("small", "dolphins polbooks jazz celegansneural polblogs", seeds=8),
        *public_cases("small", "adjnoun celegans_metabolic scotland_gcc kato1990 cow_1996-99", seeds=3),
        *public_cases("generations", "dolphins football jazz", seeds=3, generations=60),
        *clique_cases("am-100-10 ce80-40 corr80-1 bur_73", seeds=5),
        *clique_cases("neg-tt-80 rand100-100 rand200-100 rand300-100", seeds=3),
        record_case("rand200-100", seeds=5),
        *public_cases("medium", "email power hep-th pgp bitcoin-alpha as-22july06 astro-ph", seeds=2),
        *public_cases("low-limit", "power hep-th pgp", seeds=3, effort=150),
        *(Case("faint", name, load, 2, {}) for name, load in rugged.FAINT.items()),
        Case("large", "mesh(3000000)", partial(graphs.mesh, 3_000_000), 1, {}),
    ]


class Outcome(NamedTuple):
    score: float
    effort: int


class Pair(NamedTuple):
    """The outcomes of one seed with all rules, and without one of them."""

    rule: str
    case: Case
    seed: int
    default: Outcome
    ablated: Outcome


class Runner:
    """Runs one seed on one network under several schedules, and computes the generations that they share only once.

    A generation depends only on the seed and on the jobs of all generations up to it. So a run costs almost nothing
    until the missing rule first changes a job.
    """

    def __init__(self, network: Network, seed: int, settings: dict[str, Any]) -> None:
        self._detect = partial(detect, network, seed=seed, backend="serial", **settings)
        self._generations: dict[tuple[object, ...], Generation] = {}

    def run(self, schedule: Patch) -> Outcome:
        run_jobs = AdaptiveMemetic.run_jobs
        history: list[object] = []

        def run_jobs_once(
            strategy: AdaptiveMemetic, work: Work, jobs: Sequence[Job], previous_best: list[Any], reheating: int
        ) -> Generation:
            is_breeding = jobs[0].task == strategy.breed
            annealings = tuple(job.annealing_effort for job in jobs)
            history.append((is_breeding, annealings, reheating if work.has("reheat") else None))
            key = tuple(history)
            if key not in self._generations:
                self._generations[key] = run_jobs(strategy, work, jobs, previous_best, reheating)
            return self._generations[key]

        with schedule, patch.object(AdaptiveMemetic, "run_jobs", run_jobs_once):
            last = self._detect().history[-1]
        return Outcome(last["best"], last["effort"])


def run_pairs(cases: Sequence[Case], rules: Sequence[str], repeat: int) -> Iterator[Pair]:
    for case in cases:
        network = load_network(case.load())
        for seed in range(1, repeat * case.seeds + 1):
            runner = Runner(network, seed, case.settings)
            default = runner.run(nullcontext())
            for rule in rules:
                yield Pair(rule, case, seed, default, runner.run(RULES[rule]))


def summary(rule: str, pairs: Sequence[Pair]) -> list[object]:
    """Return the table's row for one rule. The means are over the pairs in which the rule made a difference."""
    changed = [pair for pair in pairs if pair.rule == rule and pair.ablated != pair.default]
    if not changed:
        return [rule, 0, "", "", "", "", ""]
    differences = [
        pair.ablated.score / pair.default.score - 1
        for pair in changed
        if not same_score(pair.ablated.score, pair.default.score)
    ]
    return [
        rule,
        len(changed),
        ", ".join(dict.fromkeys(pair.case.group for pair in changed)),
        sum(difference < 0 for difference in differences),
        sum(difference > 0 for difference in differences),
        f"{sum(differences) / len(changed):+.4%}",
        f"{geometric_mean(pair.ablated.effort / pair.default.effort for pair in changed) - 1:+.0%}",
    ]


def main() -> None:
    cases = all_cases()
    groups = list(dict.fromkeys(case.group for case in cases))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rules", nargs="*", metavar="RULE", help=f"by default all of: {', '.join(RULES)}")
    parser.add_argument("--groups", nargs="+", choices=groups, default=groups, help="the groups of networks to run")
    parser.add_argument("--quick", action="store_true", help="one seed, and only the small networks")
    parser.add_argument("--repeat", type=int, default=1, metavar="N", help="N times the seeds")
    options = parser.parse_args()
    unknown = [rule for rule in options.rules if rule not in RULES]
    if unknown:
        parser.error(f"there is no rule {unknown[0]}")
    rules = options.rules or list(RULES)
    cases = [case for case in cases if case.group in options.groups]
    if options.quick:
        cases = [case._replace(seeds=1) for case in cases if case.group == "small"]

    OUT.mkdir(exist_ok=True)
    pairs = []
    with (OUT / "effort_rules.tsv").open("w", buffering=1) as log:
        writer = csv.writer(log, delimiter="\t", lineterminator="\n")
        writer.writerow(["rule", "group", "network", "seed", "score", "effort", "score_without", "effort_without"])
        for pair in run_pairs(cases, rules, options.repeat):
            writer.writerow([pair.rule, pair.case.group, pair.case.name, pair.seed, *pair.default, *pair.ablated])
            pairs.append(pair)

    header = ["Rule", "Runs changed", "In the groups", "Worse", "Better", "Mean score", "Effort"]
    title = f"Without each rule, in {len(pairs) // len(rules)} runs"
    table(title, header, (summary(rule, pairs) for rule in rules))


if __name__ == "__main__":
    main()
