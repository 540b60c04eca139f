"""Constraints, layers and slices of time, beside leidenalg."""

import csv
import random
from dataclasses import replace
from typing import Any

import numpy as np
import rivals
from harness import DATA, EVOCOM, OUT, Effort, Trials, measured, pool, public, run_sections, table, timed
from sklearn.metrics import adjusted_mutual_info_score as ami

from evocom.algorithms import detect
from evocom.problems import Network, generate, load_network
from evocom.problems.objectives.multislice import MultisliceModularity

RESTART_SECONDS = 10


def sizes(effort: Effort) -> None:
    runs = {
        "karate in two": Trials("karate", "memetic", effort.seeds(4), communities=2),
        "email in groups of 40 to 60": Trials("email", "memetic", effort.seeds(4), min_size=40, max_size=60),
    }
    rows = ([name, each.median(), min(each["q"]), f"{each.median('seconds'):.1f}"] for name, each in runs.items())
    table("The defaults, one thread", ["Task", "Median Q", "Lowest", "Seconds"], rows, digits=6)


def _constrained_race(job: tuple[str, int | None]) -> list[object]:
    """Without a greatest size, a twentieth of the nodes are fixed in five groups at random."""
    network, largest, rng = public(job[0]), job[1], np.random.default_rng(1)
    groups = np.where(rng.random(len(network)) < 0.05 * (largest is None), rng.integers(5, size=len(network)), -1)
    fixed = {"fixed": {node: at for node, at in zip(network.nodes, groups.tolist()) if at >= 0}}
    random.seed(1)
    theirs = rivals.restarts(network, rivals.leidenalg_constrained(network, largest, groups), RESTART_SECONDS)[-1][1]
    rules: dict[str, Any] = {"max_size": largest} if largest else fixed
    ours = detect(network, seed=1, backend="serial", time_limit=RESTART_SECONDS / 10, **rules).best.modularity
    return [job[0], f"`--max-size {largest}`" if largest else "`--fixed`", theirs, ours]


def constraints(effort: Effort) -> None:
    jobs = [("football", 10), ("email", 50), ("pgp", 100), ("football", None), ("email", None), ("pgp", None)]
    header = ["Network", "Constraint", f"leidenalg, {RESTART_SECONDS} s", f"evocom, {RESTART_SECONDS / 10:g} s"]
    table("Modularity under constraints", header, pool().map(_constrained_race, jobs), digits=6)


def _by_slice(network: Network, labels: Any, truth: Any) -> float:
    """The mean AMI of the slices, from a label for each copy of a node."""
    assert network.strata is not None
    slices = (network.strata.stratum == at for at in range(len(network.strata.names)))
    return float(np.mean([ami(np.asarray(truth)[each], np.asarray(labels)[each]) for each in slices]))


def _drift(seed: int) -> list[float]:
    planted = generate("drifting", seed=1000 + seed)
    network, truth = planted.network, [label for each in planted.slices for label in each.values()]
    ours = detect(network, seed=seed, backend="serial")
    alone = detect(network, "leiden", seed=seed, coupling=0).best.by_copy  # type: ignore[attr-defined]
    summed = detect(replace(network, strata=None), "leiden", seed=seed)
    theirs = [rivals.leidenalg_slices(network, each)() for each in (1, 2, 4, 8)]
    found = [ours.best.by_copy, alone, summed.best.labels[network.strata.node], *theirs]  # type: ignore[attr-defined,union-attr]
    figures = [_by_slice(network, each, truth) for each in found]
    return [*figures[:4], max(figures[3:]), ours.parameters["coupling"]]


def _slice_race(job: tuple[float, int]) -> list[float]:
    (coupling, seed), network = job, generate("drifting", seed=1000 + job[1]).network
    random.seed(seed)
    seconds, labels = timed(rivals.leidenalg_slices(network, coupling))
    theirs = MultisliceModularity(network, coupling=coupling).modularity(np.array(labels, np.int32))
    ours = detect(network, seed=seed, backend="serial", coupling=coupling, time_limit=seconds / 5)
    return [theirs, seconds, ours.best.modularity, ours.seconds]


