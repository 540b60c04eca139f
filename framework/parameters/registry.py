"""Names for algorithms, problems, operators and the like."""

from collections.abc import Iterator, Mapping
from typing import Generic, TypeVar

from ..errors import InputError, unknown

T = TypeVar("T")


class Registry(Mapping[str, T], Generic[T]):
    """Things of one kind, by name."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self._entries: dict[str, T] = {}

    def add(self, name: str, entry: T) -> T:
        """Register an entry. A user's entry may be defined again, as in a notebook; ours may not."""
        if name in self._entries and is_ours(self._entries[name]):
            raise InputError(f"The {self.kind} '{name}' exists already. Give yours another name.")
        self._entries[name] = entry
        return entry

    def find(self, name: str) -> T:
        """The entry of that name, or an error that offers the nearest one."""
        if name not in self._entries:
            raise unknown(self.kind, name, self._entries)
        return self._entries[name]

    def __getitem__(self, name: str) -> T:
        return self._entries[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)


def is_ours(entry: object) -> bool:
    """Whether a function or class, or the function behind a partial, comes from evocom itself."""
    while hasattr(entry, "func"):
        entry = entry.func
    return str(getattr(entry, "__module__", "")).startswith("evocom.")
