"""When a run ends."""

from dataclasses import dataclass, replace

from ..parameters.declaration import Parameters, parameter


@dataclass(frozen=True)
class Tally:
    """How far a run has come."""

    generation: int = 0
    evaluations: int = 0
    seconds: float = 0.0
    best: float | None = None  # The highest merit so far.
    hypervolume: float | None = None  # The highest so far, with several objectives.
    stagnant: int = 0  # Generations since either rose.


@dataclass(frozen=True)
class Stop(Parameters):
    """The run ends when any of these is met. Only `time_limit` looks at the clock."""

    generations: int | None = parameter(None, "Stop after this many generations.", minimum=0)
    evaluations: int | None = parameter(
        None, "Stop after the generation that reaches this many evaluations.", minimum=1
    )
    stagnation: int | None = parameter(None, "Stop after this many generations with no gain.", minimum=1)
    time_limit: float | None = parameter(None, "Stop after this many seconds of search.", minimum=0)
    target: float | None = parameter(None, "Stop when the best score is as good as this.")
    converged: bool = parameter(False, "Stop when the strategy's own rule says so.")

    @property
    def bounded(self) -> bool:
        """Whether the run is sure to end. A target alone may never be reached."""
        limits = (self.generations, self.evaluations, self.stagnation, self.time_limit)
        return self.converged or any(limit is not None for limit in limits)

    def or_default(self, converges: bool) -> "Stop":
        """With no limit, a run ends by its strategy's own rule or, where there is none, after 100 generations."""
        if self.bounded:
            return self
        return replace(self, converged=True) if converges else replace(self, generations=100)

    def _budgets(self, tally: Tally) -> dict[str, float]:
        spent = {
            "generations": tally.generation,
            "evaluations": tally.evaluations,
            "stagnation": tally.stagnant,
            "time_limit": tally.seconds,
        }
        limits = {name: getattr(self, name) for name in spent}
        return {name: spent[name] / limit if limit else 1 for name, limit in limits.items() if limit is not None}

    def fraction(self, tally: Tally) -> float | None:
        """The share of the budget that is spent, where there is one."""
        budgets = self._budgets(tally)
        return min(max(budgets.values()), 1.0) if budgets else None

    def reason(self, tally: Tally, sense: float, finished: bool) -> str | None:
        """The name of a rule that is met. A score times `sense` is a merit."""
        if self.target is not None and tally.best is not None and tally.best >= self.target * sense:
            return "target"
        if self.converged and finished:
            return "converged"
        return next((name for name, spent in self._budgets(tally).items() if spent >= 1), None)
