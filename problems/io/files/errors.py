"""The errors of reading a file.

A reader refuses a damaged file on purpose, with an `InputError` that names the cause. Any other exception that
escapes from a reader is a bug in evocom, and `errors_in_file` reports it as one.
"""

import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from ....framework.errors import InputError, ReaderBug
from ....framework.storage.files import PathLike

T = TypeVar("T")

# Longer texts are shortened, so that a message stays readable on a terminal.
_MAX_VALUE_LENGTH = 60
_MAX_CAUSE_LENGTH = 200


class NotText(InputError):
    """The content is binary data, or other content that cannot be a table."""


@contextmanager
def errors_in_file(path: PathLike) -> Iterator[None]:
    """Add the file's name to any error that occurs while the file is read.

    Raises:
        InputError: If the reader refused the file.
        ReaderBug: If the reader failed in a way that it did not expect.
    """
    name = "standard input" if str(path) == "-" else str(path)
    try:
        yield
    except InputError as error:
        message = str(error)
        raise InputError(f"{name}: {message[:1].lower()}{message[1:]}") from error
    except (ReaderBug, MemoryError, OSError, Warning):
        # These are reported already, or come from the machine, or from a filter that turns warnings into errors.
        raise
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        raise ReaderBug(
            f"evocom failed while reading {name}. This is a bug in evocom, or in the plugin that added the format, "
            f"and the file may be valid. Please report it with this message: {type(error).__name__}: "
            f"{str(error)[:_MAX_CAUSE_LENGTH]} (at {Path(frame.filename).name}, line {frame.lineno})."
        ) from error


@contextmanager
def library_errors(subject: str) -> Iterator[None]:
    """Report the failure of a third-party parser as damage in the `subject`, such as "zip archive".

    Put only library calls inside this block. It catches every exception, because these libraries raise many kinds on
    damaged input and document none of them completely. A bug in evocom's own code would be hidden here.
    """
    try:
        yield
    except Exception as error:
        raise InputError(f"the {subject} ends early or is damaged ({str(error)[:_MAX_CAUSE_LENGTH]}).") from error


def library_items(items: Iterable[T], subject: str) -> Iterator[T]:
    """Iterate over a lazy third-party parser. `library_errors` covers the parser, but not the caller's loop body."""
    with library_errors(subject):
        yield from items


@contextmanager
def recursion_guard() -> Iterator[None]:
    """Refuse a file that exhausts the stack of a recursive parser, which can happen if `max_depth` was raised."""
    try:
        yield
    except RecursionError as error:
        raise InputError("the file is nested too deeply to be read, even with a higher --limit depth.") from error


def truncated_file_error(detail: str) -> InputError:
    """Make the error for a truncated file. `detail` says what is missing."""
    return InputError(f"the file ends early: {detail}.")


def quote_value(value: object) -> str:
    """Format a value from a file for use in a message: quoted, and shortened if it is long."""
    text = repr(value)
    if len(text) <= _MAX_VALUE_LENGTH:
        return text
    ending = f"...{text[-1]}"  # The last character is the closing quote or bracket.
    return text[: _MAX_VALUE_LENGTH - len(ending)] + ending
