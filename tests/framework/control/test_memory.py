import pytest

from evocom.framework import InputError
from evocom.framework.control import memory

GB = 10**9
MACHINE = {"meminfo": "MemTotal:  8000000 kB\nMemFree: 5 kB\nSwapTotal: 1000000 kB\n"}
MEMORY = 8_192_000_000
SWAP = 1_024_000_000


@pytest.mark.parametrize(
    ("files", "limit"),
    [
        ({}, None),
        (MACHINE, MEMORY + SWAP),
        (MACHINE | {"memory.max": "max\n", "memory/memory.limit_in_bytes": 2**63 - 4096}, MEMORY + SWAP),
        (MACHINE | {"memory.max": GB}, GB + SWAP),
        (MACHINE | {"membership": "0::/a/b", "a/b/memory.max": 2 * GB, "a/memory.max": GB, "memory.swap.max": 0}, GB),
        (MACHINE | {"membership": "4:memory:/job", "memory/job/memory.limit_in_bytes": GB}, GB + SWAP),
        (MACHINE | {"memory/memory.limit_in_bytes": GB, "memory/memory.memsw.limit_in_bytes": GB + 5}, GB + 5),
    ],
)
def test_the_limit_is_the_memory_and_swap_that_the_machine_and_the_control_groups_allow(
    tmp_path, monkeypatch, files, limit
):
    monkeypatch.setattr("sys.platform", "other")  # So that a `ulimit` around the tests does not count.
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(str(content))
    assert memory.memory_limit(tmp_path / "meminfo", tmp_path, tmp_path / "membership") == limit


def test_only_a_need_above_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "memory_limit", lambda: 2 * GB)
    memory.require_memory(2 * GB, "It", "Ask for less.")
    with pytest.raises(InputError, match=r"^It would need at least 2.5 GB of memory, .* at most 2.0 GB. Ask for less"):
        memory.require_memory(5 * GB // 2, "It", "Ask for less.")


def test_with_an_unknown_limit_only_the_impossible_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "memory_limit", lambda: None)
    memory.require_memory(5000 * GB, "It", "Ask for less.")
    with pytest.raises(InputError, match=r"TB of memory\. Ask for less"):
        memory.require_memory(10**400, "It", "Ask for less.")