def drifting(effort: Effort) -> None:
    seeds = range(1, effort.seeds(4) + 1)
    names = ["evocom", "Slices alone", "Their sum", "leidenalg, coupling 1", "Its best of 1, 2, 4, 8", "Our coupling"]
    table("Mean AMI of a slice", names, [np.mean(list(pool().map(_drift, seeds)), axis=0).tolist()], digits=3)
    races = {coupling: pool().map(_slice_race, [(coupling, seed) for seed in seeds]) for coupling in (1, 4)}
    rows = ([coupling, *np.mean(list(each), axis=0).tolist()] for coupling, each in races.items())
    table("Multislice modularity", ["Coupling", "leidenalg", "Its seconds", "evocom", "Our seconds"], rows)


def _real(job: tuple[str, dict[str, Any]]) -> list[object]:
    path, reading = DATA / "layers" / job[0], job[1]
    network = load_network(path, **reading)
    strata, ours = network.strata, detect(network, seed=1, backend="serial")
    assert strata is not None
    if network.timed:
        known = [next(iter(network.node_data.values()), {}).get(at) for at in range(len(network))]
    else:
        groups = {node: group for node, group, _ in csv.reader((path.parent / "aucs_nodes.csv").open())}
        known = [group if group != "NA" and "/" not in group else None for group in map(groups.get, network.nodes)]
    cells = [job[0].partition(".")[0], len(strata.names), ours.best.cover.count, f"{ours.seconds:.1f}"]
    if not (kept := np.array([each is not None for each in known])).any():
        return [*cells, "", "", ""]
    random.seed(1)
    summed = detect(replace(network, strata=None), seed=1).best.labels
    if network.timed:
        theirs = [rivals.leidenalg_slices(network, each)() for each in (1, ours.parameters["coupling"])]
        found = [ours.best.by_copy, summed[strata.node], *theirs]  # type: ignore[attr-defined]
        figures = [_by_slice(network, each, np.array(known)[strata.node]) for each in found]
    else:
        found = [ours.best.labels, summed, rivals.leidenalg_layers(network)]
        figures = [ami(np.array(known)[kept], np.asarray(each)[kept]) for each in found]
    return [*cells, *figures[:2], max(figures[2:])]


def real(effort: Effort) -> None:
    jobs = {
        "primary_school.tsv.gz": {"time": "1", "window": "1h"},
        "high_school_2012.tsv.gz": {"time": "1", "window": "1d"},
        "college_messages.txt.gz": {"time": "time", "window": "7d"},
        "aucs_edges.csv": {"layer": "3"},
    }
    header = ["Network", "Slices or layers", "Communities", "Seconds", "AMI", "The sum's", "leidenalg's"]
    table("Real networks", header, pool().map(_real, jobs.items()), digits=3)


def growth(effort: Effort) -> None:
    def row(slices: int) -> list[object]:
        path, shape = OUT / f"drifting-{slices}.csv", ("nodes=10000", "communities=20", "z_in=6", f"slices={slices}")
        measured([*EVOCOM, "generate", "drifting", "--seed=1", "-o", str(path), *(f"--set={each}" for each in shape)])
        run = [*EVOCOM, "run", str(path), "--time=time", "-a", "leiden", "--seed=1", "-o", str(OUT / "result.csv")]
        return [slices, *measured(run)[:2]]

    rows = map(row, (5, 10) if effort.quick else (25, 50, 100))
    table("leiden on slices of 10,000 nodes, from file to result", ["Slices", "Seconds", "Peak MB"], rows, digits=0)


if __name__ == "__main__":
    run_sections(__doc__, {each.__name__: each for each in (sizes, constraints, drifting, real, growth)})
