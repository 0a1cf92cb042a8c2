"""The engine that compiles to C: generated code over the hand-written runtime in `runtime/`."""

from pytla.engines.native.build import Build

__all__ = ["Build"]
