"""A run inside someone's program: its toolbox, its threads and its signals."""

import operator
import random
import signal
import subprocess
import sys
import threading
import time
from functools import partial

import pytest
from deap import base, creator, gp, tools
from support import onemax_toolbox, zdt_toolbox

from evocom.algorithms import MAGA, NSGA2, SPEA2, Genetic, Islands
from evocom.framework import InputError, Notice, Run, Strategy, evolve
from evocom.framework.executors.cores import cpu_quota
from evocom.framework.storage.checkpoint import Checkpoint

GA = Genetic(population=10)
creator.create("Cost", base.Fitness, weights=(-1.0,))
creator.create("Costly", list, fitness=creator.Cost)
creator.create("Bag", set, fitness=creator.Cost)
creator.create("Tree", gp.PrimitiveTree, fitness=creator.Cost)


def minimising():
    toolbox = onemax_toolbox()
    toolbox.register("individual", tools.initRepeat, creator.Costly, lambda: random.randint(0, 1), 30)
    return toolbox


def test_islands_keep_the_sign_of_a_minimised_objective():
    outcome = evolve(Islands(GA, islands=2), minimising(), target=4, generations=200, seed=1)
    assert outcome.stopped_by == "target"
    assert outcome.logbook[-1]["best"] == sum(outcome.best) <= 4 < outcome.logbook[0]["best"]


@pytest.mark.parametrize(("strategy", "alias"), [(GA, "select"), (GA, "map"), (Islands(MAGA(population=4)), "mutate")])
def test_an_entry_that_is_never_called_is_named(strategy, alias):
    toolbox = onemax_toolbox()
    toolbox.register(alias, tools.selBest)
    with pytest.warns(Notice) as caught:
        evolve(strategy, toolbox, generations=0)
    assert any(f"'{alias}'" in str(each.message) for each in caught)


def test_a_rule_that_is_never_met_is_refused():
    with pytest.raises(InputError, match="never end"):
        evolve(Islands(NSGA2()), zdt_toolbox(), converged=True)
    with pytest.warns(Notice, match="converged"):
        assert evolve(NSGA2(), zdt_toolbox(), converged=True, generations=1).generations == 1


def test_a_genome_that_cannot_be_saved_is_refused_before_any_evaluation(tmp_path):
    toolbox = onemax_toolbox(lambda bag: pytest.fail("the search began"))
    toolbox.register("individual", creator.Bag, [1, 2])
    with pytest.raises(InputError, match="not Bag"):
        evolve(GA, toolbox, checkpoint=tmp_path / "run")


def mixed_toolbox():
    def founder():
        individual = creator.Costly([random.randint(1, 9), random.random(), "ab"[random.randint(0, 1)], (1, 2)])
        individual.step = [random.random()]
        return individual

    def mutate(individual):
        individual.step[0] *= random.lognormvariate(0, 0.5)
        individual[1] += random.gauss(0, individual.step[0])

    toolbox = onemax_toolbox(lambda genes: (abs(genes[1]) + len(genes[2] * genes[0]),))
    toolbox.register("individual", founder)
    toolbox.register("mutate", mutate)
    return toolbox


def tree_toolbox():
    primitives = gp.PrimitiveSet("main", 1)
    primitives.renameArguments(ARG0="x")
    for function in (operator.add, operator.mul):
        primitives.addPrimitive(function, 2)
    primitives.addTerminal(1)
    primitives.addEphemeralConstant("noise", partial(random.uniform, -1, 1))
    toolbox = onemax_toolbox(lambda tree: (sum(abs(gp.compile(tree, primitives)(x) - x * x - x) for x in range(4)),))
    toolbox.register("expr", gp.genHalfAndHalf, pset=primitives, min_=1, max_=2)
    toolbox.register("individual", tools.initIterate, creator.Tree, toolbox.expr)
    toolbox.register("mate", gp.cxOnePoint)
    toolbox.register("mutate", gp.mutUniform, expr=toolbox.expr, pset=primitives)
    return toolbox


@pytest.mark.parametrize("toolbox", [mixed_toolbox, tree_toolbox])
def test_mixed_genes_attributes_and_trees_resume_exactly(toolbox, tmp_path):
    evolve(GA, toolbox(), generations=3, seed=5, checkpoint=tmp_path / "run")
    resumed = evolve(GA, toolbox(), generations=7, resume=tmp_path / "run")
    assert list(map(str, resumed.population)) == list(map(str, evolve(GA, toolbox(), generations=7, seed=5).population))


