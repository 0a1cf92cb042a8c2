"""Noticing a PlusCal algorithm that has not been translated."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

from pytla.errors import PytlaError, located
from pytla.source import Span
from pytla.syntax.tree import Declarations, ModuleFile

_ADVICE = (
    "has a PlusCal algorithm but no translation of it. pytla checks the translation: "
    "run the PlusCal translator (pcal) on the file first."
)


def translation_warnings(file: ModuleFile) -> list[str]:
    span = _untranslated_algorithm(file)
    return [located(f"This module {_ADVICE}", span)] if span else []


@contextmanager
def explaining_missing_translation(file: ModuleFile) -> Iterator[None]:
    """Add the likely cause to an error, such as that Spec or a variable is not defined."""
    try:
        yield
    except PytlaError as error:
        if _untranslated_algorithm(file):
            error.message += f" Module {file.module.declared.name} {_ADVICE}"
        raise


def _untranslated_algorithm(file: ModuleFile) -> Span | None:
    # Every translation declares variables.
    for unit in file.module.units:
        if isinstance(unit, Declarations) and unit.keyword == "VARIABLE":
            return None
    algorithm = re.search(r"--(?:fair\s+)?algorithm\b", file.source.text[: file.end])
    return Span(file.source, *algorithm.span()) if algorithm else None
