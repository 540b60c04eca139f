"""The errors that evocom raises on purpose, and its notices.

Code tells errors apart by their class, and notices by their `code`. The messages are for people, and may be reworded.
"""

import sys
import warnings
from collections.abc import Iterable
from difflib import get_close_matches
from importlib import import_module
from types import FrameType, ModuleType


class InputError(ValueError):
    """Bad input or usage. The message says what was wrong, where, and what to do.

    >>> load_network([("a", "b", float("nan"))])
    Traceback (most recent call last):
    evocom.framework.errors.InputError: ...
    """


class UnknownName(InputError):
    """The user named an algorithm, parameter or other part that does not exist."""


class MissingFile(InputError):
    """The user named a file that does not exist."""


class OperatorError(InputError):
    """An operator or objective returned something that the search cannot use."""


class ReaderBug(RuntimeError):
    """A reader failed in a way that it did not expect. The fault is in the program, and the file may be valid."""


class WorkerLost(RuntimeError):
    """A worker died, or did not answer within the timeout."""


class Notice(UserWarning):
    """The class of evocom's warnings, such as a guess about a file or a setting that has no effect.

    Attributes:
        code: A short name for the kind of notice, such as "unused-option". It stays the same in later releases,
            whereas the message may be reworded.

    >>> warnings.simplefilter("ignore", Notice)
    """

    code: str = "other"  # For a notice that a user's own code issues.

    def __init__(self, message: str, code: str = "other") -> None:
        super().__init__(message)
        self.code = code

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Notice) and (self.code, self.args) == (other.code, other.args)

    def __hash__(self) -> int:
        return hash((self.code, self.args))


def warn(message: str, code: str) -> None:
    """Issue a `Notice`. Python attributes it to the line of the user's program that called evocom."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith(("evocom", "contextlib")):
        frame = frame.f_back
        level += 1
    warnings.warn(Notice(message, code), stacklevel=level)


def issue_notices(notices: Iterable[Notice]) -> None:
    """Issue notices that were collected earlier, for example while a file was read."""
    for notice in notices:
        warn(str(notice), notice.code)


def unknown(kind: str, name: str, known: Iterable[str]) -> UnknownName:
    """Make the error for a mistyped name. It suggests the most similar known name."""
    names = sorted(known)
    nearest = get_close_matches(name.lower(), names, n=1, cutoff=0.5)
    suggestion = f" Did you mean '{nearest[0]}'?" if nearest else ""
    return UnknownName(f"There is no {kind} '{name}'.{suggestion} Choose from: {', '.join(names) or 'none'}.")


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise InputError(
            f"This needs {module.partition('.')[0]}, which is not installed. "
            f"In evocom's folder, run: pip install '.[{extra}]'"
        ) from error
