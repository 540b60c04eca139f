"""The steps that complete a result after the best solution has been picked.

Each step takes the choice so far and returns a new one. `finishing_steps` lists the steps that a plan calls for.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ...framework.individuals.genome import Individual
from ...problems.evaluation.confidence import confidence
from ...problems.evaluation.levels import wide_spans
from ...problems.evaluation.overlap import with_overlap
from ...problems.evaluation.solution import Solution
from ...problems.evaluation.succession import EarlierCover
from ...problems.evaluation.tree import TreePlan
from ...problems.inputs import Inputs
from .choice import Choice
from .expansion import BlockEvaluator, expand
from .plan import Plan
from .selection import Candidates, Selector, distinct

Step = Callable[[Choice, Candidates], Choice]

_CONFIDENCE_SAMPLE = 10  # The number of top individuals that are asked where each node belongs.


def finishing_steps(plan: Plan, selector: Selector, inputs: Inputs) -> list[Step]:
    steps: list[Step] = []
    if len(plan.problem.objectives) > 1:
        steps += [add_levels, partial(collect_front, selector)]
        if plan.blocks is not None:
            steps.append(expand_blocks)
        steps.append(partial(add_confidence, selector))
    # Some representations decode to overlapping communities by themselves.
    if plan.request.selection.overlap and not getattr(plan.representation, "overlapping", False):
        steps.append(add_overlap)
    if not (plan.problem.is_builtin and plan.representation.is_builtin):
        steps.append(measure)
    if inputs.earlier:
        steps.append(partial(name_as_before, inputs.earlier))
    if cap := plan.request.selection.tree:
        steps.append(partial(add_tree, _tree_plan(cap, plan, inputs)))
    return steps


def add_levels(choice: Choice, candidates: Candidates) -> Choice:
    """Add the coarser and the finer partitions around the best one."""
    return replace(choice, levels=choice.hierarchy.levels()) if choice.hierarchy else choice


def collect_front(selector: Selector, choice: Choice, candidates: Candidates) -> Choice:
    """Make the front from the run's non-dominated individuals, the best solution and the levels."""
    individuals = candidates.outcome.front
    front = candidates.solutions(individuals)
    for solution in choice.levels or [choice.best]:
        position = _position_in_front(solution, front, individuals)
        if position is not None:
            front[position] = solution
        elif selector.weighs_evidence:
            front.append(solution)
    if choice.hierarchy is None and candidates.plan.problem.spans_resolutions:
        _mark_persistent_solutions(front, individuals)
    if len(front) > len(individuals):
        front.sort(key=lambda solution: list(solution.objectives.values()), reverse=True)
    has_hierarchy = len(choice.levels) > 1
    return replace(choice, front=front, levels=choice.levels if has_hierarchy else [])


def expand_blocks(choice: Choice, candidates: Candidates) -> Choice:
    assert isinstance(candidates.evaluator, BlockEvaluator)
    return expand(choice, candidates.evaluator, candidates.rng)


def add_confidence(selector: Selector, choice: Choice, candidates: Candidates) -> Choice:
    """Measure, for each node, how many of the top solutions place it as the best one does."""
    if choice.best.cover.overlapping:
        return choice
    others = [solution.cover.labels for solution in selector.ranked(candidates)[:_CONFIDENCE_SAMPLE]]
    if candidates.plan.blocks is not None:
        others = [labels.take(candidates.plan.blocks) for labels in others]
    return replace(choice, confidence=confidence(choice.best.cover.labels, others))


def add_overlap(choice: Choice, candidates: Candidates) -> Choice:
    """Add further memberships to each solution. The levels are dropped, since covers do not nest."""
    evaluator = candidates.evaluator
    significance = candidates.plan.request.selection.significance

    def extend(partition: Solution) -> Solution:
        cover = with_overlap(evaluator.network, partition.cover.labels, significance)
        extended = evaluator.solution(cover, partition=partition)
        extended.level = partition.level
        return extended

    best = choice.hierarchy.overlapping(significance) if choice.hierarchy else extend(choice.best)
    front = distinct(best if solution is choice.best else extend(solution) for solution in choice.front)
    front = [best if _same_communities(solution, best) else solution for solution in front]
    return replace(choice, best=best, front=front, levels=[])


def measure(choice: Choice, candidates: Candidates) -> Choice:
    """Measure the solutions now, so that a user's code does not run later, when a measure is first asked for."""
    for solution in (*choice.front, choice.best):
        solution.measured()
    return choice


def name_as_before(earlier: EarlierCover, choice: Choice, candidates: Candidates) -> Choice:
    return choice.named_after(earlier)


def add_tree(tree_plan: TreePlan, choice: Choice, candidates: Candidates) -> Choice:
    return choice.with_tree(tree_plan)


def _tree_plan(cap: int, plan: Plan, inputs: Inputs) -> TreePlan:
    resolution = plan.problem.parameters().get("resolution", 1.0) if plan.problem.is_modularity else 1.0
    tree_plan = TreePlan(cap, plan.request.seed, resolution)
    if inputs.earlier is None:
        return tree_plan
    inertia = math.inf if inputs.earlier.has_same_edges else plan.request.partitions.inertia
    return replace(tree_plan, earlier=inputs.earlier.tree, inertia=None if inputs.updated is None else inertia)


def _position_in_front(solution: Solution, front: list[Solution], individuals: list[Individual]) -> int | None:
    """Find a solution's equal. The objectives are compared first, so that few individuals need decoding."""
    objectives = list(solution.objectives.values())
    for position, individual in enumerate(individuals):
        if np.allclose(individual.fitness.values, objectives) and _same_communities(front[position], solution):
            return position
    return None


def _same_communities(first: Solution, second: Solution) -> bool:
    return first.cover.identity() == second.cover.identity()


def _mark_persistent_solutions(front: list[Solution], individuals: list[Individual]) -> None:
    """Set `level` on the solutions that have evidence and are the best over a wide range of resolutions."""
    objectives = np.array([individual.fitness.values for individual in individuals])
    # A signed network has a second pair of objectives, for the absolute weights. If both pairs find the same number of
    # communities, the first pair's solution is the one that is marked.
    by_count = {}
    for column in reversed(range(0, objectives.shape[1], 2)):
        spans = wide_spans(objectives[:, column : column + 2], lambda position: front[position].cover.count)
        for position, span in spans.items():
            if (front[position].bits_saved or 0) > 0:
                by_count[front[position].cover.count] = (position, span)
    for position, span in by_count.values():
        front[position].level = span
