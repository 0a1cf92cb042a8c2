"""Searches of a model's states, written once for both engines."""

from pytla.search.run import check_model
from pytla.search.session import Control

__all__ = ["Control", "check_model"]
