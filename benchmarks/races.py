"""`memetic` against VieClus, igraph and leidenalg: the best modularity by each moment, on one thread."""

import random
from functools import partial

import numpy as np
import rivals
from harness import Effort, Trials, pool, public, table, targets, timed
from rivals import Trace

from evocom.algorithms import detect
from evocom.problems import Network

VIECLUS_SECONDS, LEIDENALG_SECONDS, RESTART_SECONDS = 50, 10, 10


def _memetic(network: Network, seed: int, seconds: float) -> Trace:
    history = detect(network, seed=seed, backend="serial", time_limit=seconds).history
    # The history begins when all founders are made. What a shorter limit gives takes a run of its own.
    early = [limit for limit in (1, 2) if limit < history[0]["seconds"]]
    founders = [
        (float(limit), detect(network, seed=seed, backend="serial", time_limit=limit).best.modularity)
        for limit in early
    ]
    return founders + [(row["seconds"], row["best"]) for row in history]


def _at(trace: Trace, seconds: float) -> float:
    return max((best for time, best in trace if time <= seconds), default=np.nan)


def _reaches(trace: Trace, goal: float) -> float:
    return min((time for time, best in trace if best >= goal - 1e-9), default=np.inf)


def _unsigned_race(job: tuple[str, int]) -> dict[str, Trace]:
    network, seed = public(job[0]), job[1]
    random.seed(seed)
    seconds, labels = timed(partial(rivals.vieclus_labels, network, VIECLUS_SECONDS, seed))
    return {
        "VieClus": [(seconds, rivals.modularity(network)(labels))],
        "evocom": _memetic(network, seed, RESTART_SECONDS),
        "igraph, 2 iterations": rivals.restarts(network, rivals.igraph_leiden(network), RESTART_SECONDS),
        "igraph, 10 iterations": rivals.restarts(network, rivals.igraph_leiden(network, 10), RESTART_SECONDS),
    }


def _igraph_at(race: dict[str, Trace], seconds: float) -> float:
    """Its better setting, and its first attempt even where that takes longer."""
    traces = [trace for name, trace in race.items() if name.startswith("igraph")]
    return float(np.nanmax([traces[0][0][1], *(_at(trace, seconds) for trace in traces)]))


def unsigned(effort: Effort) -> None:
    names = [name for name, row in targets().items() if row["vieclus_50s"]][:: 3 if effort.quick else 1]
    races = {
        name: pool().map(_unsigned_race, [(name, seed) for seed in range(1, effort.seeds(1) + 1)]) for name in names
    }
    results = {name: list(each) for name, each in races.items()}

    def row(name: str) -> list[object]:
        runs = results[name]
        caught = max(_reaches(run["evocom"], run["VieClus"][0][1]) for run in runs)
        figures = [
            np.mean([run["VieClus"][0][1] for run in runs]),
            np.mean([_at(run["evocom"], 5) for run in runs]),
        ]
        leads = [
            np.mean([_at(run["evocom"], budget) - _igraph_at(run, budget) for run in runs]) for budget in (1, 2, 5, 10)
        ]
        return [name, *map(float, figures), f"{caught:.1f}", *(f"{lead:+.4f}" for lead in leads)]

    header = [
        "Network",
        "VieClus, 50 s",
        "evocom, 5 s",
        "Seconds to VieClus's Q",
        "Lead on igraph at 1 s",
        "2 s",
        "5 s",
        "10 s",
    ]
    table("Modularity on one thread", header, map(row, names), digits=6)


def recorded(effort: Effort) -> None:
    """Against what VieClus reached in 50 s elsewhere, which no load on this machine can lower."""
    goals = {name: float(row["vieclus_50s"]) for name, row in targets().items() if row["vieclus_50s"]}
    seeds = effort.seeds(10)
    runs = {
        name: Trials(name, "memetic", seeds, target=goal, time_limit=VIECLUS_SECONDS) for name, goal in goals.items()
    }
    rows = (
        [name, goals[name], each.reaching(goals[name]), f"{each.median('seconds'):.1f}", f"{max(each['seconds']):.1f}"]
        for name, each in runs.items()
    )
    table("VieClus's recorded Q", ["Network", "Q", "Seeds that reach it", "Median seconds", "Slowest"], rows, digits=6)


def _other_race(job: tuple[str, int]) -> list[float]:
    network, seed = public(job[0]), job[1]
    random.seed(seed)
    attempts = [rivals.leidenalg_leiden(network, everywhere) for everywhere in (False, True)[: 1 + network.signed]]
    seconds, theirs = max(
        (rivals.restarts(network, each, LEIDENALG_SECONDS)[-1] for each in attempts), key=lambda end: end[1]
    )
    ours = _memetic(network, seed, LEIDENALG_SECONDS / 10)
    return [theirs, seconds, ours[-1][1], _reaches(ours, theirs)]


def kinds(effort: Effort) -> None:
    names = [name for name in targets() if (each := public(name)).signed or each.directed or each.bipartite]
    names = [name for name in names if len(public(name)) > 100][:: 3 if effort.quick else 1]
    races = {name: pool().map(_other_race, [(name, seed) for seed in range(1, effort.seeds(2) + 1)]) for name in names}
    means = {name: np.mean(list(each), axis=0).tolist() for name, each in races.items()}
    rows = (
        [name, theirs, f"{spent:.0f}", ours, f"{seconds:.2f}"] for name, (theirs, spent, ours, seconds) in means.items()
    )
    table(
        "Signed, directed and bipartite",
        ["Network", "leidenalg", "Its seconds", "evocom, 1 s", "Seconds to leidenalg's Q"],
        rows,
        digits=6,
    )
