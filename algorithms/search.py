"""A search that is ready to run: from the user's words, or from a checkpoint."""

import os
from dataclasses import replace
from typing import Any

import numpy as np

from ..framework.checkpoint import Checkpoint
from ..framework.errors import InputError, warn
from ..framework.executors import launched_by
from ..framework.files import PathLike
from ..framework.outcome import Outcome
from ..framework.parameters import declared
from ..framework.plugins import load_installed_plugins
from ..framework.run import Run
from ..framework.stopping import Stop
from ..framework.streams import settle_seed, stream
from ..problems.cover import Cover
from ..problems.evaluation.solution import Evaluator
from ..problems.io.communities import CommunityReader
from ..problems.io.networks import builtin_name, earlier_readings, holds_samples, is_path, read_quietly, split_reading
from ..problems.network import Network
from ..problems.objectives import Problem
from .choice import choose
from .plan import make_plan, takes
from .recipes.recipe import RECIPES
from .result import Result

_CHOICE = 2**32 - 2  # In place of a generation: the stream of what follows the search.


class Search:
    """A network that is read and a plan that is checked: all that can be refused before the run."""

    def __init__(
        self,
        graph: Any,
        algorithm: str,
        problem: str | type[Problem] | None,
        settings: dict[str, Any],
        *,
        seed: int | None = None,
        initial: Any = None,
        truth: Any = None,
        network: Network | None = None,
    ) -> None:
        """`network` is the graph, where it has been read already, for a run that is resumed."""
        load_installed_plugins()
        reading, settings = split_reading(settings)
        if "neighbours" in settings and "nearest" not in reading and network is None:
            samples = not takes(algorithm, None, "neighbours") or holds_samples(graph, reading)
            reading, settings = split_reading(reading | settings, samples)
        column = settings.pop("column", None)
        self.seed = settle_seed(seed)
        self.network = read_quietly(graph, **reading) if network is None else network
        if "features" in self.network.reading and isinstance(truth, str) and truth in self.network.node_data:
            reading["set_aside"] = ",".join(filter(None, (reading.get("set_aside"), truth)))  # It must steer nothing.
            if network is None and truth in self.network.reading["features"].split(", ") and self.network is not graph:
                self.network = read_quietly(graph, **reading)
        self.plan = make_plan(
            self.network, algorithm, problem, settings, stream(self.seed), resumed=network is not None
        )
        reader = CommunityReader(self.network, column)
        self.truth = reader.truth(truth)
        self.initial: Cover | None = None
        self.origin: dict[str, Any] = {"network": _locate(graph), "reading": reading}
        self._checkpoint: Checkpoint | None = None
        if initial is not None:
            given = reader.division(initial, "The initial division", "Each other node starts alone.")
            self.initial = Cover.of(given.completed().labels)
            if given.overlapping:
                warn("The initial division overlaps. Each node starts in the largest of its communities.")
        reader.finish()

    @classmethod
    def resumed(cls, path: PathLike, graph: Any, settings: dict[str, Any], truth: Any = None) -> "Search":
        """`settings` may hold stopping rules and reading options, and the functions that the run was given."""
        checkpoint = Checkpoint.open(path)
        saved = checkpoint.restore("context", _no_individual)
        if "algorithm" not in saved:
            raise InputError(f"{path} was saved by evolve(). Go on with evolve(strategy, toolbox, resume=...).")
        if graph is None and saved["network"] is None:
            raise InputError(f"The network of {path} was no file. Give it again, as --network or as graph=.")
        parameters = saved["parameters"]
        if saved["algorithm"] in RECIPES:
            parameters = RECIPES[saved["algorithm"]].strategy.earlier | parameters
        if Stop(**{name: value for name, value in settings.items() if name in declared(Stop)}).bounded:
            parameters = {name: value for name, value in parameters.items() if name not in declared(Stop)}
        problem = settings.pop("problem", None) or saved["problem"]
        if (name := getattr(problem, "name", problem)) != saved["problem"]:
            raise InputError(f"{path} was saved with the problem {saved['problem']}, not {name}. Start a new run.")
        reading = {} if isinstance(graph, Network) else saved["reading"]
        graph = saved["network"] if graph is None else graph
        try:
            network = _saved_network(graph, reading | split_reading(settings)[0], saved["fingerprint"], path)
            given = reading | parameters | settings
            seed = checkpoint.document["seed"]
            search = cls(graph, saved["algorithm"], problem, given, seed=seed, truth=truth, network=network)
        except InputError as error:
            hint = " If it moved, give --network." if "no file or" in str(error) else ""
            if "Choose from" in str(error) and not settings.keys() - declared(Stop).keys():
                hint = " If it is from a plugin, give --plugin again: a checkpoint runs no code."
            raise InputError(f"{error}{hint}") from error
        now = search.plan.parameters()
        for name in (name for name in parameters if name not in declared(Stop) and now.get(name) != parameters[name]):
            raise InputError(f"{path} was saved with {name}={parameters[name]}. Only stopping rules can change.")
        search.initial = None if saved["initial"] is None else Cover.of(saved["initial"])
        if truth is None and saved["truth"] is not None:
            search.truth = Cover(*saved["truth"])
        search._checkpoint = checkpoint
        return search

    def run(self, **options: Any) -> Run:
        """The run, not yet begun. `options` are about back ends, callbacks and checkpoints."""
        plan = self.plan
        spread = (options.get("backend") or launched_by()) in ("mpi", "scoop") or (options.get("workers") or 1) > 1
        if spread and (reason := plan.strategy.idle_workers()):
            warn(f"More workers may not help. {reason}")
        context = self._context() if options.get("checkpoint") else None
        return Run(
            plan.strategy,
            plan.toolbox,
            seed=self.seed,
            initial=[] if self.initial is None else [plan.representation.genome(self.initial.labels)],
            resume=self._checkpoint,
            context=context,
            **options,
            **plan.stop.parameters(),
        )

    def result(self, outcome: Outcome) -> Result:
        plan = self.plan
        choice = choose(
            plan,
            outcome,
            Evaluator(self.network, plan.problem, self.truth),
            self.initial,
            stream(self.seed, (_CHOICE,)),
        )
        sureness = None if choice.confidence is None else dict(zip(self.network.nodes, choice.confidence.tolist()))
        return Result(
            algorithm=plan.recipe.name,
            problem=plan.problem.name,
            seed=outcome.seed,
            parameters=plan.parameters(),
            network=self.network,
            best=choice.best,
            front=choice.front,
            generations=outcome.generations,
            evaluations=outcome.evaluations,
            seconds=outcome.seconds,
            stopped_by=outcome.stopped_by,
            history=list(outcome.logbook),
            confidence=sureness,
            levels=choice.levels,
        )

    def _context(self) -> dict[str, Any]:
        return self.origin | {
            "algorithm": self.plan.recipe.name,
            "problem": self.plan.problem.name,
            "parameters": self.plan.parameters(),
            "fingerprint": self.network.fingerprint(),
            "initial": None if self.initial is None else self.initial.labels,
            "truth": None if self.truth is None else [self.truth.starts, self.truth.groups],
        }


def _saved_network(graph: Any, reading: dict[str, Any], fingerprint: str, path: PathLike) -> Network:
    """The network that a checkpoint was made on, even where its file is read otherwise today."""
    failure = InputError(f"The network has changed since {path} was saved, or was misread then: it differs now.")
    try:
        if (network := read_quietly(graph, **reading)).fingerprint() == fingerprint:
            return network
    except InputError as error:
        failure = error
    for network in () if isinstance(graph, Network) else earlier_readings(graph, reading):
        if network.fingerprint() == fingerprint:
            notice = "The file was read as it was when the checkpoint was saved. A new run reads it otherwise."
            return replace(network, notices=[notice])
    raise failure


def _locate(graph: Any) -> str | None:
    if not is_path(graph) or str(graph) == "-":
        return None
    return builtin_name(graph) or os.path.abspath(graph)


def _no_individual() -> np.ndarray:
    raise ValueError("an individual is out of place")
