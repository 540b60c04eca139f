"""Time and memory from 100,000 edges to 10 million, how soon a large run stops, and where its time goes."""

import cProfile
import json
import pstats
import signal
import subprocess
import time
from collections.abc import Iterator

import numpy as np
from harness import EVOCOM, OUT, Effort, lfr_file, measured, run_sections, table, timed

from evocom.algorithms import detect
from evocom.problems import Modularity, load_network

# Each family's representative, and the most edges at which it is run. Those below get one generation.
WITH_DEFAULTS = {"memetic": 10**7, "leiden": 10**7, "multiscale": 10**6}
BY_GENERATION = dict.fromkeys(("cacd", "caeah-sn", "meas-sn", "maga", "nicheshift"), 10**6)


def _sizes(effort: Effort) -> list[int]:
    return [10**5] if effort.quick else [10**5, 10**6, 10**7]


def _run(algorithm: str, edges: int, *extra: str) -> tuple[float, float, dict]:  # type: ignore[type-arg]
    seconds, memory, output = measured(
        [*EVOCOM, "run", str(lfr_file(edges)), "-a", algorithm, "--seed=1", "--json", *extra]
    )
    return seconds, memory, json.loads(output)


def sizes(effort: Effort) -> None:
    def rows() -> Iterator[list[object]]:
        for algorithm, most in (WITH_DEFAULTS | BY_GENERATION).items():
            for edges in (edges for edges in _sizes(effort) if edges <= most):
                whole = algorithm in WITH_DEFAULTS
                seconds, memory, result = _run(algorithm, edges, *([] if whole else ["--generations=1"]))
                first, last = result["history"][0], result["history"][-1]
                each = (last["seconds"] - first["seconds"]) / last["generation"]
                yield [algorithm, f"{edges:,}", f"{seconds:.0f}" if whole else "", each, f"{memory:,.0f}"]

    table(
        "On all cores",
        ["Algorithm", "Edges", "Seconds from file to result", "Seconds a generation", "Peak MB"],
        rows(),
        digits=2,
    )


def stopping(effort: Effort) -> None:
    edges = _sizes(effort)[-1]
    limit = 1 if effort.quick else 12
    rows = [["--time-limit", _run("memetic", edges, f"--time-limit={limit}")[2]["seconds"] - limit]]
    command = [*EVOCOM, "run", str(lfr_file(edges)), "--time-limit=600", "-o", str(OUT / "interrupted.csv")]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        assert process.stderr is not None
        process.stderr.readline()  # The network is read.
        time.sleep(limit)
        process.send_signal(signal.SIGINT)
        rows.append(["Ctrl-C, until the result is written", timed(process.wait)[0]])
    table(f"Stopping memetic at {edges:,} edges", ["By", "Seconds late"], rows, digits=1)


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
    run_sections(__doc__, {"sizes": sizes, "stopping": stopping, "profile": profile})
