"""The content of an input file, as bytes, text or lines."""

import io
import re
import sys
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from ....framework.errors import InputError, Notice
from ....framework.storage.files import PathLike
from ...reading import InputKind, Reading
from ..options import ReadOptions
from .archives import check_expansion, decompress
from .encodings import decode, detect_encoding, line_number, normalise

# A format is recognised from this many characters, so that the cost does not grow with the file.
_HEAD_CHARACTERS = 100_000
_DEFAULT_MAX_NODES = 50_000_000
# A header may declare isolated nodes that the file never lists. By default it may declare this number of nodes plus
# one for each byte of the file, so that a tiny file cannot exhaust the memory.
_MAX_UNLISTED_NODES = 5_000_000
_COMPRESSION_SUFFIXES = (".gz", ".bz2", ".xz")


class Source:
    """The decompressed content of a file, and what has been found out about it so far.

    Args:
        path: The file's path, or "-" for standard input.
        options: The user's reading options.
        data: The content, if the file is a member of an archive. `path` then only supplies the suffix.

    Attributes:
        data: The content as bytes. It is emptied to save memory when `text` is first used.
        suffix: The file name's last suffix in lower case, ignoring a suffix of compression such as ".gz".
        reading: How the file was read, such as its format and encoding. `evocom info` shows this.
        notices: The notices for the user that were collected while reading.
        separator: The separator of a table's cells, if it is known.
        fallback_encoding: The encoding to try first if the text is not UTF-8.
    """

    def __init__(self, path: PathLike, options: ReadOptions, data: bytes | None = None) -> None:
        self.options = options
        self.reading = Reading(InputKind.FILE)
        self.notices: list[Notice] = []
        self.separator = options.separator
        self.fallback_encoding: str | None = None
        self.suffix = _content_suffix(path)
        if data is None:
            data = _read_bytes(path)
        self.data, self.reading.compression = decompress(data, options)
        self._packed_size = len(data)
        self._size = len(self.data)

    @cached_property
    def text(self) -> str:
        """The decoded content, in which every line ends with a line feed."""
        encoding = self.options.encoding or detect_encoding(self.data, self.fallback_encoding, self.notices)
        text = decode(self.data, encoding)
        self.reading.encoding = encoding
        self.data = b""
        return normalise(text)

    @cached_property
    def head(self) -> str:
        """The start of the text, for recognising its format. Lines are stripped, and empty ones are removed."""
        first_visible = re.search(r"\S", self.text)
        start = first_visible.start() if first_visible else 0
        lines = (line.strip() for line in self.text[start : start + _HEAD_CHARACTERS].split("\n"))
        return "\n".join(line for line in lines if line)

    def lines(self, comment: str | tuple[str, ...] = "%", keep_blank: bool = False) -> Iterator[tuple[int, str]]:
        """Yield the number and the stripped text of each line that does not begin with a `comment` prefix."""
        self.check_lines()
        for number, raw_line in enumerate(io.StringIO(self.text), 1):
            line = raw_line.strip()
            if (line or keep_blank) and not line.startswith(comment):
                yield number, line

    def line_at(self, offset: int) -> int:
        """Return the number of the line that contains this offset into `text`."""
        return line_number(self.text, offset)

    def check_lines(self) -> None:
        """Refuse a line that is longer than `max_line`. This takes long strides, and does not split the text."""
        limit = self.options.max_line
        start = 0
        while len(self.text) - start > limit:
            end = self.text.rfind("\n", start, start + limit + 1)
            if end < 0:
                self.options.enforce("max_line", limit + 1, f"has too long a line (line {self.line_at(start)})")
            start = end + 1

    def check_expansion(self, size: int) -> None:
        """Refuse the file if `size`, the approximate bytes of what it expands to, is beyond `max_expansion`."""
        check_expansion(size, self._packed_size, self.options)

    def declare(self, nodes: int, edges: int = 0) -> None:
        """Check the numbers of nodes and edges that a header declares. Call this before allocating memory for them."""
        if nodes < 0 or edges < 0:
            raise InputError("the file declares a negative size.")
        enforce = self.options.enforce
        enforce("max_nodes", nodes, f"declares {nodes:,} nodes", _DEFAULT_MAX_NODES)
        plausible_nodes = _MAX_UNLISTED_NODES + self._size
        enforce("max_nodes", nodes, f"declares {nodes:,} nodes in {self._size:,} bytes", plausible_nodes)
        enforce("max_edges", edges, f"declares {edges:,} edges")


def _content_suffix(path: PathLike) -> str:
    for suffix in reversed(Path(path).suffixes):
        if suffix.lower() not in _COMPRESSION_SUFFIXES:
            return suffix.lower()
    return ""


def _read_bytes(path: PathLike) -> bytes:
    try:
        return sys.stdin.buffer.read() if str(path) == "-" else Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"the file cannot be read: {error.strerror}.") from error