def test_a_run_is_not_silently_resumed_with_other_parts(tmp_path):
    evolve(GA, onemax_toolbox(), generations=1, checkpoint=tmp_path / "run")
    with pytest.warns(Notice, match="objective change"):
        evolve(GA, onemax_toolbox(lambda bits: (-sum(bits),)), resume=tmp_path / "run")
    with pytest.raises(InputError, match="weights"):
        evolve(GA, minimising(), resume=tmp_path / "run")
    evolve(Islands(NSGA2(population=4)), zdt_toolbox(), generations=0, checkpoint=tmp_path / "islands")
    with pytest.raises(InputError, match="saved by"):
        evolve(Islands(SPEA2(population=4)), zdt_toolbox(), resume=tmp_path / "islands")


def test_no_checkpoint_is_claimed_where_there_is_none(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    with pytest.warns(Notice, match="has no checkpoint"):
        evolve(GA, onemax_toolbox(), generations=1, checkpoint=tmp_path / "run")


def test_after_an_operator_raises_no_thread_works_on():
    calls, busy = [], threading.Barrier(3)

    def evaluate(bits, rng):
        calls.append(1)
        if len(calls) <= 3 and busy.wait(30) == 0:
            raise KeyError("the user's own")
        time.sleep(0.05)
        return (0,)

    with pytest.raises(KeyError, match="the user's own"):
        evolve(Genetic(population=100), onemax_toolbox(evaluate), workers=3)
    made = len(calls)
    time.sleep(0.2)
    assert len(calls) == made < 20


LOOP = """
import os, signal, sys, time, warnings
from evocom.algorithms import detect
signal.signal(signal.SIGINT, signal.default_int_handler)

def send(run):
    if len(run.logbook) == 3:
        os.kill(os.getpid(), int(sys.argv[1]))

for _ in range(3):
    print(detect("karate", "sga", callbacks=[send], checkpoint=sys.argv[2] or None).stopped_by, flush=True)
    time.sleep(0.2)
"""


def loop_under(number, checkpoint=""):
    return subprocess.run([sys.executable, "-c", LOOP, f"{number:d}", checkpoint], capture_output=True, text=True)


@pytest.mark.parametrize("saves", [False, True])
def test_sigterm_ends_the_program_after_the_checkpoint(saves, tmp_path):
    done = loop_under(signal.SIGTERM, tmp_path / "run" if saves else "")
    assert (done.returncode, done.stdout) == (-signal.SIGTERM, "")
    assert not saves or Checkpoint.open(tmp_path / "run").document["history"]["tally"]["generation"] == 2


def test_one_ctrl_c_gives_a_result_and_the_next_ends_the_loop():
    done = loop_under(signal.SIGINT)
    assert (done.returncode, done.stdout) == (-signal.SIGINT, "interrupt\n")
    assert "Notice: Interrupted" in done.stderr


def test_the_programs_own_handler_gets_its_signal():
    got = []
    previous = signal.signal(signal.SIGTERM, lambda number, frame: got.append(number))
    try:
        outcome = evolve(GA, onemax_toolbox(), callbacks=[lambda run: signal.raise_signal(signal.SIGTERM)])
    finally:
        signal.signal(signal.SIGTERM, previous)
    assert (outcome.stopped_by, got) == ("interrupt", [signal.SIGTERM])


@pytest.mark.parametrize(
    ("membership", "files", "cores"),
    [
        ("0::/a/b", {"a/b/cpu.max": "max 100000", "a/cpu.max": "150000 100000"}, 1.5),
        ("0::/", {"cpu.max": "max 100000"}, float("inf")),
        ("3:cpu,cpuacct:/a", {"cpu,cpuacct/a/cpu.cfs_quota_us": "50", "cpu,cpuacct/a/cpu.cfs_period_us": "100"}, 0.5),
        ("3:cpu:/outside", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, float("inf")),
    ],
)
def test_a_containers_quota_is_read(membership, files, cores, tmp_path):
    for name, text in (files | {"membership": membership}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert cpu_quota(tmp_path, tmp_path / "membership") == cores


def test_a_rescue_from_another_thread_saves_one_whole_generation(tmp_path):
    said = []
    rescuer = threading.Thread(target=lambda: said.append(run.rescue()))

    class Counting(Strategy):
        def start(self, work):
            return {"population": [work.evaluate(work.create())], "steps": 0}

        def step(self, state, work):
            return state | {"steps": state["steps"] + 1}

        def describe(self, state):  # Called when the run has the new state, and its history does not.
            if state["steps"] == 2:
                rescuer.start()
                rescuer.join(0.3)
            return {}

    run = Run(Counting(), onemax_toolbox(), generations=9, checkpoint=tmp_path / "run.ckpt")
    for _ in range(3):
        run.step()
    rescuer.join()
    saved = Checkpoint.open(tmp_path / "run.ckpt")
    assert saved.restore("state", onemax_toolbox().individual)["steps"] == 2
    assert (saved.document["history"]["tally"]["generation"], "generation 2," in said[0]) == (2, True)
