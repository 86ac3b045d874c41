"""Text files in whatever encoding they were saved."""

import codecs
import re
from pathlib import Path

from outputfloor.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What another script's code page, or UTF-8 with a stray byte, looks like when read as Windows-1252.
_NOT_WESTERN = re.compile("[\xa1-\xff]{4}|[\xc2\xc3][\xa0-\xbf]|\xe2€|ƒ.ƒ")


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be opened ({error.strerror})", path) from error


def read_text(path: Path) -> str:
    return decode(read_bytes(path), path)


def decode(data: bytes, file: str | Path) -> str:
    """The text, with Unix line ends. Unmarked bytes that are not UTF-8 are Windows-1252, as Excel saves them."""
    for encoding in _candidate_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252" and (garbled := _NOT_WESTERN.search(text)):
            line = text.count("\n", 0, garbled.start()) + 1
            raise InputError("is in an unknown or mixed encoding. Save it as UTF-8.", file, f"line {line}")
        if "\0" not in text:
            return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError("is not text in a known encoding. Save it as UTF-8.", file)


def _candidate_encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    head = data[:200]
    if head.count(0) > len(head) // 4:
        return ("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be",)
    return ("utf-8", "cp1252")
