"""setup.cfg describes the package. This compiles the C runtime ahead of its first use."""

import subprocess
import sys

from setuptools import setup
from setuptools.command.build_py import build_py

_PREBUILD = "from pytla.engines.native.runtime_object import prebuild; prebuild()"


class BuildWithRuntime(build_py):
    def run(self) -> None:
        super().run()
        root = "." if self.editable_mode else self.build_lib
        # It only saves time, so a machine with no compiler installs all the same.
        command = [sys.executable, "-Bc", _PREBUILD]
        outcome = subprocess.run(command, cwd=root, capture_output=True, errors="replace")
        if outcome.returncode:
            self.warn(f"the first run will compile the C runtime:\n{outcome.stderr}")


setup(cmdclass={"build_py": BuildWithRuntime})
