"""Linux's control groups, through which containers and job schedulers limit a process."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

CGROUP_ROOT = Path("/sys/fs/cgroup")
CGROUP_MEMBERSHIP = Path("/proc/self/cgroup")


def cgroup_folders(controller: str, root: Path, membership: Path) -> Iterator[Path]:
    """Yield the folders in which a controller, such as "cpu" or "memory", could have a limit for this process."""
    yield root
    yield root / controller
    with suppress(OSError, ValueError):
        for line in membership.read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                path = Path(group.lstrip("/"))
                for folder in (path, *path.parents):
                    yield root / controllers / folder
