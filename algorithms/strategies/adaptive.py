"""The strategy of the default algorithm: `Memetic` with simulated annealing and with stopping rules of its own.

This module makes the individuals and measures their effort. The module `ledger` records the results and defines the
terms, and the module `schedule` takes the decisions.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar, NamedTuple

from ...framework.control.effort import metered
from ...framework.individuals.genome import Individual
from ...framework.parameters.builtin import mark_builtin
from ...framework.parameters.declaration import parameter
from ...framework.strategy import State
from ...framework.work import Task, Work
from .breeding import Mating, initial_individual
from .ledger import Ledger
from .memetic import Memetic
from .schedule import EffortSchedule
from .selection import ranked, score_of


class Job(NamedTuple):
    """How to make one individual: call `task(work, item)`, and then anneal the result."""

    task: Task[list[Individual]]
    item: Any
    annealing_effort: int | None  # None means no annealing.


class Generation(NamedTuple):
    """The outcome of one generation's jobs."""

    individuals: list[Individual]
    plain_scores: list[float]  # The scores of the individuals before annealing.
    best_so_far: Individual
    individuals_effort: int
    best_so_far_effort: int  # The effort of reheating and grafting.


@dataclass(frozen=True)
class AdaptiveMemetic(Memetic):
    """`Memetic` with a budget that adapts to the progress of the search.

    Each round anneals one initial individual as a trial. While annealing pays, the next round anneals every
    individual. The best so far is kept outside the population, and is improved in every generation.

    The following entries of the toolbox are used if it has them:

    - `anneal(individual, effort)` improves an individual by simulated annealing.
    - `reheat(best, effort)` gives the best so far a short annealing, once in each generation.
    - `graft(best, other)` copies into the best so far each part that another individual solves better.

    The state has the keys of `Memetic`, and "ledger".
    """

    adaptive: bool = parameter(True, "Use simulated annealing where it helps, and stop when progress becomes slow.")
    hits: int = parameter(
        6, "Stop when this many initial individuals or rounds have independently reached the best score.", minimum=1
    )
    effort: float = parameter(1500.0, "Work budget, in millions of edge visits. About 150 take one second.", minimum=0)

    schedule: ClassVar[EffortSchedule] = EffortSchedule()

    @property
    def converges(self) -> bool:  # type: ignore[override]
        return self.adaptive

    def start(self, work: Work) -> State:
        return self._end_round_if_over(super().start(work))

    @mark_builtin
    def step(self, state: State, work: Work) -> State:
        return self._end_round_if_over(super().step(state, work))

    def make_initial(
        self, state: State, work: Work, starts: Sequence[Individual | None]
    ) -> tuple[State, list[Individual]]:
        if not self.adaptive:
            return super().make_initial(state, work, starts)
        ledger = self._ledger(state)
        plan = self.schedule.plan_round(ledger, max_size=len(starts))
        ledger.record_round_start(plan)

        n_trials = 1 if work.has("anneal") else 0
        n_annealed = plan.size if plan.anneals_all else n_trials
        task = partial(initial_individual, improve=True)
        jobs = [
            Job(task, (start, {}), plan.annealing_effort if index < n_annealed else None)
            for index, start in enumerate(starts[: plan.size])
        ]
        generation = self.run_jobs(work, jobs, state["champions"], self.schedule.reheating_effort(ledger))

        scores = [score_of(individual) for individual in generation.individuals]
        ledger.record_effort(generation.individuals_effort, generation.best_so_far_effort)
        ledger.record_initial(generation.plain_scores, scores, n_annealed, score_of(generation.best_so_far))
        ledger.finished |= self.schedule.has_enough_hits(ledger)
        return state | {"ledger": ledger.to_stored(), "champions": [generation.best_so_far]}, generation.individuals

    def make_children(self, state: State, work: Work, matings: Sequence[Mating]) -> tuple[State, list[Individual]]:
        if not self.adaptive:
            return super().make_children(state, work, matings)
        ledger = self._ledger(state)
        annealing_effort = ledger.annealing_effort if ledger.anneals_all else None
        jobs = [Job(self.breed, mating, annealing_effort) for mating in matings]
        generation = self.run_jobs(work, jobs, state["champions"], self.schedule.reheating_effort(ledger))

        independent = [] if self.includes_best_so_far(state) else generation.individuals
        ledger.record_effort(generation.individuals_effort, generation.best_so_far_effort)
        ledger.record_children([score_of(child) for child in independent], score_of(generation.best_so_far))
        ledger.finished |= self.schedule.stops_after_children(ledger)
        return state | {"ledger": ledger.to_stored(), "champions": [generation.best_so_far]}, generation.individuals

    def run_jobs(
        self, work: Work, jobs: Sequence[Job], previous_best: list[Individual], reheating_effort: int
    ) -> Generation:
        """Make one individual for each job, and improve the best so far with them.

        `previous_best` holds the best so far. It can be empty in the first generation.
        """
        n_jobs = len(jobs)
        if previous_best and work.has("reheat"):
            jobs = [*jobs, Job(_reheat, (previous_best[0], reheating_effort), None)]
        individuals, plain_scores, counted_efforts = zip(*work.map(_run_job, jobs))
        efforts = [effort + self.schedule.individual_overhead for effort in counted_efforts]
        with metered() as grafting:
            best_so_far = _graft_onto_best([*previous_best, *individuals], work)
        return Generation(
            individuals=list(individuals[:n_jobs]),
            plain_scores=list(plain_scores[:n_jobs]),
            best_so_far=best_so_far,
            individuals_effort=sum(efforts[:n_jobs]),
            best_so_far_effort=sum(efforts[n_jobs:]) + grafting.effort,
        )

    def finished(self, state: State) -> bool:
        return self._ledger(state).finished

    def describe(self, state: State) -> dict[str, Any]:
        columns = super().describe(state)
        if not self.adaptive:
            return columns
        ledger = self._ledger(state)
        return columns | {"effort": ledger.effort, "annealing": ledger.anneals_all}

    def _end_round_if_over(self, state: State) -> State:
        """If the round is over, record that, decide whether the run ends, and make the next step start a round."""
        if not self.adaptive or not self._round_is_over(state):
            return state
        ledger = self._ledger(state)
        ledger.record_round_end()
        ledger.finished |= self.schedule.stops_after_round(ledger)
        return state | {"ledger": ledger.to_stored(), "size": 1}

    def _round_is_over(self, state: State) -> bool:
        if state["size"] < 2:
            return True
        has_bred = state["size"] != state["founders"]
        return has_bred and self.schedule.ends_round_early(len(self.members(state)))

    def _ledger(self, state: State) -> Ledger:
        """Return a copy of the state's ledger, or a new ledger if the state has none."""
        if "ledger" in state:
            return Ledger.from_stored(state["ledger"])
        return Ledger(wanted_hits=self.hits, effort_limit=int(1e6 * self.effort))


def _run_job(work: Work, job: Job) -> list[Any]:
    """Return the job's individual, its score before annealing, and the effort that the operators counted.

    The result must be a plain list. That is where the run looks for individuals if the generation is cut short.
    """
    with metered() as meter:
        (individual,) = job.task(work, job.item)
        plain_score = score_of(individual)
        if job.annealing_effort is not None:
            # An annealing gets at least as much effort as it took to make the individual.
            effort = max(job.annealing_effort, meter.effort, 1)
            (individual,) = work.vary("anneal", work.clone(individual), effort=effort)
            work.evaluate(individual)
    return [individual, plain_score, meter.effort]


def _reheat(work: Work, item: tuple[Individual, int]) -> list[Individual]:
    best, effort = item
    return [work.evaluate(work.vary("reheat", work.clone(best), effort=effort)[0])]


def _graft_onto_best(individuals: list[Individual], work: Work) -> Individual:
    """Return the best individual, after it has taken over the parts that the others solve better."""
    best, *others = ranked(individuals)
    if not work.has("graft"):
        return best
    grafted = work.clone(best)
    for other in others:
        grafted = work.vary("graft", grafted, work.clone(other))[0]
    return max(best, work.evaluate(grafted), key=score_of)
