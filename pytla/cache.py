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
        chosen = _chosen_directory()
        # A folder that is open to others may serve other ends too, so its mode is left as it is.
        for directory in (chosen, chosen / "private"):
            directory.mkdir(mode=_PRIVATE, parents=True, exist_ok=True)
            status = directory.stat()
            is_posix = hasattr(os, "geteuid")
            if is_posix and status.st_uid != os.geteuid():
                return None
            if not is_posix or not status.st_mode & (stat.S_IRWXG | stat.S_IRWXO):
                return directory if os.access(directory, os.R_OK | os.W_OK | os.X_OK) else None
    except (OSError, RuntimeError):  # RuntimeError: the user has no home folder.
        pass
    return None


def _chosen_directory() -> Path:
    if chosen := os.environ.get("PYTLA_CACHE"):
        return Path(chosen).absolute()
    base = os.environ.get("XDG_CACHE_HOME", "")
    # The XDG specification says to ignore a relative path.
    return (Path(base) if os.path.isabs(base) else Path.home() / ".cache") / "pytla"
