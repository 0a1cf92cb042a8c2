"""Temporal formulas over numbered predicates, which is all that liveness checking sees."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class StateAtom:
    """State predicate `index` holds in the first state."""

    index: int


@dataclass(frozen=True)
class StepAtom:
    """Step predicate `index` holds of the first two states."""

    index: int


@dataclass(frozen=True)
class Negation:
    operand: Formula


@dataclass(frozen=True)
class AllOf:
    """A conjunction; TRUE if empty."""

    operands: tuple[Formula, ...]


@dataclass(frozen=True)
class AnyOf:
    """A disjunction; FALSE if empty."""

    operands: tuple[Formula, ...]


@dataclass(frozen=True)
class Always:
    operand: Formula


@dataclass(frozen=True)
class Eventually:
    operand: Formula


Formula = StateAtom | StepAtom | Negation | AllOf | AnyOf | Always | Eventually
