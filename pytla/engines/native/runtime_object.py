"""The compiled runtime, which every spec is linked with.

It takes longer to compile than most specs, so that is done once: by `prebuild` while the package is
being installed, or else by the first run, for the user's cache.
"""

from __future__ import annotations

import os
import shutil
import tempfile
from pathlib import Path

from pytla.engines.native.compiler import Compiler
from pytla.engines.native.store import Store, key_of

_SOURCES = Path(__file__).parent / "runtime"
_PREBUILT = Path(__file__).parent / "prebuilt"
COMMON_FLAGS = ["-std=c11", "-fPIC", "-pipe", "-fno-strict-aliasing", f"-I{_SOURCES}"]
_FLAGS = ["-O2", "-fno-stack-protector"]


class RuntimeObject:
    file_name = "runtime.o"
    # The compiler's arguments that make it.
    job = (*COMMON_FLAGS, *_FLAGS, "-c", str(_SOURCES / "runtime.c"), "-o", file_name)

    def __init__(self, compiler: Compiler) -> None:
        sources = [path.read_text("utf-8") for path in sorted(_SOURCES.glob("*.[ch]"))]
        self.key = key_of(compiler.identity, os.uname().machine, *_FLAGS, *sources)
        self.prebuilt = _PREBUILT / f"{self.key}.o"

    def is_built(self, store: Store) -> bool:
        return os.path.exists(self.prebuilt) or store.has(self.key)

    def fetch(self, store: Store, folder: Path) -> bool:
        try:
            shutil.copyfile(self.prebuilt, folder / self.file_name)
        except OSError:
            return store.fetch(self.key, folder / self.file_name)
        return True


def prebuild() -> None:
    """For setup.py. The key names the compiler, so another machine passes the result over."""
    compiler = Compiler()
    runtime = RuntimeObject(compiler)
    shutil.rmtree(_PREBUILT, ignore_errors=True)
    _PREBUILT.mkdir()
    with tempfile.TemporaryDirectory(dir=_PREBUILT) as folder:
        compiler.run([runtime.job], folder)
        os.replace(Path(folder, runtime.file_name), runtime.prebuilt)
