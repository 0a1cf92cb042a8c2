"""The engine that compiles to Python. It runs everything, and starts at once."""

from pytla.engines.python.engine import PythonEngine
from pytla.engines.python.interpreter import Interpreter

__all__ = ["Interpreter", "PythonEngine"]
