"""What a memetic search has spent and gained, and what follows from that: the next round, and the end.

All is in counted effort and in ratios of scores. So neither the clock nor the scale of the weights has a say.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, inf, isclose

_CHEAP = 1 / 7  # The share of the most effort up to which no gain is asked for.
_MID_ROUND = 1_500_000_000  # The effort from which not even the first round is finished.
_PRICE = 3e-12  # The share of the score that a unit of effort must gain: 0.04% a second.
_PAYS = 0.4  # The lift from which annealing gets a round.
_GROWTH = 3.3  # What such a round multiplies the effort by, in part by more annealings and in part by longer ones.
_FIRST_WIDTH = 4  # The founders of the first such round.
# A generation's annealing takes no more than so many plain founders do, or this effort: people budget in generations.
_MOST_FOUNDERS, _MOST_AT_ONCE = 300, 300_000_000
_FEWEST_FOUNDERS = 8  # That one annealing is worth, if a round is to grow wider.
_OFFSPRING = 3.5  # A round's children, for each of its founders.


@dataclass
class Ledger:
    wanted_hits: int
    most: int  # The effort at which the run ends in any case.
    effort: int = 0
    latest: int = 0  # The effort of the last generation's founders or children.
    best: float = -inf
    hits: int = 0  # Founders, or else whole rounds, that have reached it by themselves.
    finished: bool = False
    # Founders before any annealing: their number, their sum and their best.
    plain: int = 0
    plain_sum: float = 0.0
    plain_best: float = -inf
    first_cost: int = 0  # The effort of one of the first founders.
    founder_cost: int = 0  # The effort of the last plain round, for each of its founders.
    width: int = 0  # The founders of the last annealed round.
    # This round: how it began, and what it does.
    effort_before: int = 0
    best_before: float = -inf
    founders: int = 0
    annealing: bool = False  # Whether it anneals every individual, or only one founder as a trial.
    length: int = 0  # The effort of one annealing, which is at least that of making the individual.
    annealed: float = -inf  # Its best annealed founder.
    has_hit: bool = False

    @property
    def lift(self) -> float:
        """How far annealing took a founder past all plain ones, as a share of the way from their mean to the best."""
        if self.annealed <= self.plain_best or self._is_best(self.plain_best):
            return 0.0
        return (self.annealed - self.plain_best) / (self.best - self.plain_sum / self.plain)

    def begin_round(self, founders: int) -> int:
        """Plan a round that would have so many founders, and give the number that it gets."""
        if self.founders:
            lift = self.lift if self.hits < self.wanted_hits else 0.0
            self.annealing = lift >= _PAYS
            if self.annealing:
                founders = self._plan_annealing(founders)
            else:
                self.length = min(int(self.effort * max(2 * lift, 0.1)), self._at_once // _FIRST_WIDTH)
                self.length *= self.hits < self.wanted_hits
                founders = self._founders_needed(founders)
        self.effort_before, self.best_before, self.founders = self.effort, self.best, founders
        return founders

    def enter_founders(self, before: Sequence[float], after: Sequence[float], annealed: int, best: float) -> None:
        """Their scores before and after the first so many were annealed, and the best score so far."""
        self.first_cost = self.first_cost or self.latest // len(before)
        self.plain, self.plain_sum = self.plain + len(before), self.plain_sum + sum(before)
        self.plain_best, self.annealed = max(self.plain_best, *before), max(after[:annealed], default=self.annealed)
        self._raise(best)
        hits = sum(map(self._is_best, after))
        self.hits, self.has_hit = self.hits + hits, hits > 0
        self.finished |= self.hits >= self.wanted_hits

    def enter_children(self, independent: Sequence[float], best: float) -> None:
        """Children are independent until the best so far has joined their parents."""
        self._raise(best)
        if not self.has_hit and any(map(self._is_best, independent)):
            self.hits, self.has_hit = self.hits + 1, True
        self.finished |= self.hits >= self.wanted_hits or (
            self.effort >= max(self.most, _MID_ROUND) and not self.effort_before
        )

    def end_round(self) -> None:
        spent, gain = self.effort - self.effort_before, self.best - self.best_before
        if not self.annealing:
            self.founder_cost = spent // self.founders
        # Where annealing pays, the landscape is rugged, and any gain is a sign of more.
        promising = self.lift >= _PAYS and not (self.annealing and self._is_best(self.best_before))
        worthwhile = promising or gain > _PRICE * spent * abs(self.best) or self.effort < _CHEAP * self.most
        self.finished |= not worthwhile or self.most - self.effort < spent / 2

    def _plan_annealing(self, most: int) -> int:
        """After a gain, both more annealings and longer ones. After none, only more: the best basin may be narrow."""
        goal = self.effort * _GROWTH
        if (
            not self.finished and 2 * goal > self.most
        ):  # With no room for another round, this one takes all that is left.
            goal = self.most
        growth = _GROWTH if self._is_best(self.best_before) else _GROWTH**0.5
        room = self._at_once // max(self.first_cost * _FEWEST_FOUNDERS, 1)
        self.width = min(max(min(round(self.width * growth), room), _FIRST_WIDTH), most)
        self.length = int(min((goal - self.effort) / (1 + _OFFSPRING), self._at_once) / self.width)
        return self.width

    @property
    def _at_once(self) -> int:
        return min(_MOST_FOUNDERS * self.first_cost, _MOST_AT_ONCE)

    def _founders_needed(self, founders: int) -> int:
        """No more than the missing hits will take, or than the effort that is left allows."""
        if self.finished:
            return min(founders, 2 * self.wanted_hits) if self.hits >= self.wanted_hits else founders
        for_hits = (
            (self.wanted_hits + 2 - self.hits) * self.plain / self.hits if self._is_best(self.plain_best) else inf
        )
        return max(ceil(min(founders, for_hits, (self.most - self.effort - self.length) / self.founder_cost)), 2)

    def _is_best(self, score: float) -> bool:
        return isclose(score, self.best, rel_tol=1e-12)

    def _raise(self, score: float) -> None:
        if score > self.best and not self._is_best(score):
            self.best, self.hits, self.has_hit = score, 0, False
