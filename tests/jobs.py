"""The real command as a job of several processes."""

import os
import signal
import subprocess
import time
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path

from support import EVOCOM, MPIEXEC, ROOT

from evocom.framework.storage.checkpoint import Checkpoint

HERE = ROOT / "tests/cli"
WAYS = {
    "threads": ([], ["--workers", "2"]),
    "mpi": ([*MPIEXEC, "2"], []),
    "scoop": ([], ["--backend", "scoop", "--workers", "2"]),
}
TIMEOUT = 300  # Seconds after which something counts as hanging. Kernels may have to be compiled.


def members_of(job):
    """The processes that inherited this job's mark."""
    found = []
    for environment in Path("/proc").glob("[0-9]*/environ"):
        with suppress(OSError):
            found += [int(environment.parent.name)] * (job.encode() in environment.read_bytes())
    return found


def wait_for(condition, seconds=TIMEOUT):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@contextmanager
def started(command, folder, **environment):
    """A job, of which no process may be left when it has ended."""
    job = uuid.uuid4().hex
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "stdin": subprocess.DEVNULL, "text": True}
    process = subprocess.Popen(
        list(map(str, command)), cwd=folder, env=os.environ | environment | {"TEST_JOB": job}, **pipes
    )
    try:
        yield process
        wait_for(lambda: not members_of(job), 20)
    finally:
        for pid in members_of(job):
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)


def finished(command, folder, **environment):
    with started(command, folder, **environment) as process:
        out, err = process.communicate(timeout=TIMEOUT)
    return (
        process.returncode,
        out,
        "".join(line for line in err.splitlines(True) if not line.startswith("Compiling")),
    )


def evocom(way, *arguments):
    return [*WAYS[way][0], *EVOCOM, *arguments, *WAYS[way][1]]


def generation_of(path):
    return Checkpoint.open(path).document["history"]["tally"]["generation"] if path.exists() else -1
