"""How the adaptive memetic strategy counts effort."""

import pytest
from support import onemax_toolbox

from evocom.algorithms.strategies.adaptive import AdaptiveMemetic
from evocom.framework import evolve

pytestmark = pytest.mark.filterwarnings("ignore:The operator")


def test_each_individual_costs_an_overhead_even_if_its_operators_count_no_effort():
    """Otherwise a search with such operators would never reach its effort limit."""
    outcome = evolve(AdaptiveMemetic(population=4), onemax_toolbox(), generations=1, seed=1)
    assert outcome.logbook.select("effort") == [4 * 30_000, 8 * 30_000]
