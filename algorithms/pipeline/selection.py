"""Picking the best solution from a run's final population. There is one selector for each value of `choose`.

A selector measures only what its choice depends on, and that never includes the truth.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import partial
from typing import ClassVar

import numpy as np

from ...framework.individuals.genome import Individual
from ...framework.outcome import Outcome
from ...problems.cover import Cover
from ...problems.evaluation.solution import Evaluator, Solution
from .choice import Choice
from .hierarchy import Hierarchy
from .plan import Plan

_ROUNDING = 1e-9  # Merits that differ by less than this are compared again, by their exact modularity.


class Candidates:
    """The individuals of a finished run, as solutions that are decoded when they are first needed.

    Attributes:
        initial: The partition that the user gave to start from, as a list of at most one solution.
        rng: The random stream of the steps that follow the run.
    """

    def __init__(
        self, plan: Plan, outcome: Outcome, evaluator: Evaluator, initial: Cover | None, rng: np.random.Generator
    ) -> None:
        self.plan = plan
        self.outcome = outcome
        self.evaluator = evaluator
        self.rng = rng
        self.initial = [] if initial is None else [evaluator.solution(initial)]
        self._solutions = {
            id(individual): evaluator.lazy_solution(partial(plan.representation.cover, individual))
            for individual in outcome.population
        }

    def solutions(self, individuals: Iterable[Individual]) -> list[Solution]:
        return [self._solutions[id(individual)] for individual in individuals]


class Selector(ABC):
    """Picks the solution with the highest `score`. Ties go to the higher modularity, then to fewer communities."""

    weighs_evidence: ClassVar[bool] = False  # Whether the score is based on description length.

    def __init__(self, plan: Plan) -> None:
        self.plan = plan

    @abstractmethod
    def score(self, solution: Solution) -> float: ...

    def select(self, candidates: Candidates) -> Choice:
        solutions = [*self._from_population(candidates), *self._from_elsewhere(candidates)]
        best = solutions[0] if len(solutions) == 1 else max(solutions, key=self._rank)
        return Choice(best, [best])

    def ranked(self, candidates: Candidates) -> list[Solution]:
        """Return the whole population, best first."""
        population = candidates.outcome.population
        if self._equals_merit():
            return candidates.solutions(sorted(population, key=lambda member: member.fitness.merit, reverse=True))
        return sorted(candidates.solutions(population), key=self._rank, reverse=True)

    def _rank(self, solution: Solution) -> tuple[float, float, int]:
        return self.score(solution), solution.modularity, -solution.cover.count

    def _equals_merit(self) -> bool:
        """Return whether the score is the merit that the run computed, so that few individuals need decoding."""
        return False

    def _from_population(self, candidates: Candidates) -> list[Solution]:
        outcome = candidates.outcome
        if not self._equals_merit():
            individuals = outcome.population
        elif len(self.plan.problem.objectives) == 1:
            return candidates.solutions([outcome.best])
        else:
            threshold = outcome.best.fitness.merit - _ROUNDING
            individuals = [member for member in outcome.population if member.fitness.merit >= threshold]
        return distinct(candidates.solutions(individuals))

    def _from_elsewhere(self, candidates: Candidates) -> list[Solution]:
        """Return the solutions from outside the population that can also win."""
        if not self._considers_one_community():
            return candidates.initial
        labels = candidates.evaluator.description.undivided
        if self.plan.constraints is not None and not self.plan.constraints.met_by(labels):
            return candidates.initial
        return [*candidates.initial, candidates.evaluator.solution(Cover.of(labels))]

    def _considers_one_community(self) -> bool:
        return self.plan.problem.allows_one_community


class ByObjective(Selector):
    """The best value of the problem's objective. Several objectives are added up."""

    def score(self, solution: Solution) -> float:
        return sum(sign * solution.objectives[name] for name, sign in self.plan.problem.objectives.items())

    def select(self, candidates: Candidates) -> Choice:
        choice = super().select(candidates)
        if not (candidates.initial and self.plan.request.search_space.reduced):
            return choice
        # The result must not be worse than the initial partition on the user's network, not just on the reduced one.
        problem = self.plan.problem
        full_problem = type(problem)(candidates.evaluator.network, **problem.parameters())
        signs = list(full_problem.objectives.values())
        best = max(
            [choice.best, *candidates.initial],
            key=lambda solution: np.dot(signs, full_problem.evaluate(solution.cover.labels_or_cover())),
        )
        return Choice(best, [best])

    def _equals_merit(self) -> bool:
        return len(self.plan.problem.objectives) == 1


class ByModularity(Selector):
    """The highest modularity at resolution 1."""

    def score(self, solution: Solution) -> float:
        return solution.modularity

    def _equals_merit(self) -> bool:
        # With several objectives the merit is modularity, but of the network that was searched.
        return len(self.plan.problem.objectives) > 1 and not self.plan.request.search_space.reduced


class ByDescriptionLength(Selector):
    """The most bits saved. A single community saves 0 bits, and wins if nothing does better."""

    weighs_evidence = True

    def score(self, solution: Solution) -> float:
        return -np.inf if solution.bits_saved is None else solution.bits_saved

    def _considers_one_community(self) -> bool:
        return True


class ByPersistence(ByDescriptionLength):
    """The best combination of bits saved and of the range of resolutions over which a solution stays the best."""

    def select(self, candidates: Candidates) -> Choice:
        constraints = self.plan.constraints
        if constraints and constraints.communities:
            return super().select(candidates)  # The user has fixed the scale, so only the bits are left to decide.
        solutions = distinct([*self._from_population(candidates), *candidates.initial])
        hierarchy = Hierarchy(candidates.evaluator, solutions, candidates.rng, constraints)
        return Choice(hierarchy.best, [hierarchy.best], hierarchy=hierarchy)

    def _considers_one_community(self) -> bool:
        return False


SELECTORS: dict[str, type[Selector]] = {
    "objective": ByObjective,
    "modularity": ByModularity,
    "description-length": ByDescriptionLength,
    "persistence": ByPersistence,
}


def selector_for(plan: Plan) -> Selector:
    default = "objective" if len(plan.problem.objectives) == 1 else "modularity"
    return SELECTORS[plan.request.selection.choose or default](plan)


def distinct(solutions: Iterable[Solution]) -> list[Solution]:
    """Return the first solution for each different set of communities."""
    by_communities: dict[bytes, Solution] = {}
    for solution in dict.fromkeys(solutions):
        by_communities.setdefault(solution.cover.identity(), solution)
    return list(by_communities.values())
