"""Repeated local search from one start: Leiden, Louvain and BRIM."""

from dataclasses import dataclass
from typing import ClassVar

from ...framework.individuals.genome import Individual
from ...framework.strategy import State, Strategy
from ...framework.work import Work
from .breeding import score_of


@dataclass(frozen=True)
class LocalSearch(Strategy):
    """Apply `improve` once a generation. When that gains nothing and the run goes on, start afresh."""

    needs = ("improve",)
    ignores = ("mate", "mutate")
    converges = True
    needs_climbable_problem: ClassVar[bool] = True  # `improve` must optimise the problem's own objective.
    stored_name = "Climb"

    def start(self, work: Work) -> State:
        climber = _improved(work.clone(work.initial[0]) if work.initial else work.create(), work)
        return {"population": [climber], "climber": climber, "stuck": False}

    def step(self, state: State, work: Work) -> State:
        climber = _improved(work.create() if state["stuck"] else work.clone(state["climber"]), work)
        stuck = not state["stuck"] and score_of(climber) <= score_of(state["climber"])
        return {
            "population": [max(*state["population"], climber, key=score_of)],
            "climber": climber,
            "stuck": stuck,
        }

    def finished(self, state: State) -> bool:
        return bool(state["stuck"])

    def idle_workers(self) -> str | None:
        return "This algorithm improves one solution, which only threads can share. Use --set islands=N."


def _improved(individual: Individual, work: Work) -> Individual:
    return work.evaluate(work.vary("improve", individual)[0])
