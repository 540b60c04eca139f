"""Refusing work that cannot fit in memory.

Nothing that could fit may be refused. So callers give a lower bound of what they need, and that is compared with all
the memory that the process could ever get, and not with what is free at the moment.
"""

import math
import re
import sys
from decimal import Decimal
from pathlib import Path

from ..errors import InputError
from .cgroups import CGROUP_MEMBERSHIP, CGROUP_ROOT, cgroup_folders

_MEMINFO = Path("/proc/meminfo")

# Python with NumPy and numba takes more than this, so a smaller need is not worth looking up the limits.
_ALWAYS_AVAILABLE_BYTES = 50_000_000

# macOS and Windows enlarge their swap on demand, so their limit is unknown. No computer with them has this much.
_UNKNOWN_LIMIT_BYTES = 10**14

_UNITS = (("TB", 10**12), ("GB", 10**9), ("MB", 10**6))


def require_memory(n_bytes: int, subject: str, advice: str) -> None:
    """Raise `InputError` if this process can never have that much memory.

    The message starts with `subject`, which names what needs the memory, and ends with the sentence `advice`.
    """
    if n_bytes <= _ALWAYS_AVAILABLE_BYTES:
        return
    limit = memory_limit()
    if n_bytes <= (_UNKNOWN_LIMIT_BYTES if limit is None else limit):
        return
    available = "" if limit is None else f", but this process can have at most {_format_size(limit)}"
    raise InputError(f"{subject} would need at least {_format_size(n_bytes)} of memory{available}. {advice}")


def memory_limit(
    meminfo: Path = _MEMINFO, root: Path = CGROUP_ROOT, membership: Path = CGROUP_MEMBERSHIP
) -> int | None:
    """Return the most bytes that this process could hold in memory and swap together, or None if that is unknown."""
    folders = list(cgroup_folders("memory", root, membership))

    def group_limit(file_name: str) -> float:
        return min(_read_limit(folder / file_name) for folder in folders)

    # The files that end in "max" are those of version 2 of the control groups, and the others are of version 1.
    memory = min(_machine_total(meminfo, "MemTotal"), group_limit("memory.max"), group_limit("memory.limit_in_bytes"))
    swap = min(_machine_total(meminfo, "SwapTotal"), group_limit("memory.swap.max"))
    limit = min(memory + swap, group_limit("memory.memsw.limit_in_bytes"), _process_limit())
    return None if math.isinf(limit) else int(limit)


def _machine_total(meminfo: Path, name: str) -> float:
    """Return an entry of Linux's /proc/meminfo in bytes, or infinity if there is none."""
    try:
        match = re.search(rf"^{name}:\s*(\d+) kB", meminfo.read_text(), re.MULTILINE)
    except OSError:
        return math.inf
    return int(match[1]) * 1024 if match else math.inf


def _read_limit(path: Path) -> float:
    try:
        return int(path.read_text())
    except (OSError, ValueError):  # Version 2 writes "max" if there is no limit.
        return math.inf


def _process_limit() -> float:
    """Return the lower of the limits that `ulimit -v` and `ulimit -d` set. Only Linux enforces them on all memory."""
    if sys.platform != "linux":
        return math.inf
    import resource

    limits = [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    return min((limit for limit in limits if limit != resource.RLIM_INFINITY), default=math.inf)


def _format_size(n_bytes: int) -> str:
    name, size = next((unit for unit in _UNITS if n_bytes >= unit[1]), _UNITS[-1])
    return f"{Decimal(n_bytes) / size:,.1f} {name}"  # A product of settings can be too large for a float.
