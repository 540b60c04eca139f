"""The real command: under MPI and scoop on loopback, and under signals."""

import json
import signal
import sys
import time

import pytest
from jobs import HERE, TIMEOUT, WAYS, evocom, finished, generation_of, started, wait_for
from support import EVOCOM, MPIEXEC, ROOT, SCOOP, timeless

from evocom.algorithms import detect
from evocom.algorithms.recipes import RECIPES


def test_every_recipe_gives_one_result_under_every_launcher(tmp_path):
    launchers = (
        [sys.executable],
        [*MPIEXEC, "2", sys.executable],
        [*MPIEXEC, "3", sys.executable],
        [*SCOOP, "2"],
    )
    plain, *others = (finished([*launcher, HERE / "every_recipe.py"], tmp_path)[:2] for launcher in launchers)
    assert len(plain[1].splitlines()) == 2 * len(RECIPES.reserved_names)
    assert others == [plain] * 3


@pytest.mark.parametrize(
    ("example", "launcher"),
    [("cluster_mpi.py", [*MPIEXEC, "3", sys.executable]), ("cluster_scoop.py", [*SCOOP, "2"])],
)
def test_a_users_script_prints_the_same_once(example, launcher, tmp_path):
    script = ROOT / "examples" / example
    assert finished([*launcher, script], tmp_path)[:2] == finished([sys.executable, script], tmp_path)[:2]


def test_a_plugin_works_on_every_back_end_in_run_and_compare(tmp_path):
    plugin, results, tables = ["--plugin", HERE / "plugin.py", "--json"], [], []
    for way in WAYS:
        status, out, err = finished(evocom(way, "run", "karate", "-a", "my-search", "--seed", "1", *plugin), tmp_path)
        assert (status, err.count("Read karate")) == (0, 1), err
        results.append(timeless(json.loads(out)))
        out = finished(
            evocom(way, "compare", "karate", "-a", "my-search", "--runs", "4", "--store", way, *plugin),
            tmp_path,
        )[1]
        tables.append([row | {"seconds": None} for row in json.loads(out)["rows"]])
    assert results[0] == results[1] == results[2]
    assert tables[0] == tables[1] == tables[2]


@pytest.mark.parametrize("way", ["mpi", "scoop"])
def test_failures_end_the_whole_job_with_one_message(way, tmp_path):
    def attempt(mutation):
        arguments = [
            "run",
            "lesmis",
            "--plugin",
            HERE / "plugin.py",
            "--set",
            f"mutate={mutation}",
            "--set",
            "mutation=1",
        ]
        return finished(evocom(way, *arguments, "--generations", "100000"), tmp_path)

    status, _, err = attempt("raise_on_a_worker")
    assert (status, err.count("Error:"), "a fault in the user's code" in err, "Traceback" in err) == (
        1,
        2,
        True,
        False,
    ), err
    status, _, err = attempt("no_such_operator")
    assert (status, len(err.splitlines())) == (2, 1), err
    assert attempt("die_on_a_worker")[0] != 0


@pytest.mark.parametrize(
    ("way", "number"), [("threads", signal.SIGINT), ("mpi", signal.SIGTERM), ("scoop", signal.SIGINT)]
)
def test_a_signal_saves_and_the_run_resumes_on_another_back_end(way, number, tmp_path):
    saved = tmp_path / "run.ckpt"
    arguments = [
        "run",
        "lesmis",
        "-a",
        "pcacd",
        "--seed",
        "1",
        "--generations",
        "100000",
        "--checkpoint",
        saved,
        "-o",
        "best.json",
    ]
    with started(evocom(way, *arguments, "--checkpoint-every", "100000"), tmp_path) as process:
        while "Read lesmis" not in process.stderr.readline():
            assert process.poll() is None
        wait_for(lambda: process.send_signal(signal.SIGUSR1) or time.sleep(0.2) or generation_of(saved) > 0)
        assert process.poll() is None
        process.send_signal(number)
        process.communicate(timeout=TIMEOUT)
    best = json.loads((tmp_path / "best.json").read_text())
    assert (process.returncode, best["stopped_by"], best["generations"]) == (
        130,
        "interrupt",
        generation_of(saved),
    )
    total = best["generations"] + 2
    resumed = finished(
        evocom("mpi" if way == "threads" else "threads", "resume", saved, "--generations", total, "--json"),
        tmp_path,
    )[1]
    assert timeless(json.loads(resumed)) == timeless(
        json.loads(json.dumps(detect("lesmis", "pcacd", seed=1, generations=total).to_dict()))
    )


def test_a_run_that_is_killed_resumes_to_the_unbroken_result(tmp_path):
    saved = tmp_path / "run.ckpt"
    arguments = [
        "run",
        "lesmis",
        "--seed",
        "1",
        "--generations",
        "100000",
        "--checkpoint",
        saved,
        "--checkpoint-every",
        "0",
    ]
    with started([*EVOCOM, *arguments], tmp_path) as process:
        wait_for(lambda: generation_of(saved) >= 3)
        process.kill()
        process.communicate()
    total = generation_of(saved) + 5
    resumed = finished([*EVOCOM, "resume", saved, "--generations", total, "--json"], tmp_path)[1]
    assert timeless(json.loads(resumed)) == timeless(detect("lesmis", seed=1, generations=total).to_dict())
