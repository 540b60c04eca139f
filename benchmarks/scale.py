"""Time and memory from 100,000 edges to 10 million, how soon a large run stops, and where its time goes."""

import cProfile
import json
import pstats
import re
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
from graphs import write_planted
from harness import EVOCOM, OUT, Effort, lfr_file, measured, run_sections, table, timed

from evocom.algorithms import detect
from evocom.problems import Modularity, load_network

WITH_DEFAULTS = ("leiden", "memetic", "multiscale")
BY_GENERATION = ("cacd", "caeah-sn", "meas-sn", "maga", "nicheshift")  # One of each family.


def _sizes(effort: Effort) -> list[int]:
    return [10**5] if effort.quick else [10**5, 10**6, 10**7]


def _command(algorithm: str, path: Path, *extra: str) -> list[str]:
    return [*EVOCOM, "run", str(path), "-a", algorithm, "--seed=1", *extra]


def _searched(summary: bytes) -> float:
    return float(re.findall(rb"in ([\d.]+) s\.", summary)[-1])


def defaults(effort: Effort) -> None:
    def row(algorithm: str, edges: int) -> list[object]:
        seconds, memory, output = measured(_command(algorithm, lfr_file(edges), "-o", str(OUT / "result.csv")))
        return [algorithm, f"{edges:,}", f"{seconds:.1f}", f"{_searched(output):.1f}", f"{memory:,.0f}"]

    rows = (row(algorithm, edges) for algorithm in WITH_DEFAULTS for edges in _sizes(effort))
    table(
        "On all cores", ["Algorithm", "Edges", "Seconds from file to result", "Of those, the search", "Peak MB"], rows
    )


def _planted_row(edges: int, suffix: str) -> list[object]:
    path = OUT / f"planted-{edges}{suffix}"
    if not path.exists():
        write_planted(path, edges)
    seconds, memory, output = measured(_command("leiden", path, "-o", str(OUT / "result.csv")))
    figures = [f"{seconds:.1f}", f"{_searched(output):.1f}", f"{memory:,.0f}", f"{memory * 2**20 / edges:.1f}"]
    return [f"{edges:,}", suffix, *figures]


_PLANTED_HEADER = ["Edges", "File", "Seconds from file to CSV", "Of those, the search", "Peak MiB", "Bytes an edge"]


def largest(effort: Effort) -> None:
    sizes = [10**6] if effort.quick else [10**7, 2 * 10**7, 10**8]
    table("leiden, on all cores", _PLANTED_HEADER, (_planted_row(edges, ".edges") for edges in sizes))


def parquet(effort: Effort) -> None:
    """This needs 20 GB of memory, and 5 GB of disk."""
    table("leiden, on all cores", _PLANTED_HEADER, [_planted_row(10**6 if effort.quick else 5 * 10**8, ".parquet")])


def generations(effort: Effort) -> None:
    def cell(algorithm: str, edges: int) -> str:
        _, memory, output = measured(_command(algorithm, lfr_file(edges), "--generations=1", "--workers=1", "--json"))
        first, last = json.loads(output)["history"]
        return f"{last['seconds'] - first['seconds']:.2g} s, {memory:,.0f} MB"

    rows = ([algorithm, *(cell(algorithm, edges) for edges in _sizes(effort))] for algorithm in BY_GENERATION)
    table("One generation on one thread", ["Algorithm", *(f"{edges:,} edges" for edges in _sizes(effort))], rows)


def stopping(effort: Effort) -> None:
    edges, limit = _sizes(effort)[-1], 1 if effort.quick else 8

    def row(algorithm: str, signed: bool) -> list[object]:
        command = _command(algorithm, lfr_file(edges, signed), "-o", str(OUT / "result.csv"))
        searched = _searched(measured([*command, f"--time-limit={limit}"])[2])
        with subprocess.Popen([*command, "--time-limit=600"], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as run:
            assert run.stderr is not None
            run.stderr.readline()  # The network is read.
            time.sleep(limit)
            run.send_signal(signal.SIGINT)
            return [algorithm, "signed" if signed else "unsigned", searched - limit, timed(run.wait)[0]]

    rows = (row(*case) for case in (("memetic", False), ("memetic", True), ("multiscale", False), ("cacd", False)))
    header = ["Algorithm", "Network", "Seconds past the time limit", "Seconds from Ctrl-C to the written result"]
    table(f"Stopping at {edges:,} edges", header, rows, digits=1)


def profile(effort: Effort) -> None:
    network = load_network(lfr_file(_sizes(effort)[-1]))
    detect("karate", "leiden")
    problem = Modularity(network)
    labels, (_, indices, weights) = np.arange(len(network), dtype=np.int32), network.adjacency
    sweep = min(timed(lambda: problem.evaluate(labels))[0] for _ in range(3))
    stream = min(timed(lambda: (indices.max(), weights.max()))[0] for _ in range(3))
    size = (indices.nbytes + weights.nbytes) / 1e9
    table(
        "One pass over the edges",
        ["Pass", "GB/s"],
        [["reading them in order", size / stream], ["scoring a partition", size / sweep]],
        digits=1,
    )
    profiler = cProfile.Profile()
    seconds = profiler.runcall(detect, network, "leiden", seed=1, backend="serial").seconds
    spent = sorted(
        ((row[2], key[2]) for key, row in pstats.Stats(profiler).stats.items() if "kernels" in key[0]),
        reverse=True,
    )  # type: ignore[attr-defined]
    table(
        "Where leiden's time goes",
        ["Kernel", "Share"],
        ([name, f"{own / seconds:.0%}"] for own, name in spent[:5]),
    )


if __name__ == "__main__":
    run_sections(
        __doc__, {each.__name__: each for each in (defaults, largest, parquet, generations, stopping, profile)}
    )
