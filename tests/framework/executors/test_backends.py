"""The table of back ends."""

from concurrent.futures import Executor
from importlib import import_module

import pytest

from evocom.framework.executors import BACKENDS, uses_several_workers


@pytest.mark.parametrize("name", BACKENDS)
def test_every_back_end_has_a_module_that_creates_it(name):
    assert callable(import_module(f"evocom.framework.executors.{BACKENDS[name].module}").create_executor)


@pytest.mark.parametrize(
    ("backend", "workers", "expected"),
    [
        (None, None, False),
        (None, 2, True),
        ("serial", None, False),
        ("threads", 1, False),
        ("processes", None, True),
        ("mpi", None, True),
        (Executor(), None, True),
        (["no", "back end"], "many", False),
    ],
)
def test_uses_several_workers(backend, workers, expected):
    assert uses_several_workers(backend, workers) is expected
