"""The effort schedule of the default algorithm: what each round does, and when the run ends.

Every rule depends only on counted effort and on ratios of scores. So neither the speed of the machine nor the scale
of the weights changes a decision. The module `ledger` defines the terms. docs/algorithms/memetic.md shows what each
rule gains, as measured by benchmarks/effort_rules.py.
"""

from dataclasses import dataclass
from math import ceil, inf

from .ledger import Ledger, RoundPlan

_MIN_ROUND_SIZE = 2  # Crossover needs two parents.


@dataclass(frozen=True)
class EffortSchedule:
    """The constants of the schedule, and its rules as methods. The values were tuned on the benchmarks.

    Attributes:
        individual_overhead: The effort that is charged for the Python code around one individual. It dominates on
            small networks.
        reheating_share: The effort of reheating the best so far, as a fraction of the previous generation's effort.
        min_annealing_gain: Annealing pays if `Ledger.annealing_gain` is at least this.
        min_trial_share: The least effort of a plain round's trial annealing, as a fraction of the effort so far.
        trial_share_per_gain: That fraction rises to this multiple of the last annealing gain.
        spare_hits: A plain round is sized to collect this many more hits than are missing, since hits are random.
        size_per_wanted_hit: The size of a round after all hits are in, as a multiple of the wanted hits.
        effort_growth: An annealed round multiplies the effort so far by this factor.
        last_round_margin: An annealed round is the last one if the limit is less than this multiple of its goal.
        size_growth_exponent: The size of an annealed round grows by `effort_growth` to this power. The rest of the
            growth goes into longer annealings.
        min_annealed_size: The size of the first annealed round, and the least size of any.
        children_per_individual: The number of children that a round is expected to breed for each initial individual.
        max_generation_cost: The annealing of one generation costs at most this multiple of `Ledger.individual_cost`.
        max_generation_effort: It also costs at most this effort, which is about two seconds of work.
        min_annealing_cost: An annealed round grows only while one annealing can still get this multiple of
            `Ledger.individual_cost`.
        first_round_limit: The effort at which even the first round is cut short, unless the user's limit is higher.
        min_gain_per_effort: A round must raise the best score by this fraction for each unit of effort. That is
            about 0.04% in a second.
        free_effort_share: No gain is required until this fraction of the effort limit is spent.
        min_next_round_share: Another round starts only if the effort left is at least this fraction of the last
            round's effort.
    """

    individual_overhead: int = 30_000
    reheating_share: float = 0.5

    # Plain rounds.
    min_annealing_gain: float = 0.4
    min_trial_share: float = 0.1
    trial_share_per_gain: float = 2.0
    spare_hits: int = 2
    size_per_wanted_hit: int = 2

    # Annealed rounds.
    effort_growth: float = 3.3
    last_round_margin: float = 2.0
    size_growth_exponent: float = 0.5
    min_annealed_size: int = 4
    children_per_individual: float = 3.5
    max_generation_cost: int = 300
    max_generation_effort: int = 300_000_000
    min_annealing_cost: int = 8

    # Stopping.
    first_round_limit: int = 1_500_000_000
    min_gain_per_effort: float = 3e-12
    free_effort_share: float = 1 / 7
    min_next_round_share: float = 0.5

    def plan_round(self, ledger: Ledger, max_size: int) -> RoundPlan:
        """Plan the next round, with at most `max_size` initial individuals. The ledger describes the last round."""
        if ledger.round_size == 0:
            return RoundPlan(max_size, anneals_all=False, annealing_effort=0)
        if self.has_enough_hits(ledger):
            return self.plan_round_after_hits(ledger, max_size)
        if self.annealing_pays(ledger):
            return self.plan_annealed_round(ledger, max_size)
        return self.plan_plain_round(ledger, max_size)

    def annealing_pays(self, ledger: Ledger) -> bool:
        """Return whether annealing took an individual far beyond all plain scores."""
        return ledger.annealing_gain >= self.min_annealing_gain

    def plan_round_after_hits(self, ledger: Ledger, max_size: int) -> RoundPlan:
        """Plan a cheap round, for a run with a fixed budget that has very probably found the optimum already."""
        size = min(max_size, self.size_per_wanted_hit * ledger.wanted_hits)
        return RoundPlan(size, anneals_all=False, annealing_effort=0)

    def plan_plain_round(self, ledger: Ledger, max_size: int) -> RoundPlan:
        """Plan a round with one trial annealing. It is no larger than the stopping rules can make use of."""
        trial_effort = self.trial_effort(ledger)
        if ledger.finished:
            return RoundPlan(max_size, anneals_all=False, annealing_effort=trial_effort)
        size = min(max_size, self.size_for_missing_hits(ledger), self.size_within_limit(ledger, trial_effort))
        return RoundPlan(max(ceil(size), _MIN_ROUND_SIZE), anneals_all=False, annealing_effort=trial_effort)

    def trial_effort(self, ledger: Ledger) -> int:
        """Return the effort of a plain round's trial annealing. It is longer if the last one almost paid."""
        share = max(self.trial_share_per_gain * ledger.annealing_gain, self.min_trial_share)
        return min(int(ledger.effort * share), self.generation_budget(ledger) // self.min_annealed_size)

    def size_for_missing_hits(self, ledger: Ledger) -> float:
        """Estimate how many initial individuals it takes to collect the missing hits, if they reach the best at all."""
        if not ledger.is_best(ledger.plain_best):
            return inf
        missing_hits = ledger.wanted_hits + self.spare_hits - ledger.hits
        return missing_hits * ledger.plain_count / ledger.hits

    def size_within_limit(self, ledger: Ledger, trial_effort: int) -> float:
        """Estimate the size of the largest plain round that the remaining effort allows."""
        return (ledger.effort_limit - ledger.effort - trial_effort) / ledger.plain_round_cost

    def plan_annealed_round(self, ledger: Ledger, max_size: int) -> RoundPlan:
        """Plan a round that anneals every individual, and share the round's effort equally between them."""
        grown_size = min(self.grown_size(ledger), self.size_for_long_annealing(ledger))
        size = min(max(grown_size, self.min_annealed_size), max_size)
        round_effort = self.effort_goal(ledger) - ledger.effort
        initial_effort = min(round_effort / (1 + self.children_per_individual), self.generation_budget(ledger))
        return RoundPlan(size, anneals_all=True, annealing_effort=int(initial_effort / size))

    def effort_goal(self, ledger: Ledger) -> float:
        """Return the total effort at which an annealed round should end.

        If there would be no room for another round after it, this round takes all the effort that is left.
        """
        goal = ledger.effort * self.effort_growth
        if not ledger.finished and self.last_round_margin * goal > ledger.effort_limit:
            return ledger.effort_limit
        return goal

    def grown_size(self, ledger: Ledger) -> int:
        """Return the size of the last annealed round, multiplied by its growth."""
        return round(ledger.last_annealed_size * self.effort_growth**self.size_growth_exponent)

    def size_for_long_annealing(self, ledger: Ledger) -> int:
        """Return the largest size at which the budget of a generation still gives each annealing a useful length."""
        return self.generation_budget(ledger) // max(ledger.individual_cost * self.min_annealing_cost, 1)

    def generation_budget(self, ledger: Ledger) -> int:
        """Return the most effort that one generation may spend on annealing.

        Users limit runs by a number of generations, so a generation must not become arbitrarily long.
        """
        return min(self.max_generation_cost * ledger.individual_cost, self.max_generation_effort)

    def reheating_effort(self, ledger: Ledger) -> int:
        """Return the effort of the short annealing that the best so far gets in each generation."""
        return max(int(self.reheating_share * ledger.generation_effort), 1)

    def ends_round_early(self, n_distinct: int) -> bool:
        """Return whether a round that has bred is over, because the best so far and its members are all the same."""
        return n_distinct <= 1

    def has_enough_hits(self, ledger: Ledger) -> bool:
        """Return whether the best score was reached so often that it is probably the optimum. This ends the run."""
        return ledger.hits >= ledger.wanted_hits

    def first_round_is_too_long(self, ledger: Ledger) -> bool:
        """Return whether the network is so large that the run must end before its first round does."""
        is_first_round = ledger.effort_before_round == 0
        return is_first_round and ledger.effort >= max(ledger.effort_limit, self.first_round_limit)

    def stops_after_children(self, ledger: Ledger) -> bool:
        """Return whether the run ends after a generation of children, even in the middle of a round."""
        return self.has_enough_hits(ledger) or self.first_round_is_too_long(ledger)

    def stops_after_round(self, ledger: Ledger) -> bool:
        """Return whether the run ends with the round that has just ended."""
        if self.limit_is_near(ledger):
            return True
        return not (self.annealing_is_promising(ledger) or self.round_gained_enough(ledger) or self.is_cheap(ledger))

    def limit_is_near(self, ledger: Ledger) -> bool:
        """Return whether too little effort is left for a useful round."""
        return ledger.effort_limit - ledger.effort < self.min_next_round_share * ledger.round_effort

    def annealing_is_promising(self, ledger: Ledger) -> bool:
        """Return whether annealing pays, unless a whole annealed round has just failed to improve the best score.

        Where annealing pays, the landscape is rugged, and even a small improvement suggests that more will follow.
        """
        annealed_in_vain = ledger.anneals_all and not ledger.round_has_improved
        return self.annealing_pays(ledger) and not annealed_in_vain

    def round_gained_enough(self, ledger: Ledger) -> bool:
        """Return whether the round's improvement was worth its effort. That is always so for the first round."""
        gain = ledger.best_score - ledger.best_before_round
        return gain > self.min_gain_per_effort * ledger.round_effort * abs(ledger.best_score)

    def is_cheap(self, ledger: Ledger) -> bool:
        """Return whether the run has cost so little that it may continue without any gain."""
        return ledger.effort < self.free_effort_share * ledger.effort_limit
