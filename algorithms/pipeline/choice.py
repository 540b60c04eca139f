"""From a run's last population to its front, its best solution, its levels and its confidence."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...framework.individuals.genome import Individual
from ...framework.outcome import Outcome
from ...framework.parameters.registry import is_ours
from ...problems.cover import Cover
from ...problems.evaluation.confidence import confidence
from ...problems.evaluation.levels import wide_spans
from ...problems.evaluation.overlap import with_overlap
from ...problems.evaluation.solution import Evaluator, Solution
from ...problems.objectives.modularity import IntraInter
from .hierarchy import Hierarchy
from .plan import Plan

_COMPARED = 10  # The best so many of the population say how sure each node's place is.
_BY_BITS = ("description-length", "persistence")


@dataclass(frozen=True)
class Choice:
    best: Solution
    front: list[Solution]
    confidence: np.ndarray | None
    levels: list[Solution]


def criterion_of(plan: Plan) -> str:
    return plan.options.choose or ("objective" if len(plan.problem.objectives) == 1 else "modularity")


def _merit(plan: Plan) -> Callable[[Solution], tuple[float, ...]]:
    signs = plan.problem.objectives
    merits: dict[str, Callable[[Solution], float]] = {
        "objective": lambda each: sum(sign * each.objectives[name] for name, sign in signs.items()),
        "modularity": lambda each: each.modularity,
        **dict.fromkeys(_BY_BITS, lambda each: -np.inf if each.bits_saved is None else each.bits_saved),
    }
    return lambda each: (merits[criterion_of(plan)](each), each.modularity, -each.cover.count)


def choose(
    plan: Plan, outcome: Outcome, evaluator: Evaluator, initial: Cover | None, rng: np.random.Generator
) -> Choice:
    """Only what decides the choice is measured here, and that never includes the truth."""
    solutions = {id(each): Solution(evaluator, partial(plan.representation.cover, each)) for each in outcome.population}
    members = _distinct(solutions[id(each)] for each in _contenders(plan, outcome))
    given = [] if initial is None else [evaluator.solution(initial)]
    hierarchy = None
    if criterion_of(plan) == "persistence" and not (plan.constraints and plan.constraints.communities):
        hierarchy = Hierarchy(evaluator, _distinct([*members, *given]), rng, plan.constraints)
    best = hierarchy.best if hierarchy else _best(plan, evaluator, members, given)
    front, levels, sureness = [best], [], None
    if len(plan.problem.objectives) > 1:
        front = [solutions[id(each)] for each in outcome.front]
        levels = hierarchy.levels() if hierarchy else []
        for each in levels or [best]:
            front = _entered(front, outcome, each, always=criterion_of(plan) in _BY_BITS)
        for at, span in ({} if hierarchy else _wide(plan, outcome, front)).items():
            front[at].level = span
        front = _in_order(front) if len(front) > len(outcome.front) else front
        if not best.cover.overlapping:
            compared = _leaders(plan, outcome, solutions)
            sureness = confidence(best.cover.labels, [each.cover.labels for each in compared])
    if plan.options.overlap and not getattr(plan.representation, "overlapping", False):
        finished = (
            hierarchy.overlapping(plan.options.significance) if hierarchy else _with_overlap(plan, evaluator, best)
        )
        front = _distinct(finished if each is best else _with_overlap(plan, evaluator, each) for each in front)
        best, front, levels = finished, [finished if _same(each, finished) else each for each in front], []
    if not (is_ours(plan.problem) and is_ours(plan.representation)):  # The user's functions may change, or fail.
        front = [each.measured() for each in front]
    return Choice(best.measured(), front, sureness, levels if len(levels) > 1 else [])


def _best(plan: Plan, evaluator: Evaluator, members: list[Solution], given: list[Solution]) -> Solution:
    criterion, rivals = criterion_of(plan), list(given)
    if criterion == "description-length" or plan.problem.may_stay_whole:
        whole_labels = evaluator.description.undivided
        if plan.constraints is None or plan.constraints.met_by(whole_labels):
            rivals.append(evaluator.solution(Cover.of(whole_labels)))
    best = max([*members, *rivals], key=_merit(plan))
    if given and plan.options.reduced and criterion == "objective":
        whole = type(plan.problem)(evaluator.network, **plan.problem.parameters())
        signs = list(whole.objectives.values())
        best = max(best, *given, key=lambda each: np.dot(signs, whole.evaluate(each.cover.division())))
    return best


def _entered(front: list[Solution], outcome: Outcome, solution: Solution, always: bool) -> list[Solution]:
    """The front with the solution in the place of its twin, or else at the end."""
    values = list(solution.objectives.values())
    near = (at for at, each in enumerate(outcome.front) if np.allclose(each.fitness.values, values))
    twin = next((at for at in near if _same(front[at], solution)), None)
    if twin is None:
        return [*front, solution] if always else front
    return [solution if at == twin else each for at, each in enumerate(front)]


def _in_order(front: list[Solution]) -> list[Solution]:
    return sorted(front, key=lambda each: list(each.objectives.values()), reverse=True)


def _ranked_by_run(plan: Plan) -> bool:
    """Whether the merit that the run gave each individual is the criterion."""
    several = len(plan.problem.objectives) > 1
    return criterion_of(plan) == ("modularity" if several else "objective") and not (several and plan.options.reduced)


def _contenders(plan: Plan, outcome: Outcome) -> list[Individual]:
    if not _ranked_by_run(plan):
        return outcome.population
    if len(plan.problem.objectives) == 1:
        return [outcome.best]
    return [each for each in outcome.population if each.fitness.merit >= outcome.best.fitness.merit - 1e-9]


def _leaders(plan: Plan, outcome: Outcome, solutions: dict[int, Solution]) -> list[Solution]:
    merit = (
        (lambda each: each.fitness.merit) if _ranked_by_run(plan) else lambda each: _merit(plan)(solutions[id(each)])
    )
    return [solutions[id(each)] for each in sorted(outcome.population, key=merit, reverse=True)[:_COMPARED]]


def _same(first: Solution, second: Solution) -> bool:
    return first.cover.identity() == second.cover.identity()


def _distinct(solutions: Iterable[Solution]) -> list[Solution]:
    found: dict[bytes, Solution] = {}
    for each in dict.fromkeys(solutions):
        found.setdefault(each.cover.identity(), each)
    return list(found.values())


def _wide(plan: Plan, outcome: Outcome, front: list[Solution]) -> dict[int, tuple[float, float]]:
    if not isinstance(plan.problem, IntraInter):
        return {}
    terms = np.array([each.fitness.values for each in outcome.front])
    by_count = {}  # Signed and absolute weights may each find a level. It is marked once.
    for column in range(terms.shape[1] - 2, -1, -2):
        for at, span in wide_spans(terms[:, column : column + 2], lambda at: front[at].cover.count).items():
            if (front[at].bits_saved or 0) > 0:
                by_count[front[at].cover.count] = (at, span)
    return dict(by_count.values())


def _with_overlap(plan: Plan, evaluator: Evaluator, solution: Solution) -> Solution:
    cover = with_overlap(evaluator.network, solution.cover.labels, plan.options.significance)
    widened = evaluator.solution(cover, partition=solution)
    widened.level = solution.level
    return widened
