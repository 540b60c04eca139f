"""What the benchmarks share: the public networks, runs side by side, and tables."""

import argparse
import csv
import os
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from evocom.algorithms import detect
from evocom.framework import Notice
from evocom.problems import Network, generate, load_network

warnings.simplefilter("ignore", Notice)
DATA = Path(os.environ.get("EVOCOM_DATA", Path(__file__).parents[2] / "shared"))
OUT = Path(__file__).parent / "out"
EVOCOM = [sys.executable, "-m", "evocom.cli"]


@cache
def rows_of(path: str) -> list[dict[str, str]]:
    if not (DATA / path).exists():
        sys.exit(f"Skipped: {DATA / path} is absent. Set EVOCOM_DATA to the folder of the public data.")
    with (DATA / path).open() as lines:
        return list(csv.DictReader(lines, delimiter="\t"))


def targets() -> dict[str, dict[str, str]]:
    return {row["name"]: row for row in rows_of("networks/targets.tsv")}


@cache
def public(name: str, unweighted: bool = False) -> Network:
    kind = next(row["kind"] for row in rows_of("networks/MANIFEST.tsv") if row["name"] == name)
    options = {kind: True} if kind in ("directed", "bipartite") else {}
    return load_network(DATA / "networks" / f"{name}.edges", unweighted=unweighted, **options)


def lfr_file(edges: int, signed: bool = False) -> Path:
    """An LFR network of mean degree 20 and mu 0.3, with its nodes in random order. It is made once."""
    path = OUT / f"lfr-{edges}{'-signed' * signed}.edges"
    if not path.exists():
        signs = ("p_minus=0.1", "p_plus=0.5") if signed else ()
        settings = [f"--set={each}" for each in (f"n={edges // 10}", "mu=0.3", "minc=40", "maxc=400", *signs)]
        subprocess.run([*EVOCOM, "generate", "srn", "--seed=1", "-o", str(path), *settings], check=True)
    return path


class Case(NamedTuple):
    """A public network, or a generator with its parameters, which is drawn anew for each seed."""

    name: str
    parameters: dict[str, Any] | None = None

    def load(self, seed: int) -> tuple[Network, Any]:
        if self.parameters is None:
            name, _, signs = self.name.partition(":")
            truth = DATA / "networks" / f"{name}.truth"
            return public(name, bool(signs)), truth if truth.exists() else None
        planted = generate(self.name, seed=1000 + seed, **self.parameters)
        return planted.network, planted.communities


def _trial(job: tuple[Case, str, int, dict[str, Any]]) -> dict[str, Any]:
    case, algorithm, seed, settings = job
    network, truth = case.load(seed)
    result = detect(network, algorithm, seed=seed, truth=truth, backend="serial", **settings)
    front = [(len(each.communities), each.modularity, each.truth or {}, bool(each.level)) for each in result.front]
    best = {"q": result.best.modularity, "count": len(result.best.communities), **(result.best.truth or {})}
    course = [row["best"] for row in result.history]
    return best | {"front": front, "course": course, "seconds": result.seconds, "generations": result.generations}


@cache
def pool() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(int(os.environ.get("EVOCOM_JOBS", os.cpu_count() or 1)), get_context("spawn"))


class Trials:
    """Runs of one algorithm on one case, each on one core. They start at once, and are awaited when read."""

    def __init__(self, case: Case | str, algorithm: str, seeds: int, **settings: Any) -> None:
        case = Case(case) if isinstance(case, str) else case
        self._futures = [pool().submit(_trial, (case, algorithm, seed, settings)) for seed in range(1, seeds + 1)]

    def __getitem__(self, measure: str) -> list[Any]:
        return [future.result()[measure] for future in self._futures]

    def median(self, measure: str = "q") -> float:
        return float(np.median(self[measure]))

    def mean(self, measure: str = "q") -> float:
        return float(np.mean(self[measure]))

    def reaching(self, goal: float, measure: str = "q") -> str:
        return f"{sum(value >= goal for value in self[measure])} of {len(self._futures)}"


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    began = time.perf_counter()
    value = work()
    return time.perf_counter() - began, value


# A child's peak memory counts that of the process which started it, so a bare interpreter does that.
_STARTER = """import os, resource, sys
status = os.spawnvp(os.P_WAIT, sys.argv[1], sys.argv[1:])
print(f"\\n{resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss}", end="")
sys.exit(status)"""


def measured(command: Sequence[str], check: bool = True, **options: Any) -> tuple[float, float, bytes]:
    """A command's seconds, its peak memory in MB, and its output."""
    started = [sys.executable, "-S", "-c", _STARTER, *command]
    seconds, done = timed(partial(subprocess.run, started, capture_output=True, check=check, **options))
    output, _, kilobytes = done.stdout.rpartition(b"\n")
    return seconds, int(kilobytes) / 1024, output


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[Any]], digits: int = 4) -> None:
    """Print Markdown, a row at a time."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        cells = [f"{cell:.{digits}f}" if isinstance(cell, float) else str(cell) for cell in row]
        print(f"| {' | '.join(cells)} |", flush=True)


class Effort(NamedTuple):
    quick: bool
    repeat: int

    def seeds(self, usual: int) -> int:
        return self.repeat * (1 if self.quick else usual)


def run_sections(description: str | None, sections: dict[str, Callable[[Effort], None]]) -> None:
    """The command line of a benchmark."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"by default all of: {', '.join(sections)}")
    parser.add_argument("--quick", action="store_true", help="one seed, and none of the long runs")
    parser.add_argument("--repeat", type=int, default=1, metavar="N", help="N times the seeds")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(sections):
        parser.error(f"there is no section {unknown.pop()}")
    OUT.mkdir(exist_ok=True)
    for name in options.sections or sections:
        sections[name](Effort(options.quick, options.repeat))
