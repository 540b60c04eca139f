"""What the ledger of the adaptive search records."""

import pytest

from evocom.algorithms.strategies.ledger import Ledger, RoundPlan


def after_initial(plain_scores, scores):
    """Return the ledger after the initial individuals of the first round. The first of them was annealed."""
    ledger = Ledger(wanted_hits=6, effort_limit=1000)
    ledger.record_round_start(RoundPlan(len(scores), False, 0))
    ledger.record_effort(60, 30)
    ledger.record_initial(plain_scores, scores, 1, max(scores))
    return ledger


@pytest.mark.parametrize(("annealed", "gain"), [(2, 0), (3, 0), (4, 1 / 2), (7, 4 / 5)])
@pytest.mark.parametrize("scale", [1, 1e-9])
def test_the_annealing_gain_is_measured_from_the_mean_plain_score_at_any_scale(annealed, gain, scale):
    ledger = after_initial([1 * scale, 2 * scale, 3 * scale], [annealed * scale, 2 * scale, 3 * scale])
    assert ledger.annealing_gain == pytest.approx(gain)


def test_each_initial_individual_at_the_best_score_is_a_hit():
    scores = [0.1 + 0.2, 0.3, 0.2]  # The first two differ by a rounding error.
    assert after_initial(scores, scores).hits == 2


def test_the_children_of_a_round_count_as_one_hit_and_only_if_they_are_independent():
    ledger = after_initial([1, 2, 2], [1, 2, 2])
    ledger.record_children([], 5)
    assert ledger.hits == 0
    ledger.record_children([5, 5], 5)
    ledger.record_children([5], 5)
    assert ledger.hits == 1


def test_the_costs_are_per_initial_individual():
    ledger = after_initial([1, 2, 3], [1, 2, 3])
    ledger.record_effort(50, 10)
    ledger.record_round_end()
    assert (ledger.effort, ledger.individual_cost, ledger.plain_round_cost) == (150, 20, 50)


def test_the_stored_keys_are_those_of_checkpoint_format_2():
    keys = (
        "wanted_hits most effort latest best hits finished plain plain_sum plain_best first_cost founder_cost width "
        "effort_before best_before founders annealing length annealed has_hit"
    )
    stored = {key: position for position, key in enumerate(keys.split())}
    assert Ledger.from_stored(stored) == Ledger(*range(20))
    assert Ledger(*range(20)).to_stored() == stored
