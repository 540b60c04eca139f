"""Algorithms × networks × seeds. Each run is stored as it ends, so a stopped comparison goes on where it was."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from hashlib import sha256
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from ...framework.control.deadline import Deadline
from ...framework.control.signals import trapped
from ...framework.errors import InputError
from ...framework.executors import choose_executor
from ...framework.outcome import Outcome
from ...framework.run import Run
from ...framework.storage.files import ensure_writable, write_text
from ...framework.strategy import Strategy
from ...problems.network import Network
from ..pipeline.search import Search

Record = dict[str, Any]  # A finished run, or one with an "error".
Cell = tuple[str, str]  # A network's name and an algorithm's.
_CURVE_POINTS = 200


@dataclass(frozen=True)
class Variant:
    """An algorithm under some settings."""

    label: str
    algorithm: str
    problem: str | None
    settings: dict[str, Any]


@dataclass
class _Shared:
    setups: dict[Cell, tuple[Strategy, Any, dict[str, Any]]]
    deadline: Deadline = field(default_factory=Deadline)


class Comparison:
    """`salt` stands for code that a stored run depends on, such as the text of the plugins."""

    def __init__(
        self,
        networks: Mapping[str, Network],
        variants: Sequence[Variant],
        seeds: Sequence[int],
        truths: Mapping[str, Any],
        store: Path,
        salt: str = "",
    ) -> None:
        self.seeds, self._store = seeds, store
        self.records: dict[Cell, dict[int, Record]] = {(name, each.label): {} for name in networks for each in variants}
        self._searches: dict[Cell, Search] = {}
        self._keys: dict[Cell, str] = {}
        self.interrupted = False
        for variant in variants:
            self._enter(variant, networks, truths, salt)
        try:
            store.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"Cannot store runs in {store}: {error.strerror}. Choose another --store.") from error
        ensure_writable(store / "run.json")
        for cell, seed in self.pending():
            try:
                self.records[cell][seed] = json.loads(self._path(cell, seed).read_bytes())
            except (OSError, ValueError):
                continue  # Not run yet, or damaged: it is run again.

    def _enter(self, variant: Variant, networks: Mapping[str, Network], truths: Mapping[str, Any], salt: str) -> None:
        """An algorithm that suits none of the networks is a mistake. One that suits some fails on the others."""
        refusals = []
        for name, network in networks.items():
            cell = (name, variant.label)
            try:
                search = Search(network, variant.algorithm, variant.problem, dict(variant.settings), seed=self.seeds[0])
            except InputError as error:
                refusals.append(error)
                self.records[cell] = {seed: {"seed": seed, "error": str(error)} for seed in self.seeds}
                continue
            search.truth = truths.get(name)
            truth = None if search.truth is None else sha256(search.truth.identity()).hexdigest()
            what = [variant.algorithm, search.plan.problem.name, search.plan.parameters()]
            self._searches[cell] = search
            self._keys[cell] = sha256(
                repr([_version(), network.fingerprint(), what, truth, salt]).encode()
            ).hexdigest()[:20]
        if len(refusals) == len(networks):
            raise refusals[0]

    def pending(self) -> list[tuple[Cell, int]]:
        """Seed by seed, so that a stopped comparison is even."""
        return [(cell, seed) for seed in self.seeds for cell in self._searches if seed not in self.records[cell]]

    def run(self, backend: str | None, workers: int | None) -> Iterator[Record]:
        """Do the pending runs, and give each as it ends. SIGINT and SIGTERM set `interrupted`."""
        jobs, executor = self.pending(), choose_executor(backend, workers)
        plans = {cell: search.plan for cell, search in self._searches.items()}
        shared = _Shared({cell: (plan.strategy, plan.toolbox, plan.stop.parameters()) for cell, plan in plans.items()})

        def stop() -> None:
            self.interrupted = shared.deadline.interrupted = True

        try:
            with trapped(stop):
                for index, outcome in executor.map(_run_one, shared, jobs):
                    if outcome is None:
                        stop()
                        break
                    cell, seed = jobs[index]
                    self.records[cell][seed] = self._record(cell, seed, outcome)
                    yield self.records[cell][seed]
        finally:
            executor.close()

    def _record(self, cell: Cell, seed: int, outcome: Outcome | str) -> Record:
        if isinstance(outcome, str):
            return {"seed": seed, "error": outcome}  # Not stored, so that it is tried again.
        result, problem = self._searches[cell].result(outcome), self._searches[cell].plan.problem
        rows = result.history[:: len(result.history) // _CURVE_POINTS + 1] + result.history[-1:]
        record = {
            "seed": seed,
            "modularity": result.best.modularity,
            "problem": [result.problem, problem.parameters()],
            "goals": problem.objectives,
            "worst": problem.worst,
            "front": [each.fitness.values for each in outcome.front] if len(problem.objectives) > 1 else None,
            "objective": result.best.objectives.get(next(iter(problem.objectives))),
            "truth": result.best.truth,
            "seconds": result.seconds,
            "evaluations": result.evaluations,
            "labels": result.best.cover.labels.tolist(),
            "curve": [[row["evaluations"], row["best"]] for row in rows],
        }
        write_text(self._path(cell, seed), text := json.dumps(record))
        return dict(json.loads(text))

    def _path(self, cell: Cell, seed: int) -> Path:
        return self._store / f"{self._keys[cell]}-{seed}.json"


def _run_one(shared: _Shared, job: tuple[Cell, int]) -> Outcome | str | None:
    """The outcome, or why the run failed, or None if it was interrupted."""
    (strategy, toolbox, limits), seed = shared.setups[job[0]], job[1]
    try:
        run = Run(strategy, toolbox, seed=seed, backend="serial", **limits)
        while not shared.deadline.due() and run.step():
            pass
        if shared.deadline.interrupted:
            return None
        outcome = run.outcome()
        return replace(outcome, logbook=list(outcome.logbook))
    except Exception as error:
        return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"


def _version() -> str:
    try:
        return version("evocom")
    except PackageNotFoundError:
        return ""
