"""The bytes of a file, which can be read again and again without being held in memory."""

import io
import os
import sys
import tempfile
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import chain
from typing import BinaryIO

from ....framework.errors import InputError
from ....framework.storage.files import PathLike

# Content up to this size is held in memory. It takes little beside the interpreter and its libraries.
_MAX_BYTES_IN_MEMORY = 8 << 20
_CHUNK_BYTES = 1 << 20


class Content:
    """Bytes that are in memory, in the user's file, or in a temporary file.

    Attributes:
        open: Returns a new stream at the first byte. Use only one stream at a time.
        size: The number of bytes.
    """

    def __init__(self, open_stream: Callable[[], BinaryIO], size: int) -> None:
        self.open = open_stream
        self.size = size

    @property
    def is_large(self) -> bool:
        return self.size > _MAX_BYTES_IN_MEMORY

    def read(self, start: int = 0, size: int = -1) -> bytes:
        """Return `size` bytes from a position on. By default, return all of them."""
        with _read_errors(), self.open() as stream:
            stream.seek(start)
            return stream.read(size)


def content_of_bytes(data: bytes) -> Content:
    return Content(partial(io.BytesIO, data), len(data))


def content_of_path(path: PathLike) -> Content:
    """Return the content of a file, or of standard input for "-". A pipe is copied, since it can be read only once."""
    with _read_errors():
        if str(path) == "-":
            return content_of_chunks(chunks_of(sys.stdin.buffer))
        with open(path, "rb") as stream:
            status = os.fstat(stream.fileno())
            if status.st_size > _MAX_BYTES_IN_MEMORY and stream.seekable():
                return Content(partial(_open_unchanged, os.path.abspath(path), status), status.st_size)
            return content_of_chunks(chunks_of(stream))


def chunks_of(stream: BinaryIO | io.BufferedIOBase) -> Iterator[bytes]:
    return iter(partial(stream.read, _CHUNK_BYTES), b"")


def content_of_chunks(chunks: Iterable[bytes]) -> Content:
    """Collect bytes in memory if they are few, and otherwise in a temporary file."""
    remaining = iter(chunks)
    collected = []
    size = 0
    for chunk in remaining:
        collected.append(chunk)
        size += len(chunk)
        if size > _MAX_BYTES_IN_MEMORY:
            return _write_temporary_file(chain(collected, remaining))
    return content_of_bytes(b"".join(collected))


def _write_temporary_file(chunks: Iterator[bytes]) -> Content:
    """Write to a file that has no name and disappears with the result. If there is no room for it, use the memory."""
    try:
        file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
    except OSError:
        return content_of_bytes(b"".join(chunks))
    content = Content(partial(_open_again, file.fileno()), 0)
    weakref.finalize(content, file.close)
    for chunk in chunks:
        n_written = 0
        with suppress(OSError):
            n_written = file.write(chunk)
        if n_written < len(chunk):
            return content_of_bytes(b"".join([content.read(0, content.size), chunk, *chunks]))
        content.size += n_written
    return content


def _open_again(descriptor: int) -> BinaryIO:
    os.lseek(descriptor, 0, os.SEEK_SET)
    return open(os.dup(descriptor), "rb")


def _open_unchanged(path: str, first_status: os.stat_result) -> BinaryIO:
    """Open a file again. Parts of two versions of it would make a network that is in neither."""
    with _read_errors():
        status = os.stat(path)
        if (status.st_size, status.st_mtime_ns) != (first_status.st_size, first_status.st_mtime_ns):
            raise InputError("the file changed while it was read. Wait until it is complete, or read a copy.")
        return open(path, "rb")


@contextmanager
def _read_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"the file cannot be read: {error.strerror}.") from error
