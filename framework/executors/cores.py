"""How many cores this process may keep busy."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

_GROUPS, _MEMBERSHIP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")


def usable_cores() -> int:
    """Those that it may run on, or fewer where a container's quota would throttle them."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(math.ceil(min(cores, cpu_quota())), 1)


@cache
def cpu_quota(groups: Path = _GROUPS, membership: Path = _MEMBERSHIP) -> float:
    """The tightest limit, in cores, of this process's control group and of those above it. Either version counts."""
    least = math.inf
    for folder in _folders(groups, membership):
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError):  # No limit is written as "max", or as -1.
                quota, period = map(int, " ".join((folder / name).read_text() for name in names).split())
                least = min(least, quota / period if quota > 0 < period else math.inf)
    return least


def _folders(groups: Path, membership: Path) -> Iterator[Path]:
    yield from (groups, groups / "cpu")
    with suppress(OSError, ValueError):
        for line in membership.read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                path = Path(group.lstrip("/"))
                yield from (groups / controllers / each for each in (path, *path.parents))
