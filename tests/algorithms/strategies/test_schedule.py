"""The rules of the effort schedule, one table for each. The expected values are worked out by hand."""

from math import inf

import pytest

from evocom.algorithms.strategies.ledger import Ledger, RoundPlan
from evocom.algorithms.strategies.schedule import EffortSchedule

SCHEDULE = EffortSchedule()
M = 1_000_000


def ledger_with(gain=0.0, **changes):
    """Return a ledger after a plain round of 10 individuals, in which annealing had the given gain.

    The mean plain score is 90 and the best score is 100, so the best plain score is 100 - 10 * gain.
    """
    values = {
        "wanted_hits": 6,
        "effort_limit": 1400 * M,
        "effort": 100 * M,
        "best_score": 100.0,
        "hits": 1,
        "plain_count": 10,
        "plain_sum": 900.0,
        "plain_best": 100 - 10 * gain,
        "annealed_best": 100.0,
        "individual_cost": 2 * M,
        "plain_round_cost": 10 * M,
        "round_size": 10,
    }
    return Ledger(**values | changes)


@pytest.mark.parametrize(("gain", "pays"), [(0.0, False), (0.39, False), (0.41, True), (1.0, True)])
def test_annealing_pays_from_a_gain_of_two_fifths(gain, pays):
    assert SCHEDULE.annealing_pays(ledger_with(gain)) is pays


@pytest.mark.parametrize(
    ("gain", "changes", "expected"),
    [
        (0.0, {}, 10 * M),  # A tenth of the effort so far.
        (0.25, {}, 50 * M),  # Twice the gain.
        (0.25, {"effort": 1000 * M}, 75 * M),  # A quarter of the budget of a generation.
    ],
)
def test_a_trial_grows_with_the_effort_and_the_last_gain(gain, changes, expected):
    assert SCHEDULE.trial_effort(ledger_with(gain, **changes)) == expected


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"hits": 1}, 70),  # 5 missing and 2 spare hits, at 10 individuals for each.
        ({"hits": 5}, 6),  # 1 missing and 2 spare hits, at 2 individuals for each.
        ({"plain_best": 99.0}, inf),  # No initial individual reaches the best score.
    ],
)
def test_the_size_for_the_missing_hits_follows_the_hit_rate(changes, expected):
    assert SCHEDULE.size_for_missing_hits(ledger_with(**changes)) == expected


@pytest.mark.parametrize(
    ("changes", "size"),
    [
        ({}, 30),  # Nothing limits the size.
        ({"hits": 5}, 6),  # The missing hits limit it.
        ({"effort_limit": 185 * M}, 8),  # After the trial, there is effort left for 7.5 individuals.
        ({"effort_limit": 100 * M}, 2),  # No effort is left, but a round needs two parents.
        ({"effort_limit": 100 * M, "hits": 5, "finished": True}, 30),  # A fixed budget ignores the stopping rules.
    ],
)
def test_a_plain_round_is_no_larger_than_the_stopping_rules_can_use(changes, size):
    assert SCHEDULE.plan_round(ledger_with(**changes), 30) == RoundPlan(size, False, 10 * M)


def test_the_first_round_has_the_full_size_and_the_shortest_trial():
    assert SCHEDULE.plan_round(Ledger(wanted_hits=6, effort_limit=0), 30) == RoundPlan(30, False, 0)


@pytest.mark.parametrize(("max_size", "size"), [(30, 12), (8, 8)])
def test_rounds_after_enough_hits_are_small_and_plain(max_size, size):
    assert SCHEDULE.plan_round(ledger_with(1.0, hits=6, finished=True), max_size) == RoundPlan(size, False, 0)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"effort_limit": 661 * M}, 330 * M),
        ({"effort_limit": 659 * M}, 659 * M),  # The limit is less than twice the goal.
        ({"effort_limit": 659 * M, "finished": True}, 330 * M),
    ],
)
def test_the_last_annealed_round_takes_all_the_effort_that_is_left(changes, expected):
    assert SCHEDULE.effort_goal(ledger_with(**changes)) == pytest.approx(expected)


