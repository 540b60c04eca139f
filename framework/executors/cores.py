"""The number of cores that this process can keep busy."""

import math
import os
from functools import cache
from pathlib import Path

from ..control.cgroups import CGROUP_MEMBERSHIP, CGROUP_ROOT, cgroup_folders

# The files that hold a quota and its period, in versions 2 and 1 of Linux's control groups.
_QUOTA_FILES = (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"])


def usable_cores() -> int:
    """Return the number of cores that this process may run on, or fewer if a container's quota would throttle it."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(math.ceil(min(cores, cpu_quota())), 1)


@cache
def cpu_quota(root: Path = CGROUP_ROOT, membership: Path = CGROUP_MEMBERSHIP) -> float:
    """Return the lowest quota, in cores, of this process's control group and its ancestors. Infinity means none."""
    folders = cgroup_folders("cpu", root, membership)
    return min(_read_quota(folder, names) for folder in folders for names in _QUOTA_FILES)


def _read_quota(folder: Path, file_names: list[str]) -> float:
    try:
        text = " ".join((folder / name).read_text() for name in file_names)
        quota, period = map(int, text.split())
    except (OSError, ValueError):  # Version 2 writes "max" if there is no limit.
        return math.inf
    if quota <= 0 or period <= 0:  # Version 1 writes -1.
        return math.inf
    return quota / period
