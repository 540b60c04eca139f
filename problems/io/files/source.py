"""From a path to text: the one place that decodes."""

import codecs
import io
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from ....framework.errors import InputError, Notice
from ....framework.storage.files import PathLike
from ..options import ReadOptions
from .archives import check_expansion, decompressed

_HEAD = 100_000  # Characters from which a format is told.
_MOST_NODES = 50_000_000
_MOST_UNLISTED = 5_000_000  # Nodes that a header may declare beyond one for each character of its file.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19]")


class NotText(InputError):
    """The content is binary."""


class Source:
    """A file's content, with what was found out while reading it."""

    def __init__(self, path: PathLike, options: ReadOptions, data: bytes | None = None) -> None:
        """`data` is the content of a file that lies in an archive."""
        self.options = options
        self.reading: dict[str, str] = {}
        self.notices: list[Notice] = []
        self.separator = options.separator
        self.fallback_encoding: str | None = None  # Tried first for text that is not UTF-8.
        suffixes = [each.lower() for each in Path(path).suffixes if each.lower() not in (".gz", ".bz2", ".xz")]
        self.suffix = suffixes[-1] if suffixes else ""
        try:
            if data is None:
                data = sys.stdin.buffer.read() if str(path) == "-" else Path(path).read_bytes()
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror}.") from error
        self.data, compression = decompressed(data, options)
        self._packed_size, self._size = len(data), len(self.data)
        if compression:
            self.reading["compression"] = compression

    def check_expansion(self, size: int) -> None:
        check_expansion(size, self._packed_size, self.options)

    @cached_property
    def head(self) -> str:
        """The start of the text without its empty lines: a bounded sample, from which a format is told."""
        first = re.search(r"\S", self.text)
        start = first.start() if first else 0
        return "\n".join(filter(None, map(str.strip, self.text[start : start + _HEAD].split("\n"))))

    @cached_property
    def text(self) -> str:
        """The content, decoded, with "\\n" for every line end."""
        encoding = self.options.encoding or self._marked_encoding() or self._likely_encoding()
        try:
            text = self.data.decode(encoding)
        except LookupError as error:
            raise InputError(f"there is no text encoding '{encoding}'. Check --encoding.") from error
        except UnicodeDecodeError as error:
            line = self.data.count(b"\n", 0, error.start) + 1
            raise InputError(f"line {line} is not {encoding} text. Name the encoding with --encoding.") from error
        if len(_CONTROLS.findall(text, 0, 4096)) > 2:
            raise NotText("it is not text.")
        if "\x00" in text:
            line = text.count("\n", 0, text.index("\x00")) + 1
            raise InputError(f"line {line} holds a NUL character, so the file is damaged or is not text.")
        self.reading["encoding"], self.data = encoding, b""
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        return text.replace("\ufeff", "").removesuffix("\x1a")

    def _marked_encoding(self) -> str | None:
        for mark, encoding in _MARKS:
            if self.data.startswith(mark):
                return encoding
        head = self.data[:2000]
        for encoding, high, low in (
            ("utf-16-le", head[1::2], head[::2]),
            ("utf-16-be", head[::2], head[1::2]),
        ):
            if high.count(0) > len(high) // 5 and low.count(0) <= len(low) // 20:
                return encoding
        declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""", head)
        return declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None

    def _likely_encoding(self) -> str:
        fallback = [] if (self.fallback_encoding or "utf").lower().startswith("utf") else [self.fallback_encoding]
        for encoding in filter(None, ("utf-8", *fallback, "cp1252", "latin-1")):
            try:
                self.data.isascii() or self.data.decode(encoding)
                break
            except UnicodeDecodeError:
                # Text that is mostly sound UTF-8 has a stray byte, which is refused with its line.
                mended = self.data[: 1 << 20].decode("utf-8", "replace")
                if len(re.findall("[^\x00-\x7f]", mended)) > 2 * mended.count("\ufffd") > 0:
                    return "utf-8"
        if encoding not in ("utf-8", *fallback):
            self.notices.append(
                Notice(f"The file is not UTF-8, and was read as {encoding}. If names look wrong, use --encoding.")
            )
        return encoding

    def check_lines(self) -> None:
        """Refuse a line past the limit, without splitting the text."""
        text, limit, start = self.text, self.options.max_line, 0
        while len(text) - start > limit:
            end = text.rfind("\n", start, start + limit + 1)
            if end < 0:
                line = text.count("\n", 0, start) + 1
                self.options.enforce("max_line", limit + 1, f"has too long a line (line {line})")
            start = end + 1

    def lines(self, comment: str | tuple[str, ...] = "%", blank: bool = False) -> Iterator[tuple[int, str]]:
        """Each line that is no comment, stripped, with its number."""
        self.check_lines()
        for number, raw in enumerate(io.StringIO(self.text), 1):
            line = raw.strip()
            if (line or blank) and not line.startswith(comment):
                yield number, line

    def declare(self, nodes: int, edges: int = 0) -> None:
        """Check the sizes that a header gives, before anything is allocated for them."""
        if nodes < 0 or edges < 0:
            raise InputError("the file declares a negative size.")
        self.options.enforce("max_nodes", nodes, f"declares {nodes:,} nodes", _MOST_NODES)
        in_so_few = f"declares {nodes:,} nodes in {self._size:,} bytes"
        self.options.enforce("max_nodes", nodes, in_so_few, _MOST_UNLISTED + self._size)
        self.options.enforce("max_edges", edges, f"declares {edges:,} edges")


@contextmanager
def blaming(path: PathLike) -> Iterator[None]:
    """Put the file's name before whatever goes wrong in it."""
    name = "standard input" if str(path) == "-" else str(path)
    try:
        yield
    except InputError as error:
        message = str(error)
        raise InputError(f"{name}: {message[0].lower()}{message[1:]}") from error
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise InputError(f"{name}: the file is damaged ({type(error).__name__}: {error}).") from error


def shown(value: object) -> str:
    """A value from a file, fit for a message."""
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:56]}...{text[-1]}"


def ends_early(what: str) -> InputError:
    return InputError(f"the file ends early: {what}.")
