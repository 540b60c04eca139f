"""Compressed files, and archives of several, unpacked within bounds."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import Any

from ....framework.errors import InputError
from ..options import ReadOptions

FREE_EXPANSION = 32 << 20
_PACKINGS: dict[str, tuple[bytes, Callable[[Any], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
_ASIDE = re.compile(r"(?i)(^|/)(__MACOSX/|\.[^./]|(read_?me|licen[cs]e|copying|citation|thumbs\.db)[^/]*$)")


def check_expansion(size: int, packed: int, options: ReadOptions) -> None:
    if size > FREE_EXPANSION:
        options.enforce("max_expansion", size / packed, f"unpacks to over {size // packed:,} times its size")


@contextmanager
def damage_in(what: str) -> Iterator[None]:
    """Around a library that parses bytes. Each has errors of its own, and none lists them all."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"the {what} ends early or is damaged ({str(error)[:200]}).") from error


def decompressed(data: bytes, options: ReadOptions) -> tuple[bytes, str | None]:
    """The content, and the name of its compression."""
    for name, (magic, unpack) in _PACKINGS.items():
        if re.match(magic, data):
            parts, size = [], 0
            with damage_in(f"{name} data"), unpack(io.BytesIO(data)) as stream:
                while part := stream.read(1 << 22):
                    parts.append(part)
                    check_expansion(size := size + len(part), len(data), options)
            return b"".join(parts), name
    return data, None


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_archive(data: bytes) -> bool:
    return is_zip(data) or data[257:263] in (b"ustar\0", b"ustar ")


def unzipped(data: bytes, options: ReadOptions, what: str = "zip archive") -> dict[str, bytes]:
    with damage_in(what), zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_expansion(sum(each.file_size for each in archive.infolist()), len(data), options)
        if any(each.flag_bits & 1 for each in archive.infolist()):
            raise InputError(f"the {what} has a password. Unpack it first.")
        return {each.filename: archive.read(each) for each in archive.infolist() if not each.is_dir()}


def members(data: bytes, options: ReadOptions) -> dict[str, bytes]:
    """The files of a zip or tar archive that may hold data, or the one that is asked for."""
    files = unzipped(data, options) if is_zip(data) else _untarred(data, options)
    if options.member is None:
        return {name: content for name, content in files.items() if not _ASIDE.search(name)}
    found = [name for name in files if name == options.member]
    found = found or [name for name in files if PurePosixPath(name).name == options.member]
    if not found:
        raise InputError(f"the archive has no file {options.member!r}. It has: {', '.join(list(files)[:20])}.")
    return {name: files[name] for name in found}


def _untarred(data: bytes, options: ReadOptions) -> dict[str, bytes]:
    with damage_in("tar archive"), tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        files = [each for each in archive if each.isfile()]
        check_expansion(sum(each.size for each in files), len(data), options)
        return {each.name: stream.read() for each in files if (stream := archive.extractfile(each))}
