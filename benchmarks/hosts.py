"""MPI, scoop and Slurm across three hosts in network namespaces, with other clocks, a killed worker and a cut link."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from harness import OUT, Effort, run_sections, table
from namespaces import HOSTS, Hosts, three_hosts

TIMEOUT = 10
HANGING = 120  # Seconds.
SEARCH = ["run", "lesmis", "--seed", "1", "--json"]
ENV = ["env", f"EVOCOM_PATIENCE={TIMEOUT}"]
LAUNCHERS = {
    "mpich": ([Path(sys.executable).with_name("mpiexec"), "-hosts", ",".join(HOSTS), "-n", "3", *ENV], []),
    "openmpi": (
        ["mpirun.openmpi", "--allow-run-as-root", "--host", ",".join(HOSTS), *ENV, "MPI4PY_LIBMPI=libmpi.so.40"],
        [],
    ),
    "scoop": (ENV, ["--backend", "scoop", "--hostfile", "workers"]),
}
Row = tuple[str, str, str]
verdicts: list[bool] = []


def row(case: str, seen: str, right: bool) -> Row:
    verdicts.append(right)
    return case, seen, "right" if right else "WRONG"


def run(
    hosts: Hosts, command: list[Any], fault: Callable[[], None] | None = None
) -> tuple[int | None, str, str, float]:
    """The status, both outputs, and the seconds since the fault, which comes once the search is under way."""
    out, err, saved = (hosts.folder / name for name in ("out", "err", "run.ckpt"))
    saved.unlink(missing_ok=True)
    with out.open("w") as stdout, err.open("w") as stderr:
        job = hosts.start(HOSTS[0], *command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr)
    while fault and not saved.exists() and job.poll() is None:
        time.sleep(0.1)
    if fault:
        time.sleep(2)
        fault()
    began = time.monotonic()
    with suppress(subprocess.TimeoutExpired):
        job.wait(HANGING)
    return job.returncode, out.read_text(), err.read_text(), time.monotonic() - began


def kill_workers(hosts: Hosts, host: str) -> None:
    for pid in hosts.processes(host):
        with suppress(OSError):
            if Path(f"/proc/{pid}/cmdline").read_bytes().split(b"\0")[2:3] in (
                [b"evocom.cli"],
                [b"scoop.bootstrap.__main__"],
            ):
                os.kill(pid, signal.SIGKILL)


def trials(hosts: Hosts, launcher: str) -> Iterator[Row]:
    before, after = LAUNCHERS[launcher]
    (hosts.folder / "workers").write_text("".join(f"{host} 1\n" for host in HOSTS))

    def search(*options: str) -> list[Any]:
        return [*before, "evocom", *SEARCH, *options, *after]

    for options in (["--generations", "20"], ["-a", "pcacd", "--generations", "10"]):
        serial, spread = (json.loads(run(hosts, each)[1]) for each in (["evocom", *SEARCH, *options], search(*options)))
        same = all(serial[part] == spread[part] for part in ("best", "front", "evaluations"))
        yield row(f"{serial['algorithm']} against one process", "equal" if same else "different", same)
    seconds = json.loads(run(hosts, search("--time-limit", "5"))[1])["seconds"]
    yield row("a limit of 5 s, under three clocks", f"{seconds:.2f} s", 5 <= seconds < 6)
    endless = search("--generations", "1000000", "--checkpoint", "run.ckpt")
    for case, fault in (
        ("a killed worker", partial(kill_workers, hosts, HOSTS[2])),
        (f"a cut link, with a patience of {TIMEOUT} s", partial(hosts.link, HOSTS[2], "down")),
    ):
        status, out, err, seconds = run(hosts, endless, fault)
        hosts.link(HOSTS[2], "up")
        resumed = run_on(hosts)
        seen = f"status {status} after {seconds:.0f} s; checkpoint of generation {resumed}"
        said = "killed" in case or "silent" in err
        yield row(case, seen, bool(status) and resumed is not None and said and '"best"' not in out)


def run_on(hosts: Hosts) -> int | None:
    """The generation that the checkpoint opens at."""
    job = hosts.start(HOSTS[0], "evocom", "resume", "run.ckpt", "--generations", "0", "--json", **_QUIET)
    out = job.communicate()[0]
    return json.loads(out)["generations"] if out else None


_QUIET: dict[str, Any] = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}


def across(launcher: str, effort: Effort) -> None:
    if not shutil.which(LAUNCHERS[launcher][0][0]):
        print(f"Skipped: {launcher} is not installed.")
        return
    with three_hosts(OUT / "hosts") as hosts:
        table(f"Three hosts under {launcher}", ["Case", "Seen", ""], trials(hosts, launcher))


SLURM = """ClusterName=three
SlurmctldHost=host1
SlurmUser=root
AuthType=auth/none
CredType=cred/none
AuthInfo=cred_expire=5
MpiDefault=none
ProctrackType=proctrack/linuxproc
StateSaveLocation=/run/state
SlurmdSpoolDir=/run/spool
NodeName=host[1-3] CPUs=1
PartitionName=all Nodes=ALL Default=YES
"""


def slurm_trials(hosts: Hosts) -> Iterator[Row]:
    (hosts.folder / "slurm.conf").write_text(SLURM)
    (hosts.folder / "cgroup.conf").write_text("CgroupPlugin=cgroup/v1\n")  # Which it then never uses.
    for host, daemon in [(HOSTS[0], "slurmctld"), *((host, "slurmd") for host in HOSTS)]:
        hosts.start(host, daemon, "-D", stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        time.sleep(2)
    status, _, err, _ = run(hosts, ["srun", "-n", "3", "evocom", *SEARCH, "--time-limit", "8", "-o", "one.json"])
    refused = err.count("another is writing")
    yield row("srun with no MPI", f"status {status}; {refused} of 3 refused", status == 2 and refused == 2)
    script = Path(__file__).parents[1] / "examples/slurm.sh"
    limits = ["--ntasks=3", "--time=3", "--signal=TERM@90", "--output=job.log"]
    job = hosts.start(HOSTS[0], "sbatch", "--wait", *limits, script, "lesmis", "--time-limit", "100", **_QUIET)
    job.communicate(timeout=900)
    starts = (hosts.folder / "job.log").read_text().count("Read lesmis")
    ended = json.loads((hosts.folder / "result.json").read_text())["stopped_by"]
    seen = f"status {job.returncode} after {starts} starts, stopped by {ended}"
    yield row("examples/slurm.sh, too long for one job", seen, starts > 1 and ended == "time_limit")


def slurm(effort: Effort) -> None:
    if not shutil.which("sbatch") or effort.quick:
        print("Skipped: Slurm is not installed, or takes too long for --quick.")
        return
    with three_hosts(OUT / "hosts") as hosts:
        table("Three hosts under Slurm", ["Case", "Seen", ""], slurm_trials(hosts))


if __name__ == "__main__":
    run_sections(__doc__, {name: partial(across, name) for name in LAUNCHERS} | {"slurm": slurm})
    sys.exit(not all(verdicts))
