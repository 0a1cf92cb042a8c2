"""The user's private cache folder."""

from __future__ import annotations

import os
import stat
from pathlib import Path

_PRIVATE = 0o700


def cache_directory() -> Path | None:
    """The cache folder, created if need be; None if it is unusable or someone else's.

    Code is loaded from it, so nobody but its owner may write there.
    """
    try:
        directory = _chosen_directory()
        directory.mkdir(mode=_PRIVATE, parents=True, exist_ok=True)
        status = directory.stat()
        if hasattr(os, "geteuid") and status.st_uid != os.geteuid():
            return None
        if status.st_mode & (stat.S_IRWXG | stat.S_IRWXO):
            directory.chmod(status.st_mode & _PRIVATE)
    except (OSError, RuntimeError):  # RuntimeError: the user has no home folder.
        return None
    return directory if os.access(directory, os.R_OK | os.W_OK | os.X_OK) else None


def _chosen_directory() -> Path:
    if chosen := os.environ.get("PYTLA_CACHE"):
        return Path(chosen).absolute()
    base = os.environ.get("XDG_CACHE_HOME", "")
    # The XDG specification says to ignore a relative path.
    return (Path(base) if os.path.isabs(base) else Path.home() / ".cache") / "pytla"
