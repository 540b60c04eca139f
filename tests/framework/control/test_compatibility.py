"""Toolbox entries and stopping rules that do not fit the strategy."""

import pytest
from deap import tools
from support import onemax_toolbox, zdt_toolbox

from evocom.algorithms import MAGA, NSGA2, Genetic, Islands
from evocom.framework import InputError, Notice, evolve

GA = Genetic(population=10)


@pytest.mark.parametrize(("strategy", "alias"), [(GA, "select"), (GA, "map"), (Islands(MAGA(population=4)), "mutate")])
def test_an_entry_that_is_never_called_is_named(strategy, alias):
    toolbox = onemax_toolbox()
    toolbox.register(alias, tools.selBest)
    with pytest.warns(Notice) as caught:
        evolve(strategy, toolbox, generations=0)
    assert any(f"'{alias}'" in str(notice.message) for notice in caught)


def test_a_rule_that_is_never_met_is_refused():
    with pytest.raises(InputError, match="never end"):
        evolve(Islands(NSGA2()), zdt_toolbox(), converged=True)
    with pytest.warns(Notice, match="converged"):
        assert evolve(NSGA2(), zdt_toolbox(), converged=True, generations=1).generations == 1
