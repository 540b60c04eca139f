"""The record of what an adaptive memetic search has spent and gained. `EffortSchedule` decides from it.

These terms are used here and in the modules `schedule` and `adaptive`:

- Effort is work that the operators count, in edge visits. A core does about 150 million of them in a second.
- The plain score of an initial individual is its score before any annealing.
- A plain round anneals only its first initial individual, as a trial. An annealed round anneals every individual.
- A hit is an independent arrival at the best score so far. Each initial individual with that score is a hit. If a
  round has no such individual, but its children reach the score without the best so far as a parent, that is one hit.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from math import inf
from typing import Any, NamedTuple

from .selection import same_score

# The fields of `Ledger` that have another name in the state, and therefore in checkpoints.
_STORED_KEYS = {
    "effort_limit": "most",
    "generation_effort": "latest",
    "best_score": "best",
    "plain_count": "plain",
    "individual_cost": "first_cost",
    "plain_round_cost": "founder_cost",
    "last_annealed_size": "width",
    "effort_before_round": "effort_before",
    "best_before_round": "best_before",
    "round_size": "founders",
    "anneals_all": "annealing",
    "annealing_effort": "length",
    "annealed_best": "annealed",
    "round_has_hit": "has_hit",
}


class RoundPlan(NamedTuple):
    """What a round is going to do."""

    size: int  # The number of initial individuals.
    anneals_all: bool  # Whether it is an annealed round.
    annealing_effort: int  # The effort of one annealing. It is raised to the effort of making the individual.


@dataclass
class Ledger:
    """The running totals of one search. The `record_` methods update them."""

    # The user's limits.
    wanted_hits: int
    effort_limit: int

    # The whole run.
    effort: int = 0
    generation_effort: int = 0  # The effort of making the individuals of the last generation.
    best_score: float = -inf
    hits: int = 0  # The count starts again when the best score rises.
    finished: bool = False  # Whether a stopping rule has been met. A run with a fixed budget continues after that.

    # The plain scores of all rounds.
    plain_count: int = 0
    plain_sum: float = 0.0
    plain_best: float = -inf

    # What earlier rounds have shown.
    individual_cost: int = 0  # The mean effort of an initial individual in the first round.
    plain_round_cost: int = 0  # The whole effort of the last plain round, divided by its size.
    last_annealed_size: int = 0  # The size of the last annealed round.

    # The current round.
    effort_before_round: int = 0
    best_before_round: float = -inf
    round_size: int = 0  # This is 0 before the first round.
    anneals_all: bool = False
    annealing_effort: int = 0
    annealed_best: float = -inf  # The best score of an initial individual that was annealed.
    round_has_hit: bool = False

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> "Ledger":
        """Read a ledger from the dictionary that the state holds."""
        return cls(**{field.name: stored[_STORED_KEYS.get(field.name, field.name)] for field in fields(cls)})

    def to_stored(self) -> dict[str, Any]:
        """Return the dictionary that the state holds."""
        return {_STORED_KEYS.get(name, name): value for name, value in vars(self).items()}

    @property
    def round_effort(self) -> int:
        """The effort that the current round has spent."""
        return self.effort - self.effort_before_round

    @property
    def round_has_improved(self) -> bool:
        """Whether the current round has raised the best score."""
        return not self.is_best(self.best_before_round)

    @property
    def annealing_gain(self) -> float:
        """How far annealing took an initial individual beyond the best plain score, on a scale from 0 to 1.

        The unit is the distance from the mean plain score to the best score so far. The gain therefore does not
        depend on the scale of the objective.
        """
        if self.annealed_best <= self.plain_best or self.is_best(self.plain_best):
            return 0.0
        plain_mean = self.plain_sum / self.plain_count
        return (self.annealed_best - self.plain_best) / (self.best_score - plain_mean)

    def is_best(self, score: float) -> bool:
        """Return whether a score equals the best so far, apart from rounding errors."""
        return same_score(score, self.best_score)

    def record_round_start(self, plan: RoundPlan) -> None:
        self.effort_before_round = self.effort
        self.best_before_round = self.best_score
        self.round_size, self.anneals_all, self.annealing_effort = plan
        if plan.anneals_all:
            self.last_annealed_size = plan.size

    def record_effort(self, individuals: int, other: int) -> None:
        """Add the effort of one generation: that of making its individuals, and that of improving the best so far."""
        self.generation_effort = individuals
        self.effort += individuals + other

    def record_initial(
        self, plain_scores: Sequence[float], scores: Sequence[float], n_annealed: int, best_score: float
    ) -> None:
        """Record the initial individuals of a round, after their effort. The first `n_annealed` were annealed."""
        if self.individual_cost == 0:
            self.individual_cost = self.generation_effort // len(scores)
        self.plain_count += len(plain_scores)
        self.plain_sum += sum(plain_scores)
        self.plain_best = max(self.plain_best, *plain_scores)
        self.annealed_best = max(scores[:n_annealed], default=self.annealed_best)

        self._record_best(best_score)
        new_hits = sum(map(self.is_best, scores))
        self.hits += new_hits
        self.round_has_hit = new_hits > 0

    def record_children(self, independent_scores: Sequence[float], best_score: float) -> None:
        """Record a generation of children. Independent children are bred before the best so far joins the round."""
        self._record_best(best_score)
        if not self.round_has_hit and any(map(self.is_best, independent_scores)):
            self.hits += 1
            self.round_has_hit = True

    def record_round_end(self) -> None:
        if not self.anneals_all:
            self.plain_round_cost = self.round_effort // self.round_size

    def _record_best(self, score: float) -> None:
        if score > self.best_score and not self.is_best(score):
            self.best_score = score
            self.hits = 0
            self.round_has_hit = False
