"""The selection steps that several strategies share."""

import numpy as np
import pytest

from evocom.algorithms.strategies.selection import elite_size, fitness_shares
from evocom.framework.individuals.feasibility import INFEASIBLE


def test_fitness_shares_are_proportional_and_allow_for_negative_and_zero_fitness():
    assert fitness_shares(np.array([1.0, 3.0])).tolist() == [0.25, 0.75]
    assert fitness_shares(np.array([-1.0, 0.0, 2.0])).tolist() == [0, 0.25, 0.75]
    assert fitness_shares(np.array([-2.0, -2.0])).tolist() == fitness_shares(np.zeros(2)).tolist() == [0.5, 0.5]


def test_infeasible_individuals_get_no_share_unless_all_are_infeasible():
    assert fitness_shares(np.array([1.0, 2 * INFEASIBLE, 3.0])).tolist() == [0.25, 0, 0.75]
    assert fitness_shares(np.array([2 * INFEASIBLE, 3 * INFEASIBLE])).tolist() == [1, 0]


@pytest.mark.parametrize(("share", "expected"), [(0.0, 1), (0.3, 3), (1.0, 9)])
def test_the_elite_has_at_least_one_member_and_leaves_room_for_a_child(share, expected):
    assert elite_size(share, 10) == expected
