"""From a run's last population to its front, its best solution, its levels and its confidence."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..framework.outcome import Outcome
from ..problems.cover import Cover
from ..problems.evaluation.confidence import confidence
from ..problems.evaluation.levels import levels
from ..problems.evaluation.overlap import with_overlap
from ..problems.evaluation.solution import Evaluator, Solution
from ..problems.objectives.modularity import IntraInter
from .plan import Plan

_COMPARED = 10  # The best so many of the population say how sure each node's place is.


@dataclass(frozen=True)
class Choice:
    best: Solution
    front: list[Solution]
    confidence: np.ndarray | None


def criterion_of(plan: Plan) -> str:
    return plan.options.choose or ("objective" if len(plan.problem.objectives) == 1 else "modularity")


def _merit(plan: Plan) -> Callable[[Solution], tuple[float, ...]]:
    signs = list(plan.problem.objectives.values())
    merits: dict[str, Callable[[Solution], float]] = {
        "objective": lambda each: float(np.dot(signs, list(each.objectives.values()))),
        "modularity": lambda each: each.modularity,
        "description-length": lambda each: -np.inf if each.bits_saved is None else each.bits_saved,
    }
    return lambda each: (merits[criterion_of(plan)](each), each.modularity, -each.cover.count)


def choose(plan: Plan, outcome: Outcome, evaluator: Evaluator, initial: Cover | None) -> Choice:
    """The truth is looked at last, when all is chosen."""
    measured: dict[bytes, Solution] = {}

    def measure(cover: Cover) -> Solution:
        if (identity := cover.identity()) not in measured:
            measured[identity] = evaluator.measure(cover)
        return measured[identity]

    def solution(individual: object) -> Solution:
        return measure(plan.representation.cover(individual))

    criterion, several = criterion_of(plan), len(plan.problem.objectives) > 1
    if criterion == "objective" and not several:
        members = [solution(outcome.best)]
    else:
        members = [solution(each) for each in outcome.population]
    rivals = [] if initial is None else [measure(initial)]
    if criterion == "description-length":
        rivals.append(measure(Cover.of(evaluator.description.undivided)))
    best = max([*members, *rivals], key=_merit(plan))
    front = [solution(each) for each in outcome.front] if several else [best]
    if criterion == "description-length" and several and best not in front:
        front = sorted([*front, best], key=lambda each: list(each.objectives.values()), reverse=True)
    sureness = None
    if several and not best.cover.overlapping:
        compared = sorted(members, key=_merit(plan), reverse=True)[:_COMPARED]
        sureness = confidence(best.cover.labels, [each.cover.labels for each in compared])
    spans = _levels(plan, front)
    finished = {each: _finish(plan, evaluator, replace(each, level=spans.get(each))) for each in {*front, best}}
    distinct = {finished[each].cover.identity(): finished[each] for each in front}
    return Choice(finished[best], list(distinct.values()), sureness)


def _levels(plan: Plan, front: list[Solution]) -> dict[Solution, tuple[float, float]]:
    if not isinstance(plan.problem, IntraInter):
        return {}
    terms, counts = (
        np.array([list(each.objectives.values()) for each in front]),
        [each.cover.count for each in front],
    )
    by_count = {}  # Signed and absolute weights may each find a level. It is marked once.
    for column in range(terms.shape[1] - 2, -1, -2):
        for at, span in levels(terms[:, column : column + 2], counts).items():
            if (front[at].bits_saved or 0) > 0:
                by_count[counts[at]] = (front[at], span)
    return dict(by_count.values())


def _finish(plan: Plan, evaluator: Evaluator, solution: Solution) -> Solution:
    if plan.options.overlap and not getattr(plan.representation, "overlapping", False):
        cover = with_overlap(evaluator.network, solution.cover.labels, plan.options.significance)
        solution = replace(solution, cover=cover, modularity=evaluator.modularity(cover))
    return replace(solution, truth=evaluator.agreement(solution.cover))
