"""evocom beside what people would use instead. Reading, converting and compiling are left out for everyone."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import moocore
import numpy as np
import rivals
import zdt
from harness import Effort, lfr_file, public, run_sections, table, timed
from races import kinds, recorded, unsigned

from evocom.algorithms import detect
from evocom.problems import IntraInter, Network, load_network


def _our_leiden(network: Network, workers: int, passes: int, seed: int) -> tuple[float, Any]:
    result = detect(network, "leiden", seed=seed, workers=workers, generations=passes - 1)
    return result.seconds, result.best.cover.labels


def _leiden_rows(edges: int, seeds: int) -> Iterator[list[object]]:
    network = load_network(lfr_file(edges))
    measure, igraph = rivals.modularity(network), rivals.igraph_leiden(network)
    runners: dict[tuple[str, int], Callable[[int], tuple[float, Any]]] = {
        ("evocom", 1): partial(_our_leiden, network, 1, 2),
        ("igraph", 1): lambda seed: timed(igraph),
        ("evocom", 2): partial(_our_leiden, network, 2, 2),
        ("evocom, three passes", 2): partial(_our_leiden, network, 2, 3),
        ("PLM, refining", 2): rivals.networkit_run(network, "PLM", 2, refine=True),
        **{(name, 2): rivals.networkit_run(network, name, 2) for name in ("PLM", "ParallelLeiden")},
    }
    rounds = [
        [(seconds, measure(labels)) for seconds, labels in (run(seed) for run in runners.values())]
        for seed in range(1, seeds + 1)
    ]
    for key, (seconds, q) in zip(runners, np.median(rounds, axis=0).tolist()):
        yield [f"{edges:,}", *key, f"{seconds:.2f}", q]


def leiden(effort: Effort) -> None:
    sizes = {10**6: effort.seeds(9)} | ({} if effort.quick else {10**7: effort.seeds(3)})
    rows = (row for edges, seeds in sizes.items() for row in _leiden_rows(edges, seeds))
    table("Leiden", ["Edges", "Program", "Threads", "Seconds", "Q"], rows, digits=6)


def fronts(effort: Effort) -> None:
    import pymocd

    def row(name: str, method: str) -> list[object]:
        network = public(name)
        problem, graph, figures = IntraInter(network), rivals.as_networkx(network), []
        for seed in range(effort.seeds(3)):
            seconds, front = timed(partial(getattr(pymocd, method), graph))
            front = front[0] if isinstance(front, tuple) else front  # rimpso adds its objectives.
            theirs = [
                np.unique(rivals.labels_of(each, len(network)), return_inverse=True)[1].astype(np.int32)
                for each in front
            ]
            ours = [each.cover.labels for each in detect(network, "multiscale", seed=seed, time_limit=seconds).front]
            points = [np.array([problem.evaluate(labels) for labels in each]) for each in (theirs, ours)]
            volumes = [moocore.hypervolume(each, ref=[0, -1], maximise=True) for each in points]
            figures.append([seconds, *volumes, *(each.sum(axis=1).max() for each in points)])
        seconds, *rest = np.mean(figures, axis=0).tolist()
        return [name, method, f"{seconds:.1f}", *rest]

    rows = (row(name, method) for name in ("email", "pgp") for method in ("hpmocd_fronts", "rimpso_fronts"))
    table(
        "Fronts, on all cores",
        ["Network", "pymocd", "Seconds each", "Its hypervolume", "Ours", "Its best Q", "Ours"],
        rows,
    )


def zdt1(effort: Effort) -> None:
    rounds = [[timed(partial(run, seed)) for run in zdt.RUNNERS.values()] for seed in range(effort.seeds(5))]
    medians = np.median([[(seconds, zdt.distance(front)) for seconds, front in each] for each in rounds], axis=0)
    rows = ([name, f"{seconds:.2f}", distance] for name, (seconds, distance) in zip(zdt.RUNNERS, medians.tolist()))
    table("ZDT1, 25,000 evaluations", ["Program", "Seconds", "Inverted generational distance"], rows)


def osy(effort: Effort) -> None:
    from osy import RUNNERS, hypervolume

    rounds = [[timed(partial(run, seed)) for run in RUNNERS.values()] for seed in range(effort.seeds(11))]
    medians = np.median([[(seconds, hypervolume(front)) for seconds, front in each] for each in rounds], axis=0)
    rows = ([name, f"{seconds:.2f}", volume] for name, (seconds, volume) in zip(RUNNERS, medians.tolist()))
    table("OSY, 25,000 evaluations", ["Program", "Seconds", "Hypervolume, as a share of the true front's"], rows)


if __name__ == "__main__":
    run_sections(__doc__, {each.__name__: each for each in (unsigned, recorded, kinds, leiden, fronts, zdt1, osy)})
