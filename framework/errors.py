"""The errors that evocom raises on purpose, and its notices."""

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


class OperatorError(InputError):
    """An operator or objective handed back something that the search cannot use."""


class WorkerLost(RuntimeError):
    """A worker died, or has been silent for longer than the patience."""


class Notice(UserWarning):
    """The class of evocom's warnings: what was guessed in a file, and what was given but not used.

    >>> warnings.simplefilter("ignore", Notice)
    """


def warn(message: str) -> None:
    """Give a notice, at the caller's own line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith(("evocom", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, Notice, stacklevel=level)


def unknown(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a mistyped name, with the nearest real one."""
    names = sorted(known)
    nearest = get_close_matches(name.lower(), names, n=1, cutoff=0.5)
    guess = f" Did you mean '{nearest[0]}'?" if nearest else ""
    return InputError(f"There is no {kind} '{name}'.{guess} Choose from: {', '.join(names) or 'none'}.")


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise InputError(
            f"This needs {module.partition('.')[0]}, which is not installed. "
            f"In evocom's folder, run: pip install '.[{extra}]'"
        ) from error
