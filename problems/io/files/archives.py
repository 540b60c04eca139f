"""Unpack compressed files and archives, with a limit on how much they may grow."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import PurePosixPath
from typing import BinaryIO

from ....framework.control.progress import report_progress
from ....framework.errors import InputError
from ..options import ReadOptions
from .content import Content, chunks_of, content_of_chunks
from .errors import library_errors, library_items

MAX_NAMES_SHOWN = 20  # The number of an archive's file names that a message lists.

# Content up to this size cannot exhaust the memory, so `max_expansion` does not apply to it.
_ALWAYS_ALLOWED_BYTES = 32 << 20
_SIGNATURE_BYTES = 16
# For each kind of compression: the pattern of its first bytes, and the function that opens it.
_COMPRESSIONS: dict[str, tuple[bytes, Callable[[BinaryIO], io.BufferedIOBase]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
# Hidden files, documentation, and files that an operating system adds to a folder.
_NON_DATA_FILE = re.compile(r"(?i)(^|/)(__MACOSX/|\.[^./]|(read_?me|licen[cs]e|copying|citation|thumbs\.db)[^/]*$)")
_ZIP_ENCRYPTED_FLAG = 0x1
_TAR_SIGNATURE_BYTES = slice(257, 263)


def check_expansion(size: int, packed_size: int, options: ReadOptions) -> None:
    """Refuse content that is too many times larger than the file that it came from."""
    if size > _ALWAYS_ALLOWED_BYTES:
        options.enforce("max_expansion", size / packed_size, f"unpacks to over {size // packed_size:,} times its size")


def decompress(packed: Content, options: ReadOptions) -> tuple[Content, str | None]:
    """Return the uncompressed content and the name of the compression, which is None if there was none."""
    start = packed.read(0, _SIGNATURE_BYTES)
    for name, (signature, open_stream) in _COMPRESSIONS.items():
        if re.match(signature, start):
            with packed.open() as file, open_stream(file) as stream:
                chunks = library_items(chunks_of(stream), f"{name} data")
                return content_of_chunks(_within_limit(chunks, file, packed.size, options)), name
    return packed, None


def _within_limit(chunks: Iterable[bytes], file: BinaryIO, packed_size: int, options: ReadOptions) -> Iterator[bytes]:
    """Check the expansion after each chunk, so that a decompression bomb is stopped early."""
    size = 0
    for chunk in chunks:
        size += len(chunk)
        check_expansion(size, packed_size, options)
        report_progress("unpacking", file.tell() / packed_size)
        yield chunk


def is_zip(data: bytes) -> bool:
    # The second signature is that of an empty archive.
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_archive(data: bytes) -> bool:
    """Return whether the data is a zip or tar archive."""
    return is_zip(data) or data[_TAR_SIGNATURE_BYTES] in (b"ustar\0", b"ustar ")


def data_files(data: bytes, options: ReadOptions) -> dict[str, bytes]:
    """Return the files of a zip or tar archive that may hold data, by name.

    If `options.member` is set, return only the file with that path or, failing that, the files with that base name.
    """
    files = unzip(data, options) if is_zip(data) else _untar(data, options)
    if options.member is None:
        return {name: content for name, content in files.items() if not _NON_DATA_FILE.search(name)}
    if options.member in files:
        return {options.member: files[options.member]}
    matches = {name: content for name, content in files.items() if PurePosixPath(name).name == options.member}
    if not matches:
        names = ", ".join(list(files)[:MAX_NAMES_SHOWN])
        raise InputError(f"the archive has no file {options.member!r}. It has: {names}.")
    return matches


def unzip(data: bytes, options: ReadOptions, subject: str = "zip archive") -> dict[str, bytes]:
    """Return all files of a zip archive, by name. `subject` is what error messages call the archive."""
    with open_zip(io.BytesIO(data), len(data), options, subject) as archive, library_errors(subject):
        return {entry.filename: archive.read(entry) for entry in archive.infolist() if not entry.is_dir()}


def open_zip(stream: BinaryIO, size: int, options: ReadOptions, subject: str) -> zipfile.ZipFile:
    """Open a zip archive of `size` bytes, unless it is encrypted or would grow too much."""
    with library_errors(subject):
        archive = zipfile.ZipFile(stream)
    entries = archive.infolist()
    check_expansion(sum(entry.file_size for entry in entries), size, options)
    if any(entry.flag_bits & _ZIP_ENCRYPTED_FLAG for entry in entries):
        raise InputError(f"the {subject} is protected by a password. Unpack it first.")
    return archive


def _untar(data: bytes, options: ReadOptions) -> dict[str, bytes]:
    with library_errors("tar archive"):
        # The archive is in memory, so it holds no resource that must be closed.
        archive = tarfile.TarFile(fileobj=io.BytesIO(data))
        entries = [entry for entry in archive if entry.isfile()]
    check_expansion(sum(entry.size for entry in entries), len(data), options)
    with library_errors("tar archive"):
        streams = {entry.name: archive.extractfile(entry) for entry in entries}
        return {name: stream.read() for name, stream in streams.items() if stream is not None}
