"""The thread back end."""

import threading
import time

import pytest
from support import onemax_toolbox

from evocom.algorithms import Genetic
from evocom.framework import evolve


def test_all_threads_stop_when_an_operator_raises():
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
