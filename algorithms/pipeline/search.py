"""A search that is ready to run: from the user's words, or from a checkpoint."""

import os
from dataclasses import replace
from typing import Any

import numpy as np

from ...framework.control.stopping import Stop
from ...framework.errors import InputError, MissingFile, Notice, UnknownName, warn
from ...framework.executors import launched_by
from ...framework.outcome import Outcome
from ...framework.parameters.declaration import declared
from ...framework.parameters.plugins import load_installed_plugins
from ...framework.run import Run
from ...framework.storage.checkpoint import Checkpoint
from ...framework.storage.files import PathLike
from ...framework.streams import settle_seed, stream
from ...problems.cover import Cover
from ...problems.evaluation.solution import Evaluator
from ...problems.evaluation.succession import Earlier
from ...problems.evaluation.timeline import Timeline
from ...problems.io.networks import (
    as_text,
    builtin_name,
    earlier_readings,
    holds_samples,
    is_path,
    read_quietly,
    split_reading,
)
from ...problems.io.partitions.reader import CommunityReader
from ...problems.io.partitions.slices import division_for, truth_for
from ...problems.local_search.repair import Repair
from ...problems.network import Network
from ...problems.objectives.problem import AnyProblem, problem_class
from ..recipes.recipe import RECIPES
from .choice import Choice, choose
from .plan import make_plan, takes
from .result import Result

_CHOICE = 2**32 - 2  # In place of a generation: the stream of what follows the search.


class Search:
    """A network that is read and a plan that is checked: all that can be refused before the run."""

    def __init__(
        self,
        graph: Any,
        algorithm: str,
        problem: AnyProblem | None,
        settings: dict[str, Any],
        *,
        seed: int | None = None,
        initial: Any = None,
        truth: Any = None,
        network: Network | None = None,
    ) -> None:
        """`network` is the graph, where it has been read already, for a run that is resumed."""
        load_installed_plugins()
        settings = dict(settings)
        self.seed, column = settle_seed(seed), settings.pop("column", None)
        fixed, numbered_as = settings.pop("fixed", None), settings.pop("numbered_as", None)
        reading, settings = _split(graph, algorithm, settings, resumed=network is not None)
        self.network = _without_the_truth(graph, reading, truth) if network is None else network
        self.origin: dict[str, Any] = {"network": _locate(graph), "reading": _storable(reading)}
        self._checkpoint: Checkpoint | None = None
        reader = CommunityReader(self.network, column)
        groups = fixed if fixed is None or network is not None else _fixed_groups(reader, fixed)
        self.plan = make_plan(
            self.network, algorithm, problem, settings, stream(self.seed), network is not None, groups
        )
        self.truth = truth_for(self.network, truth, reader)
        self.initial = None if initial is None else self._initial(reader, initial)
        self.earlier = None if numbered_as is None else Earlier(*reader.named(numbered_as))
        reader.finish()

    def _initial(self, reader: CommunityReader, source: Any) -> Cover:
        given = division_for(self.network, source, reader, "The initial division", "Each other node starts alone.")
        labels, rules = Cover.of(given.completed().labels).labels, self.plan.constraints
        if given.overlapping:
            warn("The initial division overlaps. Each node starts in the largest of its communities.")
        if rules and not rules.met_by(labels):
            warn("The initial division does not meet the constraints. It was mended first.")
            repair, rng = Repair(rules), stream(self.seed, (_CHOICE, 0))
            quality = repair.bounded(self.plan.problem.quality(), rng)
            labels = repair.whole(repair.feasible(quality, repair.of_units(labels), rng))
        return Cover.of(labels)

    @classmethod
    def resumed(cls, path: PathLike, graph: Any, settings: dict[str, Any], truth: Any = None) -> "Search":
        """`settings` may hold stopping rules and reading options, and the functions that the run was given."""
        checkpoint = Checkpoint.open(path)
        saved = checkpoint.restore("context", _no_individual)
        if "algorithm" not in saved:
            raise InputError(f"{path} was saved by evolve(). Go on with evolve(strategy, toolbox, resume=...).")
        if graph is None and saved["network"] is None:
            raise InputError(f"The network of {path} was no file. Give it again, as --network or as graph=.")
        if "fixed" in settings:
            raise InputError(f"The fixed nodes are those that {path} was saved with. Only stopping rules can change.")
        parameters = {"keep_best": False} | saved["parameters"]  # Format 1 knows no such thing.
        if saved["algorithm"] in RECIPES:
            parameters = RECIPES[saved["algorithm"]].strategy.earlier | parameters
        if Stop(**{name: value for name, value in settings.items() if name in declared(Stop)}).bounded:
            parameters = {name: value for name, value in parameters.items() if name not in declared(Stop)}
        problem = settings.pop("problem", None) or saved["problem"]
        if (name := problem if isinstance(problem, str) else problem_class(problem).name) != saved["problem"]:
            raise InputError(f"{path} was saved with the problem {saved['problem']}, not {name}. Start a new run.")
        reading = {} if isinstance(graph, Network) else saved["reading"]
        graph = saved["network"] if graph is None else graph
        try:
            network = _saved_network(graph, reading | split_reading(settings)[0], saved["fingerprint"], path)
            given = reading | parameters | settings | {"fixed": saved.get("fixed")}
            seed = checkpoint.document["seed"]
            search = cls(graph, saved["algorithm"], problem, given, seed=seed, truth=truth, network=network)
        except InputError as error:
            hint = " If it moved, give --network." if isinstance(error, MissingFile) else ""
            if isinstance(error, UnknownName) and not settings.keys() - declared(Stop).keys():
                hint = " If it is from a plugin, give --plugin (or problem=) again: a checkpoint runs no code."
            raise InputError(f"{error}{hint}") from error
        now = search.plan.parameters()
        for name in (name for name in parameters if name not in declared(Stop) and now.get(name) != parameters[name]):
            raise InputError(f"{path} was saved with {name}={parameters[name]}. Only stopping rules can change.")
        search.initial = None if saved["initial"] is None else Cover.of(saved["initial"])
        if truth is None and saved["truth"] is not None:
            search.truth = Cover(*saved["truth"])
        search.earlier = search.earlier or (Earlier(*saved["earlier"]) if saved.get("earlier") else None)
        search._checkpoint = checkpoint
        return search

    def run(self, **options: Any) -> Run:
        """The run, not yet begun. `options` are about back ends, callbacks and checkpoints."""
        plan = self.plan
        spread = (options.get("backend") or launched_by()) in ("mpi", "scoop", "processes") or (
            options.get("workers") or 1
        ) > 1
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
            keep_best=plan.options.keep_best,
            **options,
            **plan.stop.parameters(),
        )

    def result(self, outcome: Outcome) -> Result:
        plan = self.plan
        if self.network.timed:
            copies = plan.representation.cover(outcome.best).labels
            best = Timeline(Evaluator(self.network, plan.problem, None), copies, self.truth).measured()
            choice = Choice(best, [best], None, [])
        else:
            evaluator = Evaluator(self.network, plan.problem, self.truth)
            choice = choose(plan, outcome, evaluator, self.initial, stream(self.seed, (_CHOICE,)))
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
            earlier=self.earlier,
        )

    def _context(self) -> dict[str, Any]:
        return self.origin | {
            "algorithm": self.plan.recipe.name,
            "problem": self.plan.problem.name,
            "parameters": self.plan.parameters(),
            "fingerprint": self.network.fingerprint(),
            "initial": None if self.initial is None else self.initial.labels,
            "truth": None if self.truth is None else [self.truth.starts, self.truth.groups],
            "fixed": None if self.plan.constraints is None else self.plan.constraints.fixed,
            "earlier": self.earlier and list(self.earlier),
        }


