"""What DEAP's users bring: constraints, statistics, a hall of fame, and costly Python."""

import os
import random
import subprocess
import sys

import numpy as np
import pytest
from deap import base, creator, tools
from support import onemax_toolbox, zdt_toolbox

from evocom.algorithms import CAEA, MAGA, MOEAD, NSGA2, SPEA2, Genetic, Islands, Memetic
from evocom.framework import Notice, evolve
from evocom.framework.errors import WorkerLost

creator.create("Guarded", base.ConstrainedFitness, weights=(1.0,))
creator.create("GuardedBits", list, fitness=creator.Guarded)


@pytest.mark.parametrize(
    "strategy", [Genetic(population=40), MAGA(population=40), Memetic(), Islands(Genetic(population=20))]
)
def test_the_best_is_the_best_that_is_feasible_though_no_founder_is(strategy):
    toolbox = onemax_toolbox()
    toolbox.register("violation", lambda bits: max(sum(bits) - 6, 0))
    outcome = evolve(strategy, toolbox, generations=120, seed=1)
    assert (sum(outcome.best), outcome.best.fitness.values, outcome.logbook[-1]["best"]) == (6, (6,), 6)
    assert np.isnan(outcome.logbook[0]["best"])


@pytest.mark.parametrize("gives_values", [True, False])
def test_deaps_constrained_fitness_is_honoured(gives_values):
    def evaluate(bits):
        bits.fitness.constraint_violation = (sum(bits) > 14, bool(bits[0]))
        return (sum(bits),) if gives_values or not any(bits.fitness.constraint_violation) else ()

    toolbox = onemax_toolbox(evaluate)
    toolbox.register("individual", tools.initRepeat, creator.GuardedBits, lambda: random.randint(0, 1), 30)
    best = evolve(Genetic(population=40), toolbox, generations=30, seed=1).best
    assert (sum(best), best[0]) == (14, 0)


@pytest.mark.parametrize("strategy", [NSGA2, SPEA2, MOEAD, CAEA])
def test_a_front_has_only_the_feasible_and_spreads_over_them(strategy):
    toolbox = zdt_toolbox(variables=3)
    toolbox.register("violation", lambda point: [0.6 - point[0], point[0] - 0.9])
    front = np.array(
        [each.fitness.values for each in evolve(strategy(population=30), toolbox, generations=60, seed=1).front]
    )
    assert 0.6 <= front[:, 0].min() < 0.65
    assert 0.85 < front[:, 0].max() <= 0.9
    assert np.median(front[:, 1] - (1 - np.sqrt(front[:, 0]))) < 0.02


def test_where_nothing_is_feasible_that_is_said():
    toolbox = onemax_toolbox()
    toolbox.register("violation", lambda bits: 1 + sum(bits))
    with pytest.warns(Notice, match="No individual is feasible"):
        assert sum(evolve(Genetic(population=30), toolbox, generations=40, seed=1).best) < 5


def test_statistics_a_hall_of_fame_and_violations_last_through_a_checkpoint(tmp_path):
    def run(**how):
        toolbox, hall = onemax_toolbox(), tools.HallOfFame(3)
        toolbox.register("violation", lambda bits: max(sum(bits) - 17, 0))
        stats = tools.MultiStatistics(ones=tools.Statistics(sum), size=tools.Statistics(len))
        stats.register("most", max)
        outcome = evolve(Genetic(population=12), toolbox, seed=1, stats=stats, halloffame=hall, **how)
        assert outcome.logbook.chapters["ones"][-1]["most"] == max(map(sum, outcome.population))
        return list(hall), outcome.logbook.chapters["ones"].select("most"), outcome.population

    run(generations=3, checkpoint=tmp_path / "run")
    whole = run(generations=8)
    assert run(generations=8, resume=tmp_path / "run") == whole
    assert list(map(sum, whole[0])) == [17] * 3


@pytest.mark.parametrize("draw", [random.random, np.random.random], ids=["random", "numpy"])
def test_processes_give_the_serial_result_and_do_the_work_elsewhere(draw):
    toolbox, here = zdt_toolbox(), os.getpid()
    toolbox.register("individual", tools.initRepeat, creator.Point, draw, 8)
    serial, spread = (
        evolve(NSGA2(population=40), toolbox, generations=3, seed=1, backend=each) for each in ("serial", "processes")
    )
    assert serial.population == spread.population
    toolbox = onemax_toolbox(lambda bits: (float(os.getpid() != here),))
    assert evolve(Genetic(population=20), toolbox, generations=0, backend="processes").logbook[0]["mean"] == 1


@pytest.mark.parametrize(
    ("evaluate", "error"), [(lambda bits: 1 / 0, ZeroDivisionError), (lambda bits: os._exit(3), WorkerLost)]
)
def test_a_failure_in_a_process_ends_the_run_with_its_cause(evaluate, error):
    with pytest.raises(error):
        evolve(Genetic(population=20), onemax_toolbox(evaluate), generations=1, backend="processes", workers=2)


def test_a_script_needs_no_guard_for_processes(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "import evocom\nprint(evocom.detect('lesmis', seed=1, backend='processes').best)\n"
    )
    assert subprocess.check_output([sys.executable, script], text=True).count("0.566688") == 1


def test_a_comparison_judges_by_what_was_optimised(cli):
    common = ["compare", "lesmis", "--runs", 3, "--generations", 1, "--json"]
    rows = cli(*common, "-p", "map-equation", "-a", "leiden", "-a", "tasgin").json["rows"]
    alone = [
        cli("run", "lesmis", "-p", "map-equation", "-a", "tasgin", "--generations", 1, "--seed", seed, "--json").json
        for seed in (1, 2, 3)
    ]
    assert rows[1]["score_best"] == min(each["best"]["objectives"]["code_length"] for each in alone)
    assert [(row["judged_by"], row["score_p"] is None) for row in rows] == [
        ("code_length", True),
        ("code_length", False),
    ]
    ours, theirs = cli(*common, "-a", "multiscale", "-a", "cacd").json["rows"]
    assert (ours["judged_by"], ours["reference"], theirs["reference"]) == ("hypervolume", [0, -1], [0, -1])
    assert 1 > ours["score_median"] > theirs["score_median"] > 0
