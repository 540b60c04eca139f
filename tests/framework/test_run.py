import random
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from deap import base, creator, tools
from support import onemax_toolbox, zdt_toolbox

from evocom.algorithms import NSGA2, Genetic
from evocom.framework import InputError, Run, evolve

GA = Genetic(population=30)


def summary(outcome):
    return [list(member) for member in outcome.population], outcome.logbook.select("best"), outcome.evaluations


def test_a_stepped_run_equals_a_whole_one():
    run = Run(GA, onemax_toolbox(), generations=5, seed=3)
    while run.step():
        assert 0 <= run.progress < 1
    assert summary(run.outcome()) == summary(evolve(GA, onemax_toolbox(), generations=5, seed=3))
    assert isinstance(run.logbook, tools.Logbook)
    assert run.logbook.select("generation") == [0, 1, 2, 3, 4, 5]


def test_stock_operators_repeat_on_any_number_of_threads_and_leave_global_state_alone():
    def noisy(bits):
        time.sleep(0)  # Invites another thread in.
        return (sum(bits) + random.random() + np.random.random(),)

    random.seed(7)
    np.random.seed(7)
    summaries = [
        summary(evolve(GA, onemax_toolbox(noisy), generations=8, seed=1, workers=workers)) for workers in (1, 2, 5)
    ]
    assert summaries[0] == summaries[1] == summaries[2]
    assert (random.random(), np.random.random()) == (
        random.Random(7).random(),
        np.random.RandomState(7).random(),
    )
    assert summaries[0] != summary(evolve(GA, onemax_toolbox(noisy), generations=8, seed=2))


def test_each_stopping_rule_stops_and_is_named():
    def stop(**limits):
        return evolve(GA, onemax_toolbox(), seed=1, **limits)

    assert (stop(generations=0).stopped_by, stop().generations) == ("generations", 100)
    spent = stop(evaluations=200)
    assert spent.stopped_by == "evaluations"
    assert spent.logbook[-2]["evaluations"] < 200 <= spent.evaluations
    reached = stop(target=24, generations=1000)
    assert reached.stopped_by == "target"
    assert reached.logbook[-2]["best"] < 24 <= reached.best.fitness.values[0]
    stalled = stop(stagnation=4)
    assert stalled.stopped_by == "stagnation"
    assert len(set(stalled.logbook.select("best")[-5:])) == 1
    assert stop(time_limit=0).stopped_by == "time_limit"


def test_a_minimised_objective_keeps_its_sign_in_the_hisummary_and_the_target():
    creator.create("Fewest", base.Fitness, weights=(-1.0,))
    creator.create("Sparse", list, fitness=creator.Fewest)
    toolbox = onemax_toolbox()
    toolbox.register("individual", tools.initRepeat, creator.Sparse, lambda: random.randint(0, 1), 30)
    outcome = evolve(GA, toolbox, target=6, generations=500, seed=1)
    assert outcome.stopped_by == "target"
    assert outcome.logbook[-1]["best"] == sum(outcome.best) <= 6 < outcome.logbook[0]["best"]


def test_an_interrupt_inside_a_generation_keeps_the_best_that_was_seen():
    seen = []

    def evaluate(bits):
        seen.append(len(seen))
        if len(seen) == 45:
            run.interrupt()
        return (seen[-1],)

    run = Run(GA, onemax_toolbox(evaluate), generations=50, seed=1, backend="serial")
    outcome = run.finish()
    assert (outcome.stopped_by, outcome.generations, outcome.evaluations) == ("interrupt", 0, 45)
    assert outcome.best.fitness.values == (max(seen),)


def test_callbacks_see_every_generation_and_may_end_the_run():
    seen = []

    def watch(run):
        seen.append(run.logbook[-1]["generation"])
        if len(seen) == 3:
            run.interrupt()

    assert evolve(GA, onemax_toolbox(), callbacks=[watch], seed=1).stopped_by == "interrupt"
    assert seen == [0, 1, 2]


def test_the_hisummary_holds_the_hypervolume_of_the_front():
    toolbox = zdt_toolbox()
    toolbox.register("reference", lambda: (-2.0, -10.0))
    outcome = evolve(NSGA2(population=20), toolbox, generations=10, seed=1)
    points = sorted(member.fitness.values for member in outcome.front)
    strips = [(right - x) * (10 - y) for (x, y), right in zip(points, [*(x for x, _ in points[1:]), 2])]
    assert outcome.logbook[-1]["hypervolume"] == pytest.approx(sum(strips))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"generation": 3}, "Did you mean 'generations'"),
        ({"generations": -1}, "at least 0"),
        ({"generations": 2.5}, "whole number"),
        ({"seed": -1}, "seed"),
        ({"workers": 0}, "workers"),
        ({"backend": "thread"}, "Did you mean 'threads'"),
        ({"backend": "scoop"}, "launcher"),
        ({"backend": 4}, "concurrent.futures.Executor, not an object of type int"),
        ({"backend": ["threads"]}, "not an object of type list"),
        ({"backend": ThreadPoolExecutor}, "Pass an instance"),
    ],
)
def test_bad_options_are_named(options, words):
    with pytest.raises(InputError, match=words):
        evolve(GA, onemax_toolbox(), **options)


def test_a_toolbox_that_does_not_suit_the_strategy_is_refused():
    with pytest.raises(InputError, match="objective"):
        evolve(NSGA2(), onemax_toolbox())
    with pytest.raises(InputError, match="objective"):
        evolve(GA, zdt_toolbox())


def test_an_objective_that_returns_nonsense_is_named():
    def broken(bits):
        return (float("nan"),)

    with pytest.raises(InputError, match=r"'broken' returned \(nan,\)"):
        evolve(GA, onemax_toolbox(broken))
