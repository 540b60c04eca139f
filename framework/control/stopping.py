"""The rules that end a run."""

from dataclasses import dataclass, replace

from ..parameters.declaration import Flag, OptionGroup, option, parameter

DEFAULT_GENERATIONS = 100  # For a strategy that has no stopping rule of its own.


@dataclass(frozen=True)
class Tally:
    """The progress of a run, as the stopping rules see it."""

    generation: int = 0
    evaluations: int = 0
    seconds: float = 0.0
    best: float | None = None  # The highest merit so far.
    hypervolume: float | None = None  # The highest hypervolume so far, if there are several objectives.
    stagnant: int = 0  # The number of generations since either of those two rose.


@dataclass(frozen=True)
class Stop(OptionGroup):
    """The run ends when any of these rules is met. Only `time_limit` depends on the clock."""

    title = "Stopping"

    generations: int | None = option(None, "Stop after this many generations.", Flag("N"), minimum=0)
    evaluations: int | None = parameter(
        None, "Stop after the generation that reaches this many evaluations.", minimum=1
    )
    stagnation: int | None = parameter(None, "Stop after this many generations without improvement.", minimum=1)
    time_limit: float | None = option(
        None,
        "Stop after this many seconds of search. Without another limit, the search uses all of this time.",
        Flag("SECONDS"),
        minimum=0,
    )
    target: float | None = parameter(None, "Stop when the best score is at least as good as this.")
    converged: bool = parameter(False, "Stop when the algorithm's own test says that it has converged.")

    @property
    def bounded(self) -> bool:
        """Whether the run is sure to end. A target alone may never be reached."""
        limits = (self.generations, self.evaluations, self.stagnation, self.time_limit)
        return self.converged or any(limit is not None for limit in limits)

    def or_default(self, converges: bool) -> "Stop":
        """Add a limit if there is none: the strategy's own test if it `converges`, else a number of generations."""
        if self.bounded:
            return self
        if converges:
            return replace(self, converged=True)
        return replace(self, generations=DEFAULT_GENERATIONS)

    def fraction(self, tally: Tally) -> float | None:
        """Return the share of the budget that is spent, or None if there is no budget."""
        shares = self._shares_spent(tally)
        return min(max(shares.values()), 1.0) if shares else None

    def reason(self, tally: Tally, sense: float, finished: bool) -> str | None:
        """Return the name of a rule that is met, if any. `sense` is 1 if the score is maximised, and -1 if not."""
        if self.target is not None and tally.best is not None and tally.best >= self.target * sense:
            return "target"
        if self.converged and finished:
            return "converged"
        return next((name for name, share in self._shares_spent(tally).items() if share >= 1), None)

    def _shares_spent(self, tally: Tally) -> dict[str, float]:
        """Return, for each limit that is set, the share of it that is spent."""
        spent = {
            "generations": tally.generation,
            "evaluations": tally.evaluations,
            "stagnation": tally.stagnant,
            "time_limit": tally.seconds,
        }
        limits = {name: getattr(self, name) for name in spent}
        return {name: spent[name] / limit if limit else 1 for name, limit in limits.items() if limit is not None}
