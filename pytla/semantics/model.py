"""A spec with its configuration applied: what there is to check."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from pytla.semantics.request import Request
from pytla.semantics.terms import Definition, Symbol, Term, Variable
from pytla.source import Source


class Named(NamedTuple):
    """A formula, and what to call it in a report."""

    name: str
    term: Term


@dataclass
class Model:
    name: str
    request: Request
    variables: tuple[Variable, ...]
    # What the configuration puts in place of each constant and each overridden definition.
    replacements: dict[Symbol, Definition]
    # Names and strings in the order in which TLC would meet them, which is its sorting order.
    name_order: tuple[str, ...]
    # The configuration and every module that was read.
    sources: tuple[Source, ...]
    assumptions: list[Named] = field(default_factory=list)
    specification: Named | None = None
    init: Named | None = None
    next: Named | None = None
    invariants: list[Named] = field(default_factory=list)
    properties: list[Named] = field(default_factory=list)
    constraints: list[Named] = field(default_factory=list)
    action_constraints: list[Named] = field(default_factory=list)
    postconditions: list[Named] = field(default_factory=list)
    view: Named | None = None
    symmetry: Named | None = None
    alias: Named | None = None
    check_deadlock: bool = True
    warnings: list[str] = field(default_factory=list)
