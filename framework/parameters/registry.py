"""The names of algorithms, problems, operators and other parts."""

from collections.abc import Iterator, Mapping
from typing import Generic, TypeVar

from ..errors import InputError, unknown

T = TypeVar("T")


class Registry(Mapping[str, T], Generic[T]):
    """The parts of one kind, by name."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self._entries: dict[str, T] = {}
        self.reserved_names: frozenset[str] = frozenset()

    def add(self, name: str, entry: T) -> T:
        """Register a part. A user's part may be defined again, as happens in a notebook."""
        if name in self.reserved_names:
            raise InputError(f"The {self.kind} '{name}' exists already. Give yours another name.")
        self._entries[name] = entry
        return entry

    def reserve_names(self) -> None:
        """Protect the parts that are registered so far from being replaced. Each package does this for its own."""
        self.reserved_names = frozenset(self._entries)

    def find(self, name: str) -> T:
        """Return the part of that name, or raise an error that suggests the most similar name."""
        if name not in self._entries:
            raise unknown(self.kind, name, self._entries)
        return self._entries[name]

    def __getitem__(self, name: str) -> T:
        return self._entries[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)