def _split(
    graph: Any, algorithm: str, settings: dict[str, Any], resumed: bool
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The reading options and the others. `neighbours` is MOEA/D's own parameter, unless the graph is samples."""
    reading, others = split_reading(settings)
    if "neighbours" not in others or "nearest" in reading or resumed:
        return reading, others
    return split_reading(settings, samples=not takes(algorithm, None, "neighbours") or holds_samples(graph, reading))


def _without_the_truth(graph: Any, reading: dict[str, Any], truth: Any) -> Network:
    """Read the graph. A column of samples that is the truth is set aside, in `reading` too: it must steer nothing."""
    network = read_quietly(graph, **reading)
    if network is graph or not isinstance(truth, str) or truth not in network.reading.get("features", "").split(", "):
        return network
    reading["set_aside"] = ",".join(filter(None, (reading.get("set_aside"), truth)))
    return read_quietly(graph, **reading)


def _fixed_groups(reader: CommunityReader, source: Any) -> np.ndarray:
    cover, strangers = reader.load(source)
    if cover.overlapping:
        raise InputError("A fixed node can be in one community only, and some are in several.")
    if strangers:
        warn(f"{len(strangers):,} of the fixed nodes are not in the network, such as {strangers[0]!r}.")
    groups = np.full(len(cover.memberships), -1)
    groups[cover.nodes] = cover.groups
    return groups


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
            return replace(network, notices=[Notice(notice, "read-as-before")])
    raise failure


def _storable(reading: dict[str, Any]) -> dict[str, Any]:
    """A data frame of nodes must be given again, like a graph."""
    stored = {name: as_text(value) if name == "window" else value for name, value in reading.items() if name != "nodes"}
    return stored | ({"nodes": os.path.abspath(reading["nodes"])} if is_path(reading.get("nodes")) else {})


def _locate(graph: Any) -> str | None:
    if not is_path(graph) or str(graph) == "-":
        return None
    return builtin_name(graph) or os.path.abspath(graph)


def _no_individual() -> np.ndarray:
    raise ValueError("an individual is out of place")
