"""The content of an input file, as bytes, text or lines."""

import io
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from ....framework.errors import InputError, Notice
from ....framework.storage.files import PathLike
from ...reading import InputKind, Reading
from ..options import ReadOptions
from .archives import check_expansion, decompress
from .content import content_of_bytes, content_of_path
from .encodings import decode, detect_encoding, line_number, normalise, starts_as_utf8
from .paged_text import PagedText, text_of_string, text_of_utf8

# A format is recognised from this many characters, so that the cost does not grow with the file.
_HEAD_CHARACTERS = 100_000
_START_BYTES = 1 << 16  # The same for a binary format.
# By default, a file may declare this number of nodes. A file that is large enough to hold more may declare more.
_DEFAULT_MAX_NODES = 50_000_000
_MIN_BYTES_PER_NODE = 4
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
        content: The content, which stays on the disk if it is large. `data` and `text` load all of it.
        start: The first bytes of the content, by which a binary format is recognised.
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
        packed = content_of_path(path) if data is None else content_of_bytes(data)
        self.content, self.reading.compression = decompress(packed, options)
        self.start = self.content.read(0, _START_BYTES)
        self._packed_size = packed.size
        self._size = self.content.size

    @cached_property
    def data(self) -> bytes:
        """The content as bytes. It is emptied to save memory when `text` is first used."""
        return self.content.read()

    @cached_property
    def text(self) -> str:
        """The decoded content, in which every line ends with a line feed."""
        encoding = self.options.encoding or detect_encoding(self.data, self.fallback_encoding, self.notices)
        text = decode(self.data, encoding)
        self.reading.encoding = encoding
        self.data = b""
        self.content = content_of_bytes(b"")
        self._text_on_disk = None
        return normalise(text)

    @property
    def paged_text(self) -> PagedText:
        """The same as `text`, but a large file in UTF-8 is not loaded as a whole."""
        is_loaded = "text" in vars(self)  # A reader may also have replaced the text.
        if is_loaded or self._text_on_disk is None:
            return text_of_string(self.text)
        return self._text_on_disk

    @cached_property
    def _text_on_disk(self) -> PagedText | None:
        """The text of a large file in UTF-8. For any other file, `text` finds the encoding or explains the damage."""
        if not self.content.is_large or not starts_as_utf8(self.start, self.options.encoding):
            return None
        try:
            text = text_of_utf8(self.content)
        except UnicodeError:
            return None
        self.reading.encoding = self.options.encoding or "utf-8"
        return text

    @cached_property
    def head(self) -> str:
        """The start of the text, for recognising its format. Lines are stripped, and empty ones are removed."""
        text = self.paged_text
        start = text.first_visible()
        lines = (line.strip() for line in text[start : start + _HEAD_CHARACTERS].split("\n"))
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

    def check_lines(self, text: PagedText | None = None) -> None:
        """Refuse a line that is longer than `max_line`, in the file or in a text that was made from it."""
        text = text_of_string(self.text) if text is None else text
        limit = self.options.max_line
        if line := text.first_line_longer_than(limit):
            self.options.enforce("max_line", limit + 1, f"has too long a line (line {line})")

    def check_expansion(self, size: int) -> None:
        """Refuse the file if `size`, the approximate bytes of what it expands to, is beyond `max_expansion`."""
        check_expansion(size, self._packed_size, self.options)

    def declare(self, nodes: int, edges: int = 0) -> None:
        """Check the numbers of nodes and edges that a header declares. Call this before allocating memory for them."""
        if nodes < 0 or edges < 0:
            raise InputError("the file declares a negative size.")
        enforce = self.options.enforce
        default_nodes = max(_DEFAULT_MAX_NODES, self._packed_size // _MIN_BYTES_PER_NODE)
        enforce("max_nodes", nodes, f"declares {nodes:,} nodes", default_nodes)
        plausible_nodes = _MAX_UNLISTED_NODES + self._size
        enforce("max_nodes", nodes, f"declares {nodes:,} nodes in {self._size:,} bytes", plausible_nodes)
        enforce("max_edges", edges, f"declares {edges:,} edges")


def _content_suffix(path: PathLike) -> str:
    for suffix in reversed(Path(path).suffixes):
        if suffix.lower() not in _COMPRESSION_SUFFIXES:
            return suffix.lower()
    return ""
