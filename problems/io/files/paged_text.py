"""A text that is loaded one page at a time, so that a large file is never in memory as a whole."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import accumulate
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from .content import Content, content_of_chunks
from .encodings import normalise

_PAGE_SIZE = 1 << 20  # A page ends with the line that reaches this size.
_CACHED_PAGES = 3  # A table's block is about as long as a page, so it touches no more pages than this.
# Readers search the whole text for the characters that start a comment or a quote. Most pages have none of them.
_RARE_CHARACTERS = '#%/`"'


class _Page(NamedTuple):
    """Some whole lines of the text."""

    start: int  # The offset of the first character in the text.
    end: int
    first_line: int
    absent: frozenset[str]  # Those of `_RARE_CHARACTERS` that the page does not have.
    highest_byte: int  # In UTF-8. In a page of numbers it is below every letter.


class PagedText:
    """A text with the few methods of `str` that the table reader needs. Every line ends with a line feed.

    Args:
        pages: The pages in order. They are measured, and not kept.
        load: Returns the page with a given index again.

    Attributes:
        n_line_ends: The number of line feeds.
    """

    def __init__(self, pages: Iterable[str], load: Callable[[int], str]) -> None:
        self._load = load
        self._cache: dict[int, str] = {}
        self._pages: list[_Page] = []
        self.n_line_ends = 0
        for text in pages:
            absent = frozenset(character for character in _RARE_CHARACTERS if character not in text)
            highest_byte = int(as_array(text).max(initial=0))
            self._pages.append(_Page(len(self), len(self) + len(text), self.n_line_ends + 1, absent, highest_byte))
            self.n_line_ends += count_line_ends(text)

    def __len__(self) -> int:
        return self._pages[-1].end if self._pages else 0

    def __getitem__(self, span: slice) -> str:
        start, stop, _ = span.indices(len(self))
        return "".join(text[max(start - offset, 0) : stop - offset] for offset, text in self._between(start, stop))

    def __contains__(self, literal: str) -> bool:
        return any(self.pages(containing=literal))

    def find(self, character: str, start: int, stop: int | None = None) -> int:
        """Return the first offset of a character from `start` up to `stop`, or -1."""
        stop = len(self) if stop is None else stop
        for offset, text in self._between(start, stop):
            position = text.find(character, max(start - offset, 0), stop - offset)
            if position >= 0:
                return offset + position
        return -1

    def pages(self, start: int = 0, containing: str = "") -> Iterator[str]:
        """Yield the text from an offset on in pieces of whole lines. Pieces without `containing` are left out."""
        highest_byte = as_array(containing).max(initial=0)
        for index, page in enumerate(self._pages):
            if page.end > start and page.highest_byte >= highest_byte and page.absent.isdisjoint(containing):
                text = self._text_of(index)[max(start - page.start, 0) :]
                if containing in text:
                    yield text

    def line_start(self, line: int) -> int:
        """Return the offset at which a line starts, or one beyond the length if there is no such line."""
        if line > self.n_line_ends + 1:
            return len(self) + 1
        if line == 1:
            return 0
        index = bisect_right(self._pages, line, key=attrgetter("first_line")) - 1
        page = self._pages[index]
        return page.end - len(self._text_of(index).split("\n", line - page.first_line)[-1])

    def first_visible(self) -> int:
        """Return the offset of the first character that is not whitespace, or the length if there is none."""
        for offset, text in self._between(0, len(self)):
            if visible := text.lstrip():
                return offset + len(text) - len(visible)
        return len(self)

    def last_filled_line(self) -> int:
        """Return the number of the last line that is not blank."""
        for index in reversed(range(len(self._pages))):
            if text := self._text_of(index).rstrip():
                return self._pages[index].first_line + text.count("\n")
        return 1

    def first_line_longer_than(self, limit: int) -> int | None:
        """Return the number of the first line with more characters than this. The text is searched in long strides."""
        for index, page in enumerate(self._pages):
            start = 0
            while page.end - page.start - start > limit:
                end = self._text_of(index).rfind("\n", start, start + limit + 1)
                if end < 0:
                    return page.first_line + self._text_of(index).count("\n", 0, start)
                start = end + 1
        return None

    def edited(self, edit: Callable[[str], str], start: int = 0) -> "PagedText":
        """Return the text with `edit` applied to each piece of whole lines from the offset `start` on."""

        def pieces() -> Iterator[str]:
            for offset, text in self._between(0, len(self)):
                n_kept = max(start - offset, 0)
                yield text[:n_kept] + edit(text[n_kept:])

        return text_of_pieces(pieces())

    def _between(self, start: int, stop: int) -> Iterator[tuple[int, str]]:
        """Yield the offset and the text of each page that overlaps a range."""
        for index in range(bisect_right(self._pages, start, key=attrgetter("end")), len(self._pages)):
            if self._pages[index].start >= stop:
                return
            yield self._pages[index].start, self._text_of(index)

    def _text_of(self, index: int) -> str:
        if index not in self._cache:
            if len(self._cache) == _CACHED_PAGES:
                del self._cache[next(iter(self._cache))]
            self._cache[index] = self._load(index)
        return self._cache[index]


def count_line_ends(text: str) -> int:
    """Count the line feeds. This is several times as fast as `str.count`."""
    return int(np.count_nonzero(as_array(text) == ord("\n")))


def as_array(text: str) -> np.ndarray:
    """Return the text in UTF-8, as a read-only array of bytes."""
    return np.frombuffer(text.encode(errors="surrogatepass"), np.uint8)


def text_of_string(text: str) -> PagedText:
    """Divide a text that is in memory into pages."""
    bounds = [0]
    while bounds[-1] < len(text):
        bounds.append(text.find("\n", bounds[-1] + _PAGE_SIZE) + 1 or len(text))

    def load(index: int) -> str:
        return text[bounds[index] : bounds[index + 1]]

    return PagedText(map(load, range(len(bounds) - 1)), load)


def text_of_pieces(pieces: Iterable[str]) -> PagedText:
    """Store pieces of whole lines as the pages of a text. A large text goes to a temporary file."""
    sizes = []

    def encode(piece: str) -> bytes:
        data = piece.encode(errors="surrogatepass")
        sizes.append(len(data))
        return data

    content = content_of_chunks(map(encode, pieces))
    starts = list(accumulate(sizes, initial=0))

    def load(index: int) -> str:
        return content.read(starts[index], sizes[index]).decode(errors="surrogatepass")

    return PagedText(map(load, range(len(sizes))), load)


def text_of_utf8(content: Content) -> PagedText:
    """Read the content once to find its pages, and again whenever a page is needed.

    Raises:
        UnicodeError: If the content is not UTF-8, or has a NUL character.
    """
    bounds = [0]

    def scan() -> Iterator[str]:
        with content.open() as stream:
            for start in iter(partial(stream.read, _PAGE_SIZE), b""):
                data = start + stream.readline()
                if b"\0" in data:
                    raise UnicodeError("The text has a NUL character.")
                bounds.append(bounds[-1] + len(data))
                yield normalise(data.decode())

    def load(index: int) -> str:
        return normalise(content.read(bounds[index], bounds[index + 1] - bounds[index]).decode())

    return PagedText(scan(), load)
