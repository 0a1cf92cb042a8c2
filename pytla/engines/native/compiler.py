"""Finding and running the C compiler."""

from __future__ import annotations

import os
import shlex
import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec

from pytla.errors import ResourceError

_LINES_OF_COMPLAINT = 8


def find_compiler() -> list[str]:
    if chosen := shlex.split(os.environ.get("CC", "")):
        if not (program := shutil.which(chosen[0])):
            raise ResourceError(f"the C compiler that CC names, {chosen[0]}, was not found.")
        return [program, *chosen[1:]]
    if program := next(filter(None, map(shutil.which, ("cc", "gcc", "clang"))), None):
        return [program]
    if find_spec("ziglang"):
        return [sys.executable, "-m", "ziglang", "cc", "-fno-sanitize=undefined", "-g0"]
    raise ResourceError(
        "there is no C compiler. Install gcc or clang, or get one with: pip install 'pytla[cc]'"
    )


class Compiler:
    def __init__(self) -> None:
        self._command = find_compiler()
        # For sanitizers and profiling.
        self._extra_flags = shlex.split(os.environ.get("PYTLA_CFLAGS", ""))
        self._running: list[subprocess.Popen[bytes]] = []
        self._is_abandoned = False

    @property
    def identity(self) -> str:
        """Changes when the compiler does, without the cost of asking it."""
        program = os.stat(self._command[0])
        return repr((self._command, self._extra_flags, program.st_size, program.st_mtime_ns))

    def run(self, jobs: Sequence[Sequence[str]], folder: str) -> None:
        """Run the compiler once for each list of arguments, all at the same time."""
        try:
            self._running = []
            for arguments in jobs:
                self._running.append(self._start(arguments, folder))
                if self._is_abandoned:
                    self.abandon()
            outputs = [process.communicate()[0] for process in self._running]
        except OSError as error:
            self.abandon()
            raise ResourceError(f"the C compiler cannot be run: {error.strerror}.") from None
        for process, output in zip(self._running, outputs, strict=True):
            if process.returncode:
                lines = output.decode(errors="replace").splitlines()[:_LINES_OF_COMPLAINT]
                failure = (
                    f"the C compiler {self._command[0]} failed with code {process.returncode}."
                )
                raise ResourceError("\n    ".join([failure, *lines]))

    def _start(self, arguments: Sequence[str], folder: str) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            [*self._command, *arguments, *self._extra_flags],
            cwd=folder,
            env={**os.environ, "TMPDIR": folder},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )

    def abandon(self) -> None:
        """From any thread: end the compiler and what it started."""
        self._is_abandoned = True
        for process in self._running:
            if process.returncode is None:
                with suppress(OSError):
                    os.killpg(process.pid, signal.SIGKILL)