@pytest.mark.parametrize("best_before", [99.0, 100.0])
def test_an_annealed_round_grows_by_the_square_root_of_the_effort_growth(best_before):
    assert SCHEDULE.grown_size(ledger_with(last_annealed_size=10, best_before_round=best_before)) == 18


@pytest.mark.parametrize(
    ("cost", "budget", "size"), [(M // 10, 30 * M, 37), (2 * M, 300 * M, 18), (50 * M, 300 * M, 0)]
)
def test_the_budget_of_a_generation_limits_the_size_of_an_annealed_round(cost, budget, size):
    ledger = ledger_with(individual_cost=cost)
    assert SCHEDULE.generation_budget(ledger) == budget
    assert SCHEDULE.size_for_long_annealing(ledger) == size


@pytest.mark.parametrize(
    ("changes", "max_size", "size", "effort"),
    [
        ({}, 64, 4, 230 * M / 4.5 / 4),  # The first annealed round.
        ({"last_annealed_size": 4}, 64, 7, 230 * M / 4.5 / 7),
        ({"last_annealed_size": 4}, 5, 5, 230 * M / 4.5 / 5),
        ({"last_annealed_size": 20}, 64, 18, 230 * M / 4.5 / 18),  # More annealings would be too short.
        ({"individual_cost": M // 10}, 64, 4, 30 * M / 4),  # The budget of a generation applies.
    ],
)
def test_an_annealed_round_shares_its_effort_between_its_individuals(changes, max_size, size, effort):
    plan = SCHEDULE.plan_round(ledger_with(0.5, **changes), max_size)
    assert plan == (size, True, pytest.approx(effort, abs=1))


@pytest.mark.parametrize(("generation_effort", "expected"), [(0, 1), (1000, 500)])
def test_reheating_gets_half_the_effort_of_the_last_generation(generation_effort, expected):
    assert SCHEDULE.reheating_effort(ledger_with(generation_effort=generation_effort)) == expected


@pytest.mark.parametrize(("n_distinct", "ends"), [(1, True), (2, False)])
def test_a_round_ends_when_there_is_nothing_left_to_cross(n_distinct, ends):
    assert SCHEDULE.ends_round_early(n_distinct) is ends


@pytest.mark.parametrize(
    ("changes", "stops"),
    [
        ({"hits": 5}, False),
        ({"hits": 6}, True),
        ({"effort": 1499 * M}, False),
        ({"effort": 1500 * M}, True),
        ({"effort": 1500 * M, "effort_limit": 1501 * M}, False),
        ({"effort": 1500 * M, "effort_before_round": 1}, False),  # Only the first round is cut short.
    ],
)
def test_a_run_stops_within_a_round_after_enough_hits_or_a_very_long_first_round(changes, stops):
    assert SCHEDULE.stops_after_children(ledger_with(**changes)) is stops


@pytest.mark.parametrize(
    ("gain", "changes", "stops"),
    [
        (0.0, {}, True),
        (0.0, {"effort": 199 * M}, False),  # Less than a seventh of the limit is spent.
        (0.0, {"effort": 201 * M}, True),
        (0.0, {"best_before_round": 99.93}, False),  # 200 million edge visits must gain 0.06%.
        (0.0, {"best_before_round": 99.95}, True),
        (0.0, {"best_before_round": -inf}, False),
        (0.5, {}, False),  # The trial paid.
        (0.5, {"anneals_all": True}, True),  # A whole annealed round gained nothing.
        (0.5, {"anneals_all": True, "best_before_round": 99.999}, False),
        (0.5, {"effort_limit": 400 * M}, False),  # Half of the round's effort is left.
        (0.5, {"effort_limit": 399 * M}, True),
    ],
)
def test_a_run_stops_after_a_round_unless_another_is_worthwhile(gain, changes, stops):
    without_improvement = {"effort_before_round": 100 * M, "effort": 300 * M, "best_before_round": 100.0}
    assert SCHEDULE.stops_after_round(ledger_with(gain, **without_improvement | changes)) is stops
