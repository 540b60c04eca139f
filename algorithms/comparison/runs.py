"""The runs of a comparison: every algorithm on every network, with several seeds.

Each run is stored as soon as it ends, so that a comparison which is stopped can continue later.
"""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from hashlib import sha256
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from ...framework.control.deadline import Deadline
from ...framework.control.signals import signal_handlers
from ...framework.errors import InputError
from ...framework.executors import choose_executor
from ...framework.outcome import Outcome
from ...framework.run import Run
from ...framework.storage.files import ensure_writable, write_text
from ...problems.network import Network
from ..pipeline.search import Search

Record = dict[str, Any]  # The measures of a finished run, or the "error" of a failed one.
Cell = tuple[str, str]  # The name of a network and the label of an algorithm.
Job = tuple[Cell, int]  # A cell and a seed.

_CURVE_POINTS = 200  # A convergence curve is thinned to about this many points.


@dataclass
class _WorkerContext:
    """What a worker needs in order to do any of the runs. It is sent once."""

    run_factories: dict[Job, Callable[..., Run]]
    deadline: Deadline = field(default_factory=Deadline)


class Comparison:
    """The runs that are done and the runs that are still to do.

    Args:
        searches: For each cell its search, or the error with which it was refused.
        seeds: The seeds with which each search is run.
        store: The folder in which finished runs are kept.
        code: Any code that the results depend on, apart from evocom itself, such as the text of the plugins.
    """

    def __init__(
        self, searches: Mapping[Cell, Search | InputError], seeds: Sequence[int], store: Path, code: str = ""
    ) -> None:
        self.seeds = seeds
        self.interrupted = False
        self.records: dict[Cell, dict[int, Record]] = {cell: {} for cell in searches}
        self._searches = {cell: search for cell, search in searches.items() if isinstance(search, Search)}
        self._store = store
        # A search is stored under its digest with seed 0, followed by the seed of the run.
        self._keys = {cell: _store_key(search.with_seed(0), code) for cell, search in self._searches.items()}
        for cell, search in searches.items():
            if isinstance(search, InputError):
                self.records[cell] = {seed: {"seed": seed, "error": str(search)} for seed in seeds}
        self._open_store()

    def networks(self) -> list[tuple[str, Network]]:
        """Return each network that was loaded, with its name. Variants may have read one file in different ways."""
        return list(dict.fromkeys((name, search.inputs.network) for (name, _), search in self._searches.items()))

    def failures(self) -> list[tuple[str, str, str]]:
        """Return each different failure once, as its network, its algorithm and its message."""
        records = [(cell, record) for cell, runs in self.records.items() for record in runs.values()]
        return list(dict.fromkeys((*cell, record["error"]) for cell, record in records if "error" in record))

    def pending(self) -> list[Job]:
        """Return the runs to do, seed by seed, so that the cells of a stopped comparison have equally many runs."""
        return [(cell, seed) for seed in self.seeds for cell in self._searches if seed not in self.records[cell]]

    def run(self, backend: Any, workers: int | None) -> Iterator[Record]:
        """Do the pending runs, and yield each record as its run ends. SIGINT and SIGTERM set `interrupted`."""
        jobs = self.pending()
        searches = {(cell, seed): self._searches[cell].with_seed(seed) for cell, seed in jobs}
        context = _WorkerContext({job: search.run_factory() for job, search in searches.items()})
        executor = choose_executor(backend, workers)

        def interrupt() -> None:
            self.interrupted = True
            context.deadline.interrupted = True

        try:
            with signal_handlers(interrupt):
                for index, outcome in executor.map(_run_one, context, jobs):
                    if outcome is None:
                        interrupt()
                        break
                    yield self._finish(jobs[index], searches[jobs[index]], outcome)
        finally:
            executor.close()

    def _open_store(self) -> None:
        try:
            self._store.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"Cannot store runs in {self._store}: {error.strerror}. Choose another --store."
            ) from error
        ensure_writable(self._store / "run.json")
        for cell, seed in self.pending():
            with suppress(OSError, ValueError):  # A run whose file is missing or damaged stays pending.
                self.records[cell][seed] = json.loads(self._path(cell, seed).read_bytes())

    def _finish(self, job: Job, search: Search, outcome: Outcome | str) -> Record:
        cell, seed = job
        if isinstance(outcome, str):
            record = {"seed": seed, "error": outcome}  # A failure is not stored, so that it is tried again.
        else:
            text = json.dumps(_record_of(search, outcome))
            write_text(self._path(cell, seed), text)
            record = json.loads(text)  # Now it is the same as a record that is read from the store.
        self.records[cell][seed] = record
        return record

    def _path(self, cell: Cell, seed: int) -> Path:
        return self._store / f"{self._keys[cell]}-{seed}.json"


def _run_one(context: _WorkerContext, job: Job) -> Outcome | str | None:
    """Return the outcome, or the reason why the run failed, or None if it was interrupted."""
    try:
        run = context.run_factories[job](backend="serial")
        while not context.deadline.due() and run.step():
            pass
        if context.deadline.interrupted:
            return None
        outcome = run.outcome()
        return replace(outcome, logbook=list(outcome.logbook))
    except InputError as error:
        return str(error)
    except Exception as error:  # One failing operator must not cost the other runs.
        return f"{type(error).__name__}: {error}"


def _record_of(search: Search, outcome: Outcome) -> Record:
    result = search.result(outcome)
    problem = search.plan.problem
    first_objective, *other_objectives = problem.objectives
    stride = len(result.history) // _CURVE_POINTS + 1
    curve_rows = result.history[::stride] + result.history[-1:]
    return {
        "seed": result.seed,
        "modularity": result.best.modularity,
        "problem": [result.problem, problem.parameters()],
        "goals": problem.objectives,
        "worst": problem.worst,
        "front": [individual.fitness.values for individual in outcome.front] if other_objectives else None,
        "objective": result.best.objectives.get(first_objective),
        "truth": result.best.truth,
        "seconds": result.seconds,
        "evaluations": result.evaluations,
        "labels": result.best.cover.labels.tolist(),
        "curve": [[row["evaluations"], row["best"]] for row in curve_rows],
    }


def _store_key(search: Search, code: str) -> str:
    return sha256(repr([_evocom_version(), search.digest(), code]).encode()).hexdigest()[:20]


def _evocom_version() -> str:
    try:
        return version("evocom")
    except PackageNotFoundError:
        return ""
