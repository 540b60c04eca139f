"""What goes wrong on a cluster, as far as one machine can show it. `benchmarks/hosts.py` has the rest."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from jobs import HERE, evocom, finished, generation_of, started, wait_for
from support import EVOCOM, MPIEXEC

OTHER_CLOCK = ["unshare", "--time", "--monotonic", "7200", "--fork"]
PLUGIN = ["run", "lesmis", "--plugin", HERE / "plugin.py", "--set", "mutation=1", "--checkpoint", "run.ckpt"]
SRUN = {"SLURM_STEP_NUM_TASKS": "8", "SLURM_PROCID": "3"}


def test_a_time_limit_holds_under_any_clocks(tmp_path):
    if not shutil.which("unshare") or subprocess.run([*OTHER_CLOCK, "true"], capture_output=True).returncode:
        pytest.skip("this user may not make a time namespace")
    command = [*EVOCOM, "run", "lesmis", "--time-limit", "1", "--json"]
    status, out, err = finished([*MPIEXEC, "1", *command, ":", "-n", "1", *OTHER_CLOCK, *command], tmp_path)
    assert status == 0, err
    assert json.loads(out)["seconds"] >= 1


@pytest.mark.parametrize("ranks", [(0, 1), (1,)])
def test_a_bad_setting_on_any_rank_ends_the_job_with_one_message(ranks, tmp_path):
    spoil = f"os.environ['PMI_RANK'] in {str(ranks)!r} and os.environ.update(EVOCOM_PATIENCE='soon')"
    code = f"import os; {spoil}; from evocom.cli import main; main(['run', 'karate'])"
    status, _, err = finished([*MPIEXEC, "2", sys.executable, "-c", code], tmp_path)
    assert (status, err.count("EVOCOM_PATIENCE must be")) == (2, 1), err


def test_the_users_back_end_wins_and_other_commands_ignore_the_launcher(tmp_path):
    for arguments in (["run", "karate", "--backend=serial"], ["info", "karate"]):
        status, out, err = finished([*MPIEXEC, "2", *EVOCOM, *arguments, "--json"], tmp_path)
        assert (status, out.count('"total_weight"')) == (0, 2), err


def test_copies_that_srun_started_without_mpi_warn_and_share_no_file(tmp_path):
    command = [*EVOCOM, "run", "lesmis", "--generations", "100000", "--checkpoint", "run.ckpt"]
    with started(command, tmp_path, **SRUN) as first:
        wait_for(lambda: generation_of(tmp_path / "run.ckpt") >= 0)
        status, _, err = finished(command, tmp_path, **SRUN)
        first.terminate()
        assert "--mpi=pmi2" in first.communicate()[1]
    assert (status, "--mpi=pmi2" in err, os.listdir(tmp_path)) == (2, True, ["run.ckpt"])


def test_ranks_that_mpi_has_not_connected_are_refused(tmp_path):
    status, _, err = finished([*EVOCOM, "run", "karate"], tmp_path, OMPI_COMM_WORLD_SIZE="4")
    assert (status, "has not connected them" in err) == (2, True), err


@pytest.mark.parametrize("way", ["mpi", "scoop"])
def test_a_silent_worker_ends_the_job_with_a_checkpoint_and_a_slow_one_does_not(way, tmp_path):
    def attempt(mutation, generations):
        command = evocom(way, *PLUGIN, "--set", f"mutate={mutation}", "--generations", generations)
        return finished(command, tmp_path, EVOCOM_PATIENCE="5")

    status, _, err = attempt("freeze_on_a_worker", 100000)
    assert (status != 0, "silent for 5 s" in err) == (True, True), err
    assert f"of generation {generation_of(tmp_path / 'run.ckpt')}, is in run.ckpt" in err
    status, _, err = attempt("dawdle_on_a_worker", 10)
    assert (status, (tmp_path / "dawdled").exists()) == (0, True), err


def test_with_a_hostfile_the_output_is_ours_alone_and_a_dead_worker_fails(tmp_path):
    """In a network namespace, since the command then listens on every interface."""
    isolated = ["unshare", "--net", "--uts", "sh", "-c", 'ip link set lo up && hostname localhost && exec "$@"', "sh"]
    if not shutil.which("unshare") or subprocess.run([*isolated, "true"], capture_output=True).returncode:
        pytest.skip("this user may not make a network namespace")
    (tmp_path / "hosts").write_text("localhost 2\n")
    command = [*isolated, *evocom("scoop", *PLUGIN, "--hostfile", "hosts", "--json")]
    status, out, err = finished([*command, "--generations", "2"], tmp_path)
    assert (status, json.loads(out)["generations"], "Read lesmis" in err) == (0, 2, True)
    status, out, err = finished([*command, "--generations", "100000", "--set", "mutate=die_on_a_worker"], tmp_path)
    assert (status, out, "died" in err) == (1, "", True), err


def test_scoop_needs_no_process_groups(tmp_path):
    code = "import os; del os.killpg; from evocom.cli import main; main(['run', 'karate', '--backend', 'scoop'])"
    with started([sys.executable, "-c", code], tmp_path) as process:
        assert process.wait(300) == 0
