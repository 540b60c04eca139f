"""The process back end."""

import os
import random
import subprocess
import sys

import numpy as np
import pytest
from deap import creator, tools
from support import onemax_toolbox, zdt_toolbox

from evocom.algorithms import NSGA2, Genetic
from evocom.framework import evolve
from evocom.framework.errors import WorkerLost


@pytest.mark.parametrize("draw", [random.random, np.random.random], ids=["random", "numpy"])
def test_processes_give_the_serial_result_and_do_the_work_elsewhere(draw):
    toolbox, here = zdt_toolbox(), os.getpid()
    toolbox.register("individual", tools.initRepeat, creator.Point, draw, 8)
    serial, parallel = (
        evolve(NSGA2(population=40), toolbox, generations=3, seed=1, backend=name) for name in ("serial", "processes")
    )
    assert serial.population == parallel.population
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
