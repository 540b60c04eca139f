"""Find the text encoding of a file, and decode it."""

import codecs
import re

from ....framework.errors import InputError, Notice
from .errors import NotText

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x19]")
_END_OF_FILE_MARK = "\x1a"  # DOS programs end a text file with Ctrl-Z.

# Each check looks only at the start of a file, so that its cost does not grow with the file.
_SIGNATURE_SAMPLE_BYTES = 2000
_UTF8_SAMPLE_BYTES = 1 << 20
_CONTROL_SAMPLE_CHARACTERS = 4096
# Text may have a stray control character or two. Binary data has many.
_MAX_CONTROL_CHARACTERS = 2


def detect_encoding(data: bytes, fallback: str | None, notices: list[Notice]) -> str:
    """Return the encoding that the data declares, or else the first usual one that decodes it.

    `fallback` is tried directly after UTF-8. A guess of any other encoding adds a notice to `notices`.
    """
    declared = _declared_encoding(data[:_SIGNATURE_SAMPLE_BYTES])
    if declared:
        return declared
    # If the text is mostly valid UTF-8, `decode` should refuse it and name the line with the invalid byte.
    if _can_decode(data, "utf-8") or _is_mostly_utf8(data):
        return "utf-8"
    if fallback and not fallback.lower().startswith("utf") and _can_decode(data, fallback):
        return fallback
    encoding = "cp1252" if _can_decode(data, "cp1252") else "latin-1"  # Latin-1 accepts every byte.
    message = f"The file is not UTF-8, and was read as {encoding}. If names look wrong, use --encoding."
    notices.append(Notice(message, "guessed-encoding"))
    return encoding


def starts_as_utf8(start: bytes, requested: str | None) -> bool:
    """Whether a file with these first bytes is text that is read as UTF-8, provided that all of it is valid."""
    encoding = requested or _declared_encoding(start[:_SIGNATURE_SAMPLE_BYTES]) or "utf-8"
    return encoding.lower() in ("utf-8", "utf8") and not _looks_binary(start.decode("utf-8", "replace"))


def _declared_encoding(start: bytes) -> str | None:
    """Return the encoding shown by a byte-order mark, by the zero bytes of UTF-16, or by an XML declaration."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    if _looks_like_utf16(high_bytes=start[1::2], low_bytes=start[::2]):
        return "utf-16-le"
    if _looks_like_utf16(high_bytes=start[::2], low_bytes=start[1::2]):
        return "utf-16-be"
    declaration = _XML_DECLARATION.match(start)
    # The declaration was readable as ASCII, so a claim of UTF-16 is false, and UTF-8 is tried first in any case.
    if declaration and not declaration[1].lower().startswith(b"utf"):
        return declaration[1].decode()
    return None


def _looks_like_utf16(high_bytes: bytes, low_bytes: bytes) -> bool:
    """In UTF-16, the high byte of every digit, separator and Latin letter is zero, and a low byte rarely is."""
    return high_bytes.count(0) > len(high_bytes) // 5 and low_bytes.count(0) <= len(low_bytes) // 20


def _can_decode(data: bytes, encoding: str) -> bool:
    if data.isascii():
        return True
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _is_mostly_utf8(data: bytes) -> bool:
    """Return whether there are invalid bytes, but more valid multi-byte characters than invalid ones."""
    text = data[:_UTF8_SAMPLE_BYTES].decode("utf-8", "replace")
    invalid = text.count("\ufffd")
    valid = len(re.findall("[^\x00-\x7f]", text)) - invalid
    return valid > invalid > 0


def decode(data: bytes, encoding: str) -> str:
    """Decode a file. Refuse it if it is binary data, or is not valid in this encoding."""
    try:
        text = data.decode(encoding)
    except LookupError as error:
        raise InputError(f"there is no text encoding '{encoding}'. Check --encoding.") from error
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not {encoding} text. Name the encoding with --encoding.") from error
    except UnicodeError as error:  # A few codecs, such as punycode, do not report a position.
        raise InputError(f"the file is not {encoding} text. Name the encoding with --encoding.") from error
    _refuse_binary(text)
    return text


def _looks_binary(text: str) -> bool:
    return len(_CONTROL_CHARACTER.findall(text, 0, _CONTROL_SAMPLE_CHARACTERS)) > _MAX_CONTROL_CHARACTERS


def _refuse_binary(text: str) -> None:
    if _looks_binary(text):
        raise NotText("the file is not text.")
    if "\x00" in text:
        line = line_number(text, text.index("\x00"))
        raise InputError(f"line {line} contains a NUL character, so the file is damaged or is not text.")


def normalise(text: str) -> str:
    """Turn every line ending into a line feed, and remove byte-order marks and a final end-of-file mark."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").removesuffix(_END_OF_FILE_MARK)


def line_number(text: str, offset: int) -> int:
    """Return the number, counted from 1, of the line that contains the character at `offset`."""
    return text.count("\n", 0, offset) + 1
