"""Repeated local search with restarts. This is the strategy of Leiden, Louvain and BRIM."""

from dataclasses import dataclass
from typing import ClassVar

from ...framework.individuals.genome import Individual
from ...framework.parameters.builtin import mark_builtin
from ...framework.strategy import State, Strategy
from ...framework.work import Work
from .selection import score_of


@dataclass(frozen=True)
class LocalSearch(Strategy):
    """Apply the toolbox's `improve` operator to one individual, once in each generation.

    The search has converged when a generation gains nothing. If the run continues after that, the search restarts
    from a new individual.

    The state has these keys:

    - "population": a list that holds only the best individual so far.
    - "climber": the individual that is being improved.
    - "stuck": whether the last generation failed to improve it.
    """

    needs = ("improve",)
    ignores = ("mate", "mutate")
    converges = True
    needs_local_search_support: ClassVar[bool] = True  # `improve` must optimise the problem's own objective.

    def start(self, work: Work) -> State:
        individual = work.clone(work.initial[0]) if work.initial else work.create()
        current = _improved(individual, work)
        return {"population": [current], "climber": current, "stuck": False}

    @mark_builtin
    def step(self, state: State, work: Work) -> State:
        if state["stuck"]:
            current = _improved(work.create(), work)
            stuck = False
        else:
            current = _improved(work.clone(state["climber"]), work)
            stuck = score_of(current) <= score_of(state["climber"])
        best = max(*state["population"], current, key=score_of)
        return {"population": [best], "climber": current, "stuck": stuck}

    def finished(self, state: State) -> bool:
        return bool(state["stuck"])

    def why_not_parallel(self) -> str | None:
        return "This algorithm improves a single solution, and only threads can share that work. Use --set islands=N."


def _improved(individual: Individual, work: Work) -> Individual:
    return work.evaluate(work.vary("improve", individual)[0])
