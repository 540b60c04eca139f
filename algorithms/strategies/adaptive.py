"""`Memetic` with a budget that follows the search."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from ...framework.control.effort import metered
from ...framework.individuals.genome import Individual
from ...framework.parameters.declaration import parameter
from ...framework.strategy import State
from ...framework.work import Task, Work
from .breeding import Mating, founder, ranked, score_of
from .ledger import Ledger
from .memetic import Memetic

_OVERHEAD = 30_000  # The effort of the Python around one individual.
_REHEATING = 0.5  # Of the effort of the generation before.

Order = tuple[Task[list[Individual]], Any, int | None]  # What makes an individual, of what, and its annealing.


@dataclass(frozen=True)
class AdaptiveMemetic(Memetic):
    """Each round tries annealing on a founder. While that pays, the next round anneals every individual.

    `Ledger` decides on that, and on the end of the run. The best so far is kept apart from the population, and takes
    what is better in each new individual. These entries of the toolbox are used where it has them:
    `anneal(individual, effort)`, `graft(best, other)`, and `reheat(best, effort)` once a generation.
    """

    adaptive: bool = parameter(True, "Anneal where that pays, and end by the search's own progress.")
    hits: int = parameter(6, "The run ends when so many founders or rounds have each reached the best.", minimum=1)
    effort: float = parameter(1500.0, "Or by about so many million edge visits; 150 take a second.", minimum=0)

    earlier: ClassVar = {"adaptive": False, "hits": 6, "effort": 1500.0}
    stored_name = "Memetic"

    @property
    def converges(self) -> bool:  # type: ignore[override]
        return self.adaptive

    def start(self, work: Work) -> State:
        return self._reviewed(super().start(work))

    def step(self, state: State, work: Work) -> State:
        return self._reviewed(super().step(state, work))

    def found(self, state: State, work: Work, given: Sequence[Individual | None]) -> tuple[State, list[Individual]]:
        if not self.adaptive:
            return super().found(state, work, given)
        ledger = self._ledger(state)
        given = given[: ledger.begin_round(len(given))]
        annealed = len(given) if ledger.annealing else int(work.has("anneal"))
        orders = [(_founder, each, ledger.length if at < annealed else None) for at, each in enumerate(given)]
        founders, before, best = _generation(state, ledger, work, orders)
        ledger.enter_founders(before, list(map(score_of, founders)), annealed, score_of(best))
        return state | {"ledger": vars(ledger), "champions": [best]}, founders

    def breed(self, state: State, work: Work, matings: Sequence[Mating]) -> tuple[State, list[Individual]]:
        if not self.adaptive:
            return super().breed(state, work, matings)
        ledger = self._ledger(state)
        orders = [(self.children, each, ledger.length if ledger.annealing else None) for each in matings]
        children, _, best = _generation(state, ledger, work, orders)
        ledger.enter_children([] if self.has_champions(state) else list(map(score_of, children)), score_of(best))
        return state | {"ledger": vars(ledger), "champions": [best]}, children

    def finished(self, state: State) -> bool:
        return self._ledger(state).finished

    def describe(self, state: State) -> dict[str, Any]:
        columns = ("effort", "annealing") if self.adaptive else ()
        return super().describe(state) | {name: state["ledger"][name] for name in columns}

    def _reviewed(self, state: State) -> State:
        """A round ends early where breeding has left one individual, and there is no better one to cross it with."""
        if not self.adaptive:
            return state
        if state["size"] >= 2 and (state["size"] == state["founders"] or len(self.members(state)) > 1):
            return state
        ledger = self._ledger(state)
        ledger.end_round()
        return state | {"ledger": vars(ledger), "size": 1}

    def _ledger(self, state: State) -> Ledger:
        return Ledger(**state.get("ledger", {"wanted_hits": self.hits, "most": int(1e6 * self.effort)}))


def _generation(
    state: State, ledger: Ledger, work: Work, orders: Sequence[Order]
) -> tuple[list[Individual], list[float], Individual]:
    """An individual for each order, their scores before annealing, and the best so far."""
    champions, count = state["champions"], len(orders)
    if champions and work.has("reheat"):
        orders = [*orders, (_reheated, (champions[0], int(_REHEATING * ledger.latest)), None)]
    young, before, efforts = map(list, zip(*work.map(_make, orders)))
    best, *others = ranked([*champions, *young])
    with metered() as meter:
        if work.has("graft"):
            grafted = work.clone(best)
            for each in others:
                grafted = work.vary("graft", grafted, work.clone(each))[0]
            best = max(best, work.evaluate(grafted), key=score_of)
    ledger.latest = sum(efforts[:count])
    ledger.effort += sum(efforts) + meter.effort
    return young[:count], before[:count], best


def _make(work: Work, order: Order) -> list[Any]:
    make, item, length = order
    with metered() as meter:
        (individual,) = make(work, item)
        before = score_of(individual)
        if length is not None:
            (individual,) = work.vary("anneal", work.clone(individual), effort=max(length, meter.effort, 1))
            work.evaluate(individual)
    return [individual, before, meter.effort + _OVERHEAD]


def _founder(work: Work, given: Individual | None) -> list[Individual]:
    return founder(True, work, (given, {}))


def _reheated(work: Work, item: tuple[Individual, int]) -> list[Individual]:
    return [work.evaluate(work.vary("reheat", work.clone(item[0]), effort=max(item[1], 1))[0])]
