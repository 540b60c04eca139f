"""Writing files atomically: a file is either replaced completely or left as it was."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ..errors import InputError

PathLike = str | os.PathLike[str]

_MAX_NAME_PREFIX = 100  # Characters of a name that its temporary file repeats. File systems limit a name's length.


def ensure_writable(path: PathLike) -> None:
    """Raise `InputError` if a file cannot be written. Call this before long work whose result goes there."""
    try:
        target = Path(os.path.realpath(path))
        if target.exists() and not target.is_file():
            raise InputError(f"Cannot write {path}: it is a folder or a device. Give a file name.")
        if not target.parent.is_dir():
            raise InputError(f"Cannot write {path}: the folder {Path(path).parent} does not exist.")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"Cannot write {path}: the file is read-only.")
        temporary = _temporary_path(target)
        temporary.touch(exist_ok=False)
        temporary.unlink()
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error


@contextmanager
def atomic_write(path: PathLike) -> Iterator[BinaryIO]:
    """Open a temporary file for writing. If the `with` block succeeds, that file replaces the one at `path`."""
    target = Path(os.path.realpath(path))
    temporary = _temporary_path(target)
    try:
        with temporary.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise OSError(error.errno, f"Cannot write {path}: {error.strerror or error}") from error
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: PathLike, text: str | Iterable[str]) -> None:
    """Write a text, or its parts, atomically as UTF-8. Characters that cannot be encoded are written as escapes."""
    with atomic_write(path) as stream:
        for part in [text] if isinstance(text, str) else text:
            stream.write(part.encode("utf-8", "backslashreplace"))


def _temporary_path(path: Path) -> Path:
    """Return a new hidden name in the same folder, because a rename is atomic only within one file system."""
    return path.with_name(f".{path.name[:_MAX_NAME_PREFIX]}.{os.urandom(4).hex()}.part")
