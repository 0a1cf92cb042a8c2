"""Reading files as people save them."""

from __future__ import annotations

import codecs

from pytla.errors import PytlaError
from pytla.source import Source, Span

MAX_FILE_BYTES = 32 * 2**20


def read_source(path: str, error: type[PytlaError], is_library: bool = False) -> Source:
    """The text of a file. Raises `error` if it cannot be read."""
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as problem:
        raise error(f"Cannot read {path}: {problem.strerror}.") from None
    if len(data) > MAX_FILE_BYTES:
        message = f"The file is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB."
        raise error(message, Span(Source(path, ""), 0, 0))
    return source_of(path, decode(data), is_library)


def source_of(path: str, text: str, is_library: bool = False) -> Source:
    """A text without its byte-order mark, and with "\\n" line ends."""
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    return Source(path, text, is_library)


def decode(data: bytes) -> str:
    """Decode UTF-8, UTF-16 or Windows-1252, whichever the bytes turn out to be."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    opening = data[:64]
    if opening.count(0) > len(opening) // 4:
        # In UTF-16, one byte of each ASCII character is zero.
        is_big_endian = opening[::2].count(0) > opening[1::2].count(0)
        return data.decode("utf-16-be" if is_big_endian else "utf-16-le", "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Line by line, since text pasted from another editor leaves a file with both encodings.
        return "".join(_decode_line(line) for line in data.splitlines(keepends=True))


def _decode_line(line: bytes) -> str:
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return line.decode("cp1252", "replace")
