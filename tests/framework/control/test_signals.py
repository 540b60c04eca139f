"""Signals that reach a run inside the user's program."""

import multiprocessing
import signal
import subprocess
import sys

import pytest
from support import onemax_toolbox

from evocom.algorithms import Genetic
from evocom.framework import evolve
from evocom.framework.storage.checkpoint import Checkpoint

GA = Genetic(population=10)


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


def test_a_process_that_is_forked_during_a_search_can_be_terminated(tmp_path):
    statuses = []

    def fork(run):
        child = multiprocessing.get_context("fork").Process(target=signal.raise_signal, args=[signal.SIGTERM])
        child.start()
        child.join()
        statuses.append(child.exitcode)

    evolve(GA, onemax_toolbox(), generations=0, callbacks=[fork], checkpoint=tmp_path / "run")
    assert statuses == [-signal.SIGTERM]
