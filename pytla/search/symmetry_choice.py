"""Which model values a search treats as interchangeable."""

from __future__ import annotations

from collections.abc import Callable

from pytla.ir.program import Program
from pytla.values.symmetry import Group


def choose_group(
    program: Program, find: bool, note: Callable[[str], None], warn: Callable[[str], None]
) -> Group | None:
    if program.liveness and (find or program.model.symmetry):
        warn("Symmetry is left out of this run: it could change a temporal property's verdict.")
        return None
    return program.declared_group()
