"""Reading and writing the files that a spec names. Every failure is an evaluation error."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager

from pytla.errors import EvaluationError
from pytla.library.strings import require_string
from pytla.values import Value


class FileFault(EvaluationError):
    """A file cannot be read or written."""


@contextmanager
def _attempting(action: str, path: str) -> Iterator[None]:
    try:
        yield
    # The last two are for text or paths that cannot be encoded, and for unknown encodings.
    except (OSError, ValueError, LookupError) as error:
        reason = getattr(error, "strerror", None) or error
        raise FileFault(f"cannot {action} {path}: {reason}") from None


def read_text(path: Value, encoding: str = "utf-8") -> str:
    with (
        _attempting("read", require_string(path)),
        open(path, encoding=encoding, newline="") as file,
    ):
        return file.read()


def read_lines(path: Value) -> list[str]:
    """Unlike `str.splitlines`, this does not break at form feeds or Unicode's separators."""
    text = read_text(path).replace("\r\n", "\n")
    return text.removesuffix("\n").split("\n") if text else []


def write_text(path: Value, text: str, flags: int, encoding: str = "utf-8") -> None:
    """`flags` are those of `os.open`."""
    with _attempting("write", require_string(path)):
        data = text.encode(encoding)  # first, so that a failure leaves the file as it was
        with open(os.open(path, os.O_WRONLY | flags, 0o666), "wb") as file:
            file.write(data)


def append_text(path: Value, text: str) -> None:
    write_text(path, text, os.O_CREAT | os.O_APPEND)


def replace_text(path: Value, text: str) -> None:
    """Also makes the folders on the way to the file."""
    with _attempting("write", require_string(path)):
        os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
    write_text(path, text, os.O_CREAT | os.O_TRUNC)
