"""A search that is ready to run. This is the only place where the pipeline builds a `Run` and a `Result`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from ...framework.control.progress import report_progress
from ...framework.errors import warn
from ...framework.executors import uses_several_workers
from ...framework.executors.threads import threads_outside_run
from ...framework.outcome import Outcome
from ...framework.run import Callback, Run
from ...framework.storage.checkpoint import Checkpoint
from ...framework.streams import stream
from ...problems.cover import Cover
from ...problems.evaluation.solution import Evaluator
from ...problems.inputs import Inputs
from ...problems.io.stored_readings import stored_readings
from ...problems.local_search.repair import Repair
from .choice import Choice
from .expansion import BlockEvaluator
from .finishing import finishing_steps
from .plan import Plan, make_plan
from .request import Request
from .result import Result
from .selection import Candidates, selector_for
from .stability import StabilityTest, warn_of_interrupt
from .unused import warn_about_unused
from .updating import keeps_earlier, start_of_update
from .verdict import CountDecidedBy

# A random stream is keyed by a generation. No run reaches this one, so it serves the steps before and after the run.
_OUTSIDE_THE_RUN = 2**32 - 2


@dataclass(frozen=True, eq=False)
class Search:
    """A request whose data is loaded and whose plan is checked. All validation is complete.

    `checkpoint` is the stored run that it continues, if any.
    """

    request: Request
    inputs: Inputs
    plan: Plan
    checkpoint: Checkpoint | None = None

    @classmethod
    def prepare(cls, request: Request, inputs: Inputs | None = None) -> "Search":
        """Load and plan a request. Give `inputs` if the same data has been loaded for another request."""
        inputs = inputs or request.load()
        plan = make_plan(request, inputs)
        warn_about_unused(request, plan, inputs.network)
        return cls(request, inputs, plan)

    def with_seed(self, seed: int) -> "Search":
        request = replace(self.request, seed=seed)
        plan = make_plan(request, self.inputs) if self.plan.depends_on_seed else self.plan
        return Search(request, self.inputs, plan)

    def digest(self) -> str:
        """Return a hash that is equal for two searches exactly if their settings and their data are equal."""
        return self._resolved_request.digest(self.inputs)

    def run_factory(self) -> Callable[..., Run]:
        """Return a picklable function that makes the `Run`. Its keywords say only where the run is executed."""
        plan = self.plan
        initial = [] if self._initial is None else [plan.representation.genome(self._initial.labels)]
        return partial(
            Run,
            plan.strategy,
            plan.toolbox,
            seed=self.request.seed,
            initial=initial,
            keep_best=plan.request.selection.keep_best,
            **plan.stop.parameters(),
        )

    def start(self, callbacks: Sequence[Callback] = ()) -> Run:
        """Return the run, before its first step. The `callbacks` are added to those of the request."""
        report_progress("searching")
        execution = self.request.execution
        reason = self.plan.strategy.why_not_parallel()
        if reason and uses_several_workers(execution.backend, execution.workers):
            warn(f"More workers may not help. {reason}", "idle-workers")
        return self.run_factory()(
            backend=execution.backend,
            workers=execution.workers,
            callbacks=[*execution.callbacks, *callbacks],
            checkpoint=execution.checkpoint,
            checkpoint_every=execution.checkpoint_every,
            context=None if execution.checkpoint is None else self._checkpoint_context(),
            resume=self.checkpoint,
        )

    def result(self, outcome: Outcome) -> Result:
        """Select the best solution of a finished run, and apply the finishing steps to it."""
        plan = self.plan
        inputs = self.inputs
        rng = stream(self.request.seed, (_OUTSIDE_THE_RUN,))
        # The start of an update does not compete, since the selector knows nothing of the price of a move.
        competitor = self._initial if inputs.updated is None else None
        candidates = Candidates(plan, outcome, self._evaluator(), competitor, rng)
        selector = selector_for(plan)
        choice = selector.select(candidates)
        if self._initial and keeps_earlier(inputs, plan.constraints):
            kept = candidates.evaluator.solution(self._initial)
            choice = Choice(kept, [kept])
        with threads_outside_run(self.request.execution.backend, self.request.execution.workers):
            for step in finishing_steps(plan, selector, inputs):
                choice = step(choice, candidates)
        return Result(
            algorithm=plan.request.recipe.name,
            problem=plan.problem.name,
            seed=outcome.seed,
            parameters=plan.parameters(),
            network=inputs.network,
            best=choice.best,
            front=choice.front,
            levels=choice.levels,
            community_tree=choice.tree,
            node_confidence=choice.confidence,
            generations=outcome.generations,
            evaluations=outcome.evaluations,
            seconds=outcome.seconds,
            stopped_by=outcome.stopped_by,
            history=list(outcome.logbook),
            earlier=inputs.earlier,
            count_decided_by=self._count_decided_by(selector.weighs_evidence),
        )

    def with_stability(self, result: Result, interrupted: bool = False) -> Result:
        """Add the stability of the result's communities, if the request asks for it."""
        if not self.plan.request.selection.stability:
            return result
        if interrupted or result.stopped_by == "interrupt":
            warn_of_interrupt()
            return result
        test = StabilityTest.of(self.plan, self.inputs.network, result.seed)
        stability = test.measure(result.best)
        return result if stability is None else replace(result, stability=stability, stability_test=test.for_later())

    def _evaluator(self) -> Evaluator:
        network = self.inputs.network
        problem = self.plan.problem
        if self.plan.blocks is None:
            return Evaluator(network, problem, self.inputs.truth)
        whole = Evaluator(network, self.plan.request.build(type(problem), network), self.inputs.truth)
        return BlockEvaluator(problem, whole, self.plan.blocks)

    @cached_property
    def _initial(self) -> Cover | None:
        """The initial partition, repaired if it breaks the constraints."""
        initial = self.inputs.initial
        if initial is None and self.inputs.updated is not None:
            initial = start_of_update(self.inputs, self.plan.representation)
        constraints = self.plan.constraints
        if initial is None or constraints is None or constraints.met_by(initial.labels):
            return initial
        if self.inputs.updated is None:
            warn("The initial partition does not meet the constraints, so it was repaired first.", "initial-repaired")
        repair = Repair(constraints)
        rng = stream(self.request.seed, (_OUTSIDE_THE_RUN, 0))
        quality = repair.penalised_score(self.plan.representation.search_score(), rng)
        unit_labels = repair.make_feasible(quality, repair.to_unit_labels(initial.labels), rng)
        return Cover.of(repair.to_node_labels(unit_labels))

    @property
    def _resolved_request(self) -> Request:
        """The request with every parameter spelled out, so that a later change of a default cannot alter it."""
        return replace(self.request, problem=type(self.plan.problem), parameters=self.plan.parameters())

    def _checkpoint_context(self) -> dict[str, Any]:
        inputs = replace(self.inputs, initial=self._initial)
        return {
            "request": self._resolved_request.to_json(),
            "inputs": inputs.to_data(),
            "readings": stored_readings(inputs.network),
        }

    def _count_decided_by(self, selected_by_evidence: bool) -> CountDecidedBy:
        if self.plan.constraints is not None:
            return CountDecidedBy.USER
        if selected_by_evidence or self.plan.problem.weighs_evidence:
            return CountDecidedBy.EVIDENCE
        return CountDecidedBy.MODULARITY if self.plan.problem.is_modularity else CountDecidedBy.OTHER_OBJECTIVE
