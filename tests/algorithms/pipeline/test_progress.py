"""Long steps show their progress, and nothing is shown where nobody asked for it."""

import sys
import time

import numba
import pytest

from evocom import detect
from evocom.algorithms.pipeline import progress
from evocom.framework.control.progress import report_progress
from evocom.problems.kernels import jit


@pytest.fixture
def no_waiting(monkeypatch):
    for name in ("_DELAY", "_LOG_INTERVAL"):
        monkeypatch.setattr(progress, name, 0.0)


def test_detect_shows_progress_from_the_start_of_reading_if_it_is_asked_to(no_waiting, capsys):
    detect([(0, 1)], "leiden")
    assert capsys.readouterr() == ("", "")
    detect([(0, 1)], "leiden", progress=True)
    out, err = capsys.readouterr()
    assert out == ""
    assert err.startswith("leiden: reading\n")
    assert "leiden: searching\n" in err
    assert err.endswith("leiden: 100%, best 0.000000, generation 1\n")


def test_a_step_has_the_bar_until_the_overall_progress_is_known(no_waiting, capsys):
    with progress.progress_bar("job", asked=True) as update:
        report_progress("sorting", 0.25)
        update(0.5, "round 1")
        report_progress("sorting", 0.75)
    report_progress("unheard")
    expected = ["25%, sorting", "50%, round 1", "50%, round 1; sorting 75%", "100%, round 1"]
    assert capsys.readouterr().err.splitlines() == [f"job: {line}" for line in expected]


def test_the_command_line_writes_no_progress_to_a_pipe(no_waiting, cli):
    assert cli("run", "karate", "-a", "leiden").err == "Read karate: 34 nodes, 78 edges; undirected.\n"


def test_a_terminal_shows_only_work_that_outlasts_the_delay(monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "_DELAY", 600.0)
    with progress.progress_bar("job"):
        report_progress("sorting", 0.25)
    assert capsys.readouterr() == ("", "")

    monkeypatch.setattr(progress, "_DELAY", 0.0)
    shown = ""
    give_up_at = time.monotonic() + 30
    with progress.progress_bar("job"):
        report_progress("sorting", 0.25)
        while "sorting" not in shown and time.monotonic() < give_up_at:
            time.sleep(0.02)
            shown += capsys.readouterr().err
    assert "25%" in shown


def test_only_the_compiling_of_our_own_kernels_is_announced(monkeypatch):
    announced = []
    monkeypatch.setattr(jit, "on_compile", [announced.append])
    assert numba.njit(lambda: 1)() == 1
    assert announced == []
