"""Three hosts on one Linux machine, each with its own address, name, clock, /tmp and sshd. It needs root."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

HOSTS = ("host1", "host2", "host3")


class Hosts:
    def __init__(self, folder: Path) -> None:
        self.folder, self._prefix = folder, f"evocom-{os.getpid()}"
        self._daemons: dict[str, subprocess.Popen[bytes]] = {}
        passed = {name: os.environ[name] for name in ("PYTHONPATH", "NUMBA_CACHE_DIR") if name in os.environ}
        self.environment = passed | {
            "PATH": f"{folder}:{Path(sys.executable).parent}:/usr/sbin:/usr/bin:/bin",
            "SLURM_CONF": str(folder / "slurm.conf"),
        }

    def start(self, host: str, *command: Any, **options: Any) -> subprocess.Popen[str]:
        enter = ["nsenter", f"--target={self._daemons[host].pid}", "--net", "--uts", "--mount", f"--wd={self.folder}"]
        return subprocess.Popen([*enter, *map(str, command)], env=self.environment, text=True, **options)

    def link(self, host: str, state: str) -> None:
        _ip("-n", f"{self._prefix}-switch", "link", "set", host, state)

    def processes(self, host: str) -> list[int]:
        return list(map(int, _ip("netns", "pids", f"{self._prefix}-{host}").split()))

    def set_up(self) -> None:
        switch, folder = f"{self._prefix}-switch", self.folder
        self._write_files()
        _ip("netns", "add", switch)
        _ip("-n", switch, "link", "add", "bridge0", "up", "type", "bridge")
        for number, host in enumerate(HOSTS, 1):
            _ip("netns", "add", own := f"{self._prefix}-{host}")
            _ip("-n", switch, "link", "add", host, "type", "veth", "peer", "eth0", "netns", own)
            _ip("-n", switch, "link", "set", host, "master", "bridge0", "up")
            _ip("-n", own, "address", "add", f"192.0.2.{number}/24", "dev", "eth0")
            for device in ("lo", "eth0"):
                _ip("-n", own, "link", "set", device, "up")
            binds = [f"mount --bind {shlex.quote(str(folder / Path(path).name))} {path}" for path in _REPLACED]
            private = [f"mount -t tmpfs none {path}" for path in ("/tmp", "/dev/shm", "/run", "/sys/fs/cgroup")]
            sshd = f"exec /usr/sbin/sshd -D -f {shlex.quote(str(folder / 'sshd_config'))}"
            folders = "mkdir /run/sshd /run/spool /run/state"
            # A launcher waits for a lost host until its own connections give up, by default after a quarter of an hour.
            impatient = "echo 5 > /proc/sys/net/ipv4/tcp_retries2"
            script = " && ".join([f"hostname {host}", impatient, *binds, *private, folders, sshd])
            apart = ["unshare", "--uts", "--mount", "--time", f"--monotonic={7200 * (number - 1)}"]
            self._daemons[host] = subprocess.Popen(["ip", "netns", "exec", own, *apart, "sh", "-c", script])
        time.sleep(1)

    def take_down(self) -> None:
        for name in (*HOSTS, "switch"):
            with suppress(subprocess.CalledProcessError):
                for pid in self.processes(name):  # All that is in these namespaces was started here.
                    with suppress(ProcessLookupError):
                        os.kill(pid, signal.SIGKILL)
                _ip("netns", "delete", f"{self._prefix}-{name}")

    def _write_files(self) -> None:
        folder, key = self.folder, self.folder / "key"
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", key], check=True)
        names = [f"192.0.2.{number} {host}" for number, host in enumerate(HOSTS, 1)]
        variables = " ".join(f'"{name}={value}"' for name, value in self.environment.items())
        for name, lines in {
            "hosts": ["127.0.0.1 localhost", *names],
            "ssh_config": [
                f"IdentityFile {key}",
                "StrictHostKeyChecking no",
                "UserKnownHostsFile /dev/null",
                "LogLevel ERROR",
                "ServerAliveInterval 10",
            ],
            "sshd_config": [f"HostKey {key}", f"AuthorizedKeysFile {key}.pub", "StrictModes no", f"SetEnv {variables}"],
            "evocom": ["#!/bin/sh", f'exec {shlex.quote(sys.executable)} -m evocom.cli "$@"'],
        }.items():
            (folder / name).write_text("\n".join([*lines, ""]))
        (folder / "evocom").chmod(0o755)


_REPLACED = ("/etc/hosts", "/etc/ssh/ssh_config")  # Inside a host only.


def _ip(*arguments: str) -> str:
    return subprocess.run(["ip", *arguments], check=True, capture_output=True, text=True).stdout


@contextmanager
def three_hosts(folder: Path) -> Iterator[Hosts]:
    """They share `folder`, and reach nothing but each other."""
    if os.geteuid() or not all(map(shutil.which, ("ip", "ssh", "/usr/sbin/sshd"))):
        sys.exit("Skipped: this needs root, iproute2, and OpenSSH's client and server.")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    hosts = Hosts(folder)
    try:
        hosts.set_up()
        yield hosts
    finally:
        hosts.take_down()
