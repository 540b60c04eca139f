"""The declaration of a file format, and the registry of all formats."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import IntEnum, auto

from ....framework.parameters.registry import Registry
from ...edge_list import EdgeList
from ..files.source import Source

# A format with this order is tried before all the built-in ones of its stage.
FIRST = 0


class Stage(IntEnum):
    """When a format is tried. The order of detection is BINARY, TEXT, HEURISTIC, and finally TABLE.

    `evocom list formats` shows the stages in the order of their definition here.
    """

    TABLE = auto()
    """Delimited text. It is never recognised, but is assumed when no other format matches."""
    TEXT = auto()
    """Text with a clear signature, such as a banner or a root element."""
    HEURISTIC = auto()
    """Text that could also be a table. This stage is skipped when the caller expects a table."""
    BINARY = auto()
    """Binary data. Its `recognise` must use `source.start` or `source.data`. It takes priority over `--format`."""


@dataclass(frozen=True)
class Format:
    """How to recognise and read one file format.

    Attributes:
        read: Reads a file. It must refuse a damaged file with an `InputError`. Any other exception counts as a bug.
        recognise: Returns whether a file has this format. If it is None, only `--format` selects the format.
        stage: The stage of detection in which `recognise` is called.
        order: The position within the stage, with lower numbers first. The built-in formats use 10, 20 and so on.
            With the default, a format is tried before them, and may also claim a file that is listed as unsupported.
        aliases: Other names that `--format` accepts, in lower case.
        declares_nodes: Whether every file defines its nodes apart from its edges. A name then means the same node at
            either end of an edge, even with `--bipartite`. A reader that uses `Records` finds this out for each file.
        options: The format-specific reading options that `read` uses: any of `TABLE_OPTIONS`, "sheet" and "member".
            The user gets a notice for setting one of the others. `Records` and the table reader add their own.
    """

    read: Callable[[Source], EdgeList]
    recognise: Callable[[Source], bool] | None = None
    stage: Stage = Stage.TEXT
    order: int = FIRST
    aliases: tuple[str, ...] = ()
    declares_nodes: bool = False
    options: tuple[str, ...] = ()


class FormatRegistry(Registry[Format]):
    """The formats by name. They are iterated by stage and order, whichever module was imported first."""

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(super().__iter__(), key=lambda name: (self[name].stage, self[name].order)))

    def resolve(self, name: str | None) -> str | None:
        """Return the registered name for a value of `--format`, or None if there is no value.

        The value may be an alias, and may be in upper case. An unknown name raises `UnknownName`.
        """
        if not name:
            return None
        name = name.lower()
        if name not in self:
            name = next((known for known, entry in self.items() if name in entry.aliases), name)
        self.find(name)
        return name


FORMATS = FormatRegistry("format")
