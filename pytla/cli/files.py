"""A file that the command is to write."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterable

from pytla.errors import ResourceError, UsageError


class OutputFile:
    """Making one refuses a path that cannot be written, and changes nothing on disk."""

    def __init__(self, path: str, is_module: bool = False) -> None:
        self.path = path
        if path.endswith(".cfg") or (path.endswith(".tla") and not is_module):
            raise UsageError(f"Will not write a report to {path}, which is named like an input.")
        try:
            _probe(path)
        except OSError as error:
            raise UsageError(self._complaint(error)) from None

    def write(self, pieces: Iterable[str], mode: str = "w") -> None:
        try:
            with open(self.path, mode, encoding="utf-8", errors="backslashreplace") as file:
                file.writelines(pieces)
        except OSError as error:
            raise ResourceError(self._complaint(error)) from None

    def _complaint(self, error: OSError) -> str:
        is_homeless = isinstance(error, FileNotFoundError)
        cause = "There is no such folder" if is_homeless else error.strerror
        return f"Cannot write {self.path}: {cause}."


def _probe(path: str) -> None:
    if not os.path.exists(path):
        target = os.path.realpath(path) if os.path.islink(path) else path
        os.close(os.open(target, os.O_WRONLY | os.O_CREAT | os.O_EXCL))
        os.remove(target)
    elif os.path.isfile(path) or os.path.isdir(path):
        os.close(os.open(path, os.O_WRONLY))
    elif not os.access(path, os.W_OK):  # Opening a pipe and closing it would end its reader.
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
